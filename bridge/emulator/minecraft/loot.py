"""What blocks drop under a diamond tool with no enchantment, by the game's loot tables."""

import random

from turtlegp.bridge.emulator.geometry import Cell
from turtlegp.bridge.emulator.minecraft.items import item_for
from turtlegp.bridge.emulator.minecraft.states import VANILLA, State, has_tag, matches

# Where the count is random, this is the least.
_OTHER_ITEMS = (
    (("stone",), "cobblestone", 1),
    (("deepslate",), "cobbled_deepslate", 1),
    (("grass_block", "dirt_path", "grass_path", "farmland", "mycelium", "podzol"), "dirt", 1),
    (("*_nylium",), "netherrack", 1),
    (("clay",), "clay_ball", 4),
    (("bookshelf",), "book", 3),
    (("campfire",), "charcoal", 2),
    (("soul_campfire",), "soul_soil", 1),
    (("ender_chest",), "obsidian", 8),
    (("glowstone",), "glowstone_dust", 2),
    (("sea_lantern",), "prismarine_crystals", 2),
    (("melon",), "melon_slice", 3),
    (("amethyst_cluster",), "amethyst_shard", 4),
    (("*_cauldron",), "cauldron", 1),
    (("*coal_ore",), "coal", 1),
    (("*copper_ore",), "raw_copper", 2),
    (("*iron_ore",), "raw_iron", 1),
    (("nether_gold_ore",), "gold_nugget", 2),
    (("*gold_ore",), "raw_gold", 1),
    (("*redstone_ore",), "redstone", 4),
    (("*lapis_ore",), "lapis_lazuli", 4),
    (("*diamond_ore",), "diamond", 1),
    (("*emerald_ore",), "emerald", 1),
    (("nether_quartz_ore",), "quartz", 1),
)
_BY_CHANCE = (
    (("grass", "short_grass", "tall_grass", "fern", "large_fern"), "wheat_seeds", 1 / 8),
    (("oak_leaves", "dark_oak_leaves"), "apple", 1 / 200),
    (("*_leaves",), "stick", 1 / 50),
    (("oak_leaves",), "oak_sapling", 1 / 20),
    (("birch_leaves",), "birch_sapling", 1 / 20),
    (("spruce_leaves",), "spruce_sapling", 1 / 20),
    (("gravel",), "flint", 1 / 10),
)


def loot(block: State, cell: Cell) -> dict[str, int]:
    """The items that a block drops. Its cell decides what is left to chance."""
    name = block.name
    lucky = {
        VANILLA + item: 1
        for names, item, chance in _BY_CHANCE
        if matches(name, names) and random.Random(f"{cell} {item}").random() < chance
    }
    if lucky or has_tag(name, "no_loot"):
        return lucky
    if name.startswith(f"{VANILLA}potted_"):
        return {f"{VANILLA}flower_pot": 1, name.replace("potted_", "").replace("a_bush", "a"): 1}
    if name.endswith("candle_cake"):
        return {name.removesuffix("_cake"): 1}
    if block.kind.reaction == "coral":
        return {name.replace(VANILLA, f"{VANILLA}dead_"): 1}
    for names, item, count in _OTHER_ITEMS:
        if name.startswith(VANILLA) and matches(name, names):
            return {VANILLA + item: count}
    count = int(block[block.kind.stacks[0]] or 1) if block.kind.stacks else 1
    return {item_for(name): 2 if block["type"] == "double" else count}
