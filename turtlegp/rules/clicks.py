"""The clicks by which a turtle places a block.

The mod's fake player clicks the block beyond the cell; failing that, and only when placing ahead,
the block below it; and failing that the turtle itself.
"""

from typing import NamedTuple

from turtlegp.world.geometry import AHEAD, DOWN, OPPOSITE, UP


class Click(NamedTuple):
    """One way in which a block gets placed. Directions are as seen from its cell.

    Attributes:
        side: Where the cell is from the turtle: `AHEAD`, `ABOVE` or `BELOW`.
        heading: The way the turtle faces.
        on: Where the clicked block is, or None if that is the turtle.
        unless: Neighbours that would be clicked first.
        face: The face that is clicked.
        look: The way the fake player looks.
        yaw: The way its body is turned.
    """

    side: int
    heading: int
    on: int | None
    unless: tuple[int, ...]
    face: int
    look: int
    yaw: int

    @property
    def turtle(self) -> int:
        """Where the turtle is."""
        return (OPPOSITE[self.heading], DOWN, UP)[self.side]


def _sequence(side: int, heading: int) -> tuple[Click, ...]:
    way = (heading, UP, DOWN)[side]
    back = OPPOSITE[way]
    beyond = Click(side, heading, way, (), back, way, heading)
    if side != AHEAD:
        return beyond, Click(side, heading, None, (way,), way, back, heading)
    floor = Click(side, heading, DOWN, (way,), UP, DOWN, heading)
    return beyond, floor, Click(side, heading, None, (way, DOWN), way, back, back)


# For each side and heading, the clicks in the order in which they are tried.
SEQUENCES = {(side, heading): _sequence(side, heading) for side in range(3) for heading in range(4)}
CLICKS = tuple(click for sequence in SEQUENCES.values() for click in sequence)
