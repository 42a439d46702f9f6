"""Whether a block has what it needs to stay where it is."""

from collections.abc import Callable

from turtlegp.bridge.emulator.geometry import COMPASS, OPPOSITE, STEPS, Cell, beside
from turtlegp.bridge.emulator.minecraft.grid import Grid
from turtlegp.bridge.emulator.minecraft.light import is_lit
from turtlegp.bridge.emulator.minecraft.shapes import (
    ANY_TOP,
    CENTRE,
    CUBE,
    FULL,
    RIM,
    collision_shape,
    is_see_through,
    support_shape,
)
from turtlegp.bridge.emulator.minecraft.states import AIR, LAVA, WATER, State, matches

Support = Callable[[Grid, Cell, State], bool]

UNSUPPORTED_SCAFFOLDING = 7
_CROP_LIGHT, _TOO_BRIGHT_FOR_MUSHROOMS = 8, 13


def is_supported(grid: Grid, cell: Cell, block: State) -> bool:
    """Whether a block could be in a cell, leaving aside its other half."""
    return not block.kind.support or _SUPPORTS[block.kind.support](grid, cell, block)


def other_half(cell: Cell, block: State) -> Cell | None:
    """The second cell of a door, a tall plant or a bed."""
    if block.kind.support in ("door", "tall_plant", "small_dripleaf", "tall"):
        return beside(cell, "down" if block["half"] == "upper" else "up")
    if block.kind.support == "bed" and (facing := block["facing"]):
        return beside(cell, OPPOSITE[facing] if block["part"] == "head" else facing)
    return None


def rests_on(grid: Grid, cell: Cell, direction: str, part: int | None = None) -> bool:
    """Whether the neighbour in a direction turns a full face to the cell, or that part of one."""
    return bool(support_shape(grid, beside(cell, direction)) & (part or FULL[OPPOSITE[direction]]))


def rests_on_centre(grid: Grid, cell: Cell, direction: str) -> bool:
    """Whether the block above or below has the middle of its face towards the cell."""
    return rests_on(grid, cell, direction, CENTRE[OPPOSITE[direction]])


def vine_holds(grid: Grid, cell: Cell, vine: State, direction: str) -> bool:
    """Whether one face of a vine or a lichen has a hold. A vine may hang from the one above."""
    above = grid.beside(cell, "up")
    hangs = above.name == vine.name == "minecraft:vine" and above[direction] == "true"
    return _clings_to(grid, cell, direction) or (hangs and direction != "up")


def scaffolding_distance(grid: Grid, cell: Cell) -> int:
    """How far scaffolding in a cell is from a column that stands on something."""

    def distance(direction: str) -> int:
        block = grid.beside(cell, direction)
        is_scaffolding = block.kind.support == "scaffolding"
        return int(block["distance"] or 0) if is_scaffolding else UNSUPPORTED_SCAFFOLDING

    if grid.beside(cell, "down").kind.support != "scaffolding" and rests_on(grid, cell, "down"):
        return 0
    return min(distance("down"), *(distance(side) + 1 for side in COMPASS))


def has_water(block: State) -> bool:
    """Whether there is any water in a block's cell."""
    return block.name == WATER.name or block.kind.submerged or block["waterlogged"] == "true"


def _clings_to(grid: Grid, cell: Cell, direction: str) -> bool:
    """Unlike a torch, a vine also holds on to what only stops a player, such as leaves."""
    is_full = collision_shape(grid, beside(cell, direction)) & FULL[OPPOSITE[direction]]
    return bool(is_full) or rests_on(grid, cell, direction)


def _chain(direction: str) -> Support:
    def support(grid: Grid, cell: Cell, block: State) -> bool:
        return grid.beside(cell, direction).kind is block.kind or rests_on(grid, cell, direction)

    return support


def _behind(block: State) -> str:
    return OPPOSITE[block["facing"] or "north"]


def _stands_on(grid: Grid, cell: Cell, *names: str) -> bool:
    return matches(grid.beside(cell, "down").name, names)


def _soil(grid: Grid, cell: Cell, block: State) -> bool:
    return _stands_on(grid, cell, *block.kind.soil)


def _attached(grid: Grid, cell: Cell, block: State) -> bool:
    direction = {"floor": "down", "ceiling": "up"}.get(block["face"], _behind(block))
    return rests_on(grid, cell, direction)


def _bell(grid: Grid, cell: Cell, bell: State) -> bool:
    if bell["attachment"] == "ceiling":
        return rests_on_centre(grid, cell, "up")
    return rests_on(grid, cell, bell["facing"] if "wall" in bell["attachment"] else "down")


def _cactus(grid: Grid, cell: Cell, block: State) -> bool:
    sides = (grid.beside(cell, side) for side in COMPASS)
    is_crowded = any(side.is_solid or side.name == LAVA.name for side in sides)
    return not is_crowded and not grid.beside(cell, "up").kind.liquid and _soil(grid, cell, block)


def _chorus(grid: Grid, cell: Cell, block: State) -> bool:
    branches = (grid.beside(cell, side).name == "minecraft:chorus_plant" for side in COMPASS)
    return _soil(grid, cell, block) or any(branches)


def _dripstone(grid: Grid, cell: Cell, block: State) -> bool:
    root = OPPOSITE[block["vertical_direction"] or "up"]
    continues = grid.beside(cell, root)["vertical_direction"] == block["vertical_direction"]
    return continues or rests_on(grid, cell, root)


def _mushroom(grid: Grid, cell: Cell, block: State) -> bool:
    below = grid.beside(cell, "down")
    is_opaque = bool(below.shape & CUBE) and not is_see_through(below)
    is_dark = is_opaque and not is_lit(grid, cell, _TOO_BRIGHT_FOR_MUSHROOMS)
    return is_dark or _soil(grid, cell, block)


def _propagule(grid: Grid, cell: Cell, block: State) -> bool:
    if block["hanging"] == "true":
        return grid.beside(cell, "up").name == "minecraft:mangrove_leaves"
    return _soil(grid, cell, block)


def _rail(grid: Grid, cell: Cell, rail: State) -> bool:
    slope, _, side = rail["shape"].partition("_")
    is_backed = slope != "ascending" or rests_on(grid, cell, side, RIM)
    return is_backed and rests_on(grid, cell, "down", RIM)


def _small_dripleaf(grid: Grid, cell: Cell, block: State) -> bool:
    if block["half"] == "upper" or _stands_on(grid, cell, "clay", "moss_block"):
        return True
    return has_water(grid[cell]) and _soil(grid, cell, block)


def _snow(grid: Grid, cell: Cell, _block: State) -> bool:
    if _stands_on(grid, cell, "ice", "packed_ice", "barrier"):
        return False
    return _stands_on(grid, cell, "honey_block") or _clings_to(grid, cell, "down")


def _sugar_cane(grid: Grid, cell: Cell, block: State) -> bool:
    is_watered = any(has_water(grid.beside(beside(cell, "down"), side)) for side in COMPASS)
    return _stands_on(grid, cell, "sugar_cane") or (is_watered and _soil(grid, cell, block))


_SUPPORTS: dict[str, Support] = {
    "full_below": lambda grid, cell, _block: rests_on(grid, cell, "down"),
    "rim_below": lambda grid, cell, _block: rests_on(grid, cell, "down", RIM),
    "centre_below": lambda grid, cell, _block: rests_on_centre(grid, cell, "down"),
    "full_above": lambda grid, cell, _block: rests_on(grid, cell, "up"),
    "centre_above": lambda grid, cell, _block: rests_on_centre(grid, cell, "up"),
    "chain_above": _chain("up"),
    "chain_below": _chain("down"),
    "plate": lambda grid, cell, _block: rests_on(grid, cell, "down", RIM | CENTRE["up"]),
    "pickle": lambda grid, cell, _block: (
        bool(grid.beside(cell, "down").shape & ANY_TOP) or rests_on(grid, cell, "down")
    ),
    "wire": lambda grid, cell, _block: (
        rests_on(grid, cell, "down") or _stands_on(grid, cell, "hopper")
    ),
    "solid_below": lambda grid, cell, _block: grid.beside(cell, "down").is_solid,
    "anything_below": lambda grid, cell, _block: grid.beside(cell, "down") is not AIR,
    "wall": lambda grid, cell, block: rests_on(grid, cell, _behind(block)),
    "solid_wall": lambda grid, cell, block: grid.beside(cell, _behind(block)).is_solid,
    "lantern": lambda grid, cell, block: rests_on_centre(
        grid, cell, "up" if block["hanging"] == "true" else "down"
    ),
    "cocoa": lambda grid, cell, block: matches(
        grid.beside(cell, OPPOSITE[_behind(block)]).name, ["*jungle_log", "*jungle_wood"]
    ),
    "vine": lambda grid, cell, block: any(
        block[side] == "true" and vine_holds(grid, cell, block, side) for side in STEPS
    ),
    "hanging_moss": lambda grid, cell, block: (
        grid.beside(cell, "up").kind is block.kind or _clings_to(grid, cell, "up")
    ),
    "scaffolding": lambda grid, cell, _block: (
        scaffolding_distance(grid, cell) < UNSUPPORTED_SCAFFOLDING
    ),
    "crop": lambda grid, cell, block: (
        block["half"] == "upper" or (_soil(grid, cell, block) and is_lit(grid, cell, _CROP_LIGHT))
    ),
    "cactus_flower": lambda grid, cell, block: (
        _soil(grid, cell, block) or rests_on_centre(grid, cell, "down")
    ),
    "seagrass": lambda grid, cell, block: block["half"] == "upper" or rests_on(grid, cell, "down"),
    "door": lambda grid, cell, block: block["half"] == "upper" or rests_on(grid, cell, "down"),
    "tall_plant": lambda grid, cell, block: block["half"] == "upper" or _soil(grid, cell, block),
    "tall": lambda _grid, _cell, _block: True,
    "bed": lambda _grid, _cell, _block: True,
    "attached": _attached,
    "bell": _bell,
    "cactus": _cactus,
    "chorus": _chorus,
    "dripstone": _dripstone,
    "mushroom": _mushroom,
    "propagule": _propagule,
    "rail": _rail,
    "small_dripleaf": _small_dripleaf,
    "snow": _snow,
    "soil": _soil,
    "sugar_cane": _sugar_cane,
}
