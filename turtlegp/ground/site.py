"""Setting a target into the land: how deep it lies, and which cells are left alone."""

from dataclasses import replace

import numpy as np

from turtlegp.errors import PlanError
from turtlegp.rules.families import family_of
from turtlegp.rules.items import material
from turtlegp.rules.orientation import is_plain
from turtlegp.rules.supports import is_cube
from turtlegp.schematic.substitution import new_block
from turtlegp.world.blocks import Block
from turtlegp.world.site import Mask, Target
from turtlegp.world.structure import Structure

# The height of the game's world.
MAX_RAISE = 384
# A turtle that passes along one layer also reaches the one above and the one below.
PASS_HEIGHT = 3


def on_land(
    target: Target, *, level: bool = False, sink: int = 0, foundation: Block | str | None = None
) -> Target:
    """A target that stood on flat ground, set into real land.

    Args:
        level: Whether to dig the land out of its box.
        sink: How many of its layers to bury. A negative number raises it.
        foundation: The block with which to fill from its lowest layer down to the land.

    Raises:
        PlanError: If it cannot lie that deep or that high, or the block makes no foundation.
    """
    if not (level or sink or foundation is not None):
        return target
    if has_groundwork(target):
        raise PlanError(f"{target.name} is set into the land already; load it again")
    box = target.area.cropped()
    width, height, length = box.size
    if not -MAX_RAISE <= sink <= height:
        raise PlanError(
            f"--sink must be from -{MAX_RAISE} to {height}, the height of {target.name}, not {sink}"
        )
    depth, gap = max(sink, 0), max(-sink, 0)
    area = box.region((-1, -gap, -1), (width + 2, gap + height + 1, length + 2))
    block = None if foundation is None else _foundation_block(str(foundation), target.minecraft)
    if block and gap:
        area = _on_piers(area, gap, block)
    land = np.zeros(area.size, bool)
    land[:, :depth] = ~box_of(area)[:, :depth]
    if area.voids is not None:
        dug = np.s_[:, : None if level else depth]
        land[dug] |= area.voids[dug]
    return replace(
        target,
        area=area,
        depth=depth,
        land=land if land.any() else None,
        level=level,
        foundation=block,
    )


def has_groundwork(target: Target) -> bool:
    """Whether the land has to be prepared before a target is built."""
    return bool(target.level or target.depth or target.foundation)


def pass_layer(layer: int, phase: int) -> int:
    """The layer along which the turtle passes to reach this one."""
    return max(0, layer + 1 - (layer + 1 - phase) % PASS_HEIGHT)


def box_of(area: Structure) -> Mask:
    """The cells of the smallest box that holds every block."""
    box = np.zeros(area.size, bool)
    if area.block_count:
        used = [np.flatnonzero(area.cells.any(axis=others)) for others in ((1, 2), (0, 2), (0, 1))]
        box[tuple(slice(axis[0], axis[-1] + 1) for axis in used)] = True
    return box


def _foundation_block(name: str, minecraft: str | None) -> Block:
    block = new_block(name, minecraft)
    if not (is_cube(block) and is_plain(block) and material(block)) or family_of(block).falls:
        raise PlanError(
            f"{block} makes no foundation; name a full block that does not fall or turn,"
            " such as cobblestone"
        )
    return block


def _on_piers(area: Structure, gap: int, block: Block) -> Structure:
    """Fill the gap under a raised build. The route places these, as their order may matter."""
    palette = area.palette if block in area.palette else (*area.palette, block)
    cells = area.cells.copy()
    cells[:, :gap] = np.where(cells[:, gap : gap + 1], palette.index(block), 0)
    return replace(area, palette=palette, cells=cells)
