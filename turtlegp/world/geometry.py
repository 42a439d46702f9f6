"""Positions, directions and poses, with y up, +x east and +z south."""

from typing import NamedTuple

Position = tuple[int, int, int]

# The first four are the turtle's headings, which count right turns from the way it faces at home.
EAST, SOUTH, WEST, NORTH, UP, DOWN = range(6)

NAMES = ("east", "south", "west", "north", "up", "down")
OPPOSITE = (WEST, NORTH, EAST, SOUTH, DOWN, UP)
OFFSETS = ((1, 0, 0), (0, 0, 1), (-1, 0, 0), (0, 0, -1), (0, 1, 0), (0, -1, 0))

HEADING_NAMES = NAMES[:UP]
HEADING_X = tuple(x for x, _, _ in OFFSETS[:UP])
HEADING_Z = tuple(z for _, _, z in OFFSETS[:UP])

# The sides of a turtle. It can place, dig and look on the first three.
AHEAD, ABOVE, BELOW, BEHIND = range(4)


class Pose(NamedTuple):
    """Where a turtle is, and its heading."""

    x: int
    y: int
    z: int
    heading: int

    @property
    def position(self) -> Position:
        """The cell that the turtle is in."""
        return self.x, self.y, self.z


def named(name: str | None, default: int = NORTH) -> int:
    """The direction with this name. The game's default `facing` is north."""
    return NAMES.index(name) if name in NAMES else default


def beside(position: Position, direction: int) -> Position:
    """The next cell in a direction."""
    (x, y, z), (dx, dy, dz) = position, OFFSETS[direction]
    return x + dx, y + dy, z + dz


def contains(size: Position, position: Position) -> bool:
    """Whether a position lies in the box of this size whose low corner is (0, 0, 0)."""
    x, y, z = position
    return 0 <= x < size[0] and 0 <= y < size[1] and 0 <= z < size[2]
