"""State that depends on the blocks round a cell at the moment when it is filled."""

from collections.abc import Iterator, Mapping

from turtlegp.rules import rails
from turtlegp.rules.clicks import Click
from turtlegp.rules.families import faces_of, family_of, is_second_cell
from turtlegp.rules.orientation import first_face
from turtlegp.rules.ruleset import Ruleset
from turtlegp.rules.supports import has_full_face, holds_on, is_cube
from turtlegp.rules.surroundings import Lookup
from turtlegp.rules.tables import VANILLA
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.geometry import DOWN, NAMES, OPPOSITE, UP, Position, beside, named

# From this version on, a door takes a door of any kind for its twin.
_ANY_TWIN = (1, 21)
_EXACT_CLICKS = (1, 20)
_VINE = f"{VANILLA}vine"


def placed_among(
    world: Lookup, at: Position, block: Block, click: Click, rules: Ruleset
) -> dict[Position, Block]:
    """A block as its neighbours make it, and those that it changes. For rails, see `rails.py`."""
    match family_of(block).neighbours:
        case "hinge":
            side = hinge(world, at, block, rules) or ("left" if ties_are_left(rules) else None)
            return {at: block.having(hinge=side) if side else block.without("hinge")}
        case "bell":
            return {at: between_walls(world, at, block)}
        case "chest":
            return _chests_joined(world, at, block)
        case "skin":
            like = (beside(at, side) for side in range(6))
            return {at: skinned(world, at, block)} | {
                other: world(other).having(**{NAMES[OPPOSITE[side]]: "false"})
                for side, other in enumerate(like)
                if world(other).name == block.name
            }
        case "chains":
            return {at: chained(world, at, block)}
        case "faces":
            faces = _faces_placed(world, at, block, click)
            return {at: with_faces(block, faces)} if faces else {}
        case "rod" if click.on is not None and _is_tip_of(world(beside(at, click.on)), block):
            return {at: block.having(facing=NAMES[click.on])}
    return {at: block}


def _is_tip_of(clicked: Block, rod: Block) -> bool:
    return clicked.name == rod.name and clicked.state.get("facing") == rod.state.get("facing")


def _right_of(block: Block) -> int:
    return (named(block.state.get("facing")) + 1) % 4


def jambs(at: Position, door: Block) -> list[Position]:
    """The cells that decide a door's hinge: left, right, and those above them."""
    lower = [beside(at, side) for side in (OPPOSITE[_right_of(door)], _right_of(door))]
    return [*lower, *(beside(cell, UP) for cell in lower)]


def hinge(world: Lookup, at: Position, door: Block, rules: Ruleset) -> str | None:
    """The side of a door's hinge, or None for a tie."""
    left, right, upper_left, upper_right = map(world, jambs(at, door))

    def is_twin(other: Block) -> bool:
        is_door = family_of(other).neighbours == "hinge" and not is_second_cell(other)
        return is_door and (other.name == door.name or rules.version >= _ANY_TWIN)

    lean = is_cube(right) + is_cube(upper_right) - is_cube(left) - is_cube(upper_left)
    twins = is_twin(left) - is_twin(right)
    return "right" if lean > 0 or twins > 0 else "left" if lean < 0 or twins < 0 else None


def ties_are_left(rules: Ruleset) -> bool:
    """In the mod's releases for Minecraft before 1.20, the world's coordinates break the tie."""
    return rules.version >= _EXACT_CLICKS


def second_wall(bell: Block) -> int | None:
    """The side opposite the wall that a bell hangs on, if it hangs on one."""
    is_on_wall = bell.state.get("attachment", "").endswith("_wall")
    return OPPOSITE[named(bell.state.get("facing"))] if is_on_wall else None


def between_walls(world: Lookup, at: Position, bell: Block) -> Block:
    """A bell, which holds on to a second wall if there is one."""
    if (side := second_wall(bell)) is None:
        return bell
    is_double = holds_on(world(beside(at, side)), side, bell)
    return bell.having(attachment="double_wall" if is_double else "single_wall")


def other_half(chest: Block) -> int | None:
    """Where the rest of a double chest is."""
    return {"left": _right_of(chest), "right": OPPOSITE[_right_of(chest)]}.get(
        chest.state.get("type", "")
    )


def chests_in_line(world: Lookup, at: Position, chest: Block) -> Iterator[tuple[int, Position]]:
    """The chests that one could join, with their sides. It prefers the first."""
    for side in _right_of(chest), OPPOSITE[_right_of(chest)]:
        other = world(beside(at, side))
        is_like = other.name == chest.name or all(
            b.name.endswith("copper_chest") for b in (chest, other)
        )
        if is_like and _right_of(other) == _right_of(chest):
            yield side, beside(at, side)


def _chests_joined(world: Lookup, at: Position, chest: Block) -> dict[Position, Block]:
    for side, other in chests_in_line(world, at, chest):
        if other_half(world(other)) is None:
            mine, its = ("left", "right") if side == _right_of(chest) else ("right", "left")
            return {at: chest.having(type=mine), other: world(other).having(type=its)}
    return {at: chest.having(type="single")}


def skinned(world: Lookup, at: Position, block: Block) -> Block:
    """A mushroom block, which has skin on every side that does not touch its like."""
    skins = (world(beside(at, side)).name != block.name for side in range(6))
    return block.having(
        **{name: str(skin).lower() for name, skin in zip(NAMES, skins, strict=True)}
    )


def chained(world: Lookup, at: Position, sign: Block) -> Block:
    """A hanging sign, whose chains meet unless it hangs from a full face or a parallel sign."""
    above = world(beside(at, UP))
    turns = [each.state.get("rotation", "0") for each in (sign, above)]
    is_parallel = family_of(above).neighbours == "chains" and any(
        set(turns) <= axis for axis in ({"0", "8"}, {"4", "12"})
    )
    return sign.having(attached=str(not (is_parallel or has_full_face(above, DOWN))).lower())


def face_support(world: Lookup, at: Position, block: Block, side: int) -> Position | None:
    """The cell that would hold one face of a vine or a lichen."""
    is_vine, above = block.name == _VINE, beside(at, UP)
    if holds_on(world(beside(at, side)), side, block) and not (is_vine and side == DOWN):
        return beside(at, side)
    hangs = is_vine and side < UP and world(above).name == _VINE and side in faces_of(world(above))
    return above if hangs else None


def with_faces(block: Block, faces: list[int]) -> Block:
    """A vine or a lichen on just these sides of its cell."""
    sides = range(DOWN if block.name == _VINE else DOWN + 1)
    return block.having(**{NAMES[side]: str(side in faces).lower() for side in sides})


def _faces_placed(world: Lookup, at: Position, block: Block, click: Click) -> list[int]:
    """One face for each item, for as long as it is certain that the game adds a wanted one."""
    wanted, look = faces_of(block), OPPOSITE[click.turtle]
    held = {side for side in range(6) if face_support(world, at, block, side)}
    if (first := first_face(block, click)) not in held:
        return [*held] if held and held <= set(wanted) else []
    # Further items go by the way that the player looks. Within a group, rounding decides.
    ahead = [{look}, {click.heading}] if look >= UP else [{look}]
    across = {(click.heading + 1) % 4, (click.heading + 3) % 4} | (
        set() if look >= UP else {UP, DOWN}
    )
    faces = [first]
    for group in [*ahead, across, {OPPOSITE[click.heading]}, {OPPOSITE[look]}]:
        added = group & held - set(faces)
        if not added <= set(wanted):
            break
        faces += added
    return faces


def settled(sightings: Mapping[Position, Block]) -> dict[Position, Block]:
    """Blocks that were each seen when just placed, as their later neighbours have left them."""
    result = dict(sightings)

    def world(position: Position) -> Block:
        return sightings.get(position, AIR)

    kinds = {block: family_of(block).neighbours for block in set(sightings.values())}
    for at, block in sightings.items():
        if (kind := kinds[block]) == "skin":
            hidden = (side for side in range(6) if world(beside(at, side)).name == block.name)
            result[at] = block.having(**{NAMES[side]: "false" for side in hidden})
        elif kind == "chest" and other_half(block) is None:
            for side, other in chests_in_line(world, at, block):
                if other_half(world(other)) == OPPOSITE[side]:
                    result[at] = block.having(type="left" if side == _right_of(block) else "right")
        elif kind == "rail":
            result[at] = _settled_rail(world, at)
    return result


def _settled_rail(world: Lookup, at: Position) -> Block:
    rail, sides = world(at), rails.joined_sides(world, at)
    for side in range(4):
        other = rails.rail_beside(world, at, side)
        if other and side not in sides and len(sides) < 2:
            # Either one was placed pointing at the other, which then turned to meet it.
            is_offered = rails.leads_to(world(other), OPPOSITE[side])
            is_taken = rails.leads_to(rail, side) and len(rails.joined_sides(world, other)) < 2
            sides += [side] * (is_offered or is_taken)
    if not sides:
        return rail
    shape = rails.shape_between(world, at, sides, rail.state.get("shape", "east_west"))
    is_lone_curve = len(sides) == 1 and rails.leads_to(rail, sides[0]) and "ascending" not in shape
    return rail if is_lone_curve else rail.having(shape=shape)
