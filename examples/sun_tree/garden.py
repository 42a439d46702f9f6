"""The plot that a tree grows in. The stem's foot is at (0, 0, 0), with +x east, +y up, +z south."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from turtlegp import TurtleGPError

Position = tuple[int, int, int]
Cells = NDArray[np.intp]  # Cells' numbers.

RADIUS = 7
HEIGHT = 16
MAX_SUNS = 64

# The plot as an array, with a border that keeps growth inside. A cell's number is its flat index.
SHAPE = (2 * RADIUS + 3, HEIGHT + 2, 2 * RADIUS + 3)
FOOT_INDEX = (RADIUS + 1, 1, RADIUS + 1)
FOOT = int(np.ravel_multi_index(FOOT_INDEX, SHAPE))
STRIDES = (SHAPE[1] * SHAPE[2], SHAPE[2], 1)
POSITIONS: NDArray[np.intp] = np.indices(SHAPE).reshape(3, -1).T - FOOT_INDEX


@dataclass(frozen=True)
class Sun:
    """Where light comes from, in degrees: clockwise from north, and above the horizon."""

    azimuth: float
    elevation: float

    def __post_init__(self) -> None:
        if not (math.isfinite(self.azimuth) and 0 < self.elevation <= 90):
            raise ValueError("a sun needs an azimuth, and an elevation above 0 and up to 90")


@dataclass(frozen=True)
class Obstacle:
    """A solid box between two cells, both included. Outside the plot, it still casts shade."""

    corner: Position
    opposite: Position

    def __post_init__(self) -> None:
        if max(map(abs, self.corner + self.opposite)) > 10_000:
            raise ValueError("an obstacle must lie within 10,000 blocks of the stem")

    @property
    def low(self) -> NDArray[np.intp]:
        """Its first cell."""
        return np.minimum(self.corner, self.opposite)

    @property
    def high(self) -> NDArray[np.intp]:
        """The position just past its last cell."""
        return np.maximum(self.corner, self.opposite) + 1


DAY = (Sun(120, 45), Sun(180, 75), Sun(240, 45))


@dataclass(frozen=True)
class Garden:
    """The light, what is in the way, and how many parts a tree has."""

    suns: tuple[Sun, ...] = DAY
    obstacles: tuple[Obstacle, ...] = ()
    branches: int = 10
    leaves: int = 120

    def __post_init__(self) -> None:
        if not 1 <= len(self.suns) <= MAX_SUNS:
            raise TurtleGPError(f"there must be from 1 to {MAX_SUNS} suns")
        if self.blocked()[FOOT]:
            raise TurtleGPError("an obstacle covers the stem's foot at 0,0,0; move it aside")

    def solid(self) -> NDArray[np.bool_]:
        """For each cell's number, whether an obstacle fills it."""
        filled = np.zeros(len(POSITIONS), np.bool_)
        for obstacle in self.obstacles:
            filled |= ((obstacle.low <= POSITIONS) & (obstacle.high > POSITIONS)).all(axis=1)
        return filled

    def blocked(self) -> NDArray[np.bool_]:
        """For each cell's number, whether nothing can grow there."""
        border = np.ones(SHAPE, np.bool_)
        border[1:-1, 1:-1, 1:-1] = False
        return border.ravel() | self.solid()
