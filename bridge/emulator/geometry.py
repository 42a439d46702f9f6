"""Compass directions, and how the site lies among them."""

from collections.abc import Mapping
from dataclasses import dataclass

Cell = tuple[int, int, int]

# Clockwise, seen from above.
COMPASS = ("east", "south", "west", "north")
STEPS = {
    "east": (1, 0, 0),
    "south": (0, 0, 1),
    "west": (-1, 0, 0),
    "north": (0, 0, -1),
    "up": (0, 1, 0),
    "down": (0, -1, 0),
}
OPPOSITE = {
    "east": "west",
    "west": "east",
    "south": "north",
    "north": "south",
    "up": "down",
    "down": "up",
}
AXIS = {"east": "x", "west": "x", "up": "y", "down": "y", "south": "z", "north": "z"}
_RAIL_SPELLINGS = {
    "south_north": "north_south",
    "west_east": "east_west",
    **{f"{x}_{z}": f"{z}_{x}" for x in ("east", "west") for z in ("north", "south")},
}


def beside(cell: Cell, direction: str) -> Cell:
    """The neighbouring cell."""
    x, y, z = STEPS[direction]
    return cell[0] + x, cell[1] + y, cell[2] + z


def clockwise(direction: str, turns: int = 1) -> str:
    """A compass direction after some right turns."""
    return COMPASS[(COMPASS.index(direction) + turns) % 4]


def turned(properties: Mapping[str, str], turns: int) -> dict[str, str]:
    """A block's properties after some right turns about the vertical."""
    words = {direction: clockwise(direction, turns) for direction in COMPASS}
    if turns % 2:
        words |= {"x": "z", "z": "x"}
    result = {words.get(key, key): words.get(value, value) for key, value in properties.items()}
    # A rail's shape and a crafter's orientation each name two directions.
    for key in result.keys() & {"shape", "orientation"}:
        value = "_".join(words.get(word, word) for word in result[key].split("_"))
        result[key] = _RAIL_SPELLINGS.get(value, value) if key == "shape" else value
    if result.get("rotation", "").isdecimal():
        result["rotation"] = str((int(result["rotation"]) + 4 * turns) % 16)
    return result


def _rotated(cell: Cell, turns: int) -> Cell:
    x, y, z = cell
    return ((x, y, z), (-z, y, x), (-x, y, -z), (z, y, -x))[turns % 4]


@dataclass(frozen=True)
class Frame:
    """Converts between the site, whose +x is the way the turtle faced at home, and the world.

    Attributes:
        turns: The right turns from east to that way.
    """

    turns: int

    def to_world(self, position: Cell) -> Cell:
        """Where a position of the site lies in the world."""
        return _rotated(position, self.turns)

    def to_site(self, cell: Cell) -> Cell:
        """What the site calls a cell of the world."""
        return _rotated(cell, -self.turns)
