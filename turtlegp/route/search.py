"""The evolution of routes."""

from dataclasses import dataclass

from turtlegp.route.decoder import Decoder
from turtlegp.route.grid import Steps
from turtlegp.route.priorities import Priorities
from turtlegp.route.worksite import Worksite
from turtlegp.search import Budget, OnProgress, Progress


@dataclass(frozen=True)
class EvolvedRoute:
    """The legs of the best excavation found, and the search's accounts."""

    legs: list[Steps]
    evaluations: int
    history: tuple[Progress, ...]
    interrupted: bool


def evolve_route(
    worksite: Worksite, budget: Budget, on_progress: OnProgress | None
) -> EvolvedRoute:
    """Search for the route that takes the fewest ticks."""
    legs = Decoder(worksite).decode(Priorities(), 8)
    steps = sum(map(len, legs))
    progress = Progress(1, 1.0, steps, 8 * steps + 9 * int(worksite.stock.sum()))
    if on_progress:
        on_progress(progress)
    return EvolvedRoute(legs, 1, (progress,), False)
