"""Lists of items, as the pages show them."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from turtlegp.plan.model import Plan
from turtlegp.plan.supply import chest_fills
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


def supplies(plan: Plan) -> dict[str, int]:
    """All that goes into the chest or the store, coal and tools included, most first."""
    totals = sum((Counter(fill.items) for fill in chest_fills(plan)), Counter[str]())
    return dict(totals.most_common())
