"""How a new rail takes its shape from the rails round it, and bends those that have a free end."""

from turtlegp.bridge.emulator.geometry import COMPASS, OPPOSITE, Cell, beside
from turtlegp.bridge.emulator.minecraft.grid import Grid
from turtlegp.bridge.emulator.minecraft.states import State

# At a junction an unpowered rail prefers these in order, and a powered one in reverse.
_CURVES = ("south_east", "south_west", "north_east", "north_west")
# The order in which a rail tells its neighbours.
_ORDER = ("west", "east", "north", "south")


def lay_rail(grid: Grid, cell: Cell, *, is_powered: bool) -> list[Cell]:
    """Shape the rail that has just been put in a cell. Returns the cells that may have changed."""
    rail = grid[cell]
    offers = {side for side in COMPASS if _accepting(grid, cell, side)}
    curves = [curve for curve in _CURVES if _can_bend(rail) and _ends(curve) <= offers]
    shape = curves[-1 if is_powered else 0] if curves else _straight(offers) or rail["shape"]
    grid[cell] = rail.having(shape=_sloped(grid, cell, shape) if offers else shape)
    changed = [cell]
    for side in sorted(_ends(grid[cell]["shape"]), key=_ORDER.index):
        if other := _accepting(grid, cell, side):
            _join(grid, other, OPPOSITE[side])
            changed.append(other)
    return changed


def _is_rail(block: State) -> bool:
    return block.kind.support == "rail"


def _can_bend(rail: State) -> bool:
    return rail.name == "minecraft:rail"


def _ends(shape: str) -> set[str]:
    first, _, second = (shape or "north_south").partition("_")
    return {second, OPPOSITE[second]} if first == "ascending" else {first, second}


def _straight(sides: set[str]) -> str | None:
    """The line through some sides, if they lie on just one."""
    lines = [line for line in ("north_south", "east_west") if sides & _ends(line)]
    return lines[0] if len(lines) == 1 else None


def _sloped(grid: Grid, cell: Cell, shape: str) -> str:
    """A straight rail climbs towards one that lies a cell higher."""
    for side in {"north_south": ("south", "north"), "east_west": ("west", "east")}.get(shape, ()):
        if _is_rail(grid.beside(beside(cell, side), "up")):
            return f"ascending_{side}"
    return shape


def _rail_beside(grid: Grid, cell: Cell, side: str) -> Cell | None:
    """The rail on one side: level, or else a cell higher or lower, counted from this rail's end."""
    level = beside(cell, side)
    if grid[cell]["shape"] == f"ascending_{side}":
        level = beside(level, "up")
    choices = level, beside(level, "up"), beside(level, "down")
    return next((choice for choice in choices if _is_rail(grid[choice])), None)


def _joined_ends(grid: Grid, cell: Cell) -> set[str]:
    """The ends of a rail at which another points back."""
    return {
        side
        for side in _ends(grid[cell]["shape"])
        if (other := _rail_beside(grid, cell, side))
        and OPPOSITE[side] in _ends(grid[other]["shape"])
    }


def _accepting(grid: Grid, cell: Cell, side: str) -> Cell | None:
    """The rail on one side, if it has a free end or is joined to this cell already."""
    if (other := _rail_beside(grid, cell, side)) is None:
        return None
    joined = _joined_ends(grid, other)
    return other if len(joined) < 2 or OPPOSITE[side] in joined else None


def _join(grid: Grid, cell: Cell, side: str) -> None:
    rail, sides = grid[cell], _joined_ends(grid, cell) | {side}
    curve = next((one for one in _CURVES if _can_bend(rail) and _ends(one) == sides), None)
    grid[cell] = rail.having(shape=_sloped(grid, cell, curve or _straight(sides) or "east_west"))
