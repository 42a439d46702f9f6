"""The work area as flat arrays, for planning by excavation.

A route is planned backwards: the turtle starts beside the finished build and *takes* its blocks
away. Played in reverse, that builds it, and can never wall the turtle in.

A *pose* is `cell * 4 + heading`. A *step* is `pose * 8 + taken`, where `taken` has a bit for each
side (ahead, above, below) whose block is taken at that pose.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined
from turtlegp.world.commands import Command
from turtlegp.world.geometry import ABOVE, AHEAD, DOWN, UP

# Walls this thick let kernels look two cells away without checking bounds.
MARGIN = 2

# The bits of a cell's state.
SOLID = 1
PENDING = 2  # Still to be taken.
FIXED = 4  # Ground, walls, and blocks that were there before.

MOVES = 6  # The first six commands change the pose.
NO_CELL = -1

State = NDArray[np.uint8]
Steps = NDArray[np.int64]

# How a block may be taken. `clicks` has, for each side and heading, a bit for each of the three
# clicks (beyond, floor, turtle) that gives the right state. Rule 0 allows anything.
RULE = np.dtype([("clicks", np.uint8, 12), ("count", np.int8), ("partner", np.int8)])


class Site(NamedTuple):
    """What never changes during a search. All but the last three arrays are indexed by cell.

    Attributes:
        strides: The distance to the next cell in each direction.
        holds: A bit for each neighbour that has to be taken before this cell.
        clickable: A bit for each neighbour that the turtle would click if it were there.
        rules: A `count` of 0 means that the cell is only looked at; a `partner` other than -1 is
            the direction of the second cell that the same item fills.
        slots: How many inventory slots a leg may fill.
    """

    strides: tuple[int, int, int, int, int, int]
    home: int
    slots: int
    item: NDArray[np.int16]
    rule: NDArray[np.int32]
    holds: NDArray[np.uint8]
    clickable: NDArray[np.uint8]
    rules: NDArray[np.void]
    stack_sizes: NDArray[np.int32]


@inlined
def direction_of(pose: int, side: int) -> int:
    """Which way a side of the turtle points."""
    return pose & 3 if side == AHEAD else (UP if side == ABOVE else DOWN)


@inlined
def reached(site: Site, pose: int, side: int) -> int:
    """The cell on a side of the turtle."""
    return (pose >> 2) + site.strides[direction_of(pose, side)]


@inlined
def moved(site: Site, pose: int, command: int) -> int:
    """The pose after a move or a turn, whatever is in the way. `command ^ 1` undoes it."""
    if command >= Command.TURN_LEFT:
        return pose & ~3 | (pose + (1 if command == Command.TURN_RIGHT else 3)) & 3
    stride = site.strides[pose & 3 if command <= Command.BACK else UP]
    return pose + 4 * (-stride if command & 1 else stride)


@inlined
def coordinates(site: Site, cell: int) -> tuple[int, int, int]:
    """A cell's place in the grid, margin included."""
    x, rest = divmod(np.uint32(cell), np.uint32(site.strides[0]))
    y, z = divmod(np.uint32(rest), np.uint32(site.strides[UP]))
    return np.int64(x), np.int64(y), np.int64(z)  # type: ignore[return-value]


@inlined
def distance(site: Site, cell: int, to: tuple[int, int, int]) -> int:
    """The fewest moves between a cell and some coordinates, if nothing is in the way."""
    x, y, z = coordinates(site, cell)
    return abs(x - to[0]) + abs(y - to[1]) + abs(z - to[2])
