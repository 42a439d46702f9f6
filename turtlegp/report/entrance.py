"""Which side of a building its front door is on."""

from dataclasses import dataclass

import numpy as np

from turtlegp.world.geometry import NORTH, OFFSETS, OPPOSITE, Position, named
from turtlegp.world.site import Target


@dataclass(frozen=True)
class Entrance:
    """A door, and the way out through it.

    Attributes:
        side: The heading that leads out of the building.
        steps: How many cells of the building's box lie that way.
    """

    position: Position
    side: int
    steps: int


def find_entrance(target: Target) -> Entrance | None:
    """The door with the least in front of it, and then the one nearest to the ground."""
    area = target.area
    doors = [
        number
        for number, block in enumerate(area.palette)
        if block.name.endswith("_door") and block.state.get("half") == "upper"
    ]
    candidates = []
    for x, y, z in np.argwhere(np.isin(area.cells, doors)).tolist():
        facing = named(area[x, y, z].state.get("facing"))
        position = target.position((x, y - 1, z))
        # A door that was placed from outside faces inwards, so the other way wins a tie.
        for side in (OPPOSITE[facing], facing) if facing <= NORTH else ():
            dx, _, dz = OFFSETS[side]
            ahead = (area.cells[x::dx, y, z] if dx else area.cells[x, y, z::dz])[1:]
            rank = np.count_nonzero(ahead), abs(position[1]), len(ahead)
            candidates.append((rank, Entrance(position, side, max(len(ahead) - 1, 0))))
    return min(candidates, key=lambda candidate: candidate[0])[1] if candidates else None
