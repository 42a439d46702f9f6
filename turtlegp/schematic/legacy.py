"""The blocks of Minecraft 1.12 and earlier, known by number or by name, as modern states."""

from collections.abc import Sequence
from functools import cache

from turtlegp.rules.tables import VANILLA
from turtlegp.schematic.templates import Table
from turtlegp.schematic.versions import FLATTENING
from turtlegp.world.blocks import Block

# The namespace of blocks that a file numbers but does not name.
UNKNOWN = "unknown:"
DATA_VALUES = 16


@cache
def _table() -> Table:
    return Table("legacy")


@cache
def _templates() -> dict[str, str]:
    blocks = _table().data["blocks"]
    return {VANILLA + name: entry[1] if entry[1:] else name for name, entry in blocks.items()}


@cache
def vanilla_ids() -> dict[int, str]:
    """The old name of each id that the game itself gave out."""
    return {entry[0]: VANILLA + name for name, entry in _table().data["blocks"].items()}


def from_data(name: str, data: int) -> Block:
    """The block with this old name and data value. What a mod means by the value is not known."""
    if name not in _templates():
        return Block.of(name, {"data": str(data)} if data else {})
    return _table().block(_templates()[name], lambda field: field.numbered(data))


def from_state(block: Block) -> Block:
    """The block with this old name and these old properties."""
    if block.name not in _templates():
        return block
    state = block.state
    return _table().block(_templates()[block.name], lambda field: field.named(state))


@cache
def _is_retired(name: str) -> bool:
    if name not in _templates() or name.removeprefix(VANILLA) in _table().data["reused"]:
        return False
    return all(from_data(name, data).name != name for data in range(DATA_VALUES))


def is_surely_old(block: Block) -> bool:
    """Whether no block of 1.14 or later is spelt like this."""
    old_keys = _table().data["old_properties"]
    return block.name in _templates() and (
        _is_retired(block.name) or any(key in old_keys for key, _ in block.properties)
    )


def _is_surely_new(block: Block) -> bool:
    unlisted = block.name not in _templates()
    return block.name.startswith(VANILLA) and (unlisted or "waterlogged" in block.state)


def has_old_names(palette: Sequence[Block], data_version: int | None) -> bool:
    """Whether a palette is from before 1.13. Converters stamp files wrongly, so names decide."""
    if any(map(_is_surely_new, palette)):
        return False
    if data_version is not None and data_version < FLATTENING:
        return True
    return any(map(is_surely_old, palette))
