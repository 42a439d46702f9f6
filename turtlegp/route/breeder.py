"""The two ways of making a child: decoding priorities, and annealing a draft."""

from dataclasses import dataclass

import numpy as np

from turtlegp.route.cost import estimated_ticks
from turtlegp.route.decoder import Decoder
from turtlegp.route.draft import Annealer, Climate, Draft
from turtlegp.route.grid import PENDING, Steps
from turtlegp.route.priorities import Priorities
from turtlegp.route.worksite import Worksite


@dataclass(frozen=True)
class Route:
    """An exact excavation, as legs from home to the chest."""

    legs: list[Steps]
    ticks: int


@dataclass(frozen=True)
class Child:
    """A draft, its steps plus the price of its holes, and the exact route that completes it."""

    draft: Draft
    promise: float
    route: Route


class Breeder:
    """Makes one child at a time. Its memory is its own, so each thread needs one."""

    def __init__(self, worksite: Worksite) -> None:
        self.worksite = worksite
        self.decoder = Decoder(worksite)
        self.annealer = Annealer(worksite, self.decoder.frontier)

    def decode(self, priorities: Priorities, width: int) -> Route:
        """The route that some priorities give, by a beam of this width."""
        return self.route_of(self.decoder.decode(priorities, width))

    def anneal(self, parent: Draft, climate: Climate, sweeps: int, seed: int) -> Child:
        """Sweep a draft some times."""
        draft, state = self.annealer.anneal(parent, climate, sweeps, seed)
        holes = state[self.worksite.jobs] & PENDING > 0
        promise = sum(map(len, draft.legs)) + float(draft.prices[holes].sum(dtype=np.float64))
        # The first leg stays in any case, as it alone ends facing ahead.
        legs = [draft.legs[0], *(leg for leg in draft.legs[1:] if (leg & 7).any())]
        if holes.any():
            legs = self.decoder.complete(legs, state, Priorities(), 1)
        return Child(draft, promise, self.route_of(legs))

    def route_of(self, legs: list[Steps]) -> Route:
        """Some legs with their cost."""
        return Route(legs, estimated_ticks(self.worksite.site, legs))
