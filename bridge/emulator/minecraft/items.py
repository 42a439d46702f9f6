"""What items make, and how they stack and burn."""

from functools import cache

from turtlegp.bridge.emulator.minecraft.states import VANILLA, matches
from turtlegp.rules.catalogue import block_type, item_type

BUCKET = "minecraft:bucket"

_PLANTED = {
    "beetroot_seeds": "beetroots",
    "carrot": "carrots",
    "cocoa_beans": "cocoa",
    "glow_berries": "cave_vines",
    "melon_seeds": "melon_stem",
    "pitcher_pod": "pitcher_crop",
    "potato": "potatoes",
    "powder_snow_bucket": "powder_snow",
    "pumpkin_seeds": "pumpkin_stem",
    "redstone": "redstone_wire",
    "string": "tripwire",
    "sweet_berries": "sweet_berry_bush",
    "torchflower_seeds": "torchflower_crop",
    "wheat_seeds": "wheat",
}
_BLOCKS = {f"minecraft:{item}": f"minecraft:{block}" for item, block in _PLANTED.items()}
_ITEMS = {block: item for item, block in _BLOCKS.items()} | {
    f"minecraft:{block}": f"minecraft:{item}"
    for block, item in (
        ("bamboo_sapling", "bamboo"),
        ("big_dripleaf_stem", "big_dripleaf"),
        ("cave_vines_plant", "glow_berries"),
        ("kelp_plant", "kelp"),
        ("twisting_vines_plant", "twisting_vines"),
        ("weeping_vines_plant", "weeping_vines"),
    )
}

_TOOLS = ("*_pickaxe", "*_axe", "*_shovel", "*_hoe", "*_sword", "shears", "bow")
# Before 1.20.5 even an unused tool has data, its damage of 0. This stands for the digest of that.
UNUSED_TOOL = "unused"
# Of the items of mods, any other is taken for a block, and to stack to 64.
_NOT_BLOCKS = (*_TOOLS, "*_ingot", "*_nugget", "*_bucket")
_STACK_SIZES = ((1, (*_TOOLS, "*_bucket", "*shulker_box")), (16, ("*_sign", "*_banner")))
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


@cache
def block_for(item: str) -> str | None:
    """The block that an item makes when it stands."""
    if item in _BLOCKS:
        return _BLOCKS[item]
    if item_type(item):
        return item if block_type(item) and item not in _ITEMS else None
    return None if matches(item, _NOT_BLOCKS) else item


@cache
def wall_variant(block: str) -> str | None:
    """What a standing block becomes against a wall, if that is a block of its own."""
    for ending in ("torch", "hanging_sign", "sign", "banner", "head", "skull", "fan"):
        if block.endswith((f"_{ending}", f":{ending}")):
            variant = f"{block.removesuffix(ending)}wall_{ending}"
            return variant if block_type(variant) or not block.startswith(VANILLA) else None
    return None


@cache
def item_for(block: str) -> str:
    """The item that makes a block."""
    standing = block.replace("wall_", "")
    return standing if wall_variant(standing) == block else _ITEMS.get(block, block)


@cache
def stack_size(item: str) -> int:
    """How many fit one slot."""
    if known := item_type(item):
        return known.stack_size
    return next((size for size, names in _STACK_SIZES if matches(item, names)), 64)


@cache
def fuel_in(item: str) -> int:
    """How many moves one item gives."""
    return next((moves for moves, names in _FUEL if matches(item, names)), 0)


def data_when_new(item: str) -> str | None:
    """The digest of the data that an item has when it is crafted, if it has any."""
    return UNUSED_TOOL if matches(item, _TOOLS) else None
