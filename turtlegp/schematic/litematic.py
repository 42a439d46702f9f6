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
    require_in_palette,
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
from turtlegp.world.blocks import AIR
from turtlegp.world.geometry import Position
from turtlegp.world.structure import Cells

_NEWEST_VERSION = 7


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
    bits, volume = max(2, (palette_length - 1).bit_length()), math.prod(region.size)
    longs = region.tag["BlockStates"].numbers()
    if longs.size * 64 < volume * bits:
        raise damaged(f"BlockStates is too short for its declared size of {volume:,} cells")
    cells = np.empty(volume, np.uint16)
    for start in range(0, volume, CHUNK):
        count, first = min(CHUNK, volume - start), start * bits // 64
        piece = _unpack(longs[first : first - (-count * bits // 64)], bits, count)
        require_in_palette(piece, palette_length)
        cells[start : start + count] = piece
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

    palette, cells = [AIR], np.zeros(size, np.uint16)
    entities: list[Entity] = []
    for region, blocks, flat in zip(regions, palettes, unpacked, strict=True):
        x, y, z = corner = [region.low[i] - origin[i] for i in range(3)]
        numbers = [0 if block.is_air else len(palette) + i for i, block in enumerate(blocks)]
        part = np.array(numbers, np.uint16)[from_layers(flat, region.size)]
        box = tuple(slice(corner[i], corner[i] + region.size[i]) for i in range(3))
        np.copyto(cells[box], part, where=part > 0)
        palette += blocks
        tiles = located(region.tag.get("TileEntities"))
        entities += [((x + i, y + j, z + k), tile) for (i, j, k), tile in tiles]
    saved_in = declared_version(root, "MinecraftDataVersion")
    structure = from_states(palette, cells, entities, saved_in)
    return Contents(f"litematic-{version}", structure, saved_in)
