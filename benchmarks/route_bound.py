"""A proven lower bound on the actions that any one turtle needs for a build.

Each block is placed from a pose that has it ahead, above or below, and every further pose takes a
move or a turn. So the turtle makes at least as many steps as the smallest set of poses that covers
all the blocks. Any weights on the blocks give a bound on that set, by Lagrangian relaxation, and
subgradient ascent finds weights whose bound is close to that of the linear program.
"""

import numpy as np
from numpy.typing import NDArray

from turtlegp.route.grid import FIXED, direction_of
from turtlegp.route.packing import HEADINGS, SIDES, make_pose
from turtlegp.route.worksite import Worksite

ROUNDS = 1500


def fewest_actions(worksite: Worksite) -> float:
    """No route on a worksite has fewer moves, turns and places than this."""
    return _smallest_cover(*_pairs(worksite)) + int(worksite.items_of(worksite.blocks).sum())


def _pairs(worksite: Worksite) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Each block and pose from which it can get its state, both numbered from 0."""
    grid, blocks, poses = worksite.grid, [], []
    rules = grid.rules[grid.rule[worksite.blocks]]
    for side in range(SIDES):
        for heading in range(HEADINGS):
            cells = worksite.blocks - grid.strides[direction_of(heading, side)]
            suits = (rules["clicks"][:, side * HEADINGS + heading] > 0) & (rules["items"] > 0)
            suits &= worksite.contents[cells] & FIXED == 0
            blocks.append(worksite.blocks[suits])
            poses.append(make_pose(cells[suits], heading))
    block, pose = (
        np.unique(np.concatenate(each), return_inverse=True)[1] for each in (blocks, poses)
    )
    return block, pose


def _smallest_cover(block: NDArray[np.intp], pose: NDArray[np.intp]) -> float:
    weights, best = np.full(block.max() + 1, 1 / SIDES), 0.0
    for rate in np.geomspace(0.02, 0.00005, ROUNDS):
        excess = np.bincount(pose, weights[block]) - 1
        best = max(best, float(weights.sum() - excess[excess > 0].sum()))
        covered = np.bincount(block, excess[pose] > 0)
        weights = np.maximum(weights + rate * (1 - covered), 0)
    return best
