"""Sets of the work area's cells."""

import numpy as np

from turtlegp.world.geometry import Position
from turtlegp.world.site import Mask


def indices(cells: Mask) -> list[Position]:
    """The cells of a mask, one by one."""
    return [(x, y, z) for x, y, z in np.argwhere(cells).tolist()]


def reachable(free: Mask, start: Position) -> Mask:
    """The free cells that are joined to `start`."""
    reached = np.zeros_like(free)
    reached[start] = True
    while not np.array_equal(grown := with_neighbours(reached) & free | reached, reached):
        reached = grown
    return reached


def with_neighbours(cells: Mask) -> Mask:
    """Some cells, and those that share a face with one."""
    grown = cells.copy()
    for axis in range(3):
        before, after = np.moveaxis(cells, axis, 0), np.moveaxis(grown, axis, 0)
        after[1:] |= before[:-1]
        after[:-1] |= before[1:]
    return grown
