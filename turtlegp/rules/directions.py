"""The six directions. The first four are the turtle's headings."""

from turtlegp.world.site import HEADING_NAMES
from turtlegp.world.structure import Position

EAST, SOUTH, WEST, NORTH, UP, DOWN = range(6)

NAMES = (*HEADING_NAMES, "up", "down")
OPPOSITE = (WEST, NORTH, EAST, SOUTH, DOWN, UP)
OFFSETS = ((1, 0, 0), (0, 0, 1), (-1, 0, 0), (0, 0, -1), (0, 1, 0), (0, -1, 0))


def named(name: str | None, default: int = NORTH) -> int:
    """The direction with this name. The game's default `facing` is north."""
    return NAMES.index(name) if name in NAMES else default


def beside(position: Position, direction: int) -> Position:
    """The next cell in a direction."""
    (x, y, z), (dx, dy, dz) = position, OFFSETS[direction]
    return x + dx, y + dy, z + dz
