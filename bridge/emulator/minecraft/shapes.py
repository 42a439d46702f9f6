"""What a block's faces can bear."""

from turtlegp.bridge.emulator.geometry import AXIS, OPPOSITE, STEPS, Cell, clockwise
from turtlegp.bridge.emulator.minecraft.grid import Grid
from turtlegp.bridge.emulator.minecraft.states import State, has_tag, matches
from turtlegp.rules.catalogue import FULL_CUBE, Shape

FULL = {side: 1 << number for number, side in enumerate(STEPS)}
CENTRE = {"up": int(Shape.CENTRE_TOP), "down": int(Shape.CENTRE_BOTTOM)}
RIM, ANY_TOP, CUBE = int(Shape.RIM_TOP), int(Shape.ANY_TOP), int(Shape.CUBE)
STOPS_RAY = {"x": int(Shape.STOPS_X), "y": int(Shape.STOPS_Y), "z": int(Shape.STOPS_Z)}


def collision_shape(grid: Grid, cell: Cell) -> int:
    """The bits of what stops a player in a cell."""
    block = grid[cell]
    if block.kind.response == "stairs":
        block = block.having(shape=stair_shape(grid, cell))
    return block.shape


def support_shape(grid: Grid, cell: Cell) -> int:
    """The bits of what bears other blocks. For a few blocks, that is not what stops a player."""
    block = grid[cell]
    if block.kind.like == "oak_leaves":
        return 0
    if block["layers"] == "8" or matches(block.name, ("soul_sand", "mud")):
        return FULL_CUBE
    if block.name == "minecraft:snow":
        return FULL["down"] | CENTRE["down"]
    if block.kind.like == "oak_fence_gate":
        return block.shape & CENTRE["up"]
    if block.kind.response.endswith("hanging_sign"):
        return block.shape | CENTRE["down"]
    return collision_shape(grid, cell)


def is_see_through(block: State) -> bool:
    """Whether light passes even through its full faces."""
    return has_tag(block.name, "see_through")


def stair_shape(grid: Grid, cell: Cell) -> str:
    """Whether stairs are straight, or bent into a corner by the stairs behind or before them."""
    stairs = grid[cell]
    facing = stairs["facing"]
    if not facing:
        return "straight"

    def are_alike(other: State) -> bool:
        return other.kind.response == "stairs" and other["half"] == stairs["half"]

    def continues(direction: str) -> bool:
        other = grid.beside(cell, direction)
        return are_alike(other) and other["facing"] == facing

    for corner, direction in (("outer", facing), ("inner", OPPOSITE[facing])):
        other = grid.beside(cell, direction)
        across = other["facing"]
        if not are_alike(other) or not across or AXIS[across] == AXIS[facing]:
            continue
        if not continues(OPPOSITE[across] if corner == "outer" else across):
            return f"{corner}_{'right' if across == clockwise(facing) else 'left'}"
    return "straight"
