"""The two ways of making a route: decoding priorities, and annealing another route."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from turtlegp.route.anneal.annealer import Annealer, RelaxedRoute
from turtlegp.route.anneal.schedule import PassParams
from turtlegp.route.construct.decoder import Decoder
from turtlegp.route.construct.priorities import Priorities
from turtlegp.route.grid import PENDING, taken_by
from turtlegp.route.packing import Steps, sides_of
from turtlegp.route.worksite import Worksite
from turtlegp.world.commands import ACTION_TICKS


@dataclass(frozen=True)
class Route:
    """An exact excavation, as legs from home to the chest."""

    legs: list[Steps]
    ticks: int


@dataclass(frozen=True)
class Annealed:
    """A relaxed route, its steps plus its holes' penalties, and the route that completes it."""

    relaxed: RelaxedRoute
    penalised_cost: float
    route: Route


class RouteWorker:
    """Makes one route at a time. Its memory is its own, so each thread needs one."""

    def __init__(self, worksite: Worksite) -> None:
        self.worksite = worksite
        self.decoder = Decoder(worksite)
        self.annealer = Annealer(worksite, self.decoder.frontier)

    def decode(self, priorities: Priorities, width: int) -> Route:
        """The route that some priorities give, by a beam of this width."""
        return self.route_of(self.decoder.decode(priorities, width))

    def anneal(self, parent: RelaxedRoute, params: PassParams, passes: int, seed: int) -> Annealed:
        """Pass over a route some times."""
        relaxed, state = self.annealer.anneal(parent, params, passes, seed)
        holes = state[self.worksite.blocks] & PENDING > 0
        cost = sum(map(len, relaxed.legs)) + float(relaxed.penalties[holes].sum(dtype=np.float64))
        # The first leg stays in any case, as it alone ends facing ahead.
        legs = [relaxed.legs[0], *(leg for leg in relaxed.legs[1:] if sides_of(leg).any())]
        if holes.any():
            legs = self.decoder.complete(legs, state, Priorities(), 1)
        return Annealed(relaxed, cost, self.route_of(legs))

    def route_of(self, legs: list[Steps]) -> Route:
        """Some legs with their cost."""
        return Route(legs, estimated_ticks(self.worksite, legs))


def estimated_ticks(worksite: Worksite, legs: Sequence[Steps]) -> int:
    """Moves, turns, places with a look at each, changes of item, and stacks loaded.

    This is near enough to rank routes by. A plan has the exact figure.
    """
    ticks = 0
    for leg in legs:
        taken, _ = taken_by(worksite.grid, leg)
        actions = len(leg) - 1 + int(worksite.items_of(taken).sum()) + worksite.slots_for(taken)
        selects = int(np.count_nonzero(np.diff(worksite.grid.item[taken])))
        ticks += ACTION_TICKS * actions + len(taken) + selects
    return ticks
