"""What items make, how they stack and burn, and what blocks drop."""

from functools import cache

from turtlegp.bridge.emulator.states import State, matches

_PLANTED = {
    "beetroot_seeds": "beetroots",
    "carrot": "carrots",
    "cocoa_beans": "cocoa",
    "glow_berries": "cave_vines",
    "melon_seeds": "melon_stem",
    "pitcher_pod": "pitcher_crop",
    "potato": "potatoes",
    "pumpkin_seeds": "pumpkin_stem",
    "redstone": "redstone_wire",
    "string": "tripwire",
    "sweet_berries": "sweet_berry_bush",
    "torchflower_seeds": "torchflower_crop",
    "wheat_seeds": "wheat",
}
_BLOCKS = {f"minecraft:{item}": f"minecraft:{block}" for item, block in _PLANTED.items()}
_ITEMS = {block: item for item, block in _BLOCKS.items()}

_TOOLS = ("*_pickaxe", "*_axe", "*_shovel", "*_hoe", "*_sword", "shears", "bow")
# Before 1.20.5 even an unused tool has data, its damage of 0. This stands for the digest of that.
UNUSED_TOOL = "unused"
# The emulator has no registry, so it takes any other item for a block.
_NOT_BLOCKS = (
    *_TOOLS,
    *("*_ingot", "*_nugget", "bucket", "*_bucket", "apple", "blaze_rod", "book", "bread"),
    *("charcoal", "coal", "diamond", "egg", "emerald", "ender_pearl", "paper", "stick", "wheat"),
)
_STACK_SIZES = (
    (1, (*_TOOLS, "*_bed", "*_bucket", "*shulker_box", "cake", "decorated_pot")),
    (16, ("*_sign", "*_banner", "bucket", "egg", "ender_pearl")),
)
_WOODS = ("*oak", "*spruce", "*birch", "*jungle", "*acacia", "*mangrove", "*cherry", "*bamboo")
_FUEL = (
    (1000, ("lava_bucket",)),
    (800, ("coal_block",)),
    (200, ("dried_kelp_block",)),
    (120, ("blaze_rod",)),
    (80, ("coal", "charcoal")),
    (0, ("*_leaves",)),
    (5, ("stick", "*_sapling", "*_wool", *(f"{wood}_button" for wood in _WOODS))),
    (7, tuple(f"{wood}_slab" for wood in _WOODS)),
    (10, tuple(f"{wood}_{part}" for wood in _WOODS for part in ("door", "sign"))),
    (15, ("barrel", "bookshelf", "chest", "crafting_table", "ladder")),
    (15, tuple(f"{wood}_*" for wood in _WOODS)),
)
_NO_DROP = ("*glass", "*glass_pane", "*_leaves", "ice", "*_ice", "*grass", "*fern", "vine", "snow")
_DROPS = {
    "stone": "cobblestone",
    "deepslate": "cobbled_deepslate",
    "coal_ore": "coal",
    "diamond_ore": "diamond",
    **dict.fromkeys(("grass_block", "dirt_path", "farmland", "mycelium", "podzol"), "dirt"),
}


@cache
def block_for(item: str) -> str | None:
    """The block that an item makes when it stands."""
    return None if matches(item, _NOT_BLOCKS) else _BLOCKS.get(item, item)


@cache
def wall_variant(block: str) -> str | None:
    """What a standing block becomes against a wall, if that is a block of its own."""
    for ending in ("torch", "sign", "banner", "head", "skull", "fan"):
        if block.endswith((f"_{ending}", f":{ending}")) and "hanging" not in block:
            if ending == "fan" and not block.endswith("_coral_fan"):
                return None
            return f"{block.removesuffix(ending)}wall_{ending}"
    return None


@cache
def item_for(block: str) -> str:
    """The item that makes a block."""
    standing = block.replace("wall_", "")
    return standing if wall_variant(standing) == block else _ITEMS.get(block, block)


@cache
def stack_size(item: str) -> int:
    """How many fit one slot."""
    return next((size for size, names in _STACK_SIZES if matches(item, names)), 64)


@cache
def fuel_in(item: str) -> int:
    """How many moves one item gives."""
    return next((moves for moves, names in _FUEL if matches(item, names)), 0)


def loot(block: State) -> tuple[str, int]:
    """The item that a block drops under a plain pickaxe, and how many."""
    if drop := _DROPS.get(block.name.removeprefix("minecraft:")):
        return f"minecraft:{drop}", 1
    count = 2 if block["type"] == "double" else 1
    return item_for(block.name), 0 if matches(block.name, _NO_DROP) else count


def data_when_new(item: str) -> str | None:
    """The digest of the data that an item has when it is crafted, if it has any."""
    return UNUSED_TOOL if matches(item, _TOOLS) else None
