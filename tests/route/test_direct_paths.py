from collections import deque
from itertools import pairwise, product

import numba
import numpy as np

from support.routes import noise, worksite_of
from turtlegp.route.anneal.cell_table import empty_table
from turtlegp.route.anneal.direct_paths import connect, steps_between
from turtlegp.route.grid import MOVES, moved
from turtlegp.route.packing import make_pose, pose_of


@numba.njit
def compiled_connect(grid, table, rng, start, goal, path):
    return connect(grid, table, rng, start, goal, path)


def test_paths_between_poses_are_flyable_and_as_short_as_any():
    worksite = worksite_of(noise(0, (3, 3, 3), fill=1))
    grid, table = worksite.grid, empty_table(worksite.shape)
    strides = np.array(grid.strides)[[0, 4, 1]]
    cells = [grid.home + int(strides @ at) for at in product(range(4), range(3), range(4))]
    poses = {make_pose(cell, heading) for cell in cells for heading in range(4)}
    neighbours = {pose: {moved(grid, pose, command) for command in range(MOVES)} for pose in poses}
    rng, path = np.array([1], np.uint64), np.zeros(32, np.int64)
    for start in sorted(poses)[::7]:
        fewest, queue = {start: 0}, deque([start])
        while queue:
            pose = queue.popleft()
            for to in neighbours[pose] & poses - fewest.keys():
                fewest[to] = fewest[pose] + 1
                queue.append(to)
        for goal in poses:
            length = compiled_connect(grid, table, rng, start, goal, path)
            flown = [start, *pose_of(path[:length]).tolist()]
            assert flown[-1] == goal
            assert len(flown) - 1 == fewest[goal] == steps_between(table, start, goal)
            assert all(to in neighbours[pose] for pose, to in pairwise(flown))
