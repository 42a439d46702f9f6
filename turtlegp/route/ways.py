"""Random shortest ways between two poses, as if nothing were in between."""

from turtlegp.chance import Stream, below
from turtlegp.compiled import helper, inlined
from turtlegp.route.grid import Site, Steps, moved
from turtlegp.route.notes import Notes
from turtlegp.world.commands import Command


@inlined
def _offset(notes: Notes, start: int, goal: int) -> tuple[int, int, int]:
    """How far the goal is ahead of a pose, to its right, and above it."""
    here, there = notes[start >> 2], notes[goal >> 2]
    x, y, z = there["x"] - here["x"], there["y"] - here["y"], there["z"] - here["z"]
    ahead, right = (z, -x) if start & 1 else (x, z)
    return (-ahead, -right, y) if start & 2 else (ahead, right, y)


@inlined
def steps_between(notes: Notes, start: int, goal: int) -> int:
    """The fewest moves and turns from one pose to another."""
    ahead, right, up = _offset(notes, start, goal)
    turns = 1 if (goal - start) & 1 else 2 if (goal - start) & 2 or right else 0
    return abs(ahead) + abs(right) + abs(up) + turns


@inlined
def _course(rng: Stream, ahead: int, right: int, quarters: int) -> tuple[int, int, int, int, int]:
    """A level way: a distance, a turn, a distance, a turn and a distance. Right turns count 1."""
    if quarters & 1:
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
def connect(site: Site, notes: Notes, rng: Stream, way: Steps, start: int, goal: int) -> int:
    """Write the steps after `start` up to `goal`, and return their number."""
    ahead, right, up = _offset(notes, start, goal)
    climb, rises = Command.UP + (up < 0), abs(up)
    remaining = steps_between(notes, start, goal) - rises
    # The change of height comes first, last, all at once in between, or bit by bit.
    style = below(rng, 4)
    climb_at = remaining if style == 0 else below(rng, remaining + 1) if style == 1 else 0
    pose, length = start, 0
    for part, amount in enumerate(_course(rng, ahead, right, (goal - start) & 3)):
        command = Command.TURN_LEFT + (amount > 0) if part & 1 else Command.FORWARD + (amount < 0)
        for _ in range(abs(amount)):
            while rises and (
                below(rng, rises + remaining) < rises if style == 3 else remaining == climb_at
            ):
                pose = moved(site, pose, climb)
                way[length], length, rises = pose << 3, length + 1, rises - 1
            pose = moved(site, pose, command)
            way[length], length, remaining = pose << 3, length + 1, remaining - 1
    for _ in range(rises):
        pose = moved(site, pose, climb)
        way[length], length = pose << 3, length + 1
    return length
