"""State that Bedrock and Minecraft 1.12 keep in a block entity, and not in the block."""

from turtlegp.rules.tables import VANILLA
from turtlegp.schematic import guard, legacy
from turtlegp.schematic.entities import number_in
from turtlegp.schematic.nbt import Tag
from turtlegp.world.blocks import Block, full_name

_HEADS = (
    "skeleton_*skull",
    "wither_skeleton_*skull",
    "zombie_*head",
    "player_*head",
    "creeper_*head",
    "dragon_*head",
    "piglin_*head",
)
_RED_BED, _NOTE_BLOCK = f"{VANILLA}red_bed", f"{VANILLA}note_block"
_POTS = (f"{VANILLA}flower_pot", f"{VANILLA}potted_")
_NOTES = range(25)


def _coloured(block: Block, colour: int | None, default: str) -> Block:
    if colour is None or not 0 <= colour < legacy.DATA_VALUES:
        return block
    name = legacy.from_data(f"{VANILLA}wool", colour).name.removesuffix("_wool")
    return Block(block.name.replace(VANILLA + default, name), block.properties)


def _head(block: Block, entity: Tag) -> Block:
    name, state = block.name, block.state
    if name.startswith(f"{VANILLA}skeleton_") and (kind := number_in(entity, "SkullType")):
        wall = "wall_" if "facing" in state else ""
        name = _HEADS[kind].replace("*", wall) if kind in range(len(_HEADS)) else name
    if "rotation" in state:
        # Bedrock gives the angle in degrees.
        degrees = entity.get("Rotation")
        turn = round(degrees.real() / 22.5) if degrees else number_in(entity, "Rot")
        state["rotation"] = str((turn or 0) % 16)
    return Block.of(name, state)


def _potted(pot: Block, entity: Tag) -> Block:
    item = entity.get("Item")
    if item is None or item.kind > guard.STRING:
        return pot
    name = item.scalar()[:80]
    name = legacy.vanilla_ids().get(int(name), "") if name.isdecimal() else full_name(name)
    if name not in legacy.vanilla_ids().values():
        return pot
    plant = legacy.from_data(name, (number_in(entity, "Data") or 0) % legacy.DATA_VALUES)
    return pot if plant.is_air else Block.of(f"potted_{plant.name.removeprefix(VANILLA)}")


def with_entity(block: Block, entity: Tag) -> Block:
    """A bed or a banner in its colour, a head of its kind, a pot with its plant, a tuned note."""
    if not block.name.startswith(VANILLA):
        return block
    if block.name == _RED_BED:
        return _coloured(block, number_in(entity, "color"), "red")
    if block.name.endswith("_banner"):
        # Banners count their colours as dyes do, backwards.
        base = number_in(entity, "Base")
        return _coloured(block, None if base is None else 15 - base, "white")
    if block.name.endswith(("_skull", "_head")):
        return _head(block, entity)
    if block.name == _NOTE_BLOCK and (note := number_in(entity, "note")) in _NOTES:
        return Block.of(block.name, block.state | {"note": str(note)})
    return _potted(block, entity) if block.name.startswith(_POTS) else block
