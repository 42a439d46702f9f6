"""How rails join one another.

Where a rail has more neighbours than ends, the game chooses by the compass. A turtle's frame may be
turned any way in the world, so `compass` counts the right turns from its east to the world's.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from turtlegp.rules.families import family_of
from turtlegp.rules.surroundings import Lookup
from turtlegp.rules.tables import VANILLA
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.geometry import (
    DOWN,
    EAST,
    NAMES,
    NORTH,
    OPPOSITE,
    SOUTH,
    UP,
    WEST,
    Position,
    beside,
    named,
)

_CURVES = ((SOUTH, EAST), (SOUTH, WEST), (NORTH, EAST), (NORTH, WEST))  # The first is preferred.
_SLOPE = "ascending_"


def is_rail(block: Block) -> bool:
    """Whether this is a rail of any kind."""
    return family_of(block).neighbours == "rail"


def first_shape(heading: int) -> str:
    """The shape of a rail that has no neighbours."""
    return "east_west" if heading in (EAST, WEST) else "north_south"


def ends_of(shape: str | None) -> tuple[int, int]:
    """The two directions in which a rail of this shape leads."""
    first, _, second = (shape or "north_south").partition("_")
    one = named(second)
    return (one, OPPOSITE[one]) if shape and shape.startswith(_SLOPE) else (named(first), one)


def rail_beside(world: Lookup, at: Position, side: int) -> Position | None:
    """The rail in the next column, level with this cell or one above or below it."""
    level = beside(at, side)
    cells = level, beside(level, UP), beside(level, DOWN)
    return next((cell for cell in cells if is_rail(world(cell))), None)


def leads_to(rail: Block, side: int) -> bool:
    """Whether one of a rail's ends points this way."""
    return side in ends_of(rail.state.get("shape"))


def joined_sides(world: Lookup, at: Position) -> list[int]:
    """The ends of a rail at which another rail leads back to it."""
    return [
        side
        for side in ends_of(world(at).state.get("shape"))
        if (other := rail_beside(world, at, side)) and leads_to(world(other), OPPOSITE[side])
    ]


def shape_between(
    world: Lookup, at: Position, sides: Sequence[int], across: str, compass: int = 0
) -> str:
    """The shape that a rail takes with neighbours on some sides.

    Args:
        across: Its shape if they lie along both axes and it cannot curve.
    """
    turned = [[(side + compass) % 4 for side in pair] for pair in _CURVES]
    curves = [pair for pair in turned if set(pair) <= set(sides)]
    if curves and world(at).name == f"{VANILLA}rail":
        return "_".join(NAMES[side] for side in sorted(curves[0], key=(EAST, WEST).__contains__))
    shape = across if curves else first_shape(sides[0])
    for side in ((slope + compass) % 4 for slope in (SOUTH, WEST, NORTH, EAST)):
        if side in ends_of(shape) and is_rail(world(beside(beside(at, side), UP))):
            return _SLOPE + NAMES[side]
    return shape


def _free_neighbours(world: Lookup, at: Position) -> Iterator[tuple[int, Position]]:
    for side in range(4):
        if other := rail_beside(world, at, side):
            joined = joined_sides(world, other)
            if len(joined) < 2 or OPPOSITE[side] in joined:
                yield side, other


def laid(
    track: Mapping[Position, Block], at: Position, rail: Block, heading: int, compass: int = 0
) -> dict[Position, Block]:
    """The rail that is placed at this heading, and those of the track that it reshapes."""
    shape = first_shape(heading)
    changes = {at: rail.having(shape=shape)}

    def now(position: Position) -> Block:
        return changes.get(position) or track.get(position, AIR)

    if sides := [side for side, _ in _free_neighbours(now, at)]:
        shape = shape_between(now, at, sides, shape, compass)
        changes[at] = rail.having(shape=shape)
    for side, other in _free_neighbours(now, at):
        if side in ends_of(shape):
            its_sides = [*{*joined_sides(now, other), OPPOSITE[side]}]
            its_shape = shape_between(now, other, its_sides, first_shape(compass), compass)
            changes[other] = now(other).having(shape=its_shape)
    return changes


def track_after(
    standing: Mapping[Position, Block], placed: Iterable[tuple[Position, Block, int]]
) -> dict[Position, Block]:
    """A track with more rails laid at their headings. A shape left to the compass is unsaid."""
    tracks = [dict(standing) for _ in range(4)]
    for at, rail, heading in placed:
        for compass, track in enumerate(tracks):
            track.update(laid(track, at, rail, heading, compass))
    return {
        at: rail if all(track[at] == rail for track in tracks) else rail.without("shape")
        for at, rail in tracks[0].items()
    }
