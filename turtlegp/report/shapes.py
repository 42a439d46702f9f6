"""The shape of a block, as a few boxes."""

from turtlegp.report.colours import data
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import HEADING_NAMES, NORTH, named

# The low corner and the high one, in sixteenths of a block.
Cuboid = tuple[int, ...]
Cuboids = tuple[Cuboid, ...]

CUBE: Cuboids = ((0, 0, 0, 16, 16, 16),)

# For blocks that join their neighbours: the post, and the arm that reaches east.
_PANE: tuple[Cuboid, Cuboids] = (7, 0, 7, 9, 16, 9), ((9, 0, 7, 16, 16, 9),)
_JOINING: dict[str, tuple[Cuboid, Cuboids]] = {
    "fence": ((6, 0, 6, 10, 16, 10), ((10, 6, 7, 16, 9, 9), (10, 12, 7, 16, 15, 9))),
    "wall": ((4, 0, 4, 12, 16, 12), ((12, 0, 5, 16, 14, 11),)),
    "pane": _PANE,
    "bars": _PANE,
}

# The step of stairs that face east. Their left is north, at low z.
_STEPS: dict[str, Cuboids] = {
    "straight": ((8, 8, 0, 16, 16, 16),),
    "outer_left": ((8, 8, 0, 16, 16, 8),),
    "outer_right": ((8, 8, 8, 16, 16, 16),),
    "inner_left": ((8, 8, 0, 16, 16, 16), (0, 8, 0, 8, 16, 8)),
    "inner_right": ((8, 8, 0, 16, 16, 16), (0, 8, 8, 8, 16, 16)),
}
_SLAB: Cuboids = ((0, 0, 0, 16, 8, 16),)
_PANEL: Cuboids = ((0, 0, 0, 3, 16, 16),)

# A chest that faces east. A left half joins its twin on the south.
_CHESTS: dict[str, Cuboids] = {
    "single": ((1, 0, 1, 15, 14, 15), (15, 7, 7, 16, 11, 9)),
    "left": ((1, 0, 1, 15, 14, 16), (15, 7, 15, 16, 11, 16)),
    "right": ((1, 0, 0, 15, 14, 15), (15, 7, 0, 16, 11, 1)),
}

_STRAIGHT: Cuboids = (
    *((0, 0, z, 16, 2, z + 2) for z in (3, 11)),
    *((x, 0, 1, x + 2, 1, 15) for x in (1, 7, 13)),
)
_CURVE: Cuboids = tuple(
    box for at in (3, 11) for box in ((at, 0, at, 16, 2, at + 2), (at, 0, at + 2, at + 2, 2, 16))
)
_SLOPE: Cuboids = tuple((x, x, z, x + 2, x + 2, z + 2) for x in range(0, 16, 2) for z in (3, 11))
# Each shape of a rail: its boxes, and their right turns.
_RAILS: dict[str, tuple[Cuboids, int]] = {
    "east_west": (_STRAIGHT, 0),
    "north_south": (_STRAIGHT, 1),
    "south_east": (_CURVE, 0),
    "south_west": (_CURVE, 1),
    "north_west": (_CURVE, 2),
    "north_east": (_CURVE, 3),
    **{f"ascending_{name}": (_SLOPE, turns) for turns, name in enumerate(HEADING_NAMES)},
}

# The faces of a vine or a lichen.
_FILMS: dict[str, Cuboid] = {
    "east": (15, 0, 0, 16, 16, 16),
    "south": (0, 0, 15, 16, 16, 16),
    "west": (0, 0, 0, 1, 16, 16),
    "north": (0, 0, 0, 16, 16, 1),
    "up": (0, 15, 0, 16, 16, 16),
    "down": (0, 0, 0, 16, 1, 16),
}
# Up to four candles, pickles or eggs in a cell.
_CLUSTER: Cuboids = tuple(
    (x, 0, z, x + 3, height, z + 3)
    for x, z, height in ((6, 7, 7), (10, 4, 5), (3, 3, 6), (9, 11, 4))
)


def joins(block: Block) -> bool:
    """Whether a block reaches out to its neighbours, as a fence does."""
    return _kind(block) in _JOINING


def boxes_of(block: Block, links: int = 0) -> Cuboids:
    """A block's boxes. For one that joins, bit n of `links` says that it does so in heading n."""
    kind, state = _kind(block), block.state
    if kind in _JOINING:
        post, arm = _JOINING[kind]
        arms = (_turned(arm, heading) for heading in range(4) if links >> heading & 1)
        return sum(arms, (post,))
    if boxes := _without_facing(kind, state):
        return boxes
    boxes = _facing_east(block, kind, state)
    if "top" in (state.get("half"), state.get("type")) or state.get("hanging") == "true":
        boxes = tuple((x, 16 - top, z, x2, 16 - y, z2) for x, y, z, x2, top, z2 in boxes)
    heading = named(state.get("facing"))
    return _turned(boxes, heading if heading <= NORTH else 0)


def _kind(block: Block) -> str:
    return block.name.replace(":", "_").rpartition("_")[2]


def _without_facing(kind: str, state: dict[str, str]) -> Cuboids:
    """The boxes of a block whose state gives them outright, or none."""
    if kind == "rail":
        return _turned(*_RAILS.get(state.get("shape", ""), _RAILS["north_south"]))
    if kind in ("vine", "lichen", "vein"):
        return tuple(box for side, box in _FILMS.items() if state.get(side) == "true")
    if kind == "snow" and state.get("layers") in tuple("12345678"):
        return ((0, 0, 0, 16, 2 * int(state["layers"]), 16),)
    count = state.get("candles") or state.get("pickles") or state.get("eggs")
    return _CLUSTER[: int(count)] if count and count in tuple("1234") else ()


def _facing_east(block: Block, kind: str, state: dict[str, str]) -> Cuboids:
    is_open = state.get("open") == "true"
    if kind == "slab":
        return CUBE if state.get("type") == "double" else _SLAB
    if kind == "stairs":
        return _SLAB + _STEPS.get(state.get("shape", ""), _STEPS["straight"])
    if kind == "trapdoor":
        return _PANEL if is_open else ((0, 0, 0, 16, 3, 16),)
    if kind == "door":
        return _door(is_open, state.get("hinge") == "right", state.get("half") != "upper")
    if kind == "chest":
        return _CHESTS.get(state.get("type", ""), _CHESTS["single"])
    if kind in ("button", "lever"):
        on_floor, on_ceiling = (6, 0, 5, 10, 2, 11), (6, 14, 5, 10, 16, 11)
        mounts = {"floor": on_floor, "ceiling": on_ceiling}
        return (mounts.get(state.get("face", ""), (0, 6, 5, 2, 10, 11)),)
    name = "_flower_pot" if ":potted_" in block.name else block.name.replace(":", "_")
    for shape in data("shapes")["shape"]:
        if name.endswith(tuple(f"_{ending}" for ending in shape["names"])):
            return tuple(map(tuple, shape["boxes"]))
    return CUBE


def _door(is_open: bool, hinged_right: bool, has_handle: bool) -> Cuboids:
    """The handle, on the edge away from the hinge, shows which way a closed door swings."""
    if is_open:
        return _turned(_PANEL, 3 if hinged_right else 1)
    z = 1 if hinged_right else 12
    return ((1, 0, 0, 3, 16, 16), (0, 12, z, 4, 15, z + 3))[: 1 + has_handle]


def _turned(boxes: Cuboids, right_turns: int) -> Cuboids:
    for _ in range(right_turns):
        boxes = tuple((16 - z2, y, x, 16 - z, y2, x2) for x, y, z, x2, y2, z2 in boxes)
    return boxes
