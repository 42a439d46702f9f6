"""Fluids go in after the blocks that hold them in."""

from collections import defaultdict
from collections.abc import Iterator

from turtlegp.rules.families import family_of
from turtlegp.rules.ordering.model import Order, Requirement
from turtlegp.rules.orientation import is_plain
from turtlegp.rules.supports import GROUND, has_full_face, is_cube, is_solid
from turtlegp.rules.surroundings import Lookup, Surroundings
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.geometry import DOWN, EAST, NORTH, OPPOSITE, SOUTH, WEST, Position, beside

_FLOWS = (EAST, SOUTH, WEST, NORTH, DOWN)
# Above this many pairs of a source and a wall, one wall stands in for the others.
_MOST_PAIRS = 2_000
_RUNS_OUT = "may run out of an unfinished basin"
_LEAK = "may be placed before the rest of its basin, whose fluid then runs out"


def is_source(block: Block) -> bool:
    """Whether this is water or lava that a bucket makes."""
    return family_of(block).fluid and block.state.get("level", "0") == "0"


def is_waterlogged(block: Block) -> bool:
    """Whether a block holds water."""
    return block.state.get("waterlogged") == "true"


def walls_of_waterlogged(world: Lookup, at: Position) -> list[Position] | None:
    """The dry blocks that keep a block's water in its cell, or None if it would run out."""
    walls = []
    for side in _FLOWS:
        if not has_full_face(world(at), side):
            wall = world(beside(at, side))
            is_tight = has_full_face(wall, OPPOSITE[side]) or is_solid(wall)
            if not is_tight or is_waterlogged(wall):
                return None
            walls.append(beside(at, side))
    return walls


def is_open(world: Lookup, source: Position) -> bool:
    """Whether nothing stands on one of the sides to which a source can flow."""
    return any(world(beside(source, side)).is_air for side in _FLOWS)


def requirements(wanted: Surroundings, buildable: Surroundings) -> Iterator[Requirement]:
    """Each source comes after the walls of all that it flows into."""
    for at in buildable.find(is_waterlogged):
        pairs = [(wall, at) for wall in walls_of_waterlogged(buildable, at) or ()]
        yield Requirement(at, [Order(pairs)], buildable(at).having(waterlogged="false"))
    layers = defaultdict(list)
    for at in buildable.find(is_source):
        layers[at[1]].append(at)
    for sources in layers.values():
        left = set(sources)
        for start in sources:
            if start in left:
                flooded, walls = _flood(wanted, buildable, start)
                yield from _poured_after(buildable, sorted(flooded & left), walls)
                left -= flooded


def _flood(
    wanted: Lookup, buildable: Lookup, start: Position
) -> tuple[set[Position], list[Position]]:
    """The cells that a source's fluid reaches in the schematic, and the blocks round them."""
    flooded, walls, edge = {start}, set(), [start]
    while edge:
        at = edge.pop()
        for near in (beside(at, side) for side in _FLOWS):
            if near not in flooded and not wanted(near).is_air and wanted(near) is not GROUND:
                # What is left out, such as kelp, leaves a gap for the fluid.
                if buildable(near).is_air or family_of(buildable(near)).fluid:
                    flooded.add(near)
                    edge.append(near)
                else:
                    walls.add(near)
    return flooded, sorted(walls, key=lambda wall: (wall[1], wall))


def _poured_after(
    world: Lookup, sources: list[Position], walls: list[Position]
) -> Iterator[Requirement]:
    if len(sources) * len(walls) > _MOST_PAIRS:
        last = next((wall for wall in reversed(walls) if is_cube(world(wall))), walls[-1])
        yield Requirement(last, [Order([(w, last) for w in walls if w != last])], hazard=_LEAK)
        # A plain block is never left out, so it need not be named again.
        walls = [wall for wall in walls if wall == last or not is_plain(world(wall))]
    for at in sources:
        yield Requirement(
            at, [Order([(wall, at) for wall in walls])], AIR, _RUNS_OUT, needs_all=True
        )
