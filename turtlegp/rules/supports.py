"""Which neighbours can be clicked, and which can hold a block."""

from functools import cache

from turtlegp.rules.catalogue import FULL_CUBE, Shape, block_type
from turtlegp.rules.families import family_of, is_replaceable, model_of
from turtlegp.rules.tables import matches, table
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import DOWN, OPPOSITE, UP, named

# Stands for the land under and round the site: a full block that plants grow on.
GROUND = Block("minecraft:ground")

_DEEPEST_SNOW = "8"


@cache
def support_side(block: Block) -> int | None:
    """Where the neighbour is that must be there first, if it is one in particular."""
    family, state = family_of(block), block.state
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


def _is_exception(block: Block, kind: str) -> bool:
    return matches(model_of(block), table("families")["exceptions"][kind])


@cache
def collision_shape(block: Block) -> int:
    """The bits of `Shape`. A block that is not known is taken for a full cube."""
    known, state = block_type(model_of(block)), block.state
    if state.get("shape", "").startswith("inner"):
        # A stair gets its corner only once its neighbour stands.
        state["shape"] = "straight"
    return known.shape(state) if known else FULL_CUBE


def _support_shape(block: Block) -> int:
    if _is_exception(block, "holds_nothing"):
        return 0
    if _is_exception(block, "holds_like_a_cube") or block.state.get("layers") == _DEEPEST_SNOW:
        return FULL_CUBE
    if _is_exception(block, "holds_at_its_centre"):
        return Shape.CENTRE_TOP | Shape.CENTRE_BOTTOM
    return collision_shape(block)


def is_cube(block: Block) -> bool:
    """Whether a block fills its cell."""
    return bool(collision_shape(block) & Shape.CUBE)


def has_full_face(block: Block, side: int) -> bool:
    """Whether a block closes one side of its cell."""
    return bool(collision_shape(block) >> side & 1)


@cache
def is_solid(block: Block) -> bool:
    """Whether the game counts a block as solid: it holds signs, and spoils farmland under it."""
    if _is_exception(block, "never_solid"):
        return False
    return _is_exception(block, "always_solid") or bool(collision_shape(block) & Shape.SOLID)


@cache
def conducts(block: Block) -> bool:
    """Whether redstone power passes through a block."""
    is_full = is_cube(block) or _is_exception(block, "holds_like_a_cube")
    return is_full and not _is_exception(block, "insulators")


def _offers(support: Block, face: int, grip: str) -> bool:
    shape = _support_shape(support)
    centre = {UP: Shape.CENTRE_TOP, DOWN: Shape.CENTRE_BOTTOM}.get(face, 1 << face)
    match grip:
        case "full":
            return bool(shape >> face & 1)
        case "centre":
            return bool(shape & centre)
        case "rim":
            return bool(shape & Shape.RIM_TOP)
        case "centre_or_rim":
            return bool(shape & (centre | Shape.RIM_TOP))
        case "top":
            return bool((shape | collision_shape(support)) & Shape.ANY_TOP)
        case "collision":
            return bool((shape | collision_shape(support)) >> face & 1)
        case "solid":
            return is_solid(support)
    return True


@cache
def holds_on(support: Block, side: int, block: Block) -> bool:
    """Whether a block can hold on to the neighbour on one of its sides."""
    family = family_of(block)
    if support.is_air or matches(support.name, family.never):
        return False
    if family.falls:
        return not is_replaceable(support)
    if family.soil:
        return matches(support.name, family.soil)
    if matches(support.name, family.also):
        return support.state.get("vertical_direction") == block.state.get("vertical_direction")
    grip = "centre" if block.state.get("attachment") == "ceiling" else family.grip
    return _offers(support, OPPOSITE[side], grip)


def holds(support: Block, block: Block) -> bool:
    """Whether `support`, standing on the block's `support_side`, keeps it there."""
    side = support_side(block)
    return side is None or holds_on(support, side, block)


@cache
def is_clickable(neighbour: Block, side: int, block: Block) -> bool:
    """Whether the fake player, holding the item for `block`, clicks the neighbour on `side`."""
    if neighbour.is_air:
        return False
    family, state = family_of(neighbour), neighbour.state
    if family_of(block).fluid:
        # Other blocks may soak up the water, or let the bucket's ray through.
        known = block_type(model_of(neighbour))
        return is_cube(neighbour) and "waterlogged" not in (known.properties if known else state)
    if neighbour.name != block.name:
        return not is_replaceable(neighbour) or state.get("layers", "1") != "1"
    # A block that could take one more of its own item is passed over.
    if family.shape == "slab":
        return state.get("type") == "double"
    return not family.counted and family.neighbours != "faces"
