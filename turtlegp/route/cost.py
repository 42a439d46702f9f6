"""The game time of a route, near enough to rank routes by. `plan.timing` has the exact figure."""

from collections.abc import Sequence

import numpy as np

from turtlegp.route.grid import Site, Steps
from turtlegp.world.commands import ACTION_TICKS
from turtlegp.world.geometry import DOWN, UP


def estimated_ticks(site: Site, legs: Sequence[Steps]) -> int:
    """Moves, turns, places with a look at each, changes of item, and stacks loaded."""
    ticks, strides = 0, np.array(site.strides)
    for leg in legs:
        beside = np.broadcast_arrays(strides[leg >> 3 & 3], strides[UP], strides[DOWN])
        cells = (leg[:, None] >> 5) + np.stack(beside, axis=1)
        taken = cells[leg[:, None] >> np.arange(3) & 1 > 0]
        items, counts = site.item[taken], site.rules["count"][site.rule[taken]]
        stacks = np.ceil(np.bincount(items, counts, len(site.stack_sizes)) / site.stack_sizes).sum()
        actions = len(leg) - 1 + counts.sum(dtype=np.int64) + stacks
        ticks += ACTION_TICKS * int(actions) + len(taken) + int(np.count_nonzero(np.diff(items)))
    return ticks
