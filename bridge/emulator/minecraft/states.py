"""Blocks as the emulated game knows them."""

import tomllib
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cache
from importlib.resources import files
from typing import Any

from turtlegp.bridge.emulator.geometry import STEPS
from turtlegp.rules.catalogue import FULL_CUBE, BlockType, Shape, block_type

VANILLA = "minecraft:"
_TURTLES = "computercraft:turtle_"
# The game works these out from the neighbours. The emulator shows only those that it works out too.
_DERIVED = frozenset({*STEPS, "shape", "snowy", "instrument", "in_wall", "thickness", "tip"})
# A mod's block is like one of the game's even if it lacks these.
_OPTIONAL = _DERIVED | {"waterlogged", "powered", "open", "hinge", "occupied", "attached", "lit"}


def matches(name: str, patterns: Iterable[str]) -> bool:
    """Whether a block's or an item's full name fits a pattern; those of vanilla need no prefix."""
    return _matches(name, tuple(patterns))


@cache
def _matches(name: str, patterns: tuple[str, ...]) -> bool:
    return any(fnmatchcase(name.removeprefix(VANILLA), pattern) for pattern in patterns)


@dataclass(frozen=True, eq=False)
class Kind:
    """How a block behaves. blocks.toml explains the fields."""

    names: list[str]
    like: str = ""
    response: str = "plain"
    support: str = ""
    reaction: str = ""
    solid: bool | None = None
    replaceable: bool = False
    liquid: bool = False
    submerged: bool = False
    soil: list[str] = field(default_factory=list)
    state: dict[str, str] = field(default_factory=dict)
    stacks: tuple[str, int] | None = None


_PLAIN = Kind([])
_MODDED = Kind([], response="modded")
_MODDED_TALL = Kind([], response="modded", support="tall")


@cache
def _table() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("blocks.toml").read_text("utf-8"))


@cache
def has_tag(name: str, tag: str) -> bool:
    """Whether a block is in one of the lists at the end of blocks.toml."""
    return matches(name, _table()["tags"][f"#{tag}"])


@cache
def _kinds() -> list[Kind]:
    table = _table()
    rows: list[dict[str, Any]] = table["kind"]
    for row in rows:
        row["soil"] = [
            name for tag in row.get("soil", []) for name in table["tags"].get(tag, [tag])
        ]
    return [Kind(**row) for row in rows]


@cache
def _named_kind(name: str) -> Kind:
    return next((kind for kind in _kinds() if matches(name, kind.names)), _PLAIN)


def _type_of(name: str, kind: Kind) -> BlockType | None:
    return block_type(name) or (block_type(VANILLA + kind.like) if kind.like else None)


def _kind_of(name: str, properties: Mapping[str, str]) -> Kind:
    kind = _named_kind(name)
    if name.startswith((VANILLA, _TURTLES)):
        return kind
    model = _type_of(name, kind)
    if model and _fits(properties.keys(), model.properties.keys()):
        return kind
    return _MODDED_TALL if properties.get("half") in ("lower", "upper") else _MODDED


def _fits(keys: Collection[str], wanted: Collection[str]) -> bool:
    """Whether a mod's block has the properties of one of the game's, and is turned no other way."""
    return {*wanted} - _OPTIONAL <= {*keys} and {*keys} & {"facing", "axis"} <= {*wanted}


@dataclass(frozen=True, eq=False)
class State:
    """A block with its properties. Make one with `state`, so that equal ones are identical.

    Attributes:
        shape: What its collision boxes offer, as the bits of `Shape`.
        is_solid: The game's rough test, which decides where signs stay and what water spares.
        holds_water: Whether it can be waterlogged.
        reacts: Whether anything may happen to it when a neighbour changes.
    """

    name: str
    properties: Mapping[str, str]
    kind: Kind = field(repr=False)
    shape: int = field(repr=False)
    is_solid: bool = field(repr=False)
    holds_water: bool = field(repr=False)
    reacts: bool = field(repr=False)
    gives_power: bool = field(repr=False)

    def __getitem__(self, key: str) -> str:
        return self.properties.get(key, "")

    def having(self, **changes: str) -> "State":
        """The same block with some properties changed."""
        return _changed(self, *changes.items())

    def renamed(self, name: str) -> "State":
        """Another block, with those of these properties that it has too."""
        new = default_state(name)
        return new.having(**{key: self[key] for key in new.properties if self[key]})


@cache
def _interned(name: str, pairs: tuple[tuple[str, str], ...]) -> State:
    properties = dict(pairs)
    kind = _kind_of(name, properties)
    known = _type_of(name, kind)
    shape = known.shape(properties) if known else FULL_CUBE
    if name.startswith(_TURTLES):
        shape = Shape.STOPS_X | Shape.STOPS_Y | Shape.STOPS_Z
    has_property = "waterlogged" in (known.properties if known else properties)
    has_property |= name.startswith(_TURTLES)
    is_wet = kind.liquid or kind.submerged or properties.get("waterlogged") == "true"
    return State(
        name,
        properties,
        kind,
        int(shape),
        is_solid=bool(shape & Shape.SOLID) if kind.solid is None else kind.solid,
        holds_water=has_property and properties.get("type") != "double",
        reacts=bool(kind.support or kind.reaction or is_wet),
        gives_power=has_tag(name, "power_sources"),
    )


@cache
def _changed(block: State, *changes: tuple[str, str]) -> State:
    return state(block.name, {**block.properties, **dict(changes)})


def state(name: str, properties: Mapping[str, str] | None = None) -> State:
    """The state of a block with a full name."""
    return _interned(name, tuple(sorted((properties or {}).items())))


@cache
def default_state(name: str) -> State:
    """A block before a click has had its say. A mod's is guessed from the end of its name."""
    kind = _named_kind(name)
    known = _type_of(name, kind)
    properties = {key: one.default for key, one in known.properties.items()} if known else {}
    if "waterlogged" in properties:
        properties["waterlogged"] = "false"
    return state(name, {key: properties[key] for key in properties.keys() - _DERIVED} | kind.state)


def flag(condition: object) -> str:
    """A truth as a property's value."""
    return "true" if condition else "false"


AIR = state("minecraft:air")
WATER = state("minecraft:water", {"level": "0"})
LAVA = state("minecraft:lava", {"level": "0"})
TURTLE = state("computercraft:turtle_normal", {"waterlogged": "false"})
