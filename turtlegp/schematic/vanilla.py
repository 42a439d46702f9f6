"""The game's own structure files (.nbt), which the Create mod uses too."""

from typing import Any

import nbtlib
import numpy as np
from numpy.typing import NDArray

from turtlegp.schematic import guard
from turtlegp.schematic.assembly import from_states
from turtlegp.schematic.contents import (
    Contents,
    Indices,
    compound_palette,
    declared_version,
    require_in_palette,
)
from turtlegp.schematic.limits import (
    MAX_BYTES,
    MAX_ENTITIES,
    checked_size,
    damaged,
    require_at_most,
)
from turtlegp.schematic.nbt import Tag, packed
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.geometry import Position
from turtlegp.world.structure import Structure

# The two layouts of a plain block's compound, by the type of its first field.
_POS = [("pos_header", "S11"), ("pos", ">i4", 3)]
_STATE = [("state_header", "S8"), ("state", ">i4")]
_LAYOUTS: dict[int, np.dtype[np.void]] = {
    guard.LIST: np.dtype([*_POS, *_STATE, ("end", "u1")]),
    guard.INT: np.dtype([*_STATE, *_POS, ("end", "u1")]),
}
_MAX_WRITTEN = (MAX_BYTES - 6_000_000) // guard.RECORD_WIDTH


def recognises(root: Tag) -> bool:
    """Whether these are the tags of a structure file."""
    return "size" in root and any(name in root for name in ("blocks", "palette", "palettes"))


def _first_palette(root: Tag) -> Tag:
    # Shipwrecks have a palette for each kind of wood.
    if "palette" not in root and "palettes" in root:
        for variant in root["palettes"].items():
            return variant
    return root["palette"]


def _place(cells: Indices, positions: Indices, states: Indices, palette_length: int) -> None:
    require_in_palette(states, palette_length)
    if ((positions < 0) | (positions >= cells.shape)).any():
        raise damaged("a block lies outside its declared size")
    cells[tuple(positions.T)] = states + 1


def read(root: Tag) -> Contents:
    """Read the listed blocks. Cells that are not listed are air."""
    cells = np.zeros(checked_size(root["size"].triple()), np.uint16)
    palette = compound_palette(_first_palette(root))
    runs = {kind: bytearray() for kind in _LAYOUTS}
    irregular: list[Tag] = []
    for entry in root["blocks"].items(runs=True):
        if entry.kind == guard.END:
            runs[entry.raw()[0]] += entry.raw()
        else:
            irregular.append(entry)
            require_at_most(len(irregular), MAX_ENTITIES, "blocks with data of their own")
    for kind, run in runs.items():
        records = np.frombuffer(run, _LAYOUTS[kind])
        _place(cells, records["pos"], records["state"], len(palette))
    positions: list[Position] = [entry["pos"].triple() for entry in irregular]
    states = np.array([entry["state"].integer() for entry in irregular], np.int64)
    _place(cells, np.array(positions, np.int64).reshape(-1, 3), states, len(palette))
    listing = zip(positions, irregular, strict=True)
    entities = ((position, entry["nbt"]) for position, entry in listing if "nbt" in entry)
    saved_in = declared_version(root)
    return Contents("structure", from_states([AIR, *palette], cells, entities, saved_in), saved_in)


class _BlockList:
    """Stands in for a list of compounds, which nbtlib would take minutes to write."""

    tag_id = guard.LIST

    def __init__(self, records: NDArray[np.void]) -> None:
        self.records = records

    def write(self, stream: Any, byteorder: str) -> None:
        stream.write(bytes([guard.COMPOUND]) + len(self.records).to_bytes(4, "big"))
        stream.write(self.records.tobytes())


def _palette_entry(block: Block) -> nbtlib.Compound:
    entry = nbtlib.Compound({"Name": nbtlib.String(block.name)})
    if block.properties:
        entry["Properties"] = nbtlib.Compound({k: nbtlib.String(v) for k, v in block.properties})
    return entry


def write(structure: Structure, data_version: int) -> bytes:
    """Write the blocks from the ground up. Air is left out, as Create leaves it out."""
    require_at_most(structure.block_count, _MAX_WRITTEN, "blocks for a structure file")
    y, z, x = np.nonzero(structure.cells.transpose(1, 2, 0))
    records = np.zeros(x.size, _LAYOUTS[guard.LIST])
    records["pos_header"] = b"\x09\x00\x03pos\x03\x00\x00\x00\x03"
    records["pos"] = np.stack([x, y, z], axis=1)
    records["state_header"] = b"\x03\x00\x05state"
    records["state"] = structure.cells[x, y, z]
    root = {
        "DataVersion": nbtlib.Int(data_version),
        "size": nbtlib.List[nbtlib.Int](structure.size),
        "palette": nbtlib.List[nbtlib.Compound](map(_palette_entry, structure.palette)),
        "blocks": _BlockList(records),
        "entities": nbtlib.List[nbtlib.Compound](),
    }
    return packed(root)
