"""What older formats keep outside a block: in its other half, or in its block entity."""

from collections.abc import Callable, Iterable
from functools import cache

import numpy as np

from turtlegp.schematic import guard, legacy
from turtlegp.schematic.entities import number_in
from turtlegp.schematic.limits import MAX_STATES, require_at_most
from turtlegp.schematic.nbt import Tag
from turtlegp.rules.tables import VANILLA
from turtlegp.world.blocks import Block, full_name
from turtlegp.world.structure import Cells, Position, Structure

_HEADS = (
    "skeleton_*skull",
    "wither_skeleton_*skull",
    "zombie_*head",
    "player_*head",
    "creeper_*head",
    "dragon_*head",
    "piglin_*head",
)
_RED_BED, _POT, _NOTE_BLOCK = (VANILLA + name for name in ("red_bed", "flower_pot", "note_block"))
_NOTES = range(25)


def _coloured(block: Block, colour: int | None, default: str) -> Block:
    if colour not in range(16):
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
    name = item.scalar()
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
    return _potted(block, entity) if block.name == _POT else block


@cache
def _tall_plants() -> frozenset[str]:
    return frozenset(legacy.from_data(f"{VANILLA}double_plant", data).name for data in range(8))


def _joined(lower: Block, upper: Block) -> tuple[Block, Block]:
    """Only the lower half knows what it is and where it faces; only the upper knows the hinge."""
    if lower.name != upper.name and not {lower.name, upper.name} <= _tall_plants():
        return lower, upper
    state = lower.state | {key: value for key, value in upper.properties if key == "hinge"}
    bottom = lower if state == lower.state else Block.of(lower.name, state)
    return bottom, Block.of(lower.name, state | {"half": "upper"})


def _join_halves(palette: list[Block], cells: Cells, number: Callable[[Block], int]) -> None:
    halves = [block.state.get("half") for block in palette]
    if "upper" not in halves:
        return
    is_lower = np.array([half in ("lower", None) for half in halves])
    tops = np.array([half == "upper" for half in halves])[cells[:, 1:]]
    tops[tops] = is_lower[cells[:, :-1][tops]]
    pairs = cells[:, :-1][tops].astype(np.uint32) << 16 | cells[:, 1:][tops]
    distinct = np.unique(pairs)
    require_at_most(distinct.size, MAX_STATES, "block states")
    joined = [_joined(palette[pair >> 16], palette[pair & 0xFFFF]) for pair in distinct.tolist()]
    numbers = np.array([[*map(number, pair)] for pair in joined], np.uint16).reshape(-1, 2)
    cells[:, :-1][tops], cells[:, 1:][tops] = numbers[np.searchsorted(distinct, pairs)].T


def completed(
    structure: Structure,
    entities: Iterable[tuple[Position, Tag]],
    detail: Callable[[Block, Tag], Block] = with_entity,
) -> Structure:
    """Move into each block's state what its entity and its other half know. Takes over `cells`."""
    palette, cells = list(structure.palette), structure.cells
    numbers = {block: index for index, block in enumerate(palette)}

    def number(block: Block) -> int:
        if block not in numbers:
            require_at_most(len(palette) + 1, MAX_STATES, "block states")
            numbers[block] = len(palette)
            palette.append(block)
        return numbers[block]

    for position, entity in entities:
        if all(0 <= position[axis] < cells.shape[axis] for axis in range(3)):
            cells[position] = number(detail(palette[cells[position]], entity))
    _join_halves(palette, cells, number)
    return Structure(tuple(palette), cells, structure.block_entities)
