"""What a genome is worth, while the program grows and while it shrinks."""

import math
from typing import NamedTuple

from turtlegp.compiled import inlined
from turtlegp.gp.interpreter import Ending, Workspace
from turtlegp.gp.scene import AIR, Numbers, Scene, unsigned

ANY = -1

_NOTHING_PLACED = -20.0  # Below the score of any piece that places a block.
_UNCLEAN_SHARE = 0.5  # Often one edit from clean, so worth keeping.
_FINISHING_BONUS = 1.3
_FREE_STEPS_PER_BLOCK = 3
_NODES_PER_WASTED_STEP = 0.015
_NODES_PER_SLIP = 2.0


class Goal(NamedTuple):
    """What a piece has to do on its scene, and how it is scored.

    Attributes:
        missing: How many cells the scene lacks.
        distances: From each cell to the nearest one where the turtle should end.
        idle_steps: A run is cut off after this many steps without a block.
        heading: The way it must face in the end, or `ANY`.
        held: The material it must place last, or `ANY`.
        shrinking: Score by `brevity`, instead of `growth`.
        forfeit: The nodes that `brevity` charges for placing nothing. Were it less than the
            founder has, the empty program would win.
        overhead: Nodes added to each piece's own; the more, the larger the best piece.
        tidiness: The blocks that it is worth to take one face off the missing cells' surface.
        keep_open: The piece may wall in neither the turtle nor a missing cell.
    """

    missing: int
    distances: Numbers
    idle_steps: int
    heading: int = ANY
    held: int = ANY
    shrinking: bool = False
    forfeit: float = 0.0
    overhead: float = 0.0
    tidiness: float = 0.0
    keep_open: bool = False


@inlined
def _faces_closed(scene: Scene, space: Workspace, filled: int) -> int:
    """How much less surface the missing cells have than before."""
    faces = 6 * filled
    for side in range(6):
        offset = scene.offsets[side]
        for index in range(filled):
            beside = unsigned(space.filled[index] + offset)
            faces -= int(space.grid[beside] > AIR) + int(scene.grid[beside] > AIR)
    return faces


@inlined
def growth(goal: Goal, scene: Scene, space: Workspace, end: Ending, nodes: int) -> float:
    """The logarithm of a piece's blocks per node; until it has any, how near it comes."""
    if not end.filled:
        distance = max(int(goal.distances[end.position]), 1)  # Beside a cell is near enough.
        distance += 2 * (not end.clean)
        return _NOTHING_PLACED - 0.3 * distance - 0.03 * nodes
    worth = end.filled + goal.tidiness * _faces_closed(scene, space, end.filled)
    worth = max(worth, 0.1 * end.filled)
    if not end.clean:
        worth *= _UNCLEAN_SHARE
    if end.filled == goal.missing:
        worth *= _FINISHING_BONUS
    wasted = max(end.steps - _FREE_STEPS_PER_BLOCK * end.filled, 0)
    return math.log(worth / (goal.overhead + nodes + _NODES_PER_WASTED_STEP * wasted))


@inlined
def _slips(goal: Goal, end: Ending) -> int:
    """What is wrong with the way a run ends. A gross miss is capped, so as to be survivable."""
    astray = min(int(goal.distances[end.position]), 4)
    turned = goal.heading != ANY and goal.heading != end.heading
    switched = goal.held != ANY and goal.held != end.held
    return astray + turned + switched + (not end.clean)


@inlined
def is_met(goal: Goal, end: Ending) -> bool:
    """Whether a run fills every missing cell, and ends as it should."""
    return end.filled == goal.missing and not _slips(goal, end)


@inlined
def brevity(goal: Goal, end: Ending, nodes: int) -> float:
    """Minus the nodes, and what the faults are reckoned at. Steps only break ties."""
    lacking = goal.forfeit * math.sqrt((goal.missing - end.filled) / max(goal.missing, 1))
    slowness = end.steps / (end.steps + 8 * goal.missing + 50)
    return -nodes - lacking - _NODES_PER_SLIP * _slips(goal, end) - slowness / 2
