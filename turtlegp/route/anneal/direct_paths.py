"""Random shortest paths between two poses, as if nothing were in between."""

from turtlegp.chance import Stream, below
from turtlegp.compiled import helper, inlined
from turtlegp.route.anneal.cell_table import CellTable
from turtlegp.route.grid import RouteGrid, moved
from turtlegp.route.packing import Steps, cell_of, heading_of, make_step, right_turns
from turtlegp.world.commands import Command
from turtlegp.world.geometry import WEST

# When a path changes its height.
_CLIMB_FIRST, _CLIMB_BETWEEN, _CLIMB_LAST, _CLIMB_GRADUALLY = range(4)


@inlined
def _offset(table: CellTable, start: int, goal: int) -> tuple[int, int, int]:
    """How far the goal is ahead of a pose, to its right, and above it."""
    here, there, heading = table[cell_of(start)], table[cell_of(goal)], heading_of(start)
    x, y, z = there["x"] - here["x"], there["y"] - here["y"], there["z"] - here["z"]
    ahead, right = (z, -x) if heading % 2 else (x, z)
    return (-ahead, -right, y) if heading >= WEST else (ahead, right, y)


@inlined
def steps_between(table: CellTable, start: int, goal: int) -> int:
    """The fewest moves and turns from one pose to another."""
    ahead, right, up = _offset(table, start, goal)
    quarters = right_turns(start, goal)
    turns = 1 if quarters % 2 else 2 if quarters or right else 0
    return abs(ahead) + abs(right) + abs(up) + turns


@inlined
def _level_path(
    rng: Stream, ahead: int, right: int, quarters: int
) -> tuple[int, int, int, int, int]:
    """A distance, a turn, a distance, a turn and a distance. Right turns count 1, left ones -1."""
    if quarters % 2:
        turn = 2 - quarters
        return ahead, turn, right * turn, 0, 0
    if quarters == 0 and right == 0:
        return ahead, 0, 0, 0, 0
    # Mostly forwards: a turtle can enter the cell that it has just taken, but not back into one.
    turn = 1 if (right > 0) != (below(rng, 8 if right else 2) == 0) else -1
    choice = below(rng, 3)
    first = ahead if choice == 0 else 0
    if choice == 2:
        first = below(rng, abs(ahead) + 1) + min(ahead, 0)
    if quarters == 2:
        return first, turn, right * turn, turn, first - ahead
    return first, turn, right * turn, -turn, ahead - first


@helper
def connect(
    grid: RouteGrid, table: CellTable, rng: Stream, start: int, goal: int, path: Steps
) -> int:
    """Write the steps after `start` up to `goal`, and return their number."""
    ahead, right, up = _offset(table, start, goal)
    climb, rises = Command.UP + (up < 0), abs(up)
    remaining = steps_between(table, start, goal) - rises
    style = below(rng, 4)
    climb_at = remaining if style == _CLIMB_FIRST else 0
    if style == _CLIMB_BETWEEN:
        climb_at = below(rng, remaining + 1)
    gradually, pose, length = style == _CLIMB_GRADUALLY, start, 0
    for part, amount in enumerate(_level_path(rng, ahead, right, right_turns(start, goal))):
        command = Command.TURN_LEFT + (amount > 0) if part % 2 else Command.FORWARD + (amount < 0)
        for _ in range(abs(amount)):
            while rises and (
                below(rng, rises + remaining) < rises if gradually else remaining == climb_at
            ):
                pose = moved(grid, pose, climb)
                path[length], length, rises = make_step(pose), length + 1, rises - 1
            pose = moved(grid, pose, command)
            path[length], length, remaining = make_step(pose), length + 1, remaining - 1
    for _ in range(rises):
        pose = moved(grid, pose, climb)
        path[length], length = make_step(pose), length + 1
    return length
