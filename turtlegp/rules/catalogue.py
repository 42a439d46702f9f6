"""The game's own blocks and items, as `tools/block_table.py` took them from minecraft-data."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntFlag
from functools import cache
from importlib.resources import files
from typing import Any

from turtlegp.rules.tables import VANILLA
from turtlegp.world.blocks import Block

Version = tuple[int, ...]

DEFAULT_VERSION = "1.21.1"


class Shape(IntFlag):
    """What a block's collision boxes offer. The lowest six bits are its full faces, by direction.

    The `STOPS` bits tell whether a ray along an axis, through the cell's centre, must hit it.
    """

    FULL_TOP = 1 << 4
    CENTRE_TOP = 1 << 6
    CENTRE_BOTTOM = 1 << 7
    RIM_TOP = 1 << 8
    ANY_TOP = 1 << 9
    CUBE = 1 << 10
    SOLID = 1 << 11
    STOPS_X = 1 << 12
    STOPS_Y = 1 << 13
    STOPS_Z = 1 << 14


FULL_CUBE = (1 << 15) - 1


@dataclass(frozen=True)
class Lifetime:
    """The first version that has something, and the first that no longer does."""

    since: str
    until: str | None = None

    def __contains__(self, version: Version) -> bool:
        is_over = self.until is not None and version >= version_numbers(self.until)
        return version >= version_numbers(self.since) and not is_over


@dataclass(frozen=True)
class Property:
    """A part of a block's state."""

    values: Sequence[str]
    default: str
    lifetime: Lifetime


@dataclass(frozen=True)
class BlockType:
    """A block of the game, as the latest version that has it defines it."""

    lifetime: Lifetime
    properties: Mapping[str, Property]
    _shape_keys: Sequence[str]
    _shapes: Sequence[int]

    def shape(self, state: Mapping[str, str]) -> int:
        """The bits of `Shape`. What the state leaves unsaid, or misspells, is at its default."""
        number = 0
        for key in self._shape_keys:
            values, default = self.properties[key].values, self.properties[key].default
            value = state[key] if state.get(key) in values else default
            number = number * len(values) + values.index(value)
        return self._shapes[number]


@dataclass(frozen=True)
class ItemType:
    """An item of the game. Its stack size is the smallest that any version gives it."""

    lifetime: Lifetime
    stack_size: int


@cache
def version_numbers(version: str | None) -> Version:
    """A valid version such as `1.20.1` as numbers, or the default version."""
    return tuple(map(int, (version or DEFAULT_VERSION).split(".")))


@cache
def _table() -> dict[str, Any]:
    table: dict[str, Any] = json.loads((files(__package__) / "data" / "blocks.json").read_bytes())
    return table


def known_versions() -> list[str]:
    """The versions of the game that the table covers, oldest first."""
    return list(_table()["versions"])


def _row(section: str, name: str) -> Any:
    return name.startswith(VANILLA) and _table()[section].get(name.removeprefix(VANILLA))


@cache
def block_type(name: str) -> BlockType | None:
    """The game's block of this namespaced name, in any version."""
    if not (row := _row("blocks", name)):
        return None
    since, until, states, shapes = row
    properties = {
        key: Property(values, default, Lifetime(added or since))
        for key, (values, default, added) in _table()["states"][states].items()
    }
    return BlockType(Lifetime(since, until), properties, *_table()["shapes"][shapes])


@cache
def item_type(name: str) -> ItemType | None:
    """The game's item of this namespaced name, in any version."""
    row = _row("items", name)
    return ItemType(Lifetime(*row[:2]), row[2]) if row else None


def block_names(version: Version | None = None) -> list[str]:
    """The namespaced names of one version's blocks, or of every version's."""
    rows = _table()["blocks"].items()
    return [VANILLA + name for name, row in rows if not version or version in Lifetime(*row[:2])]


def with_defaults(block: Block) -> Block:
    """A block with every property that it leaves unsaid at the game's default."""
    known = block_type(block.name)
    defaults = {key: each.default for key, each in known.properties.items()} if known else {}
    return Block.of(block.name, defaults | block.state)
