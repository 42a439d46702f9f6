"""Which sides of a building its outer doors are on."""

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


def find_entrances(target: Target) -> list[Entrance]:
    """The doors with the least in front of them, on the floor nearest to the ground: one a side."""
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
        for side in (OPPOSITE[facing], facing) if facing <= NORTH else ():
            dx, _, dz = OFFSETS[side]
            ahead = (area.cells[x::dx, y, z] if dx else area.cells[x, y, z::dz])[1:]
            rank = np.count_nonzero(ahead), abs(position[1])
            candidates.append((rank, Entrance(position, side, max(len(ahead) - 1, 0))))
    best = min((rank for rank, _ in candidates), default=None)
    outermost_last = sorted(candidates, key=lambda candidate: -candidate[1].steps)
    by_side = {each.side: each for rank, each in outermost_last if rank == best}
    return [by_side[side] for side in sorted(by_side)]
