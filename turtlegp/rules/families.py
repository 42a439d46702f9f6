"""Groups of blocks that are placed alike. `data/families.toml` explains each field."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from turtlegp.rules.tables import matches, table
from turtlegp.world.blocks import Block


@dataclass(frozen=True)
class Family:
    """The placement rules that some blocks share.

    Attributes:
        upright: Whether a click on anything but a floor gives the wall variant instead.
        stacks: Whether it also holds on to its own kind.
    """

    names: Sequence[str] = ()
    turns: Mapping[str, str] = field(default_factory=dict)
    fixed: Mapping[str, str] = field(default_factory=dict)
    support: str | None = None
    grip: str = "full"
    soil: Sequence[str] = ()
    shape: str = "cube"
    cells: str | None = None
    refused: str | None = None
    upright: bool = False
    stacks: bool = False
    reverses: bool = False
    falls: bool = False
    fluid: bool = False


PLAIN = Family()


@cache
def _families() -> list[Family]:
    data = table("families")
    families = []
    for fields in data["family"]:
        soil = [
            name
            for entry in fields.get("soil", ())
            for name in (data["groups"][entry[1:]] if entry.startswith("#") else [entry])
        ]
        families.append(Family(**fields | {"soil": soil}))
    return families


@cache
def family_of(name: str) -> Family:
    """The family of a namespaced block name."""
    return next((family for family in _families() if matches(name, family.names)), PLAIN)


def is_second_cell(block: Block) -> bool:
    """Whether this is the top of a door or a tall plant, or the head of a bed."""
    cells, state = family_of(block.name).cells, block.state
    return (
        state.get("half") == "upper"
        if cells == "tall"
        else (cells == "long" and state.get("part") == "head")
    )


def is_double_slab(block: Block) -> bool:
    """Whether two slabs share the cell."""
    return family_of(block.name).shape == "slab" and block.state.get("type") == "double"
