"""Sunlight as parallel rays. Each ray ends on the first leaf, wood or obstacle that it meets."""

import math

import numpy as np
from numba import njit
from numpy.typing import ArrayLike, NDArray

from sun_tree.garden import POSITIONS, Cells, Garden, Sun
from sun_tree.growth import Tree

_Floats = NDArray[np.float64]

_SPACING = 1 / 3  # Between rays, in blocks.
_WINDOW = 6  # A block's outline is at most sqrt(3) across, so 6 x 6 rays cover it.


class Light:
    """Which rays pass through each cell, and how far along them it lies."""

    def __init__(self, garden: Garden) -> None:
        rays, depths = [], []
        self._ray_count = 0
        for sun in garden.suns:
            numbers, depth = _trace(sun, garden)
            rays.append(numbers + self._ray_count)
            depths.append(depth)
            self._ray_count += int(numbers.max()) + 1
        self._rays, self._depths = np.hstack(rays), np.hstack(depths)
        self._ray_area = _SPACING**2 / len(garden.suns)

    def caught_by(self, tree: Tree) -> float:
        """The cross-section of light that ends on leaves, in block faces, averaged over suns."""
        shade = np.full(self._ray_count, np.inf)
        return _count_rays(tree.wood, tree.leaves, self._rays, self._depths, shade) * self._ray_area


@njit
def _count_rays(
    wood: Cells, leaves: Cells, rays: NDArray[np.intp], depths: _Floats, shade: _Floats
) -> int:
    """Count the rays that meet a leaf before any wood. `shade` is how far each ray gets."""
    for cell in wood:
        for near in range(rays.shape[1]):
            ray = rays[cell, near]
            shade[ray] = min(shade[ray], depths[cell, near])
    caught = 0
    for cell in leaves:
        for near in range(rays.shape[1]):
            ray = rays[cell, near]
            if depths[cell, near] < shade[ray]:
                caught += 1
                shade[ray] = -np.inf  # However many leaves it would cross, a ray counts once.
    return caught


def _trace(sun: Sun, garden: Garden) -> tuple[NDArray[np.intp], _Floats]:
    """For each cell, the rays near it, and where each enters it: infinity if it never does."""
    across, heading = _axes(sun)
    centres = (POSITIONS + 0.5) @ across.T / _SPACING
    first = np.round(centres).astype(np.intp) - _WINDOW // 2
    grid = first[:, None] + np.indices((_WINDOW, _WINDOW)).reshape(2, -1).T
    origins = (grid + 0.5) * _SPACING @ across
    depths = _entry(origins, heading, POSITIONS[:, None], POSITIONS[:, None] + 1)
    for obstacle in garden.obstacles:
        depths[_entry(origins, heading, obstacle.low, obstacle.high) < depths] = np.inf
    grid -= grid.min(axis=(0, 1))
    return grid[..., 0] * (grid[..., 1].max() + 1) + grid[..., 1], depths


def _axes(sun: Sun) -> tuple[_Floats, _Floats]:
    """Two directions across the light, and the one in which it travels."""
    around, up = math.radians(sun.azimuth), math.radians(sun.elevation)
    heading = -np.array(
        [math.sin(around) * math.cos(up), math.sin(up), -math.cos(around) * math.cos(up)]
    )
    level = np.array([math.cos(around), 0, math.sin(around)])
    return np.array([level, np.cross(heading, level)]), heading


def _entry(origins: _Floats, heading: _Floats, low: ArrayLike, high: ArrayLike) -> _Floats:
    """How far along each ray it enters a box: infinity for a miss."""
    slant = np.where(heading == 0, 1e-12, heading)
    to_low, to_high = (np.asarray(low) - origins) / slant, (np.asarray(high) - origins) / slant
    enters = np.minimum(to_low, to_high).max(axis=-1)
    leaves = np.maximum(to_low, to_high).min(axis=-1)
    return np.where(leaves - enters > 1e-9, enters, np.inf)
