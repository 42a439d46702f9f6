"""Water and lava: where they spread, and what they leave behind."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from turtlegp.bridge.emulator.geometry import COMPASS, OPPOSITE, Cell, beside
from turtlegp.bridge.emulator.minecraft.grid import Grid
from turtlegp.bridge.emulator.minecraft.shapes import FULL
from turtlegp.bridge.emulator.minecraft.states import AIR, LAVA, WATER, State, flag, matches, state
from turtlegp.bridge.emulator.minecraft.supports import has_water

if TYPE_CHECKING:
    from turtlegp.bridge.emulator.minecraft.world import World

# A `level` of 0 is a source, 1 to 7 are ever shallower, and from 8 on the fluid is falling.
_FALLING = 8
_NO_HOLE = 1000


class _Flow(NamedTuple):
    ticks: int
    drop: int
    hole_search: int


_FLOWS = {WATER.name: _Flow(5, 1, 4), LAVA.name: _Flow(30, 2, 2)}


@cache
def fluid_in(block: State) -> State | None:
    """The fluid in a block's cell, as a block of its own."""
    if block.name in _FLOWS:
        return block.having(level=block["level"] or "0")
    return WATER if has_water(block) else None


def left_by(block: State) -> State:
    """What remains in a cell when a block goes."""
    return WATER if not block.kind.liquid and has_water(block) else AIR


def waterlogged_in(block: State, present: State) -> State:
    """A block as it comes out in a cell that holds `present`."""
    is_wet = present is not AIR and block.holds_water and fluid_in(present) is WATER
    if not is_wet and block["waterlogged"] != "true":
        return block
    wet = block.having(waterlogged=flag(is_wet))
    return wet.having(lit="false") if is_wet and block["lit"] else wet


def fill(world: World, cell: Cell, fluid: State) -> None:
    """Put a fluid into a cell. It soaks into the block there, or washes it away."""
    present = world[cell]
    if present.holds_water and fluid is WATER:
        world.change({cell: waterlogged_in(present, WATER)})
        return
    if fluid.name == WATER.name and not present.kind.liquid:
        world.drop_loot(cell, present)
    world.change({cell: fluid})


def disturb_fluid(world: World, cell: Cell, fluid: State) -> None:
    """Have the fluid in a cell flow in its own time. Lava that touches water sets at once."""
    if fluid.name == LAVA.name and any(has_water(world.beside(cell, s)) for s in ("up", *COMPASS)):
        world.change({cell: state(f"minecraft:{'obsidian' if fluid is LAVA else 'cobblestone'}")})
    else:
        world.schedule(_FLOWS[fluid.name].ticks, _flow, cell)


def _flow(world: World, cell: Cell) -> None:
    if (fluid := fluid_in(world[cell])) is None:
        return
    if fluid["level"] != "0" and (new := _fed(world, cell, fluid)) is not fluid:
        world.change({cell: new or AIR})
        if (fluid := new) is None:
            return
    below = beside(cell, "down")
    if fluid.name == LAVA.name and world[below].name == WATER.name:
        world.change({below: state("minecraft:stone")})
    elif _spread_to(world, cell, "down", fluid):
        if _sources_beside(world, cell, fluid) >= 3:
            _spread_sideways(world, cell, fluid)
    elif fluid["level"] == "0" or not _is_hole(world, cell, fluid):
        _spread_sideways(world, cell, fluid)


def _depth(fluid: State) -> int:
    level = int(fluid["level"])
    return _FALLING if level >= _FALLING else _FALLING - level


def _feeders(grid: Grid, cell: Cell, fluid: State, sides: tuple[str, ...]) -> list[State]:
    found = (fluid_in(grid.beside(cell, side)) for side in sides if _is_open(grid, cell, side))
    return [other for other in found if other and other.name == fluid.name]


def _sources_beside(grid: Grid, cell: Cell, fluid: State) -> int:
    return sum(other["level"] == "0" for other in _feeders(grid, cell, fluid, COMPASS))


def _fed(grid: Grid, cell: Cell, fluid: State) -> State | None:
    """What its neighbours make of a fluid in a cell."""
    if fluid.name == WATER.name and _sources_beside(grid, cell, fluid) >= 2:
        below = grid.beside(cell, "down")
        if below.is_solid or fluid_in(below) is WATER:
            return WATER
    if _feeders(grid, cell, fluid, ("up",)):
        return fluid.having(level=str(_FALLING))
    deepest = max(map(_depth, _feeders(grid, cell, fluid, COMPASS)), default=0)
    depth = deepest - _FLOWS[fluid.name].drop
    return fluid.having(level=str(_FALLING - depth)) if depth > 0 else None


def _is_open(grid: Grid, cell: Cell, side: str) -> bool:
    """Whether no full face stands between a cell and its neighbour."""
    mine, theirs = grid[cell].shape, grid.beside(cell, side).shape
    return not (mine & FULL[side] or theirs & FULL[OPPOSITE[side]])


@cache
def _gives_way(block: State, fluid: State) -> bool:
    if block.holds_water:
        return fluid is WATER
    is_firm = block.is_solid and not matches(block.name, ("cobweb", "bamboo_sapling"))
    return not (is_firm or block.kind.submerged or matches(block.name, ("sugar_cane", "*_portal")))


def _is_hole(grid: Grid, cell: Cell, fluid: State) -> bool:
    below = grid.beside(cell, "down")
    has_room = bool(fluid_in(below)) or _gives_way(below, fluid.having(level="1"))
    return has_room and _is_open(grid, cell, "down")


def _spread_to(world: World, cell: Cell, side: str, fluid: State) -> bool:
    target = beside(cell, side)
    if fluid_in(world[target]) or target[1] not in world.heights or not _is_open(world, cell, side):
        return False
    new = _fed(world, target, fluid)
    if new is None or not _gives_way(world[target], new):
        return False
    fill(world, target, new)
    return True


def _spread_sideways(world: World, cell: Cell, fluid: State) -> None:
    """A fluid flows only the shortest ways to a drop, or every way if none is near."""
    if _depth(fluid) <= _FLOWS[fluid.name].drop:
        return
    sides = [side for side in COMPASS if _can_pass(world, cell, side, fluid)]
    if all(fluid_in(world.beside(cell, side)) for side in sides):
        return
    distances = {side: _steps_to_hole(world, cell, side, fluid) for side in sides}
    for side in sides:
        if distances[side] == min(distances.values()):
            _spread_to(world, cell, side, fluid)


def _can_pass(grid: Grid, cell: Cell, side: str, fluid: State) -> bool:
    block = grid.beside(cell, side)
    if fluid_in(block) is fluid.having(level="0") or not _is_open(grid, cell, side):
        return False
    arriving = _fed(grid, beside(cell, side), fluid) if block.holds_water else fluid
    return arriving is not None and _gives_way(block, arriving)


def _steps_to_hole(grid: Grid, cell: Cell, side: str, fluid: State) -> int:
    ring = {beside(cell, side)}
    seen = ring | {cell}
    for steps in range(_FLOWS[fluid.name].hole_search + 1):
        if any(_is_hole(grid, here, fluid) for here in ring):
            return steps
        ways = ((here, way) for here in ring for way in COMPASS if beside(here, way) not in seen)
        ring = {beside(here, way) for here, way in ways if _can_pass(grid, here, way, fluid)}
        seen |= ring
    return _NO_HOLE
