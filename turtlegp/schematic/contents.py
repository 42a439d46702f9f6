"""What the readers of all formats hand back, and the steps that they share."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from turtlegp.schematic.limits import MAX_STATE_LENGTH, MAX_STATES, damaged, require_at_most
from turtlegp.schematic.nbt import Tag
from turtlegp.text import counted
from turtlegp.world.blocks import VOID, Block
from turtlegp.world.geometry import Position
from turtlegp.world.structure import Structure

Indices = NDArray[np.integer[Any]]

# Large arrays are converted in pieces of this many cells, to keep temporary copies small.
CHUNK = 1 << 18

# FastAsyncWorldEdit saves this for cells that were outside its selection.
_RESERVED = "minecraft:__reserved__"
_WORD = r"[^\[\],=]+"
_STATE = re.compile(rf"[^\[\]]*[^\[\]:](\[{_WORD}={_WORD}(,{_WORD}={_WORD})*\])?")


@dataclass(frozen=True)
class Contents:
    """A file as it was read.

    Attributes:
        format: Such as `sponge-2` or `mcedit`.
        structure: The declared box, under names of Minecraft 1.13 or later.
        data_version: The game's number for the version that the names are from, if known.
        notes: What could not be translated, a sentence each.
    """

    format: str
    structure: Structure
    data_version: int | None = None
    notes: tuple[str, ...] = ()


def checked_block(name: str, properties: Mapping[str, str]) -> Block:
    """A block from a file, which must survive being written as `name[key=value]`."""
    if name == _RESERVED:
        return VOID
    state = {key.strip().lower(): value.strip().lower() for key, value in properties.items()}
    block = Block.of(name, state)
    if len(text := str(block)) > MAX_STATE_LENGTH or "[" in name or not _STATE.fullmatch(text):
        raise damaged(f"{text[:80]!r} is not a block")
    return block


def compound_palette(entries: Tag) -> list[Block]:
    """A list of `Name` and `Properties`, as in structure files and litematics."""
    require_at_most(len(entries), MAX_STATES, "block states")
    palette = []
    for entry in entries.items():
        fields = entry["Properties"].fields() if "Properties" in entry else ()
        palette.append(checked_block(entry["Name"].text(), {f.name: f.scalar() for f in fields}))
    return palette


def require_in_palette(indices: Indices, length: int, lowest: int = 0) -> None:
    """Refuse cells that point past either end of their palette."""
    for index in (int(indices.min()), int(indices.max())) if indices.size else ():
        if not lowest <= index < length:
            raise damaged(f"palette index {index:,} is not in its palette of {length:,}")


def past_palette_note(cells: int) -> tuple[str, ...]:
    """The note for cells whose index is not in their palette, which the game reads as air."""
    were = "was" if cells == 1 else "were"
    note = (
        f"{counted(cells, 'cell')} pointed past the palette and {were} read as air, as in the game"
    )
    return (note,) if cells else ()


def from_layers(flat: Indices, size: Position) -> Indices:
    """Index by `[x, y, z]` cells that are stored with x varying fastest, then z, then y."""
    x, y, z = size
    return flat.reshape(y, z, x).transpose(2, 0, 1)


def declared_version(root: Tag, name: str = "DataVersion") -> int | None:
    """The data version that a file claims."""
    return root[name].integer() if name in root else None


def listed(names: Iterable[str], most: int = 8) -> str:
    """Some names for a note: `a, b and 3 more`."""
    ordered = sorted(set(names))
    rest = f" and {len(ordered) - most:,} more" if len(ordered) > most else ""
    return ", ".join(name[:80] for name in ordered[:most]) + rest
