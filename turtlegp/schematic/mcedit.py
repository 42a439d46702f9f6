"""The .schematic files of MCEdit, Schematica and old WorldEdit: an id and a data value a cell."""

import math

import numpy as np
from numpy.typing import NDArray

from turtlegp.schematic import guard, legacy
from turtlegp.schematic.assembly import assembled
from turtlegp.schematic.contents import (
    CHUNK,
    Contents,
    checked_block,
    from_layers,
    listed,
)
from turtlegp.schematic.entities import located
from turtlegp.schematic.entity_states import with_entity
from turtlegp.schematic.limits import MAX_STATES, require_at_most, require_length
from turtlegp.schematic.nbt import Tag
from turtlegp.schematic.sponge import box_size
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.structure import Cells

# A cell's key holds the id's top four bits, its low eight, and the four of the data value.
_KEYS = 1 << 16
_IDS = 1 << 12


def recognises(root: Tag) -> bool:
    """Whether these are the tags of an MCEdit schematic."""
    root = root.get("Schematic") or root
    return "Width" in root and "Blocks" in root and root["Blocks"].kind == guard.BYTE_ARRAY


def _given_names(root: Tag) -> dict[int, str]:
    """Ids differ from one modded world to the next, so some tools save their names."""
    names: dict[int, str] = {}
    if mapping := root.get("SchematicaMapping"):
        require_at_most(len(mapping), MAX_STATES, "block names")
        names |= {entry.integer(): entry.name for entry in mapping.fields()}
    if mapping := root.get("BlockIDs"):
        require_at_most(len(mapping), MAX_STATES, "block names")
        numbered = (entry for entry in mapping.fields() if entry.name[:8].isdecimal())
        names |= {int(entry.name[:8]): entry.text() for entry in numbered}
    # Forge 1.7 puts a control character before each name, to tell blocks from items.
    return {number: name.lstrip("\x01") for number, name in names.items() if name}


def _tally(keys: Cells) -> NDArray[np.intp]:
    totals = np.zeros(_KEYS, np.intp)
    for start in range(0, keys.size, CHUNK):
        totals += np.bincount(keys[start : start + CHUNK], minlength=_KEYS)
    return totals


def _add_nibbles(keys: Cells, pairs: NDArray[np.uint8], even_is_high: bool) -> None:
    keys &= _IDS - 1
    for cells, shift in ((keys[::2], 4 * even_is_high), (keys[1::2], 4 * (not even_is_high))):
        count = min(cells.size, pairs.size)
        cells[:count] |= (pairs[:count] >> shift & 15).astype(np.uint16) << 12


def _oddness(keys: Cells, named: dict[int, str]) -> tuple[int, int]:
    """The wrong order of nibbles turns air into ids such as 1792, and invents other ids too."""
    ids = _tally(keys).reshape(_IDS, legacy.DATA_VALUES).sum(axis=1)
    ids[[number for number in named if 0 <= number < _IDS]] = 0
    return int(np.count_nonzero(ids[256:])), int(ids[256::256].sum())


def _add_high_bits(keys: Cells, root: Tag, named: dict[int, str]) -> None:
    if (tag := root.get("AddBlocks", "Add")) is None or not (extra := tag.octets()).any():
        return
    if extra.size == keys.size > 2 or tag.name == "Add":
        require_length(extra.size, keys.size, "cells of Add")
        keys |= extra.astype(np.uint16) << 12
        return
    if abs(2 * extra.size - keys.size) > 2:
        require_length(2 * extra.size, keys.size, "cells of AddBlocks")
    # WorldEdit puts the even cell in the low nibble; MCEdit and Schematica put it in the high one.
    _add_nibbles(keys, extra, even_is_high=False)
    if "WEOriginX" in root or "WEOffsetX" in root:
        return
    if_low = _oddness(keys, named)
    _add_nibbles(keys, extra, even_is_high=True)
    if if_low < _oddness(keys, named):
        _add_nibbles(keys, extra, even_is_high=False)


def _keys(root: Tag, volume: int, named: dict[int, str]) -> Cells:
    require_length((ids := root["Blocks"].octets()).size, volume, "cells")
    keys = ids.astype(np.uint16)
    del ids
    keys <<= 4
    require_length((data := root["Data"].octets()).size, volume, "data values")
    for start in range(0, volume, CHUNK):
        keys[start : start + CHUNK] |= data[start : start + CHUNK] & 15
    del data
    _add_high_bits(keys, root, named)
    return keys


def _block(key: int, names: dict[int, str]) -> Block:
    number, data = divmod(key, legacy.DATA_VALUES)
    name = checked_block(names.get(number, f"{legacy.UNKNOWN}id_{number}"), {}).name
    return legacy.from_data(name, data) if number else AIR


def _notes(root: Tag, palette: list[Block]) -> tuple[str, ...]:
    notes = []
    if unknown := [block.name for block in palette if block.name.startswith(legacy.UNKNOWN)]:
        notes.append(
            f"the file does not name the modded blocks {listed(unknown)}; "
            f"choose blocks for them with, say, --replace {unknown[0]}=stone"
        )
    if "Materials" in root and (edition := root["Materials"].text()) != "Alpha":
        notes.append(f"the file has the ids of {edition[:20]!r}, which were read as Java Edition's")
    return tuple(notes)


def read(root: Tag) -> Contents:
    """Read the ids, and turn them and their data values into modern states."""
    root = root.get("Schematic") or root
    size, named = box_size(root), _given_names(root)
    keys = _keys(root, math.prod(size), named)
    used = np.flatnonzero(_tally(keys)).tolist()
    require_at_most(len(used), MAX_STATES, "block states")
    names = legacy.vanilla_ids() | named
    palette = [AIR] * (max(used, default=0) + 1)
    for key in used:
        palette[key] = _block(key, names)
    entities = located(root.get("TileEntities"))
    structure = assembled(palette, from_layers(keys, size), entities, with_entity)
    return Contents("mcedit", structure, notes=_notes(root, list(structure.palette)))
