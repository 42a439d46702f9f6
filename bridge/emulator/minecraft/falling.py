"""Sand, gravel and their like, which take time to fall and break where they cannot land."""

from __future__ import annotations

from functools import cache, partial
from typing import TYPE_CHECKING

from turtlegp.bridge.emulator.geometry import OPPOSITE, STEPS, Cell, beside
from turtlegp.bridge.emulator.minecraft.items import item_for
from turtlegp.bridge.emulator.minecraft.shapes import ANY_TOP, FULL
from turtlegp.bridge.emulator.minecraft.states import AIR, State, state
from turtlegp.bridge.emulator.minecraft.supports import has_water

if TYPE_CHECKING:
    from turtlegp.bridge.emulator.minecraft.world import World

_DELAY_TICKS = 2
_GRAVITY, _DRAG = 0.04, 0.98


def fall(world: World, cell: Cell, _block: State) -> None:
    """Let a block fall shortly if there is room below it."""
    if world.beside(cell, "down").kind.replaceable:
        world.schedule(_DELAY_TICKS, _start, cell)


def concrete_powder(world: World, cell: Cell, block: State) -> None:
    """Let powder set if water touches it, but from below, and else fall."""
    neighbours = ((world.beside(cell, side), side) for side in STEPS if side != "down")
    if any(has_water(one) and not one.shape & FULL[OPPOSITE[side]] for one, side in neighbours):
        world.change({cell: _set(block)})
    else:
        fall(world, cell, block)


def _set(block: State) -> State:
    return state(block.name.removesuffix("_powder"))


@cache
def _ticks_to_fall(cells: int) -> int:
    ticks, speed, fallen = 0, 0.0, 0.0
    while fallen < cells:
        speed += _GRAVITY
        ticks, fallen, speed = ticks + 1, fallen + speed, speed * _DRAG
    return ticks


def _start(world: World, cell: Cell) -> None:
    block = world[cell]
    can_fall = block.kind.reaction in ("fall", "concrete_powder")
    if can_fall and world.beside(cell, "down").kind.replaceable:
        world.change({cell: AIR})
        # It moves already in the tick in which it starts.
        world.schedule(_ticks_to_fall(1) - 1, partial(_pass, block, 1), beside(cell, "down"))


def _pass(block: State, fallen: int, world: World, cell: Cell) -> None:
    """The block has reached the floor of a cell."""
    present, below = world[cell], world.beside(cell, "down")
    if block.kind.reaction == "concrete_powder" and has_water(present) and present.kind.liquid:
        world.change({cell: _set(block)})
    elif not below.shape and cell[1] in world.heights:
        ticks = _ticks_to_fall(fallen + 1) - _ticks_to_fall(fallen)
        world.schedule(ticks, partial(_pass, block, fallen + 1), beside(cell, "down"))
    elif below.shape & ANY_TOP and present.kind.replaceable:
        world.change({cell: block})
    else:
        # It has sunk into a cell that is taken: a slab's, a torch's or a turtle's.
        world.drop(cell, item_for(block.name), 1)
