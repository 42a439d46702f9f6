"""Make turtlegp/rules/data/blocks.json from a checkout of PrismarineJS's minecraft-data.

python tools/block_table.py path/to/minecraft-data/data
"""

import argparse
import json
import re
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np

from turtlegp.rules.catalogue import Shape
from turtlegp.world.geometry import DOWN, OFFSETS, UP

OUTPUT = Path(__file__).parent.parent / "turtlegp" / "rules" / "data" / "blocks.json"
CREDIT = "Made by tools/block_table.py from minecraft-data (PrismarineJS, MIT licence)."
RELEASE = re.compile(r"(1\.(1[3-9]|2\d)|2[6-9]\.\d+)(\.\d+)?")
# What first appears in these versions needed an experimental switch until the one named.
EXPERIMENTS = {
    "1.19.3": "1.20",
    "1.19.4": "1.20",
    "1.20.3": "1.21",
    "1.20.5": "1.21",
    "1.21.3": "1.21.4",
}
NEVER_EXPERIMENTAL = {"short_grass"}
# The game's bound on the mean side of a shape that counts as solid.
SOLID_SIDE = 35 / 48
# Shapes are sampled at the middles of this many steps along each axis.
STEPS = 32


@cache
def shape_code(boxes):
    """The bits of `Shape` for some collision boxes."""
    if not boxes:
        return 0
    corners = np.array(boxes).reshape(-1, 2, 3)
    middles = (np.arange(STEPS) + 0.5) / STEPS
    filled = np.zeros((STEPS,) * 3, bool)
    for low, high in corners:
        filled[np.ix_(*((low[i] < middles) & (middles < high[i]) for i in range(3)))] = True
    faces = [
        filled.take(-1 if sum(offset) > 0 else 0, np.flatnonzero(offset)[0]) for offset in OFFSETS
    ]
    pixel = STEPS // 16
    centre, axis = slice(7 * pixel, 9 * pixel), slice(STEPS // 2 - 1, STEPS // 2 + 1)
    rim = np.ones((STEPS, STEPS), bool)
    rim[2 * pixel : -2 * pixel, 2 * pixel : -2 * pixel] = False
    sides = corners[:, 1].max(axis=0) - corners[:, 0].min(axis=0)
    traits = {
        Shape.CENTRE_TOP: faces[UP][centre, centre].all(),
        Shape.CENTRE_BOTTOM: faces[DOWN][centre, centre].all(),
        Shape.RIM_TOP: faces[UP][rim].all(),
        Shape.ANY_TOP: faces[UP].any(),
        Shape.CUBE: filled.all() and sides.max() == 1,
        Shape.SOLID: sides.mean() >= SOLID_SIDE - 1e-9 or sides[1] >= 1,
        Shape.STOPS_X: filled[:, axis, axis].any(axis=0).all(),
        Shape.STOPS_Y: filled[axis, :, axis].any(axis=1).all(),
        Shape.STOPS_Z: filled[axis, axis, :].any(axis=2).all(),
    }
    full = sum(1 << side for side, face in enumerate(faces) if face.all())
    return int(full + sum(bit for bit, is_set in traits.items() if is_set))


def properties_of(block):
    """Each property's values, in the order in which the game numbers the states."""
    return {
        state["name"]: ["true", "false"]
        if state["type"] == "bool"
        else [str(value).lower() for value in state.get("values") or range(state["num_values"])]
        for state in block["states"]
    }


def shapes_of(block, collisions):
    """The properties that the shape depends on, and its code for each combination of them."""
    properties = properties_of(block)
    sizes = [len(values) for values in properties.values()]
    numbers = np.broadcast_to(collisions["blocks"][block["name"]], np.prod(sizes, dtype=int))
    boxes = (tuple(map(tuple, collisions["shapes"][str(number)])) for number in numbers)
    codes = np.array([shape_code(each) for each in boxes]).reshape(sizes)
    relevant = [(codes != codes.take([0], axis)).any() for axis in range(codes.ndim)]
    keys = [key for key, matters in zip(properties, relevant, strict=True) if matters]
    return [keys, codes[tuple(slice(None) if r else 0 for r in relevant)].ravel().tolist()]


def releases(data):
    """Each release's name, with its blocks, collision shapes and items."""
    for version, folders in json.loads((data / "dataPaths.json").read_bytes())["pc"].items():
        if RELEASE.fullmatch(version):
            kinds = "blocks", "blockCollisionShapes", "items"
            yield (
                version,
                *(json.loads((data / folders[k] / f"{k}.json").read_bytes()) for k in kinds),
            )


def lifetime(name, present, versions):
    """The first version that has something, and the first that no longer does, or None."""
    since = present[0] if name in NEVER_EXPERIMENTAL else EXPERIMENTS.get(present[0], present[0])
    later = versions[versions.index(present[-1]) + 1 :]
    return [since, later[0] if later else None]


def make_table(data):
    versions, blocks, items = [], {}, {}
    for version, release_blocks, collisions, release_items in releases(data):
        versions.append(version)
        for block in release_blocks:
            blocks.setdefault(block["name"], {})[version] = block, collisions
        for item in release_items:
            items.setdefault(item["name"], {})[version] = item["stackSize"]
    states, shapes, rows = [], [], {}

    def numbered(entry, entries):
        if entry not in entries:
            entries.append(entry)
        return entries.index(entry)

    for name, history in sorted(blocks.items()):
        block, collisions = [*history.values()][-1]
        properties = properties_of(block)
        default = list(product(*properties.values()))[block["defaultState"] - block["minStateId"]]
        described = {}
        for (key, values), value in zip(properties.items(), default, strict=True):
            first = next(v for v, (old, _) in history.items() if key in properties_of(old))
            described[key] = [values, value, None if first == next(iter(history)) else first]
        numbers = numbered(described, states), numbered(shapes_of(block, collisions), shapes)
        rows[name] = [*lifetime(name, list(history), versions), *numbers]
    # The smallest stack since 1.16 is safe to plan for. The data for earlier versions has errors.
    trusted = versions[versions.index("1.16.2") :]
    stacks = {
        name: min([size for v, size in sizes.items() if v in trusted] or sizes.values())
        for name, sizes in items.items()
    }
    return {
        "credit": CREDIT,
        "versions": versions,
        "states": states,
        "shapes": shapes,
        "blocks": rows,
        "items": {
            name: [*lifetime(name, list(items[name]), versions), stacks[name]]
            for name in sorted(items)
        },
    }


def as_text(table):
    """JSON with an entry to a line, so that a new version gives a small diff."""

    def compact(value):
        return json.dumps(value, separators=(",", ":"))

    def section(value):
        if isinstance(value, dict):
            return "{\n" + ",\n".join(f'"{k}":{compact(v)}' for k, v in value.items()) + "\n}"
        if isinstance(value[0], str):
            return compact(value)
        return "[\n" + ",\n".join(map(compact, value)) + "\n]"

    return "{\n" + ",\n".join(f'"{key}":{section(value)}' for key, value in table.items()) + "\n}\n"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    OUTPUT.write_bytes(as_text(make_table(parser.parse_args().data)).encode())
