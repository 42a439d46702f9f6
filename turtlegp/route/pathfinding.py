"""Short paths through open cells: to the nearest work, or to a given cell."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import helper, inlined
from turtlegp.route.excavation import Cargo, can_take
from turtlegp.route.grid import (
    BLOCKED,
    MOVES,
    CellStates,
    RouteGrid,
    coordinates,
    distance,
    inverse,
    moved,
)
from turtlegp.route.packing import HEADINGS, NO_CELL, SIDES, Steps, cell_of, make_step

NO_PATH, TOO_FAR = -1, -2
UNLIMITED = 1 << 30

_START = MOVES + 1
# Searching in all directions takes the cube of the distance, which large builds cannot afford.
_MOST_POSES = 100_000


class PathQuery(NamedTuple):
    """What to search for.

    Attributes:
        start: A pose.
        goal: A cell, for A*, or `NO_CELL` for a breadth-first search.
        stop_for_work: Whether a pose that can take a block ends the search too.
        limit: The most steps, or for A*, the most that are lost against a straight path.
    """

    start: int
    goal: int
    stop_for_work: bool
    limit: int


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
        poses = HEADINGS * cells
        links, seen = np.empty(poses, np.int32), np.empty(poses, np.int32)
        return cls(np.zeros(poses, np.uint8), links, seen, np.empty(3, np.int32))


@inlined
def _has_work(grid: RouteGrid, state: CellStates, cargo: Cargo, pose: int) -> bool:
    for side in range(SIDES):  # noqa: SIM110 - numba has no generator expressions
        if can_take(grid, state, cargo, pose, side):
            return True
    return False


@inlined
def _trace_back(grid: RouteGrid, frontier: Frontier, end: int, path: Steps) -> int:
    length, pose = 0, end
    while frontier.arrival[pose] != _START:
        if length == len(path):
            return NO_PATH
        path[length] = make_step(pose)
        pose = moved(grid, pose, inverse(frontier.arrival[pose] - 1))
        length += 1
    for index in range(length // 2):
        path[index], path[length - 1 - index] = path[length - 1 - index], path[index]
    return length


@helper
def find_path(
    grid: RouteGrid,
    state: CellStates,
    cargo: Cargo,
    frontier: Frontier,
    query: PathQuery,
    path: Steps,
) -> int:
    """Write the steps after the query's start, and return their number or `NO_PATH`.

    A breadth-first search may also give up with `TOO_FAR`.
    """
    start, goal, stop_for_work, limit = query
    arrival, following, seen, buckets = frontier
    aim = coordinates(grid, max(goal, 0))
    arrival[start], following[start], seen[0] = _START, NO_CELL, start
    buckets[0], buckets[1], buckets[2] = start, NO_CELL, NO_CELL
    count, waiting, level, length = 1, 1, 0, NO_PATH
    while waiting and level <= limit:
        pose = buckets[level % 3]
        if pose == NO_CELL:
            level += 1
            continue
        buckets[level % 3] = following[pose]
        waiting -= 1
        if cell_of(pose) == goal or (stop_for_work and _has_work(grid, state, cargo, pose)):
            length = _trace_back(grid, frontier, pose, path)
            break
        if goal == NO_CELL and count > _MOST_POSES:
            length = TOO_FAR
            break
        remaining = 0 if goal == NO_CELL else distance(grid, cell_of(pose), aim)
        for command in range(MOVES):
            to = moved(grid, pose, command)
            if arrival[to] or state[cell_of(to)] & BLOCKED:
                continue
            loss = 1 if goal == NO_CELL else 1 + distance(grid, cell_of(to), aim) - remaining
            bucket = (level + loss) % 3
            arrival[to], following[to], buckets[bucket] = command + 1, buckets[bucket], to
            seen[count] = to
            count += 1
            waiting += 1
    for index in range(count):
        arrival[seen[index]] = 0
    return length
