"""Lists of items, as the pages show them."""

from collections.abc import Mapping
from dataclasses import dataclass

from turtlegp.report.colours import colours_of
from turtlegp.rules.items import stack_size
from turtlegp.text import in_stacks
from turtlegp.world.blocks import Block


@dataclass(frozen=True)
class MaterialRow:
    """An item's name, a colour for it, and its count, also in stacks."""

    name: str
    colour: str
    count: int
    stacks: str


def material_rows(counts: Mapping[str, int]) -> list[MaterialRow]:
    """A row for each item, in the order given."""
    rows = []
    for name, count in counts.items():
        colour = "#" + bytes(colours_of(Block(name))[1]).hex()
        rows.append(MaterialRow(name, colour, count, in_stacks(count, stack_size(name))))
    return rows
