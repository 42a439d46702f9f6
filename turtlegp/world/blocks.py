"""A block with its state, such as `minecraft:oak_stairs[facing=east,half=top]`."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from turtlegp.errors import SchematicError

_SYNTAX = re.compile(r"([^\[\]]+)(?:\[([^\[\]]*)\])?")
_EMPTY = frozenset(
    f"minecraft:{name}" for name in ("air", "cave_air", "void_air", "structure_void")
)


def full_name(name: str) -> str:
    """Return a block's or an item's name as the game spells it: `Stone` is `minecraft:stone`."""
    name = name.strip().lower()
    return name if ":" in name else f"minecraft:{name}"


@dataclass(frozen=True, order=True)
class Block:
    """A namespaced block name and its properties, sorted by key."""

    name: str
    properties: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, name: str, properties: Mapping[str, str] | None = None) -> Self:
        """Make a block, completing its name and ordering its properties."""
        return cls(full_name(name), tuple(sorted((properties or {}).items())))

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read the game's notation, `name[key=value,...]`."""
        match = _SYNTAX.fullmatch(text.strip().lower())
        pairs = [pair.split("=") for pair in match[2].split(",")] if match and match[2] else []
        if not match or any(len(pair) != 2 for pair in pairs):
            raise SchematicError(f"{text[:80]!r} is not a block; write name or name[key=value]")
        return cls.of(match[1], {key.strip(): value.strip() for key, value in pairs})

    @property
    def state(self) -> dict[str, str]:
        """The properties as a new dictionary."""
        return dict(self.properties)

    def having(self, **changes: str) -> Self:
        """The same block with some properties changed."""
        return self.of(self.name, self.state | changes)

    def without(self, key: str) -> Self:
        """The same block with one property left unsaid."""
        return type(self)(self.name, tuple(pair for pair in self.properties if pair[0] != key))

    @property
    def is_air(self) -> bool:
        """Whether this is one of the game's four kinds of empty cell."""
        return self.name in _EMPTY

    def __str__(self) -> str:
        if not self.properties:
            return self.name
        return f"{self.name}[{','.join(f'{key}={value}' for key, value in self.properties)}]"


AIR = Block("minecraft:air")
VOID = Block("minecraft:structure_void")
