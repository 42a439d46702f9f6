"""The shapes on which `--method gp` is measured, each within 16 x 16 x 16."""

import numpy as np

from turtlegp.world.blocks import AIR, Block
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure

_MATERIALS = ("stone", "oak_planks", "bricks", "glass")


def _shape(size, rule):
    """The cells of a box, from a rule that gives each position its material's number."""
    return np.broadcast_to(rule(*np.indices(size)), size).astype(np.uint16)


def _rim(axis):
    return (axis == 0) | (axis == axis.max())


def _inset(axis):
    return np.minimum(axis, axis.max() - axis)


def _hip(x, z):
    return np.minimum(_inset(x), _inset(z))


def _radius(x, y, z, centre):
    return np.sqrt((x - centre[0]) ** 2 + (y - centre[1]) ** 2 + (z - centre[2]) ** 2)


def _hut(x, y, z):
    wall = (_rim(x) | _rim(z)) & (y < 4)
    door = (x == 0) & (z == 3) & (y < 2)
    window = wall & (y == 2) & ((x == 4) | (z == 3))
    roof = y - 4 == np.minimum(z, 6 - z)
    return np.select([door, window, wall & _rim(x) & _rim(z), wall, roof], [0, 4, 1, 2, 3])


def _tree(x, y, z):
    return np.select([(x == 3) & (z == 3) & (y < 7), _radius(x, y, z, (3, 6, 3)) < 3.2], [2, 1])


def _noise(size, density, materials):
    rng = np.random.default_rng(0)
    return ((rng.random(size) < density) * rng.integers(1, materials + 1, size)).astype(np.uint16)


SHAPES = {
    "floor": _shape((8, 1, 6), lambda x, y, z: 1),
    "wall": _shape((12, 5, 1), lambda x, y, z: 1),
    "cube": _shape((6, 6, 6), lambda x, y, z: 1),
    "room": _shape((9, 4, 7), lambda x, y, z: _rim(x) | _rim(z)),
    "hollow-box": _shape((6, 5, 6), lambda x, y, z: _rim(x) | _rim(y) | _rim(z)),
    "stairs": _shape((8, 8, 3), lambda x, y, z: y <= x),
    "pyramid": _shape((9, 5, 9), lambda x, y, z: np.maximum(abs(x - 4), abs(z - 4)) <= 4 - y),
    "arch": _shape((11, 7, 2), lambda x, y, z: np.hypot(x - 5, np.maximum(y - 1, 0)) > 3.7),
    "pillars": _shape((10, 5, 7), lambda x, y, z: (x % 3 == 0) & (z % 3 == 0)),
    "table": _shape((6, 4, 5), lambda x, y, z: (y == 3) | (_rim(x) & _rim(z))),
    "frame": _shape((8, 8, 8), lambda x, y, z: 1 * _rim(x) + _rim(y) + _rim(z) >= 2),
    "chessboard": _shape((8, 1, 8), lambda x, y, z: 1 + (x + z) % 2),
    "striped-wall": _shape((10, 6, 1), lambda x, y, z: 1 + y % 3),
    "lattice": _shape((7, 7, 7), lambda x, y, z: (x + y + z) % 2),
    "sphere": _shape((11, 11, 11), lambda x, y, z: abs(_radius(x, y, z, (5, 5, 5)) - 4.7) < 0.6),
    "tree": _shape((7, 10, 7), _tree),
    "hut": _shape((9, 8, 7), _hut),
    "noise": _noise((10, 10, 10), 0.5, 4),
    "big-box": _shape((16, 16, 16), lambda x, y, z: _rim(x) | _rim(y) | _rim(z)),
    "big-noise": _noise((16, 16, 16), 0.7, 2),
}
# With `stairs` and `pyramid`, these are the shapes on which plain programs were tuned.
SLOPES = {
    "wedge": _shape((7, 7, 5), lambda x, y, z: y <= 6 - x),
    "ramp": _shape((4, 6, 12), lambda x, y, z: 2 * y <= z),
    "gable": _shape((10, 4, 7), lambda x, y, z: y <= _inset(z)),
    "roof": _shape((8, 5, 9), lambda x, y, z: y == _inset(z)),
    "striped-roof": _shape((11, 6, 7), lambda x, y, z: (y == _inset(x)) * (1 + z % 2)),
    "hip-roof": _shape((11, 4, 7), lambda x, y, z: y <= _hip(x, z)),
    "hip-shell": _shape((13, 4, 8), lambda x, y, z: y == _hip(x, z)),
    "big-pyramid": _shape((15, 8, 15), lambda x, y, z: y <= _hip(x, z)),
    "funnel": _shape((7, 4, 7), lambda x, y, z: 3 - y <= _hip(x, z)),
    "diamond": _shape((11, 1, 11), lambda x, y, z: abs(x - 5) + abs(z - 5) <= 5),
    "tetrahedron": _shape((7, 7, 7), lambda x, y, z: x + y + z < 7),
}
# The operators and the fitness were not tuned on these.
HELD_OUT = {
    "gable-end": _shape((1, 7, 13), lambda x, y, z: y <= _inset(z)),
    "lean-to": _shape((6, 7, 7), lambda x, y, z: y == 6 - z),
    "valley-roof": _shape((9, 5, 6), lambda x, y, z: y == 4 - _inset(x)),
    "hollow-pyramid": _shape((11, 6, 11), lambda x, y, z: y == _hip(x, z)),
    "ziggurat": _shape((9, 10, 9), lambda x, y, z: y // 2 <= _hip(x, z)),
    "corner-pyramid": _shape((6, 6, 6), lambda x, y, z: y <= np.minimum(x, z)),
    "steep-wedge": _shape((5, 10, 6), lambda x, y, z: y // 2 <= x),
    "banded-pyramid": _shape((7, 4, 7), lambda x, y, z: (y <= _hip(x, z)) * (1 + y % 2)),
}
THESIS_CASES = [f"thesis:{number}" for number in range(1, 6)]


def target(name):
    """Any of the shapes above, on its site."""
    if name in THESIS_CASES:
        return Target.thesis(name)
    palette = (AIR, *(Block(f"minecraft:{material}") for material in _MATERIALS))
    return Target.on_site(name, Structure(palette, (SHAPES | SLOPES | HELD_OUT)[name]))
