"""Whether a block has what it needs to stay where it is."""

from collections.abc import Callable

from turtlegp.bridge.emulator.geometry import COMPASS, OPPOSITE, STEPS, Cell, beside
from turtlegp.bridge.emulator.grid import Grid
from turtlegp.bridge.emulator.shapes import Face, face_of
from turtlegp.bridge.emulator.states import AIR, State, matches

Support = Callable[[Grid, Cell, State], bool]


def is_supported(grid: Grid, cell: Cell, block: State) -> bool:
    """Whether a block could be in a cell, leaving aside its other half."""
    return not block.kind.support or _SUPPORTS[block.kind.support](grid, cell, block)


def other_half(cell: Cell, block: State) -> Cell | None:
    """The second cell of a door, a tall plant or a bed."""
    if block.kind.support in ("door", "tall_plant"):
        return beside(cell, "down" if block["half"] == "upper" else "up")
    if block.kind.support == "bed" and (facing := block["facing"]):
        return beside(cell, OPPOSITE[facing] if block["part"] == "head" else facing)
    return None


def rests_on(grid: Grid, cell: Cell, direction: str, part: Face = Face.FULL) -> bool:
    """Whether the neighbour in a direction turns that much of a face to the cell."""
    return part in face_of(grid, beside(cell, direction), OPPOSITE[direction])


def clings_to(grid: Grid, cell: Cell, direction: str) -> bool:
    """Whether vines or snow can lie against a neighbour. Unlike torches, they can on leaves."""
    return rests_on(grid, cell, direction) or grid.beside(cell, direction).name.endswith("_leaves")


def vine_holds(grid: Grid, cell: Cell, vine: State, direction: str) -> bool:
    """Whether one face of a vine or a lichen has a hold. A vine may hang from the one above."""
    above = grid.beside(cell, "up")
    hangs = above.name == vine.name == "minecraft:vine" and above[direction] == "true"
    return clings_to(grid, cell, direction) or (hangs and direction != "up")


def _needs(direction: str, part: Face) -> Support:
    return lambda grid, cell, _block: rests_on(grid, cell, direction, part)


def _chain(direction: str) -> Support:
    def support(grid: Grid, cell: Cell, block: State) -> bool:
        neighbour = grid.beside(cell, direction)
        same = neighbour.name.removesuffix("_plant") == block.name.removesuffix("_plant")
        return same or rests_on(grid, cell, direction)

    return support


def _behind(block: State) -> str:
    return OPPOSITE[block["facing"] or "north"]


def _soil(grid: Grid, cell: Cell, block: State) -> bool:
    return matches(grid.beside(cell, "down").name, block.kind.soil)


def _attached(grid: Grid, cell: Cell, block: State) -> bool:
    direction = {"floor": "down", "ceiling": "up"}.get(block["face"], _behind(block))
    return rests_on(grid, cell, direction)


def _bell(grid: Grid, cell: Cell, bell: State) -> bool:
    if bell["attachment"] == "ceiling":
        return rests_on(grid, cell, "up", Face.CENTRE)
    return rests_on(grid, cell, bell["facing"] if "wall" in bell["attachment"] else "down")


def _cactus(grid: Grid, cell: Cell, block: State) -> bool:
    crowded = any(grid.beside(cell, side).kind.solid for side in COMPASS)
    return not crowded and _soil(grid, cell, block)


def _dripstone(grid: Grid, cell: Cell, block: State) -> bool:
    root = OPPOSITE[block["vertical_direction"] or "up"]
    continues = grid.beside(cell, root)["vertical_direction"] == block["vertical_direction"]
    return continues or rests_on(grid, cell, root)


def _snow(grid: Grid, cell: Cell, _block: State) -> bool:
    below = grid.beside(cell, "down")
    slippery = matches(below.name, ["ice", "packed_ice", "barrier"])
    return below["layers"] == "8" or (clings_to(grid, cell, "down") and not slippery)


_SUPPORTS: dict[str, Support] = {
    "full_below": _needs("down", Face.FULL),
    "rim_below": _needs("down", Face.RIM),
    "centre_below": _needs("down", Face.CENTRE),
    "full_above": _needs("up", Face.FULL),
    "centre_above": _needs("up", Face.CENTRE),
    "chain_above": _chain("up"),
    "chain_below": _chain("down"),
    "plate": lambda grid, cell, _block: bool(face_of(grid, beside(cell, "down"), "up")),
    "solid_below": lambda grid, cell, _block: grid.beside(cell, "down").kind.solid,
    "anything_below": lambda grid, cell, _block: grid.beside(cell, "down") is not AIR,
    "wall": lambda grid, cell, block: rests_on(grid, cell, _behind(block)),
    "solid_wall": lambda grid, cell, block: grid.beside(cell, _behind(block)).kind.solid,
    "attached": _attached,
    "bell": _bell,
    "lantern": lambda grid, cell, block: rests_on(
        grid, cell, "up" if block["hanging"] == "true" else "down", Face.CENTRE
    ),
    "cocoa": lambda grid, cell, block: matches(
        grid.beside(cell, OPPOSITE[_behind(block)]).name, ["*jungle_log", "*jungle_wood"]
    ),
    "vine": lambda grid, cell, block: any(
        block[side] == "true" and vine_holds(grid, cell, block, side) for side in STEPS
    ),
    "dripstone": _dripstone,
    "snow": _snow,
    "soil": _soil,
    "cactus": _cactus,
    "door": lambda grid, cell, block: block["half"] == "upper" or rests_on(grid, cell, "down"),
    "tall_plant": lambda grid, cell, block: block["half"] == "upper" or _soil(grid, cell, block),
    "bed": lambda _grid, _cell, _block: True,
}
