"""What a right click does to the blocks of the tag `computercraft:turtle_can_use`."""

from turtlegp.bridge.emulator.geometry import OPPOSITE, Cell
from turtlegp.bridge.emulator.minecraft.items import BUCKET
from turtlegp.bridge.emulator.minecraft.states import VANILLA, State, default_state, flag, matches
from turtlegp.bridge.emulator.minecraft.supports import other_half
from turtlegp.bridge.emulator.minecraft.world import World
from turtlegp.rules.catalogue import block_type

_CAULDRON, _POT = "minecraft:cauldron", "minecraft:flower_pot"
_FILLINGS = ("water", "lava", "powder_snow")
# A click gives each of these properties its next value.
_SWITCHES = (
    (("iron_*",), ""),
    (("*_trapdoor", "*_door", "*_fence_gate"), "open"),
    (("lever",), "powered"),
    (("repeater",), "delay"),
    (("comparator",), "mode"),
    (("note_block",), "note"),
    (("daylight_detector",), "inverted"),
)


def use_block(world: World, cell: Cell, item: str, yaw: str) -> str | None:
    """Click a block with an item. Returns what the item becomes, or None if nothing happens."""
    block = world[cell]
    if not world.release.uses_blocks:
        return None
    if block.name.endswith("cauldron"):
        return _use_cauldron(world, cell, item)
    if not world.settings.data_pack:
        return None
    if filled := _filled_with(block, item):
        world.change({cell: default_state(filled)})
        return ""
    key = next((key for names, key in _SWITCHES if matches(block.name, names)), "")
    if not world.release.uses_blocks_by_hand or not (block[key] or block.name == _POT):
        return None
    if key:
        halves = filter(None, (cell, other_half(cell, block)))
        world.change({half: _switched(world[half], key, yaw) for half in halves})
    return item


def _use_cauldron(world: World, cell: Cell, item: str) -> str | None:
    block = world[cell]
    for filling in _FILLINGS:
        bucket, full = f"{VANILLA}{filling}_bucket", default_state(f"{VANILLA}{filling}_cauldron")
        if item == bucket:
            world.change({cell: full.having(level="3") if full["level"] else full})
            return BUCKET
        if item == BUCKET and block.name == full.name and block["level"] in ("", "3"):
            world.change({cell: default_state(_CAULDRON)})
            return bucket
    return None


def _filled_with(block: State, item: str) -> str | None:
    """The block that a pot becomes with a plant, or a whole cake with a candle."""
    name = item.removeprefix(VANILLA)
    if block.name == _POT:
        choices = [f"{VANILLA}potted_{name}", f"{VANILLA}potted_{name}_bush"]
    elif block.name == "minecraft:cake" and block["bites"] in ("", "0"):
        choices = [f"{item}_cake"]
    else:
        return None
    return next((choice for choice in choices if block_type(choice)), None)


def _switched(block: State, key: str, yaw: str) -> State:
    if block.kind.like == "oak_fence_gate" and block["open"] != "true":
        # A gate swings away from whoever opens it.
        block = block.having(facing=yaw) if block["facing"] == OPPOSITE[yaw] else block
    known = block_type(block.name)
    if known is None:
        return block.having(**{key: flag(block[key] != "true")})
    values = known.properties[key].values
    return block.having(**{key: values[(values.index(block[key]) + 1) % len(values)]})
