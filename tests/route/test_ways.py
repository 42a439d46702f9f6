from collections import deque
from itertools import pairwise, product

import numba
import numpy as np

from support.routes import noise, worksite_of
from turtlegp.route.draft import Annealer
from turtlegp.route.grid import MOVES, moved
from turtlegp.route.travel import Frontier
from turtlegp.route.ways import connect, steps_between


@numba.njit
def compiled_connect(site, notes, rng, way, start, goal):
    return connect(site, notes, rng, way, start, goal)


def test_ways_between_poses_are_flyable_and_as_short_as_any():
    worksite = worksite_of(noise(0, (3, 3, 3), fill=1))
    site, notes = worksite.site, Annealer(worksite, Frontier.fresh(1)).notes
    strides = np.array(site.strides)[[0, 4, 1]]
    cells = [site.home + int(strides @ at) for at in product(range(4), range(3), range(4))]
    poses = {cell * 4 + heading for cell in cells for heading in range(4)}
    neighbours = {pose: {moved(site, pose, command) for command in range(MOVES)} for pose in poses}
    rng, way = np.array([1], np.uint64), np.zeros(32, np.int64)
    for start in sorted(poses)[::7]:
        fewest, queue = {start: 0}, deque([start])
        while queue:
            pose = queue.popleft()
            for to in neighbours[pose] & poses - fewest.keys():
                fewest[to] = fewest[pose] + 1
                queue.append(to)
        for goal in poses:
            length = compiled_connect(site, notes, rng, way, start, goal)
            flown = [start, *(way[:length] >> 3).tolist()]
            assert flown[-1] == goal
            assert len(flown) - 1 == fewest[goal] == steps_between(notes, start, goal)
            assert all(to in neighbours[pose] for pose, to in pairwise(flown))
