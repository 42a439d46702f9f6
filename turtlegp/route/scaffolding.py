"""Temporary supports.

To place a block against one, the turtle steps into the block's cell, puts the support beyond it,
steps back and places the block. Then it goes round to dig the support, and comes back.
"""

from collections import deque

import numpy as np

from turtlegp.route.grid import (
    BLOCKED,
    MOVES,
    SOLID,
    CellStates,
    RouteGrid,
    direction_of,
    moved,
    reached,
)
from turtlegp.route.packing import SIDES, Steps, cell_of, make_step, taking


def scaffold_cell(grid: RouteGrid, pose: int, side: int) -> int:
    """Where the support stands for the block on a side of a pose."""
    return reached(grid, pose, side) + grid.strides[direction_of(pose, side)]


def path_to_scaffold(grid: RouteGrid, state: CellStates, pose: int, side: int) -> Steps | None:
    """The steps from a pose to dig the support of the block on a side, which `state` holds.

    The first is the pose itself, and the last takes the support. None means that no support is
    placed: a cell that it needs is closed, or it could not be dug again.
    """
    support = scaffold_cell(grid, pose, side)
    is_guarded = state[reached(grid, pose, side)] & BLOCKED > SOLID
    if is_guarded or state[support] & BLOCKED:
        return None
    came_from, queue = {pose: pose}, deque([pose])
    while queue:
        end = queue.popleft()
        for digging in range(SIDES):
            if reached(grid, end, digging) == support:
                path = [taking(make_step(end), digging)]
                while end != pose:
                    end = came_from[end]
                    path.append(make_step(end))
                return np.array(path[::-1], np.int64)
        for command in range(MOVES):
            to = moved(grid, end, command)
            if to not in came_from and cell_of(to) != support and not state[cell_of(to)] & BLOCKED:
                came_from[to] = end
                queue.append(to)
    return None
