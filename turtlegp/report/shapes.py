"""The shape of a block, as a few boxes."""

from turtlegp.report.colours import data
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import NORTH, named

# The low corner and the high one, in sixteenths of a block.
Box = tuple[int, ...]
Boxes = tuple[Box, ...]

CUBE: Boxes = ((0, 0, 0, 16, 16, 16),)

# For blocks that join their neighbours: the post, and the arm that reaches east.
_PANE: tuple[Box, Boxes] = (7, 0, 7, 9, 16, 9), ((9, 0, 7, 16, 16, 9),)
_JOINING: dict[str, tuple[Box, Boxes]] = {
    "fence": ((6, 0, 6, 10, 16, 10), ((10, 6, 7, 16, 9, 9), (10, 12, 7, 16, 15, 9))),
    "wall": ((4, 0, 4, 12, 16, 12), ((12, 0, 5, 16, 14, 11),)),
    "pane": _PANE,
    "bars": _PANE,
}

# The step of stairs that face east. Their left is north, at low z.
_STEPS: dict[str, Boxes] = {
    "straight": ((8, 8, 0, 16, 16, 16),),
    "outer_left": ((8, 8, 0, 16, 16, 8),),
    "outer_right": ((8, 8, 8, 16, 16, 16),),
    "inner_left": ((8, 8, 0, 16, 16, 16), (0, 8, 0, 8, 16, 8)),
    "inner_right": ((8, 8, 0, 16, 16, 16), (0, 8, 8, 8, 16, 16)),
}
_SLAB: Boxes = ((0, 0, 0, 16, 8, 16),)
_PANEL: Boxes = ((0, 0, 0, 3, 16, 16),)


def joins(block: Block) -> bool:
    """Whether a block reaches out to its neighbours, as a fence does."""
    return _kind(block) in _JOINING


def boxes_of(block: Block, links: int = 0) -> Boxes:
    """A block's boxes. For one that joins, bit n of `links` says that it does so in heading n."""
    kind, state = _kind(block), block.state
    if kind in _JOINING:
        post, arm = _JOINING[kind]
        arms = (_turned(arm, heading) for heading in range(4) if links >> heading & 1)
        return sum(arms, (post,))
    boxes = _facing_east(block, kind, state)
    if "top" in (state.get("half"), state.get("type")) or state.get("hanging") == "true":
        boxes = tuple((x, 16 - top, z, x2, 16 - y, z2) for x, y, z, x2, top, z2 in boxes)
    heading = named(state.get("facing"))
    return _turned(boxes, heading if heading <= NORTH else 0)


def _kind(block: Block) -> str:
    return block.name.replace(":", "_").rpartition("_")[2]


def _facing_east(block: Block, kind: str, state: dict[str, str]) -> Boxes:
    is_open = state.get("open") == "true"
    if kind == "slab":
        return CUBE if state.get("type") == "double" else _SLAB
    if kind == "stairs":
        return _SLAB + _STEPS.get(state.get("shape", ""), _STEPS["straight"])
    if kind == "trapdoor":
        return _PANEL if is_open else ((0, 0, 0, 16, 3, 16),)
    if kind == "door":
        return _turned(_PANEL, is_open * (3 if state.get("hinge") == "right" else 1))
    if kind in ("button", "lever"):
        on_floor, on_ceiling = (6, 0, 5, 10, 2, 11), (6, 14, 5, 10, 16, 11)
        mounts = {"floor": on_floor, "ceiling": on_ceiling}
        return (mounts.get(state.get("face", ""), (0, 6, 5, 2, 10, 11)),)
    name = "_flower_pot" if ":potted_" in block.name else block.name.replace(":", "_")
    for shape in data("shapes")["shape"]:
        if name.endswith(tuple(f"_{ending}" for ending in shape["names"])):
            return tuple(map(tuple, shape["boxes"]))
    return CUBE


def _turned(boxes: Boxes, right_turns: int) -> Boxes:
    for _ in range(right_turns):
        boxes = tuple((16 - z2, y, x, 16 - z, y2, x2) for x, y, z, x2, y2, z2 in boxes)
    return boxes
