"""The compiled simulator: one turtle in a walled work area, with endless fuel and materials.

A cell is 0 when empty, and otherwise one more than the index of the item that fills it.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined, kernel
from turtlegp.world.commands import Command, Footprint, Item
from turtlegp.world.geometry import ABOVE, AHEAD, BEHIND, BELOW, HEADING_X, HEADING_Z, Position
from turtlegp.world.structure import Cells

X, Y, Z, HEADING, HELD = range(5)

# Marks a single slab, which has room for a second.
HALF_FULL = 0x8000
ITEM_MASK = HALF_FULL - 1


class World(NamedTuple):
    """The cells, the turtle (indexed by `X` to `HELD`), and the footprint of each item."""

    cells: Cells
    turtle: NDArray[np.int64]
    footprints: NDArray[np.uint8]

    @classmethod
    def empty(
        cls,
        size: Position,
        items: Sequence[Item] = (Item("minecraft:stone"),),
        home: Position = (0, 0, 0),
    ) -> Self:
        """A work area with the turtle in the cell `home`, facing +x and holding the first item."""
        footprints = np.array([item.footprint for item in items], np.uint8)
        return cls(np.zeros(size, np.uint16), np.array([*home, 0, 0], np.int64), footprints)


@inlined
def _neighbour(turtle: NDArray[np.int64], side: int) -> Position:
    x, y, z = turtle[X], turtle[Y], turtle[Z]
    if side == ABOVE:
        return x, y + 1, z
    if side == BELOW:
        return x, y - 1, z
    step = 1 if side == AHEAD else -1
    return x + step * HEADING_X[turtle[HEADING]], y, z + step * HEADING_Z[turtle[HEADING]]


@inlined
def _inside(cells: Cells, at: Position) -> bool:
    width, height, length = cells.shape
    return bool(0 <= at[0] < width and 0 <= at[1] < height and 0 <= at[2] < length)


@inlined
def _free(cells: Cells, at: Position) -> bool:
    return _inside(cells, at) and cells[at] == 0


@inlined
def _move(world: World, side: int) -> bool:
    to = _neighbour(world.turtle, side)
    if not _free(world.cells, to):
        return False
    world.turtle[X], world.turtle[Y], world.turtle[Z] = to
    return True


@inlined
def _place(world: World, side: int) -> bool:
    cells, turtle, footprints = world
    at = _neighbour(turtle, side)
    item, footprint = turtle[HELD] + 1, footprints[turtle[HELD]]
    if _inside(cells, at) and cells[at] == item | HALF_FULL:
        cells[at] = item
        return True
    if not _free(cells, at):
        return False
    if footprint == Footprint.TALL:
        second = at[0], at[1] + 1, at[2]
        if side == BELOW or not _free(cells, second):
            return False
        cells[second] = item
    elif footprint == Footprint.LONG:
        second = at[0] + HEADING_X[turtle[HEADING]], at[1], at[2] + HEADING_Z[turtle[HEADING]]
        if not _free(cells, second):
            return False
        cells[second] = item
    cells[at] = item | HALF_FULL if footprint == Footprint.HALF else item
    return True


@inlined
def _dig(world: World, side: int) -> bool:
    at = _neighbour(world.turtle, side)
    if not _inside(world.cells, at) or world.cells[at] == 0:
        return False
    world.cells[at] = 0
    return True


@kernel
def perform(world: World, command: int) -> bool:
    """Carry out one command and return its answer. The walls detect as solid and cannot be dug."""
    if command <= Command.DOWN:
        return _move(world, (AHEAD, BEHIND, ABOVE, BELOW)[command])
    if command <= Command.TURN_RIGHT:
        turn = 1 if command == Command.TURN_RIGHT else 3
        world.turtle[HEADING] = (world.turtle[HEADING] + turn) & 3
        return True
    side = command % 3
    if command <= Command.PLACE_DOWN:
        return _place(world, side)
    if command <= Command.DIG_DOWN:
        return _dig(world, side)
    return not _free(world.cells, _neighbour(world.turtle, side))
