"""A work area together with the land under and round it."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from turtlegp.rules.supports import GROUND
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.geometry import Position
from turtlegp.world.structure import Structure

# Gives the block at any position.
Lookup = Callable[[Position], Block]


class Surroundings:
    """A `Lookup` for a work area: ground below it and in its land, air beside and above it."""

    def __init__(self, area: Structure, land: NDArray[np.bool_] | None = None) -> None:
        self.area = area
        self._size = area.size
        self._land = land

    def __call__(self, position: Position) -> Block:
        """The block at an index of the area, or outside it."""
        (x, y, z), (width, height, length) = position, self._size
        if y < 0:
            return GROUND
        if not (0 <= x < width and y < height and 0 <= z < length):
            return AIR
        number = self.area.cells.item(position)
        is_land = not number and self._land is not None and self._land[position]
        return GROUND if is_land else self.area.palette[number]

    def find(self, is_wanted: Callable[[Block], object]) -> list[Position]:
        """The area's cells whose blocks are of some kind, in order."""
        marked = np.array([not b.is_air and bool(is_wanted(b)) for b in self.area.palette])
        if not marked.any():
            return []
        return [(x, y, z) for x, y, z in np.argwhere(marked[self.area.cells]).tolist()]
