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
    past_palette_note,
)
from turtlegp.schematic.limits import (
    MAX_BYTES,
    MAX_ENTITIES,
    checked_size,
    require_at_most,
)
from turtlegp.schematic.nbt import Tag, packed
from turtlegp.world.blocks import AIR, VOID, Block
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


def _listed_blocks(root: Tag) -> tuple[Indices, Indices, list[Tag]]:
    """The positions and palette indices of all blocks. Those with data of their own are last."""
    runs = {kind: bytearray() for kind in _LAYOUTS}
    irregular: list[Tag] = []
    for entry in root["blocks"].items(runs=True):
        if entry.kind == guard.END:
            runs[entry.raw()[0]] += entry.raw()
        else:
            irregular.append(entry)
            require_at_most(len(irregular), MAX_ENTITIES, "blocks with data of their own")
    tables = [np.frombuffer(run, _LAYOUTS[kind]) for kind, run in runs.items()]
    places = np.array([entry["pos"].triple() for entry in irregular], np.int64).reshape(-1, 3)
    indices = np.array([entry["state"].integer() for entry in irregular], np.int64)
    lowest, highest = -(2**31), 2**31 - 1
    positions, states = (
        np.concatenate([*(table[key] for table in tables), rest.clip(lowest, highest)], dtype="i4")
        for key, rest in (("pos", places), ("state", indices))
    )
    return positions, states, irregular


def read(root: Tag) -> Contents:
    """Read the listed blocks, even outside the declared size, as the game does.

    The game lists air, and leaves out the cells of structure voids. Create leaves out air.
    """
    size, palette = checked_size(root["size"].triple()), compound_palette(_first_palette(root))
    positions, states, irregular = _listed_blocks(root)
    low = positions.min(axis=0, initial=0).astype(np.int64)
    high = np.maximum(positions.max(axis=0, initial=-1).astype(np.int64) + 1, size)
    cells = np.zeros(checked_size((high - low).tolist()), np.uint16)
    positions -= low.astype(np.int32)
    is_past = (states < 0) | (states >= len(palette))
    states[is_past] = len(palette)
    cells[tuple(positions.T)] = states + 1
    listing = zip(positions[len(positions) - len(irregular) :].tolist(), irregular, strict=True)
    entities = (((x, y, z), entry["nbt"]) for (x, y, z), entry in listing if "nbt" in entry)
    saved_in = declared_version(root)
    unlisted = VOID if AIR in palette else AIR
    structure = from_states([unlisted, *palette, AIR], cells, entities, saved_in)
    return Contents("structure", structure, saved_in, past_palette_note(int(is_past.sum())))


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
