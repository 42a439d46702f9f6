"""What a build can set off that moves or destroys blocks: pistons, TNT and golems."""

from __future__ import annotations

from itertools import product
from typing import TYPE_CHECKING

from turtlegp.bridge.emulator.geometry import AXIS, OPPOSITE, STEPS, Cell, beside
from turtlegp.bridge.emulator.minecraft.containers import new_inventory
from turtlegp.bridge.emulator.minecraft.redstone import is_powered
from turtlegp.bridge.emulator.minecraft.states import (
    AIR,
    State,
    default_state,
    has_tag,
    matches,
    state,
)

if TYPE_CHECKING:
    from turtlegp.bridge.emulator.minecraft.world import World

_HEAD = "minecraft:piston_head"
_MOST_PUSHED = 12
_MOVING_TICKS = 3
_FUSE_TICKS, _CHAINED_FUSE_TICKS, _BLAST_RADIUS = 80, 20, 3
_COPPER = ("*copper_block", "*exposed_copper", "*weathered_copper", "*oxidized_copper")
_FRAGILE = ("*_leaves", "*pumpkin", "jack_o_lantern", "melon", "moss_block", "*shulker_box")


def piston(world: World, cell: Cell, block: State) -> None:
    """A piston follows its power, or that of the cell above it."""
    head = world.beside(cell, block["facing"] or "north")
    if block["extended"] == "true" and head.name != _HEAD:
        world.break_block(cell)
    elif _wants_to_extend(world, cell) != (block["extended"] == "true"):
        world.schedule(1, _move_piston, cell)


def piston_head(world: World, cell: Cell, head: State) -> None:
    """A head goes with its piston."""
    if world.beside(cell, OPPOSITE[head["facing"] or "north"])["extended"] != "true":
        world.change({cell: AIR})


def _wants_to_extend(world: World, cell: Cell) -> bool:
    facing = world[cell]["facing"] or "north"
    return is_powered(world, cell, facing) or is_powered(world, beside(cell, "up"), "down")


def _breaks_when_pushed(block: State) -> bool:
    is_loose = block.kind.support not in ("", "rail", "anything_below") or not block.is_solid
    is_sturdy = block.kind.support in ("rail", "anything_below") or block.name.endswith("end_rod")
    return matches(block.name, _FRAGILE) or (is_loose and not is_sturdy and _is_movable(block))


def _is_movable(block: State) -> bool:
    is_fixed = has_tag(block.name, "immovable") or new_inventory(block.name) is not None
    return not is_fixed and block["extended"] != "true"


def _move_piston(world: World, cell: Cell) -> None:
    block = world[cell]
    if block.kind.reaction != "piston":
        return
    is_extended = block["extended"] == "true"
    if is_extended != _wants_to_extend(world, cell):
        (_retract if is_extended else _extend)(world, cell, block, block["facing"] or "north")


def _extend(world: World, cell: Cell, block: State, facing: str) -> None:
    """Push the blocks in a line. Slime and honey drag no others along."""
    front = end = beside(cell, facing)
    changes: dict[Cell, State] = {}
    while not _breaks_when_pushed(world[end]):
        if len(changes) == _MOST_PUSHED or not _is_movable(world[end]):
            return
        changes[beside(end, facing)] = world[end]
        end = beside(end, facing)
    world.drop_loot(end, world[end])
    kind = "sticky" if "sticky" in block.name else "normal"
    changes[front] = default_state(_HEAD).having(facing=facing, type=kind)
    world.incidents["piston"] += 1
    world.schedule(_MOVING_TICKS, _finish_moving, cell)
    world.change(changes | {cell: block.having(extended="true")})


def _finish_moving(_world: World, _cell: Cell) -> None:
    """While this is scheduled, a sticky piston that retracts leaves its block behind."""


def _retract(world: World, cell: Cell, block: State, facing: str) -> None:
    front = beside(cell, facing)
    beyond = world.beside(front, facing)
    changes = {cell: block.having(extended="false"), front: AIR}
    sticks = "sticky" in block.name and not world.is_scheduled(_finish_moving, cell)
    if sticks and _is_movable(beyond) and not _breaks_when_pushed(beyond):
        changes |= {front: beyond, beside(front, facing): AIR}
    world.change(changes)


def tnt(world: World, cell: Cell, _block: State) -> None:
    """TNT is primed as soon as it has power."""
    if is_powered(world, cell):
        _prime(world, cell, _FUSE_TICKS)


def _prime(world: World, cell: Cell, ticks: int) -> None:
    world.incidents["tnt"] += 1
    world.change({cell: AIR})
    world.schedule(ticks, _explode, cell)


def _explode(world: World, centre: Cell) -> None:
    """The game's blast is ragged, and weaker through stone. This one is a ball."""
    for x, y, z in product(range(-_BLAST_RADIUS, _BLAST_RADIUS + 1), repeat=3):
        cell = centre[0] + x, centre[1] + y, centre[2] + z
        block = world[cell]
        if x * x + y * y + z * z > _BLAST_RADIUS**2 or block is AIR or block.kind.liquid:
            continue
        if block.kind.reaction == "tnt":
            _prime(world, cell, _CHAINED_FUSE_TICKS)
        elif not has_tag(block.name, "blast_proof"):
            world.break_block(cell)


def wake_golem(world: World, head: Cell) -> None:
    """A carved pumpkin that is placed on a body comes to life, whichever way that lies."""
    for way in STEPS:
        chest = beside(head, way)
        legs = beside(chest, way)
        bodies: list[tuple[str, list[Cell], list[Cell]]] = [("snow_block", [chest, legs], [])]
        bodies += [
            (
                "iron_block",
                [chest, legs, *(beside(chest, arm) for arm in (side, OPPOSITE[side]))],
                [beside(end, arm) for end in (head, legs) for arm in (side, OPPOSITE[side])],
            )
            for side in ("east", "up", "south")
            if AXIS[side] != AXIS[way]
        ]
        for material, body, clear in bodies:
            is_whole = all(world[cell].name == f"minecraft:{material}" for cell in body)
            if is_whole and all(world[cell] is AIR for cell in clear):
                world.incidents["golem"] += 1
                world.change(dict.fromkeys([head, *body], AIR))
                return
        if world.release.minecraft >= (1, 21, 9) and matches(world[chest].name, _COPPER):
            world.incidents["golem"] += 1
            world.change({head: AIR, chest: state("minecraft:copper_chest")})
            return
