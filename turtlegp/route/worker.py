"""The two ways of making a route: decoding priorities, and annealing another route."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from turtlegp.route.anneal.annealer import Annealer, Annealing, RelaxedRoute
from turtlegp.route.anneal.schedule import PassParams
from turtlegp.route.construct.decoder import Decoder
from turtlegp.route.construct.priorities import Priorities
from turtlegp.route.feasibility import replayed
from turtlegp.route.grid import PENDING, CellStates, taken_by
from turtlegp.route.legs import Legs
from turtlegp.route.packing import Steps
from turtlegp.route.worksite import Worksite
from turtlegp.world.commands import ACTION_TICKS


@dataclass(frozen=True)
class Route:
    """An exact excavation, and about how long it takes."""

    legs: Legs
    ticks: int


@dataclass(frozen=True)
class Offspring:
    """A relaxed route, its steps plus its holes' penalties, and the route that completes it."""

    relaxed: RelaxedRoute
    penalised_cost: float
    route: Route


class RouteWorker:
    """Makes one turtle's routes, one at a time. Its memory is its own, so each thread needs one.

    Attributes:
        learns: Whether each decoding improves on the last, so that it pays to decode again.
    """

    learns = False

    def __init__(self, worksite: Worksite) -> None:
        self.worksite = worksite
        self.decoder = Decoder(worksite)
        self.annealer = Annealer(worksite, self.decoder.frontier)

    def decode(self, priorities: Priorities, width: int) -> Route:
        """The route that some priorities give, by a beam of this width."""
        return self.route_of(Legs.serial(self.decoder.decode(priorities, width)))

    def anneal(self, parent: RelaxedRoute, params: PassParams, passes: int, seed: int) -> Offspring:
        """Pass over a route some times."""
        annealing = self.annealer.anneal(parent, params, passes, seed)
        relaxed, holes = annealing.route, annealing.state[self.worksite.blocks] & PENDING > 0
        cost = self.steps_of(annealing) + float(relaxed.penalties[holes].sum(dtype=np.float64))
        legs = relaxed.legs.without_idle()
        if holes.any():
            legs = self.complete(legs, annealing.state)
        return Offspring(relaxed, cost, self.route_of(legs))

    def resume(self, legs: Legs, priorities: Priorities, width: int) -> Route:
        """A saved route, or a new one if block rules have become stricter since it was saved."""
        state = replayed(self.worksite, legs)
        if state is None:
            return self.decode(priorities, width)
        return self.route_of(self.complete(legs, state) if (state & PENDING).any() else legs)

    def complete(self, legs: Legs, remainder: CellStates) -> Legs:
        """Some legs, and as many more as it takes to clear what they leave."""
        return Legs.serial(self.decoder.complete(legs.steps, remainder, Priorities(), 1))

    def steps_of(self, annealing: Annealing) -> float:
        """The cost of an annealed route without its penalties."""
        return len(annealing.route.legs.sequence)

    def route_of(self, legs: Legs) -> Route:
        """Some legs with their cost."""
        return Route(legs, estimated_ticks(self.worksite, legs.steps))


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
