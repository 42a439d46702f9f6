"""Which cells have power, and the parts that pass it on.

This is enough for what a build can set off. Repeaters do not lock, comparators read no containers,
and nothing presses a button or a plate.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from turtlegp.bridge.emulator.geometry import (
    AXIS,
    COMPASS,
    OPPOSITE,
    STEPS,
    Cell,
    beside,
    clockwise,
)
from turtlegp.bridge.emulator.minecraft.grid import Grid
from turtlegp.bridge.emulator.minecraft.light import sees_sky
from turtlegp.bridge.emulator.minecraft.shapes import CUBE
from turtlegp.bridge.emulator.minecraft.states import State, flag, has_tag, matches
from turtlegp.bridge.emulator.minecraft.supports import other_half

if TYPE_CHECKING:
    from turtlegp.bridge.emulator.minecraft.world import World

OBSERVER = "minecraft:observer"
_WIRE, _COMPARATOR = "minecraft:redstone_wire", "minecraft:comparator"
_STRONGEST = 15
_STEP_TICKS = 2


def power_from(grid: Grid, cell: Cell, side: str, *, with_wires: bool = True) -> int:
    """The power that reaches a cell from the neighbour on one side."""
    neighbour = beside(cell, side)
    if not _conducts(grid[neighbour]):
        return _output(grid, neighbour, OPPOSITE[side], with_wires, strong=False)
    return max(
        _output(grid, beside(neighbour, way), OPPOSITE[way], with_wires, strong=True)
        for way in STEPS
    )


def is_powered(grid: Grid, cell: Cell, ignored: str = "") -> bool:
    """Whether any power reaches a cell, but from one side."""
    return grid.has_power and any(power_from(grid, cell, side) for side in STEPS if side != ignored)


def _conducts(block: State) -> bool:
    is_cube = block.shape & CUBE or matches(block.name, ("soul_sand", "mud"))
    return bool(is_cube) and not has_tag(block.name, "insulators")


def _base_of(block: State) -> str:
    """The side on which a torch or a lever is fixed."""
    side = OPPOSITE[block["facing"] or "up"]
    return {"floor": "down", "ceiling": "up"}.get(block["face"], side)


def _output(grid: Grid, cell: Cell, side: str, with_wires: bool, *, strong: bool) -> int:
    """The power that a block gives out on one side. Only strong power passes through a block."""
    block = grid[cell]
    if not block.gives_power:
        return 0
    if block.name == _WIRE:
        reaches = with_wires and (side == "down" or side in _wire_ends(grid, cell))
        return int(block["power"] or 0) if reaches else 0
    if block.kind.reaction == "redstone_torch":
        reaches = block["lit"] != "false" and (side == "up" if strong else side != _base_of(block))
    elif block.name == "minecraft:lever":
        reaches = block["powered"] == "true" and (not strong or side == _base_of(block))
    elif block["facing"]:
        reaches = block["powered"] == "true" and side == OPPOSITE[block["facing"]]
        if reaches and block.name == _COMPARATOR:
            return grid.comparator_outputs.get(cell, _STRONGEST)
    else:
        return 0 if strong else int(block["power"] or _STRONGEST * ("block" in block.name))
    return _STRONGEST if reaches else 0


def _wires_joined(grid: Grid, cell: Cell, side: str) -> list[State]:
    """The dust on one side that a wire takes power from: level, or a step up or down."""
    level = beside(cell, side)
    cells = [level]
    if not _conducts(grid[level]):
        cells.append(beside(level, "down"))
    elif not _conducts(grid.beside(cell, "up")):
        cells.append(beside(level, "up"))
    return [grid[one] for one in cells if grid[one].name == _WIRE]


def _wire_ends(grid: Grid, cell: Cell) -> set[str]:
    """The sides into which a wire points. Alone it is a cross, and with one link a line."""

    def links(side: str) -> bool:
        block = grid.beside(cell, side)
        if block.name == "minecraft:repeater":
            return AXIS[block["facing"] or "north"] == AXIS[side]
        if block.name == OBSERVER:
            return block["facing"] == side
        is_part = block.gives_power or has_tag(block.name, "silent_sources")
        return is_part or bool(_wires_joined(grid, cell, side))

    ends = set(filter(links, COMPASS))
    return ends | {OPPOSITE[end] for end in ends} if len(ends) == 1 else ends or set(COMPASS)


def _set(world: World, cell: Cell, **properties: str) -> None:
    if (new := world[cell].having(**properties)) is not world[cell]:
        world.change({cell: new})


# Reactions


def wire(world: World, cell: Cell, _block: State) -> None:
    """Dust takes the strongest power round it, less one for each step along dust."""
    if world.has_power:
        fed = max(power_from(world, cell, side, with_wires=False) for side in STEPS)
        others = (other for side in COMPASS for other in _wires_joined(world, cell, side))
        _set(world, cell, power=str(max([fed, *(int(one["power"] or 0) - 1 for one in others)])))


def redstone_torch(world: World, cell: Cell, torch: State) -> None:
    """A torch goes out while the block that holds it has power."""
    if (torch["lit"] != "false") == bool(power_from(world, cell, _base_of(torch))):
        world.schedule(_STEP_TICKS, _switch_torch, cell)


def _switch_torch(world: World, cell: Cell) -> None:
    if world[cell].kind.reaction == "redstone_torch":
        _set(world, cell, lit=flag(not power_from(world, cell, _base_of(world[cell]))))


def diode(world: World, cell: Cell, block: State) -> None:
    """A repeater or a comparator follows its input after a delay."""
    is_on, output = block["powered"] == "true", _diode_output(world, cell)
    if is_on != bool(output) or world.comparator_outputs.get(cell, output) != output:
        world.schedule(_STEP_TICKS * int(block["delay"] or 1), _switch_diode, cell)


def _diode_output(grid: Grid, cell: Cell) -> int:
    block = grid[cell]

    def power(side: str, *, is_main: bool) -> int:
        neighbour = grid.beside(cell, side)
        if neighbour.name == _WIRE:
            return int(neighbour["power"] or 0)
        counts = is_main or matches(neighbour.name, ("redstone_block", "repeater", "comparator"))
        return power_from(grid, cell, side) if counts else 0

    facing = block["facing"] or "north"
    main = power(facing, is_main=True)
    if block.name != _COMPARATOR:
        return _STRONGEST if main else 0
    side = max(power(clockwise(facing, turns), is_main=False) for turns in (1, -1))
    return 0 if side > main else main - side * (block["mode"] == "subtract")


def _switch_diode(world: World, cell: Cell) -> None:
    block = world[cell]
    if block.kind.reaction != "diode":
        return
    output = _diode_output(world, cell)
    if block.name == _COMPARATOR:
        world.comparator_outputs[cell] = output
        world.change({cell: block.having(powered=flag(output))})
    else:
        # A repeater passes on even a pulse that is over by now.
        _set(world, cell, powered=flag(output or block["powered"] != "true"))


def observe(world: World, cell: Cell) -> None:
    """The cell that an observer watches has changed."""
    if world[cell]["powered"] != "true":
        world.schedule(_STEP_TICKS, _pulse, cell)


def _pulse(world: World, cell: Cell) -> None:
    if world[cell].name == OBSERVER:
        is_starting = world[cell]["powered"] != "true"
        _set(world, cell, powered=flag(is_starting))
        if is_starting:
            world.incidents["observer"] += 1
            world.schedule(_STEP_TICKS, _pulse, cell)


def daylight_detector(world: World, cell: Cell, block: State) -> None:
    """It is always noon."""
    is_on = sees_sky(world, cell) != (block["inverted"] == "true")
    _set(world, cell, power=str(_STRONGEST * is_on))


def open_if_powered(world: World, cell: Cell, block: State) -> None:
    """A door, a trapdoor or a gate opens when power comes, and shuts when it goes."""
    halves = [half for half in (cell, other_half(cell, block)) if half]
    has_power = any(is_powered(world, half) for half in halves)
    if has_power != (block["powered"] == "true"):
        changes = {"powered": flag(has_power), "open": flag(has_power)}
        world.change({half: world[half].having(**changes) for half in halves})


def follow_power(world: World, cell: Cell, block: State) -> None:
    """A lamp, a hopper or a dispenser shows whether it has power."""
    has_power = is_powered(world, cell)
    if matches(block.name, ("dispenser", "dropper")):
        has_power = has_power or is_powered(world, beside(cell, "up"))
    keys = block.properties.keys() & {"lit", "powered", "triggered", "enabled"}
    _set(world, cell, **{key: flag(has_power != (key == "enabled")) for key in keys})


def bulb(world: World, cell: Cell, block: State) -> None:
    """A copper bulb switches over each time that power comes."""
    has_power = is_powered(world, cell)
    if has_power != (block["powered"] == "true"):
        _set(world, cell, powered=flag(has_power), lit=flag((block["lit"] == "true") != has_power))
