"""Which items make which blocks."""

from dataclasses import dataclass
from functools import cache

from turtlegp.rules.catalogue import block_type, item_type, known_versions, version_numbers
from turtlegp.rules.families import (
    faces_of,
    family_of,
    is_double_slab,
    is_guessed,
    is_second_cell,
    model_of,
    refusal,
)
from turtlegp.rules.ruleset import Ruleset
from turtlegp.rules.tables import VANILLA, look_up, renamed, table
from turtlegp.world.blocks import Block
from turtlegp.world.commands import Footprint, Item

FULL_STACK = 64

_FOOTPRINTS = {"tall": Footprint.TALL, "long": Footprint.LONG, None: Footprint.SINGLE}
_MOST_IN_A_CELL = {"layers": 8}


@dataclass(frozen=True)
class Material:
    """What one cell takes.

    Attributes:
        count: 2 for a double slab, 4 for four candles, 0 for the second cell of a door or a bed.
    """

    item: Item
    count: int


def stack_size(name: str) -> int:
    """How many of an item fit into one slot. For a mod's item, this is a guess from its name."""
    known = item_type(name) or item_type(renamed(model_of(name), table("items")["made_by"]))
    return known.stack_size if known else FULL_STACK


@cache
def dried(name: str) -> str:
    """The dead coral that a living one becomes. Other names stay as they are."""
    return renamed(name, table("items")["dries_to"])


@cache
def as_placed(block: Block) -> str:
    """The name of what is first placed for a block: a bare pot for a potted plant."""
    model = model_of(block)
    first = model if is_guessed(model) else dried(renamed(model, table("items")["unfinished"]))
    return block.name if first == model else first


def _item(block: Block, rules: Ruleset) -> Item:
    family, name = family_of(block), as_placed(block)
    if not is_guessed(model_of(block)):
        name = renamed(name, table("items")["made_by"])
    footprint = Footprint.HALF if family.shape == "slab" else _FOOTPRINTS[family.cells]
    correction = rules.correction(block.name)
    name = correction.item or name
    return Item(name, correction.stack or stack_size(name), footprint)


def _count(block: Block) -> int:
    family = family_of(block)
    if family.neighbours == "faces":
        return len(faces_of(block))
    if family.counted:
        possible = map(str, range(1, _MOST_IN_A_CELL.get(family.counted, 4) + 1))
        amount = block.state.get(family.counted, "1")
        return int(amount) if amount in possible else 1
    return 0 if is_second_cell(block) else 1 + is_double_slab(block)


def missing_from(name: str, minecraft: str | None) -> str | None:
    """Why a version of the game has no block of this name, if it has none. Mods are not known."""
    version, known = version_numbers(minecraft), block_type(name)
    if known is None:
        is_covered = version <= version_numbers(known_versions()[-1])
        return "no version of Minecraft has it" if name.startswith(VANILLA) and is_covered else None
    if version in known.lifetime:
        return None
    if version < version_numbers(known.lifetime.since):
        return f"it came in Minecraft {known.lifetime.since}"
    return f"it went in Minecraft {known.lifetime.until}"


@cache
def why_no_item(block: Block, rules: Ruleset) -> str | None:
    """Why a turtle has nothing to make a block from, or None if it has."""
    if rules.minecraft and (cause := missing_from(block.name, rules.minecraft)):
        return f"Minecraft {rules.minecraft} lacks this block: {cause}"
    if not family_of(block).fluid:
        return refusal(block)
    if block.state.get("level", "0") != "0":
        return "it flows from a source by itself"
    return None if rules.fluids else "fluids are placed only with --fluids"


@cache
def material_for(block: Block, rules: Ruleset) -> Material | None:
    """What a block is made from, or None if a turtle cannot place it."""
    if block.is_air or why_no_item(block, rules):
        return None
    return Material(_item(block, rules), _count(block))


def material(block: Block, *, fluids: bool = False) -> Material | None:
    """What a block is made from, when the user has chosen nothing but whether to pour fluids."""
    return material_for(block, Ruleset(fluids=fluids))


def look_alike(item: str) -> str | None:
    """For an item that survival mode does not supply, a block to use in its place."""
    replacements = table("items")["creative_only"]
    return renamed(item, replacements) if look_up(item, replacements) else None
