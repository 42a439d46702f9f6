"""Litematica's files (.litematic): regions, each with its own palette and packed cells."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from turtlegp.errors import SchematicError
from turtlegp.schematic.assembly import from_states
from turtlegp.schematic.contents import (
    CHUNK,
    Contents,
    compound_palette,
    declared_version,
    from_layers,
    past_palette_note,
)
from turtlegp.schematic.entities import Entity, located
from turtlegp.schematic.limits import (
    MAX_CELLS,
    MAX_REGIONS,
    MAX_STATES,
    checked_size,
    damaged,
    require_at_most,
)
from turtlegp.schematic.nbt import Tag
from turtlegp.world.blocks import AIR, VOID
from turtlegp.world.geometry import Position
from turtlegp.world.structure import Cells

_NEWEST_VERSION = 7
_AIR = 1  # Its number in the merged palette, after the void.


@dataclass(frozen=True)
class _Region:
    tag: Tag
    low: Position
    size: Position


def recognises(root: Tag) -> bool:
    """Whether these are the tags of a litematic."""
    return "Regions" in root


def _region(tag: Tag) -> _Region:
    # A negative size reaches back from the position. The cells still start at the low corner.
    position, size = tag["Position"].triple(), tag["Size"].triple()
    x, y, z = (at + side + 1 if side < 0 else at for at, side in zip(position, size, strict=True))
    return _Region(tag, (x, y, z), checked_size([abs(side) for side in size]))


def _unpack(longs: NDArray[np.signedinteger[Any]], bits: int, count: int) -> Cells:
    """Take `count` values of `bits` each from the low end up. A value may span two longs."""
    # Eight values fill `bits` bytes exactly, so each of the eight has a fixed place in its group.
    groups = -(-count // 8)
    stream = np.zeros(groups * bits + 16, np.uint8)
    stream[: longs.size * 8].view("<i8")[:] = longs
    values = np.empty((groups, 8), np.uint16)
    for place in range(8):
        offset, shift = divmod(place * bits, 8)
        words: NDArray[np.uint32] = np.ndarray(groups, "<u4", stream, offset, (bits,))
        values[:, place] = words >> shift & (1 << bits) - 1
    return values.ravel()[:count]


def _cells(region: _Region, palette_length: int) -> Cells:
    """The palette indices. Any that is too large becomes the length of the palette."""
    bits, volume = max(2, (palette_length - 1).bit_length()), math.prod(region.size)
    longs = region.tag["BlockStates"].numbers()
    if longs.size * 64 < volume * bits:
        raise damaged(f"BlockStates is too short for its declared size of {volume:,} cells")
    cells = np.empty(volume, np.uint16)
    for start in range(0, volume, CHUNK):
        count, first = min(CHUNK, volume - start), start * bits // 64
        piece = _unpack(longs[first : first - (-count * bits // 64)], bits, count)
        cells[start : start + count] = piece.clip(max=palette_length)
    return cells


def _enclosing_box(regions: list[_Region]) -> tuple[list[int], Position]:
    low = [min((r.low[i] for r in regions), default=0) for i in range(3)]
    high = [max((r.low[i] + r.size[i] for r in regions), default=0) for i in range(3)]
    return low, checked_size([high[i] - low[i] for i in range(3)])


def read(root: Tag) -> Contents:
    """Read all regions into the box round them. Where they overlap, a block wins over air."""
    version = root["Version"].integer() if "Version" in root else 1
    if not 1 <= version <= _NEWEST_VERSION:
        raise SchematicError(f"Litematica version {version} is unknown; export it as .schem")
    require_at_most(len(root["Regions"]), MAX_REGIONS, "regions")
    regions = [r for r in map(_region, root["Regions"].fields()) if math.prod(r.size)]
    require_at_most(sum(math.prod(region.size) for region in regions), MAX_CELLS, "cells")
    states = sum(len(region.tag["BlockStatePalette"]) for region in regions)
    require_at_most(states, MAX_STATES, "block states")
    origin, size = _enclosing_box(regions)
    palettes = [compound_palette(region.tag["BlockStatePalette"]) for region in regions]
    unpacked = [_cells(r, len(blocks)) for r, blocks in zip(regions, palettes, strict=True)]

    # The cells that no region covers are void.
    has_voids = len(regions) > 1 or any(VOID in blocks for blocks in palettes)
    palette, cells, past = [VOID if has_voids else AIR, AIR], np.zeros(size, np.uint16), 0
    entities: list[Entity] = []
    for region, blocks, flat in zip(regions, palettes, unpacked, strict=True):
        x, y, z = corner = [region.low[i] - origin[i] for i in range(3)]
        past += int(np.count_nonzero(flat == len(blocks)))
        numbers = [int(b != VOID) if b.is_air else len(palette) + i for i, b in enumerate(blocks)]
        part = np.array([*numbers, _AIR], np.uint16)[from_layers(flat, region.size)]
        box = tuple(slice(corner[i], corner[i] + region.size[i]) for i in range(3))
        np.copyto(cells[box], part, where=(part > _AIR) | (cells[box] == 0))
        palette += blocks
        tiles = located(region.tag.get("TileEntities"))
        entities += [((x + i, y + j, z + k), tile) for (i, j, k), tile in tiles]
    saved_in = declared_version(root, "MinecraftDataVersion")
    structure = from_states(palette, cells, entities, saved_in)
    return Contents(f"litematic-{version}", structure, saved_in, past_palette_note(past))
