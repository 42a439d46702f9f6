"""Bedrock Edition's structure files (.mcstructure)."""

import math

from turtlegp.schematic import guard
from turtlegp.schematic.assembly import assembled
from turtlegp.schematic.bedrock_blocks import translated
from turtlegp.schematic.contents import (
    Contents,
    checked_block,
    listed,
    require_in_palette,
)
from turtlegp.schematic.entities import Entity, number_in
from turtlegp.schematic.entity_states import with_entity
from turtlegp.schematic.legacy import UNKNOWN
from turtlegp.schematic.limits import (
    MAX_STATES,
    checked_size,
    damaged,
    require_at_most,
    require_length,
)
from turtlegp.schematic.nbt import Tag
from turtlegp.world.blocks import VOID, Block
from turtlegp.world.geometry import Position

_EMPTY = -1
_SIDES = dict(enumerate(["down", "up", "north", "south", "west", "east"]))


def recognises(root: Tag) -> bool:
    """Whether these are the tags of a Bedrock structure."""
    return "size" in root and "structure" in root


def _block(entry: Tag) -> Block:
    states = entry["states"].fields() if "states" in entry else ()
    return checked_block(entry["name"].text(), {state.name: state.scalar() for state in states})


def _notes(palette: list[Block], dropped: set[str]) -> tuple[str, ...]:
    notes = []
    if unknown := [block.name for block in palette if block.name.startswith(UNKNOWN)]:
        notes.append(f"Java Edition has no block for {listed(unknown)}; use --replace or --skip")
    if dropped:
        notes.append(
            f"these Bedrock states were not translated and are left out: {listed(dropped)}"
        )
    return tuple(notes)


def _entities(data: Tag | None, size: Position) -> list[Entity]:
    """Block entities are filed under the index of their cell."""
    found = []
    for entry in data.fields() if data else ():
        if entry.name[:12].isdecimal() and (entity := entry.get("block_entity_data")):
            column, z = divmod(int(entry.name[:12]), max(size[2], 1))
            x, y = divmod(column, max(size[1], 1))
            found.append(((x, y, z), entity))
    return found


def _with_entity(block: Block, entity: Tag) -> Block:
    plant = entity.get("PlantBlock")
    if block.name == "minecraft:flower_pot" and plant and plant.kind == guard.COMPOUND:
        name = translated(_block(plant))[0].name.partition(":")[2]
        return (
            block if name == "air" else Block.of(f"potted_{name}".replace("azalea", "azalea_bush"))
        )
    if block.name.endswith("shulker_box") and (side := number_in(entity, "facing")) in _SIDES:
        return Block.of(block.name, {"facing": _SIDES[side]})
    return with_entity(block, entity)


def read(root: Tag) -> Contents:
    """Read the first layer. The second holds only the water in waterlogged blocks."""
    size, body = checked_size(root["size"].triple()), root["structure"]
    if (layer := next(body["block_indices"].items(), None)) is None:
        raise damaged("block_indices is empty")
    require_length((indices := layer.numbers()).size, math.prod(size), "cells")
    default = body["palette"].get("default")
    entries = default["block_palette"] if default else None
    require_at_most(len(entries) if entries else 0, MAX_STATES, "block states")
    blocks = [_block(entry) for entry in entries.items()] if entries else []
    require_in_palette(indices, len(blocks), lowest=_EMPTY)
    palette, dropped = [], set()
    for block in blocks:
        java, keys = translated(block)
        palette.append(java)
        dropped |= {f"{key} of {block.name}" for key in keys}
    entities = _entities(default.get("block_position_data") if default else None, size)
    # The void comes last, where the index of an empty cell points.
    structure = assembled([*palette, VOID], indices.reshape(size), entities, _with_entity)
    return Contents("mcstructure", structure, notes=_notes(palette, dropped))
