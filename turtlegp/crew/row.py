"""The row in which a crew's turtles have their homes: turtle k stands at (0, 0, k)."""

from dataclasses import replace

import numpy as np

from turtlegp.errors import PlanError
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure

MAX_TURTLES = 32


def with_row(target: Target, turtles: int) -> Target:
    """A target whose work area takes in the homes of so many turtles.

    Raises:
        PlanError: If there are too few or too many.
    """
    if not 1 <= turtles <= MAX_TURTLES:
        raise PlanError(f"--turtles must be from 1 to {MAX_TURTLES}, not {turtles}")
    length = target.area.size[2]
    if turtles <= length:
        return target
    area = lengthened(target.area, turtles)
    land = np.zeros(area.size, bool)
    land[:, : target.depth, length:] = True
    if target.land is not None:
        land[:, :, :length] = target.land
    return replace(target, area=area, land=land if land.any() else None)


def lengthened(area: Structure, turtles: int) -> Structure:
    """An area with air added along z, if it is shorter than the row."""
    width, height, length = area.size
    return area if turtles <= length else area.region((0, 0, 0), (width, height, turtles))
