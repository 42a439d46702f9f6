"""How the route search makes and judges the routes of a crew."""

import numpy as np

from turtlegp.crew.decoder import CrewDecoding
from turtlegp.crew.territories import territories
from turtlegp.route.anneal.annealer import Annealing, RelaxedRoute
from turtlegp.route.anneal.schedule import hurried_schedule
from turtlegp.route.construct.priorities import Priorities
from turtlegp.route.grid import PENDING, CellStates
from turtlegp.route.legs import Legs
from turtlegp.route.parameters import RouteParams
from turtlegp.route.worker import Route, RouteWorker
from turtlegp.route.worksite import Worksite
from turtlegp.world.commands import ACTION_TICKS

# How far the estimates of work follow the times that one decoding measured.
_LEARNING_RATE = 0.7


class CrewWorker(RouteWorker):
    """A route's cost is the time until the last turtle is home.

    Attributes:
        work: By block, an estimate of how long it takes, which each decoding improves.
    """

    learns = True

    def __init__(self, worksite: Worksite) -> None:
        super().__init__(worksite)
        self.work = np.ones(len(worksite.blocks))

    def decode(self, priorities: Priorities, width: int) -> Route:
        worksite = self.worksite
        parts = territories(worksite, worksite.blocks, self.work)
        decoding = CrewDecoding(self.decoder, worksite.start, priorities, width)
        legs = decoding.run(parts, [0] * len(parts))
        times = np.array(decoding.own_times) + ACTION_TICKS
        for part, ratio in zip(parts, times / times.mean(), strict=True):
            self.work[np.searchsorted(worksite.blocks, part)] *= ratio**_LEARNING_RATE
        return self.route_of(legs.without_idle())

    def complete(self, legs: Legs, remainder: CellStates) -> Legs:
        blocks, clocks = np.flatnonzero(remainder & PENDING), self._timed(legs).finishes
        parts = [blocks[:0]] * len(clocks)
        parts[int(np.argmin(clocks))] = blocks
        decoding = CrewDecoding(self.decoder, remainder, Priorities(), 1)
        return legs.followed_by(decoding.run(parts, clocks)).without_idle()

    def steps_of(self, annealing: Annealing) -> float:
        return len(annealing.finishes) * max(annealing.finishes) / ACTION_TICKS

    def route_of(self, legs: Legs) -> Route:
        timed = self._timed(legs)
        return Route(timed.route.legs.without_idle(), max(timed.finishes))

    def _timed(self, legs: Legs) -> Annealing:
        route = RelaxedRoute.of(legs, self.worksite, 0.0)
        return self.annealer.anneal(route, hurried_schedule(RouteParams(), 0), passes=0, seed=0)
