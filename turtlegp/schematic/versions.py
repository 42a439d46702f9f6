"""Versions of Minecraft since 1.13, and the blocks that were renamed between them."""

import re
from collections.abc import Callable
from functools import partial

from turtlegp.errors import SchematicError
from turtlegp.rules.catalogue import DEFAULT_VERSION, Version
from turtlegp.world.blocks import Block
from turtlegp.world.structure import Structure

# The first data version in which blocks have their modern names.
FLATTENING = 1451
LAST_OF_1_13 = 1631

# The number that the game stamps on what it saves.
_DATA_VERSIONS: dict[Version, int] = {
    (1, 13): 1519,
    (1, 14): 1952,
    (1, 15): 2225,
    (1, 16): 2566,
    (1, 17): 2724,
    (1, 18): 2860,
    (1, 19): 3105,
    (1, 20): 3463,
    (1, 20, 1): 3465,
    (1, 20, 3): 3698,
    (1, 20, 5): 3837,
    (1, 21): 3953,
    (1, 21, 1): 3955,
    (1, 21, 4): 4189,
    (1, 21, 5): 4325,
    (1, 21, 9): 4554,
}
# The old name, the new name, and the first version that has the new one.
_RENAMES = (
    ("sign", "oak_sign", (1, 14)),
    ("wall_sign", "oak_wall_sign", (1, 14)),
    ("grass_path", "dirt_path", (1, 17)),
    ("grass", "short_grass", (1, 20, 3)),
    ("chain", "iron_chain", (1, 21, 9)),
)
_SIDES = ("north", "east", "south", "west")


def parse_version(text: str | None) -> Version:
    """`1.20.1` as numbers, or the default version."""
    text = DEFAULT_VERSION if text is None else text.strip()
    if not re.fullmatch(r"(1|2[6-9]|[3-9]\d)\.\d\d?(\.\d\d?)?", text, re.ASCII):
        raise SchematicError(f"{text[:40]!r} is not a Minecraft version; write one such as 1.20.1")
    version = tuple(map(int, text.split(".")))
    if version < min(_DATA_VERSIONS):
        raise SchematicError(f"Minecraft {text} names its blocks another way; use 1.13 or later")
    return version


def data_version(version: Version) -> int:
    """The stamp for a file whose blocks have the names of this version."""
    return _DATA_VERSIONS[max(known for known in _DATA_VERSIONS if known <= version)]


def block_for(version: Version, block: Block) -> Block:
    """A block of any version since 1.13, as `version` spells it."""
    if not block.name.startswith("minecraft:"):
        return block
    name, state = block.name.removeprefix("minecraft:"), block.state
    for old, new, since in _RENAMES:
        if name in (old, new):
            name = new if version >= since else old
    if name == "smooth_stone_slab" and version < (1, 14):
        name = "stone_slab"
    elif name.endswith("_wall"):
        links = {"true": "low", "false": "none"}
        if version < (1, 16):
            links = {"low": "true", "tall": "true", "none": "false"}
        state |= {side: links[state[side]] for side in _SIDES if state.get(side) in links}
    elif name == "cauldron" and version >= (1, 17):
        if state.get("level", "0") == "0":
            state = {}
        else:
            name = "water_cauldron"
    elif name == "water_cauldron" and version < (1, 17):
        name = "cauldron"
    return Block.of(name, state)


def _from_1_13(block: Block) -> Block:
    # 1.14 gave this name to a new block, so only the file's version tells the two apart.
    if block.name == "minecraft:stone_slab":
        return Block("minecraft:smooth_stone_slab", block.properties)
    return block


def for_version(structure: Structure, version: Version, saved_in: int | None = None) -> Structure:
    """Rename the blocks of a structure that was saved under the data version `saved_in`."""
    changes: list[Callable[[Block], Block]] = [partial(block_for, version)]
    if saved_in is not None and FLATTENING <= saved_in <= LAST_OF_1_13:
        changes.insert(0, _from_1_13)
    for change in changes:
        if any(change(block) != block for block in structure.palette):
            structure = structure.mapped(change)
    return structure
