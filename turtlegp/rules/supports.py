"""Which neighbours can be clicked, and which can hold a block."""

from functools import cache

from turtlegp.rules.families import family_of
from turtlegp.rules.items import material
from turtlegp.rules.tables import matches
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import DOWN, NAMES, OPPOSITE, UP, named

# Stands for whatever lies under the site: a full block that plants grow on.
GROUND = Block("minecraft:ground")

_GRIPS = ("any", "solid", "centre", "full")


@cache
def support_side(block: Block) -> int | None:
    """Where the neighbour is that must be there first, if one must."""
    family, state = family_of(block.name), block.state
    facing = named(state.get("facing"))
    match "below" if family.falls else family.support:
        case "below":
            return DOWN
        case "above":
            return UP
        case "behind":
            return OPPOSITE[facing]
        case "ahead":
            return facing
        case "face":
            return next((side for side in range(6) if state.get(NAMES[side]) == "true"), UP)
        case "mount":
            return _mount_side(state, facing, family.turns.get("face", "wall"))
    return None


def _mount_side(state: dict[str, str], facing: int, has_face: str) -> int:
    mount = state.get("attachment") or state.get("face", "wall" if has_face == "mount" else "floor")
    if mount == "wall":
        return OPPOSITE[facing]
    if mount.endswith("_wall"):
        return facing
    hangs = state.get("hanging") == "true" or state.get("vertical_direction") == "down"
    return UP if hangs or mount == "ceiling" else DOWN


def _flat_side(block: Block) -> int:
    """The side on which a slab, a stair or a closed trapdoor is flush with its cell."""
    return UP if "top" in (block.state.get("type"), block.state.get("half")) else DOWN


def _offers(block: Block, face: int) -> str:
    """The strongest grip that a block's face gives."""
    state = block.state
    match family_of(block.name).shape:
        case "cube":
            return "full"
        case "slab":
            return "full" if state.get("type") == "double" or face == _flat_side(block) else "solid"
        case "stairs":
            back = face == named(state.get("facing")) and "outer" not in state.get("shape", "")
            return "full" if back or face == _flat_side(block) else "solid"
        case "trapdoor":
            flush = OPPOSITE[named(state.get("facing"))] if state.get("open") == "true" else None
            return "full" if face == (_flat_side(block) if flush is None else flush) else "solid"
        case "post":
            return "centre" if face >= UP and state.get("axis", "y") == "y" else "solid"
        case "bulky":
            return "solid"
    return "any"


@cache
def holds(support: Block, block: Block) -> bool:
    """Whether `support`, standing on the block's `support_side`, keeps it there."""
    family, side = family_of(block.name), support_side(block)
    if side is None or support.is_air:
        return side is None
    if family.falls:
        return family_of(support.name).shape != "replaceable"
    if family.soil:
        return matches(support.name, family.soil)
    if family.stacks and material(support) == material(block):
        return True
    if family.support == "face" and support.name.endswith("_leaves"):
        return True  # These cling to a block's collision box, which leaves have.
    return _GRIPS.index(_offers(support, OPPOSITE[side])) >= _GRIPS.index(family.grip)


@cache
def is_clickable(neighbour: Block, side: int, block: Block) -> bool:
    """Whether the fake player, holding the item for `block`, clicks the neighbour on `side`."""
    shape = family_of(neighbour.name).shape
    if neighbour.is_air:
        return False
    if family_of(block.name).fluid:
        return shape == "cube"  # Other shapes may soak up the water, or let the ray through.
    if shape == "replaceable":
        return neighbour.name == block.name
    return not _could_double(neighbour, block)


def is_in_doubt(neighbour: Block, side: int, block: Block) -> bool:
    """Whether a slab above or below its like would come out wrong, were that one clicked.

    By the mod's source it is not; but that rests on the game's rule for merging slabs, which was
    not confirmed, so routes are planned to be right either way.
    """
    half = "top" if side == DOWN else "bottom"
    halves = {neighbour.state.get("type", "bottom"), block.state.get("type", "bottom")}
    return side >= UP and _could_double(neighbour, block) and halves == {half}


def _could_double(neighbour: Block, block: Block) -> bool:
    is_slab = family_of(neighbour.name).shape == "slab"
    return is_slab and neighbour.name == block.name and neighbour.state.get("type") != "double"
