"""Short ways through open cells: to the nearest work, or to a given cell."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import helper, inlined
from turtlegp.route.excavation import Cargo, can_take
from turtlegp.route.grid import (
    MOVES,
    NO_CELL,
    SOLID,
    Site,
    State,
    Steps,
    coordinates,
    distance,
    moved,
)

NO_WAY, TOO_FAR = -1, -2
UNLIMITED = 1 << 30
FOR_WORK, PAST_WORK = True, False

_START = MOVES + 1
# Searching in all directions takes the cube of the distance, which large builds cannot afford.
_MOST_POSES = 100_000


class Frontier(NamedTuple):
    """A search's memory, indexed by pose, and clean between searches.

    Attributes:
        arrival: 0 if unseen, or one more than the command that led here.
        following: The next pose in the same bucket.
        buckets: The first pose with an estimated length of 0, 1 or 2 more than the shortest.
    """

    arrival: NDArray[np.uint8]
    following: NDArray[np.int32]
    seen: NDArray[np.int32]
    buckets: NDArray[np.int32]

    @classmethod
    def fresh(cls, cells: int) -> Self:
        """Memory for a grid of this many cells."""
        links, seen = np.empty(4 * cells, np.int32), np.empty(4 * cells, np.int32)
        return cls(np.zeros(4 * cells, np.uint8), links, seen, np.empty(3, np.int32))


@inlined
def _has_work(site: Site, state: State, cargo: Cargo, pose: int) -> bool:
    for side in range(3):  # noqa: SIM110 - numba has no generator expressions
        if can_take(site, state, cargo, pose, side):
            return True
    return False


@inlined
def _trace_back(site: Site, frontier: Frontier, end: int, way: Steps) -> int:
    length, pose = 0, end
    while frontier.arrival[pose] != _START:
        way[length] = pose << 3
        pose = moved(site, pose, (frontier.arrival[pose] - 1) ^ 1)
        length += 1
    for index in range(length // 2):
        way[index], way[length - 1 - index] = way[length - 1 - index], way[index]
    return length


@helper
def seek(
    site: Site,
    state: State,
    cargo: Cargo,
    frontier: Frontier,
    start: int,
    goal: int,
    stop_for_work: bool,
    limit: int,
    way: Steps,
) -> int:
    """Write the steps from a pose to the `goal` cell, or to work; return their number or `NO_WAY`.

    This is A*, or with `NO_CELL` as the goal a breadth-first search of at most `limit` steps,
    which may give up with `TOO_FAR`. For A*, `limit` bounds what is lost against a straight way.
    """
    arrival, following, seen, buckets = frontier
    aim = coordinates(site, max(goal, 0))
    arrival[start], following[start], seen[0] = _START, NO_CELL, start
    buckets[0], buckets[1], buckets[2] = start, NO_CELL, NO_CELL
    count, waiting, level, length = 1, 1, 0, NO_WAY
    while waiting and level <= limit:
        pose = buckets[level % 3]
        if pose == NO_CELL:
            level += 1
            continue
        buckets[level % 3] = following[pose]
        waiting -= 1
        if pose >> 2 == goal or (stop_for_work and _has_work(site, state, cargo, pose)):
            length = _trace_back(site, frontier, pose, way)
            break
        if goal == NO_CELL and count > _MOST_POSES:
            length = TOO_FAR
            break
        remaining = 0 if goal == NO_CELL else distance(site, pose >> 2, aim)
        for command in range(MOVES):
            to = moved(site, pose, command)
            if arrival[to] or state[to >> 2] & SOLID:
                continue
            loss = 1 if goal == NO_CELL else 1 + distance(site, to >> 2, aim) - remaining
            bucket = (level + loss) % 3
            arrival[to], following[to], buckets[bucket] = command + 1, buckets[bucket], to
            seen[count] = to
            count += 1
            waiting += 1
    for index in range(count):
        arrival[seen[index]] = 0
    return length
