"""The buried ground of a schematic, which the world may well have right already.

A turtle has to see a cell to know that it is right, and it sees one layer up and one down. So of
every three buried layers it tunnels through one, which is built afresh, and keeps the other two.
"""

from collections.abc import Callable, Sequence

import numpy as np

from turtlegp.ground.masks import reachable, with_neighbours
from turtlegp.ground.site import PASS_HEIGHT, pass_layer
from turtlegp.rules.buildability import Shortfall
from turtlegp.rules.families import family_of
from turtlegp.rules.orientation import is_plain
from turtlegp.world.site import Mask, Target
from turtlegp.world.structure import Structure

_EARTHS = """
    grass_block dirt coarse_dirt podzol mycelium rooted_dirt mud clay moss_block sand red_sand
    gravel snow_block
"""
_ROCKS = """
    stone granite diorite andesite tuff calcite deepslate sandstone red_sandstone terracotta
    netherrack soul_sand soul_soil end_stone
"""
EARTHS = frozenset(f"minecraft:{name}" for name in _EARTHS.split())
# Deepslate has an axis, which a turtle that replaces it from above or below leaves upright.
GROUNDS = EARTHS | {f"minecraft:{name}" for name in _ROCKS.split()}


def ground_cells(area: Structure, names: frozenset[str] = GROUNDS) -> Mask:
    """The cells that hold one of the blocks that land is made of."""
    is_ground = [
        block.name in names and block.state.get("axis", "y") == "y" for block in area.palette
    ]
    mask: Mask = np.array(is_ground)[area.cells]
    return mask


def kept_soil(target: Target, draft: Callable[[Structure], Sequence[Shortfall]]) -> Structure:
    """The soil to keep: all that can be, but for any that would cost a block its state.

    Args:
        draft: Plans the build quickly with some soil standing already, and gives its shortfalls.
    """
    area, soil = target.area, _checkable(target)

    def standing(cells: Mask) -> Structure:
        return Structure(area.palette, np.where(cells, area.cells, np.uint16(0)))

    has_state = np.array([not (block.is_air or is_plain(block)) for block in area.palette])
    if not (with_neighbours(has_state[area.cells] & ~soil) & soil).any():
        return standing(soil)
    shortfalls = draft(standing(soil))
    spoilt = np.zeros_like(soil)
    for shortfall in shortfalls:
        spoilt[target.index(shortfall.position)] = True
    # The cell under such a block is filled after it, and from the side.
    fewer = soil & ~with_neighbours(with_neighbours(spoilt) & soil)
    is_better = (fewer != soil).any() and len(draft(standing(fewer))) < len(shortfalls)
    return standing(fewer if is_better else soil)


def _checkable(target: Target) -> Mask:
    """The buried ground that can be checked where it lies, without walling any other cell in."""
    area, land = target.area, target.left_alone()
    ground, soil = ground_cells(area), np.zeros(area.size, bool)
    falls = np.array([family_of(block).falls for block in area.palette])[area.cells]
    for layer in range(target.depth):
        seen_from = pass_layer(layer, target.depth % PASS_HEIGHT)
        if seen_from != layer:
            soil[:, layer] = ground[:, layer] & ~land[:, seen_from]
            if layer:
                soil[:, layer] &= ~falls[:, layer]
    # A shaft, as near to home as may be, leads to the tunnels.
    columns = np.argwhere(~land[:, : target.depth + 1].any(axis=1))
    if target.depth > 1 and len(columns):
        x, z = min(columns.tolist(), key=sum)
        soil[x, :, z] = False
    open_cells = reachable(~land & ~soil, target.home)
    walled_in = reachable(~land, target.home) & ~open_cells & ~soil
    return np.zeros_like(soil) if walled_in.any() else soil
