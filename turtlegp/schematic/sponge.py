"""Sponge schematics (.schem), versions 1 to 3, as WorldEdit saves them."""

import math
import re

import nbtlib
import numpy as np
from numpy.typing import NDArray

from turtlegp.errors import SchematicError
from turtlegp.schematic import guard
from turtlegp.schematic.assembly import from_states
from turtlegp.schematic.contents import (
    CHUNK,
    Contents,
    checked_block,
    declared_version,
    from_layers,
    listed,
)
from turtlegp.schematic.entities import located
from turtlegp.schematic.limits import (
    MAX_STATES,
    checked_size,
    damaged,
    require_at_most,
    require_length,
)
from turtlegp.schematic.nbt import Tag, packed
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import Position
from turtlegp.world.structure import Cells, Structure

_MORE = 0x80
_LOW_BITS = 0x7F
# Three bytes hold 21 bits, far more than any palette needs.
_LONGEST_VARINT = 3
_UNUSED = 0xFFFF


def recognises(root: Tag) -> bool:
    """Whether these are the tags of a Sponge schematic."""
    return "Schematic" in root or ("Width" in root and ("Version" in root or "BlockData" in root))


def box_size(root: Tag) -> Position:
    """`Width`, `Height` and `Length`, which are unsigned when they are shorts."""
    sides = [root[name] for name in ("Width", "Height", "Length")]
    return checked_size(
        [s.integer() & 0xFFFF if s.kind == guard.SHORT else s.integer() for s in sides]
    )


def _palette(states: Tag) -> tuple[list[Block], Cells]:
    """The blocks, and for each index in the file its place among them."""
    require_at_most(len(states), MAX_STATES, "block states")
    blocks: list[Block] = []
    places = np.full(1 << 7 * _LONGEST_VARINT, _UNUSED, np.uint16)
    for state in states.fields():
        index = state.integer()
        if not 0 <= index < places.size or places[index] != _UNUSED:
            raise damaged(f"palette index {index:,} is out of range or used twice")
        try:
            block = Block.parse(state.name.partition("{")[0])
        except SchematicError:
            raise damaged(f"{state.name[:80]!r} is not a block") from None
        places[index] = len(blocks)
        blocks.append(checked_block(block.name, block.state))
    return blocks, places


def _varints(data: NDArray[np.uint8]) -> NDArray[np.intp]:
    """Decode numbers of 7 bits a byte, low bits first. The data ends with a whole number."""
    last = np.flatnonzero(data < _MORE)
    values = data[last].astype(np.intp)
    if last.size == data.size:
        return values
    lengths = np.diff(last, prepend=-1)
    if lengths.max() > _LONGEST_VARINT:
        raise damaged("a palette index is too large")
    for back in range(1, _LONGEST_VARINT):
        longer = np.flatnonzero(lengths > back)
        values[longer] = values[longer] << 7 | data[last[longer] - back] & _LOW_BITS
    return values


def _cells(data: NDArray[np.uint8], places: Cells, volume: int) -> Cells:
    chunks = (data[start : start + CHUNK] for start in range(0, data.size, CHUNK))
    require_length(sum(int(np.count_nonzero(chunk < _MORE)) for chunk in chunks), volume, "cells")
    cells, done, start = np.empty(volume, np.uint16), 0, 0
    while start < data.size:
        stop = min(start + CHUNK, data.size)
        ends = np.flatnonzero(data[stop - 1 : stop - 1 + _LONGEST_VARINT] < _MORE)
        if not ends.size:
            raise damaged("a palette index is cut short or too large")
        stop += int(ends[0])
        indices = _varints(data[start:stop])
        found = cells[done : done + indices.size] = places.take(indices)
        if found.max() == _UNUSED:
            raise damaged(f"palette index {indices[found.argmax()]:,} is not in its palette")
        done, start = done + indices.size, stop
    return cells


def read(root: Tag) -> Contents:
    """Read any version. Some tools leave out `Version`, or do not nest version 3 as they should."""
    root = root.get("Schematic") or root
    version = root["Version"].integer() if "Version" in root else 3 if "Blocks" in root else 1
    if version not in (1, 2, 3):
        raise SchematicError(f"Sponge version {version} is unknown; save it as version 2 or 3")
    size = box_size(root)
    holder = root.get("Blocks") or root
    if version == 3 and "Palette" not in holder and holder is root:
        return Contents("sponge-3", Structure.from_blocks({}, size))
    palette, places = _palette(holder["Palette"])
    data = holder.get("Data") or holder["BlockData"]
    cells = from_layers(_cells(data.octets(), places, math.prod(size)), size)
    entities, saved_in = (
        located(holder.get("BlockEntities", "TileEntities")),
        declared_version(root),
    )
    structure = from_states(palette, cells, entities, saved_in)
    return Contents(f"sponge-{version}", structure, saved_in, _notes(holder["Palette"]))


def _notes(states: Tag) -> tuple[str, ...]:
    """FastAsyncWorldEdit may put a block's stored data after its state, in braces."""
    names = [re.split(r"[\[{]", state.name)[0] for state in states.fields() if "{" in state.name]
    return (f"any data that is stored with {listed(names)} is not copied",) if names else ()


def _as_varints(values: Cells) -> NDArray[np.uint8]:
    groups = np.stack([values >> 7 * place for place in range(_LONGEST_VARINT)], axis=1)
    encoded = (groups & _LOW_BITS).astype(np.uint8)
    encoded[groups > _LOW_BITS] |= _MORE
    needed = groups > 0
    needed[:, 0] = True
    return encoded[needed]


def write(structure: Structure, data_version: int) -> bytes:
    """Write version 2, which every WorldEdit since Minecraft 1.14 and most other tools read."""
    flat = structure.cells.transpose(1, 2, 0).ravel()
    data = b"".join(
        _as_varints(flat[at : at + CHUNK]).tobytes() for at in range(0, flat.size, CHUNK)
    )
    width, height, length = map(nbtlib.Short.from_unsigned, structure.size)
    palette = {str(block): nbtlib.Int(index) for index, block in enumerate(structure.palette)}
    root = {
        "Version": nbtlib.Int(2),
        "DataVersion": nbtlib.Int(data_version),
        "Width": width,
        "Height": height,
        "Length": length,
        "Offset": nbtlib.IntArray([0, 0, 0]),
        "Metadata": nbtlib.Compound({f"WEOffset{axis}": nbtlib.Int(0) for axis in "XYZ"}),
        "PaletteMax": nbtlib.Int(len(palette)),
        "Palette": nbtlib.Compound(palette),
        "BlockData": nbtlib.ByteArray(np.frombuffer(data, np.int8)),
        "BlockEntities": nbtlib.List[nbtlib.Compound](),
    }
    return packed(root, "Schematic")
