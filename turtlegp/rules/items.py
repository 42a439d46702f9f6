"""Which items make which blocks."""

from collections import Counter
from dataclasses import dataclass
from functools import cache

from turtlegp.rules.families import family_of, is_double_slab, is_second_cell
from turtlegp.rules.tables import look_up, renamed, table
from turtlegp.world.blocks import Block
from turtlegp.world.commands import Footprint, Item
from turtlegp.world.structure import Structure

FULL_STACK = 64

_FOOTPRINTS = {"tall": Footprint.TALL, "long": Footprint.LONG, None: Footprint.SINGLE}


@dataclass(frozen=True)
class Material:
    """What one cell takes: 2 for a double slab, 0 for the second cell of a door or a bed."""

    item: Item
    count: int


def stack_size(name: str) -> int:
    """How many of an item fit into one slot."""
    return look_up(name, table("items")["stack_size"]) or FULL_STACK


@cache
def as_placed(name: str) -> str:
    """The block that a turtle leaves where this one is wanted: a bare pot for a potted plant."""
    return renamed(name, table("items")["unfinished"])


@cache
def _item(block_name: str) -> Item:
    family = family_of(block_name)
    name = renamed(as_placed(block_name), table("items")["made_by"])
    footprint = Footprint.HALF if family.shape == "slab" else _FOOTPRINTS[family.cells]
    return Item(name, stack_size(name), footprint)


def material(block: Block, *, fluids: bool = False) -> Material | None:
    """What a block is made from, or None if a turtle cannot place it."""
    family = family_of(block.name)
    if block.is_air or family.refused:
        return None
    if family.fluid and not (fluids and block.state.get("level", "0") == "0"):
        return None
    return Material(_item(block.name), 0 if is_second_cell(block) else 1 + is_double_slab(block))


def shopping_list(structure: Structure, *, fluids: bool = False) -> dict[Item, int]:
    """How many of each item a structure holds, most first."""
    totals: Counter[Item] = Counter()
    for block, cells in structure.counts().items():
        if (needed := material(block, fluids=fluids)) and needed.count:
            totals[needed.item] += cells * needed.count
    return dict(totals.most_common())
