"""What a turtle can be told to do, and what it holds while doing it."""

from dataclasses import dataclass
from enum import IntEnum

# A move, a turn, a place or a dig that succeeds.
ACTION_TICKS = 8


class Command(IntEnum):
    """The thesis's 15 commands, and the three that look at a block for verification.

    From `PLACE` on they come in threes: ahead, up, down.
    """

    FORWARD = 0
    BACK = 1
    UP = 2
    DOWN = 3
    TURN_LEFT = 4
    TURN_RIGHT = 5
    PLACE = 6
    PLACE_UP = 7
    PLACE_DOWN = 8
    DIG = 9
    DIG_UP = 10
    DIG_DOWN = 11
    DETECT = 12
    DETECT_UP = 13
    DETECT_DOWN = 14
    INSPECT = 15
    INSPECT_UP = 16
    INSPECT_DOWN = 17


class Footprint(IntEnum):
    """Which cells one item fills."""

    SINGLE = 0
    TALL = 1  # Doors and tall plants: the cell above too.
    LONG = 2  # Beds: the next cell along the turtle's heading too.
    HALF = 3  # Slabs: a second one fits into the same cell.


@dataclass(frozen=True)
class Item:
    """A building material."""

    name: str
    stack_size: int = 64
    footprint: Footprint = Footprint.SINGLE
