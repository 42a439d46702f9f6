"""What a block does when it or a neighbour has changed."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from turtlegp.bridge.emulator.geometry import OPPOSITE, STEPS, Cell, clockwise
from turtlegp.bridge.emulator.minecraft import falling, hazards, redstone
from turtlegp.bridge.emulator.minecraft.fluids import disturb_fluid, fluid_in, left_by
from turtlegp.bridge.emulator.minecraft.grid import Grid
from turtlegp.bridge.emulator.minecraft.states import VANILLA, State, default_state, flag
from turtlegp.bridge.emulator.minecraft.supports import (
    has_water,
    is_supported,
    other_half,
    scaffolding_distance,
    vine_holds,
)

if TYPE_CHECKING:
    from turtlegp.bridge.emulator.minecraft.world import World

_DIRT = default_state("minecraft:dirt")
_CORAL_TICKS = 60


def react(world: World, cell: Cell, block: State) -> None:
    """Let a block pop off, change or start to flow, if it must."""
    partner = other_half(cell, block)
    if partner and world[partner].name != block.name:
        world.change({cell: left_by(block)})
    elif not is_supported(world, cell, block):
        world.break_block(cell)
    else:
        if fluid := fluid_in(block):
            disturb_fluid(world, cell, fluid)
        reaction = block.kind.reaction
        if reaction in _RESHAPINGS:
            if (new := _RESHAPINGS[reaction](world, cell, block)) is not block:
                world.change({cell: new})
        elif reaction:
            _REACTIONS[reaction](world, cell, block)


def is_trampled(grid: Grid, cell: Cell) -> bool:
    """Whether farmland or a path in this cell would turn to dirt. A turtle on top does that."""
    above = grid.beside(cell, "up")
    return above.is_solid and above.kind.like != "oak_fence_gate"


def chest_partner(chest: State) -> str:
    """The side on which one half of a double chest has the other."""
    return clockwise(chest["facing"] or "north", 1 if chest["type"] == "left" else -1)


def _chest(grid: Grid, cell: Cell, chest: State) -> State:
    if chest["type"] in ("left", "right"):
        is_alone = grid.beside(cell, chest_partner(chest)).kind is not chest.kind
        return chest.having(type="single") if is_alone else chest
    for half in (chest.having(type="left"), chest.having(type="right")):
        other = grid.beside(cell, side := chest_partner(half))
        is_half = other.name == chest.name and other["type"] in ("left", "right")
        if (
            is_half
            and other["facing"] == chest["facing"]
            and chest_partner(other) == OPPOSITE[side]
        ):
            return half
    return chest


def _mushroom_block(grid: Grid, cell: Cell, block: State) -> State:
    """A face that has once touched its like stays bare."""
    hidden = (side for side in STEPS if grid.beside(cell, side).name == block.name)
    return block.having(**dict.fromkeys(hidden, "false"))


def _vine(grid: Grid, cell: Cell, vine: State) -> State:
    faces = (side for side in STEPS if vine[side] == "true")
    return vine.having(**{side: flag(vine_holds(grid, cell, vine, side)) for side in faces})


def _scaffolding(grid: Grid, cell: Cell, block: State) -> State:
    distance = scaffolding_distance(grid, cell)
    is_bottom = distance > 0 and grid.beside(cell, "down").kind is not block.kind
    return block.having(distance=str(distance), bottom=flag(is_bottom))


def _stem(direction: str, ending: str) -> Callable[[Grid, Cell, State], State]:
    """Only the last block of such a plant is its head."""

    def reshape(grid: Grid, cell: Cell, block: State) -> State:
        head = block.name.removesuffix(ending)
        name = head + ending if grid.beside(cell, direction).kind is block.kind else head
        return block if name == block.name else block.renamed(name)

    return reshape


def _bamboo(grid: Grid, cell: Cell, block: State) -> State:
    has_grown = grid.beside(cell, "up").name == "minecraft:bamboo"
    return default_state("minecraft:bamboo") if has_grown and not block["age"] else block


def _flattened(world: World, cell: Cell, _block: State) -> None:
    if is_trampled(world, cell):
        world.schedule(1, _trample, cell)


def _trample(world: World, cell: Cell) -> None:
    if world[cell].kind.reaction == "flattened" and is_trampled(world, cell):
        world.change({cell: _DIRT})


def _coral(world: World, cell: Cell, _block: State) -> None:
    world.schedule(_CORAL_TICKS, _dry_out, cell)


def _dry_out(world: World, cell: Cell) -> None:
    block = world[cell]
    is_wet = has_water(block) or any(has_water(world.beside(cell, side)) for side in STEPS)
    if block.kind.reaction == "coral" and not is_wet:
        world.change({cell: block.renamed(block.name.replace(VANILLA, f"{VANILLA}dead_"))})


# These give the block's new state, and do nothing else.
_RESHAPINGS: dict[str, Callable[[Grid, Cell, State], State]] = {
    "bamboo": _bamboo,
    "big_dripleaf": _stem("up", "_stem"),
    "chest": _chest,
    "grow_down": _stem("down", "_plant"),
    "grow_up": _stem("up", "_plant"),
    "mushroom_block": _mushroom_block,
    "scaffolding": _scaffolding,
    "vine": _vine,
}

_REACTIONS: dict[str, Callable[[World, Cell, State], None]] = {
    "bulb": redstone.bulb,
    "concrete_powder": falling.concrete_powder,
    "coral": _coral,
    "daylight_detector": redstone.daylight_detector,
    "diode": redstone.diode,
    "fall": falling.fall,
    "flattened": _flattened,
    "follow_power": redstone.follow_power,
    "open_if_powered": redstone.open_if_powered,
    "piston": hazards.piston,
    "piston_head": hazards.piston_head,
    "redstone_torch": redstone.redstone_torch,
    "tnt": hazards.tnt,
    "wire": redstone.wire,
}
