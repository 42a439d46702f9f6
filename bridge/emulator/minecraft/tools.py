"""The tools that a turtle can equip: what each breaks, and what a hoe or a shovel does instead."""

from turtlegp.bridge.emulator.geometry import OPPOSITE, Cell, beside
from turtlegp.bridge.emulator.minecraft.items import fuel_in
from turtlegp.bridge.emulator.minecraft.placing import clicks
from turtlegp.bridge.emulator.minecraft.states import (
    AIR,
    WATER,
    State,
    default_state,
    has_tag,
    matches,
)
from turtlegp.bridge.emulator.minecraft.world import World

PICKAXE = "minecraft:diamond_pickaxe"
_HOE, _SHOVEL = "minecraft:diamond_hoe", "minecraft:diamond_shovel"
_AXE, _SWORD = "minecraft:diamond_axe", "minecraft:diamond_sword"
TOOLS = (PICKAXE, _HOE, _SHOVEL, _AXE, _SWORD)

_GOURDS = ("melon", "*pumpkin", "jack_o_lantern")
_BREAKABLE = {
    _HOE: (*_GOURDS, "cactus", "hay_block", "*_wart_block", "*sponge", "moss_*", "sculk*"),
    _SHOVEL: (
        *_GOURDS,
        *("*dirt", "dirt_path", "grass_path", "grass_block", "podzol", "mycelium", "farmland"),
        *("*sand", "*gravel", "clay", "mud", "soul_soil", "snow", "snow_block", "*_powder"),
    ),
    _AXE: (*_GOURDS, "*campfire", "*_mushroom_block", "mushroom_stem", "*vine"),
    _SWORD: ("*_wool", "cobweb"),
}
_ALWAYS_BREAKABLE = ("*_leaves", "bamboo", "tnt", "*torch", "redstone_wire", "repeater", "*pot*")
_FLATTENED = ("grass_block", "dirt", "coarse_dirt", "rooted_dirt", "podzol", "mycelium")


def dig(world: World, tool: str, turtle: Cell, heading: str, direction: str) -> str | None:
    """Use a tool, or else break the block with it. Returns the mod's words if neither works."""
    cell = beside(turtle, direction)
    block = world[cell]
    is_empty = block is AIR or block.kind.liquid
    can_use = tool in (_HOE, _SHOVEL) and not (is_empty and world.release.needs_block_for_tools)
    if can_use and _use(world, tool, turtle, heading, direction):
        return None
    if is_empty:
        return "Nothing to dig here"
    if has_tag(block.name, "unbreakable"):
        is_old = world.release.minecraft < (1, 17)
        return "Unbreakable block detected" if is_old else "Cannot break unbreakable block"
    if not _breaks(tool, block):
        return "Cannot break block with this tool"
    if world.is_protected(cell):
        return "Cannot break protected block"
    if tool == _SHOVEL and matches(block.name, ("snow", "snow_block")):
        world.drop(cell, "minecraft:snowball", int(block["layers"] or 4))
    world.break_block(cell)
    below = world.beside(cell, "down")
    if block.name == "minecraft:ice" and (below.is_solid or below.kind.liquid):
        world.change({cell: WATER})
    return None


def _breaks(tool: str, block: State) -> bool:
    is_plant = bool(block.kind.soil) and not block.is_solid
    if tool == PICKAXE or is_plant or matches(block.name, _ALWAYS_BREAKABLE + _BREAKABLE[tool]):
        return True
    return tool == _AXE and fuel_in(block.name) > 0


def _use(world: World, tool: str, turtle: Cell, heading: str, direction: str) -> bool:
    cell = beside(turtle, direction)
    if world.release.uses_tools_like_items:
        tries = [(one.clicked, one.face) for one in clicks(world, tool, turtle, heading, direction)]
    elif direction == "down" and world[cell] is AIR:
        tries = [(beside(cell, "down"), "up")]
    else:
        tries = [(cell, OPPOSITE[direction])]
    for clicked, face in tries:
        worked = _worked(world, tool, clicked) if face != "down" else None
        if worked and not world.is_protected(clicked):
            world.change({clicked: worked})
            return True
    return False


def _worked(world: World, tool: str, cell: Cell) -> State | None:
    """What a hoe or a shovel makes of a block."""
    block = world[cell]
    if tool == _SHOVEL and block["lit"] == "true" and block.name.endswith("campfire"):
        return block.having(lit="false")
    if world.beside(cell, "up") is not AIR:
        return None
    if tool == _HOE and matches(block.name, ("coarse_dirt", "rooted_dirt")):
        return default_state("minecraft:dirt")
    if tool == _HOE and matches(block.name, ("grass_block", "dirt", "dirt_path", "grass_path")):
        return default_state("minecraft:farmland")
    is_old = world.release.minecraft < (1, 17)
    if tool == _SHOVEL and matches(block.name, _FLATTENED[:1] if is_old else _FLATTENED):
        return default_state(f"minecraft:{'grass' if is_old else 'dirt'}_path")
    return None
