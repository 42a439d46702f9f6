"""Blocks as the emulated game knows them."""

import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cache
from importlib.resources import files
from typing import Any


def matches(name: str, patterns: Iterable[str]) -> bool:
    """Whether a block's or an item's full name fits a pattern; those of vanilla need no prefix."""
    return any(fnmatchcase(name.removeprefix("minecraft:"), pattern) for pattern in patterns)


@dataclass(frozen=True)
class Kind:
    """How a block behaves. blocks.toml explains the fields."""

    names: list[str]
    response: str = "plain"
    support: str = ""
    shape: str = ""
    solid: bool = False
    replaceable: bool = False
    liquid: bool = False
    falls: bool = False
    wet: bool = False
    soil: list[str] = field(default_factory=list)
    state: dict[str, str] = field(default_factory=dict)
    stacks: tuple[str, int] | None = None


@cache
def _catalogue() -> list[Kind]:
    table = tomllib.loads(files(__package__).joinpath("blocks.toml").read_text("utf-8"))
    rows: list[dict[str, Any]] = table["kind"]
    for row in rows:
        row["soil"] = [
            name for tag in row.get("soil", []) for name in table["tags"].get(tag, [tag])
        ]
        row.setdefault("solid", row.get("shape") == "cube")
    return [Kind(**row) for row in rows]


@cache
def kind_of(name: str) -> Kind:
    """The behaviour of the block with this full name."""
    return next(kind for kind in _catalogue() if matches(name, kind.names))


@dataclass(frozen=True, eq=False)
class State:
    """A block with its properties. Make one with `state`, so that equal ones are identical."""

    name: str
    properties: Mapping[str, str]
    kind: Kind = field(repr=False)

    def __getitem__(self, key: str) -> str:
        return self.properties.get(key, "")

    def having(self, **changes: str) -> "State":
        """The same block with some properties changed."""
        return state(self.name, {**self.properties, **changes})


@cache
def _interned(name: str, properties: tuple[tuple[str, str], ...]) -> State:
    return State(name, dict(properties), kind_of(name))


def state(name: str, properties: Mapping[str, str] | None = None) -> State:
    """The state of a block with a full name."""
    return _interned(name, tuple(sorted((properties or {}).items())))


@cache
def default_state(name: str) -> State:
    """A block before a click has had its say."""
    kind = kind_of(name)
    properties = dict(kind.state)
    if kind.wet:
        properties["waterlogged"] = "false"
    if kind.stacks:
        properties[kind.stacks[0]] = "1"
    return state(name, properties)


AIR = state("minecraft:air")
WATER = state("minecraft:water", {"level": "0"})
LAVA = state("minecraft:lava", {"level": "0"})
TURTLE = default_state("computercraft:turtle_normal")
