"""An order for rails that touch rails which they must not join.

Elsewhere a track comes out right in any order.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import product

from turtlegp.rules.ordering.model import Order, Requirement
from turtlegp.rules.rails import ends_of, is_rail, joined_sides, laid, rail_beside
from turtlegp.rules.surroundings import Surroundings
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.geometry import OPPOSITE, Position

# A new rail is shaped by its neighbours, and by whether their neighbours join them.
_NEARBY = [
    offset for offset in product(range(-2, 3), repeat=3) if 0 < abs(offset[0]) + abs(offset[2]) <= 2
]


def requirements(world: Surroundings) -> Iterator[Requirement]:
    """For each such rail, the nearby ones that come before it."""
    rails = world.find(lambda block: is_rail(block) and "shape" in block.state)
    links = {
        at: [other for side in joined_sides(world, at) if (other := rail_beside(world, at, side))]
        for at in rails
    }
    touching = {
        at
        for at in rails
        if any((near := rail_beside(world, at, s)) and near not in links[at] for s in range(4))
    }
    ordered = touching.union(*(links[at] for at in touching)) & links.keys()
    earlier: set[Position] = set()
    for at in _sequence(world, _lines(ordered, links.__getitem__)):
        nearby = ((at[0] + x, at[1] + y, at[2] + z) for x, y, z in _NEARBY)
        if pairs := [(other, at) for other in nearby if other in earlier]:
            yield Requirement(at, [Order(pairs)])
        earlier.add(at)


def _lines(
    rails: set[Position], links: Callable[[Position], Iterable[Position]]
) -> Iterator[list[Position]]:
    """The stretches of track among some rails."""
    left = set(rails)
    for start in sorted(rails):
        if start in left:
            line = [start]
            left.remove(start)
            for at in line:
                found = [other for other in links(at) if other in left]
                left.difference_update(found)
                line += found
            yield line


def _sequence(world: Surroundings, lines: Iterable[list[Position]]) -> Iterator[Position]:
    """Line by line, each rail as soon as it would join nothing wrongly."""
    track: dict[Position, Block] = {}

    def lay(at: Position, compass: int = 0) -> dict[Position, Block]:
        return laid(track, at, world(at), ends_of(world(at).state["shape"])[0], compass)

    for line in lines:
        while line:
            safe = (
                at for at in line if all(_is_harmless(world, track, lay(at, c)) for c in range(4))
            )
            at = next(safe, line[0])
            track.update(lay(at))
            line.remove(at)
            yield at


def _is_harmless(
    wanted: Surroundings, track: Mapping[Position, Block], changes: Mapping[Position, Block]
) -> bool:
    def now(position: Position) -> Block:
        return changes.get(position) or track.get(position, AIR)

    for at, rail in changes.items():
        one, other = ends = ends_of(wanted(at).state.get("shape"))
        is_crosswise = one == OPPOSITE[other] and one not in ends_of(rail.state["shape"])
        if is_crosswise or not set(joined_sides(now, at)) <= set(ends):
            return False
    return True
