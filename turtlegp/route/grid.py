"""The work area as flat arrays, for planning by excavation.

A route is planned backwards: the turtle starts beside the finished build and *takes* its blocks
away. Played in reverse, that builds it, and can never wall the turtle in.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined
from turtlegp.route.packing import (
    HEADINGS,
    SIDES,
    CellList,
    Steps,
    cell_at,
    cell_of,
    heading_of,
    pose_of,
    turned,
)
from turtlegp.world.commands import Command
from turtlegp.world.geometry import ABOVE, AHEAD, DOWN, UP

# Walls this thick let kernels look two cells away without checking bounds.
MARGIN = 2

# The bits of a cell's state.
SOLID = 1
PENDING = 2  # Still to be taken.
FIXED = 4  # Ground, walls, and blocks that were there before.
FOREIGN = 8  # Left for another turtle to take.
GUARD, MOST_GUARDS = 16, 7  # Each standing block that forbids entering the cell adds one `GUARD`.
CLOSED = 128  # Not to be entered yet, as another turtle has only just opened it.
BLOCKED = SOLID | GUARD * MOST_GUARDS | CLOSED

MOVES = 6  # The first six commands change the pose.

CellStates = NDArray[np.uint8]

# The kinds of link from one cell to others, which need not be its neighbours: those placed after
# it, those placed before it, those that its block guards, and those whose blocks guard it.
SUCCESSORS, PREDECESSORS, GUARDED, GUARDS = range(4)

# A `worksite.Rule`, and where each kind of its cell's links begins and ends in `RouteGrid.links`.
RULE = np.dtype(
    [
        ("clicks", np.uint8, SIDES * HEADINGS),
        ("items", np.int8),
        ("partner", np.int8),
        ("repeats", np.int8),
        ("extra_slots", np.int8),
        ("links", np.int32, 5),
    ]
)


class RouteGrid(NamedTuple):
    """What never changes during a search. `worksite.Constraints` describes most of it.

    Attributes:
        strides: The distance to the next cell in each direction.
        rules: Rule 0 allows anything. A cell with links has a rule to itself.
    """

    strides: tuple[int, int, int, int, int, int]
    home: int
    slots: int
    item: NDArray[np.int16]
    rule: NDArray[np.int32]
    dependents: NDArray[np.uint8]
    clickable: NDArray[np.uint8]
    rules: NDArray[np.void]
    links: CellList
    stack_sizes: NDArray[np.int32]


@inlined
def links_of(grid: RouteGrid, cell: int, kind: int) -> slice:
    """Where in `grid.links` the cells are to which a cell has one kind of link."""
    bounds = grid.rules[grid.rule[cell]]["links"]
    return slice(bounds[kind], bounds[kind + 1])


@inlined
def direction_of(pose: int, side: int) -> int:
    """Which way a side of the turtle points."""
    return heading_of(pose) if side == AHEAD else (UP if side == ABOVE else DOWN)


@inlined
def reached(grid: RouteGrid, pose: int, side: int) -> int:
    """The cell on a side of the turtle."""
    return cell_of(pose) + grid.strides[direction_of(pose, side)]


@inlined
def moved(grid: RouteGrid, pose: int, command: int) -> int:
    """The pose after a move or a turn, whatever is in the way."""
    if command >= Command.TURN_LEFT:
        return turned(pose, 1 if command == Command.TURN_RIGHT else -1)
    stride = grid.strides[heading_of(pose) if command <= Command.BACK else UP]
    return pose + HEADINGS * (-stride if command & 1 else stride)


@inlined
def inverse(command: int) -> int:
    """The move or turn that undoes another."""
    return command ^ 1


@inlined
def coordinates(grid: RouteGrid, cell: int) -> tuple[int, int, int]:
    """A cell's place in the grid, margin included."""
    x, rest = divmod(np.uint32(cell), np.uint32(grid.strides[0]))
    y, z = divmod(np.uint32(rest), np.uint32(grid.strides[UP]))
    return np.int64(x), np.int64(y), np.int64(z)  # type: ignore[return-value]


@inlined
def distance(grid: RouteGrid, cell: int, to: tuple[int, int, int]) -> int:
    """The fewest moves between a cell and some coordinates, if nothing is in the way."""
    x, y, z = coordinates(grid, cell)
    return abs(x - to[0]) + abs(y - to[1]) + abs(z - to[2])


def taken_by(grid: RouteGrid, steps: Steps) -> tuple[CellList, CellList]:
    """The cells that some steps take, in order, and the index of the step that takes each."""
    index, side = np.nonzero(steps[:, None] >> np.arange(SIDES) & 1)
    directions = np.choose(side, [heading_of(pose_of(steps[index])), UP, DOWN])
    return cell_at(steps[index]) + np.array(grid.strides)[directions], index
