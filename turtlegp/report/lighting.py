"""Sunlight, shadow and ambient occlusion, for the picture."""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from turtlegp.report.looks import Look, LookGrid

# For the east, top and south faces.
_SKY = np.array([0.76, 0.88, 0.76])
_SUN = np.array([0.0, 0.26, 0.2])
_OCCLUSION_PER_NEIGHBOUR = 0.028
_GRAIN = 0.016


def face_light(grid: LookGrid, looks: list[Look], at: NDArray[np.intp]) -> NDArray[np.float64]:
    """How bright the east, top and south faces of some cells are, 1 being their own colour."""
    bulky = np.pad(np.array([_is_bulky(look) for look in looks])[grid], 2)
    shadow = _shadow(bulky)
    light = np.empty((len(at), 3))
    for axis, normal in enumerate(np.eye(3, dtype=int)):
        outside = at + 2 + normal
        ring = [step for step in product((-1, 0, 1), repeat=3) if any(step) and not step[axis]]
        neighbours = np.sum([bulky[tuple((outside + step).T)] for step in ring], axis=0)
        direct = _SKY[axis] + _SUN[axis] * ~shadow[tuple(outside.T)]
        light[:, axis] = direct * (1 - _OCCLUSION_PER_NEIGHBOUR * neighbours)
    grain = np.random.default_rng(0).integers(-1, 2, (len(at), 1))
    return light + _GRAIN * grain


def _is_bulky(look: Look) -> bool:
    volume = sum((x2 - x) * (y2 - y) * (z2 - z) for x, y, z, x2, y2, z2 in look.boxes)
    return volume >= 16**3 // 2 and look.side[3] == 255


def _shadow(bulky: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """The cells that the sun does not reach. It stands in the south-west."""
    shadow = np.zeros_like(bulky)
    for y in reversed(range(bulky.shape[1] - 1)):
        above = shadow[:, y + 1] | bulky[:, y + 1]
        if y % 2:
            shadow[1:, y] = above[:-1]
        else:
            shadow[:, y, :-1] = above[:, 1:]
    return shadow
