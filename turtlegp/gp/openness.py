"""Whether a piece leaves the rest of the target within reach."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.chance import scramble
from turtlegp.compiled import inlined
from turtlegp.gp.interpreter import Ending, Workspace
from turtlegp.gp.scene import UNREACHED, Numbers, Scene, flood

_MEMORY = 1024


class Surveyor(NamedTuple):
    """Room for a flood, and the signatures of runs that were found to close something in."""

    queue: Numbers
    distances: Numbers
    closed: NDArray[np.int64]

    @classmethod
    def on(cls, scene: Scene) -> Self:
        """One that has seen nothing yet."""
        queue, distances = np.empty((2, len(scene.grid)), np.int32)
        return cls(queue, distances, np.zeros(_MEMORY, np.int64))


@inlined
def signature(space: Workspace, end: Ending) -> int:
    """A hash of where a run ended and which cells it filled, in whatever order."""
    total = scramble(-end.position)
    for index in range(end.filled):
        total += scramble(space.filled[index])
    return total


@inlined
def is_known_closed(surveyor: Surveyor, key: int) -> bool:
    """Whether `stays_open` has lately rejected a run with this signature."""
    return bool(surveyor.closed[key % _MEMORY] == key)


@inlined
def stays_open(
    surveyor: Surveyor, key: int, scene: Scene, space: Workspace, position: int, missing: int
) -> bool:
    """Whether home, the turtle and all the cells still missing are connected."""
    surveyor.queue[0] = scene.home
    # A literal 1 would be a type of its own, for which `flood` is compiled again.
    sources = int(np.int64(1))
    reached = flood(space.grid, scene.offsets, surveyor.queue, sources, surveyor.distances)
    if reached == missing and surveyor.distances[position] != UNREACHED:
        return True
    surveyor.closed[key % _MEMORY] = key
    return False
