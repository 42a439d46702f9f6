"""What a genome is worth, while the program grows and while it shrinks."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined, kernel
from turtlegp.gp.interpreter import Ending, Workspace
from turtlegp.gp.scene import AIR, UNREACHED, Numbers, Scene, flood

ANY_HEADING = -1
K = np.array([0.3,0.5,1.3,0.01,1.0,1.0,0.2,0.5,0.001,200])

class Goal(NamedTuple):
    shrinking: bool
    missing: int
    distances: Numbers
    heading: int
    step_limit: int
    overhead: float
    tidiness: float
    keep_open: bool
    k: NDArray[np.float64]


@inlined
def _faces_closed(scene: Scene, space: Workspace, filled: int) -> int:
    """How much less surface the missing cells have than before."""
    faces = 0
    for index in range(filled):
        cell = space.filled[index]
        faces += 6
        for side in range(6):
            beside = cell + scene.offsets[side]
            faces -= int(space.grid[beside] > AIR) + int(scene.grid[beside] > AIR)
    return faces


@kernel
def growth(goal: Goal, scene: Scene, space: Workspace, end: Ending, nodes: int) -> float:
    """The logarithm of a piece's blocks per node; until it has any, how near it comes."""
    if not end.filled:
        return -20.0 - goal.k[0] * (goal.distances[end.position] + 0.1 * nodes + 2 * (not end.clean))
    worth = end.filled + goal.tidiness * _faces_closed(scene, space, end.filled)
    if not end.clean:
        worth *= goal.k[1]
    if end.filled == goal.missing:
        worth *= goal.k[2]
    return math.log(max(worth, 0.1 * end.filled) / (nodes + goal.overhead + goal.k[3] * end.steps))


@inlined
def errors(goal: Goal, end: Ending) -> float:
    turned = goal.heading != ANY_HEADING and goal.heading != end.heading
    astray = min(goal.distances[end.position], 4) + turned + (not end.clean)
    lacking = goal.missing - end.filled
    return astray + math.sqrt(lacking) * goal.k[4]


@inlined
def brevity(goal: Goal, end: Ending, nodes: int) -> float:
    return -nodes - goal.k[5] * errors(goal, end) - 0.5 * end.steps / (end.steps + 8 * goal.missing + 50)


@kernel
def stays_open(goal: Goal, scene: Scene, space: Workspace, end: Ending, queue: Numbers, distances: Numbers) -> bool:
    """Whether home, the turtle and every missing cell are still connected."""
    queue[0] = scene.home
    reached = flood(space.grid, scene.offsets, queue, np.int64(1), distances)
    return reached == goal.missing - end.filled and distances[end.position] != UNREACHED
