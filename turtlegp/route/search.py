"""The search for a route: a beam search constructs one, and a population of chains anneals it."""

from dataclasses import dataclass, replace

import numpy as np

from turtlegp.evolution import Checkpoint, Outcome, Record, State, Step, run
from turtlegp.route.anneal.annealer import RelaxedRoute
from turtlegp.route.anneal.schedule import PassParams, hurried_schedule, schedule
from turtlegp.route.legs import Legs
from turtlegp.route.parameters import RouteParams
from turtlegp.route.worker import Route, RouteWorker
from turtlegp.route.worksite import Worksite
from turtlegp.search import Budget, OnProgress, Progress

# An evaluation is one whole route, so its cost grows with the blocks. These count their product.
_DEFAULT_WORK, _GENERATION_WORK = 6_000_000, 150_000
_DEFAULT_EVALUATIONS = 8, 8000
_EVALUATIONS_PER_BLOCK = 1000  # More would not improve a route.
_FEWEST_GENERATIONS = 50
_MOST_CHAINS, _CELLS_FOR_CHAINS = 16, 16_000_000


@dataclass(frozen=True)
class EvolvedRoute:
    """The legs of the best excavation found, and the search's figures."""

    legs: Legs
    evaluations: int
    history: tuple[Progress, ...]
    interrupted: bool


@dataclass(frozen=True)
class RouteSearch:
    """How to search.

    Attributes:
        dice: What to report as the Dice index, which is the same for every route.
        worker: What makes the routes: one turtle's, or a crew's.
    """

    budget: Budget
    params: RouteParams = RouteParams()  # noqa: RUF009 - it is frozen
    checkpoint: Checkpoint | None = None
    on_progress: OnProgress | None = None
    dice: float = 1.0
    worker: type[RouteWorker] = RouteWorker

    def run(self, worksite: Worksite) -> EvolvedRoute:
        """Search for the route that takes the fewest ticks. The first is the plain greedy one."""
        budget, report = self.budget, self.on_progress
        if budget.seconds is None and budget.evaluations is None:
            usual = np.clip(_DEFAULT_WORK // max(len(worksite.blocks), 1), *_DEFAULT_EVALUATIONS)
            budget = replace(budget, evaluations=int(usual))
        workers = [self.worker(worksite) for _ in range(_chains(worksite, budget))]
        result = run(
            _Strategy(workers, self.params),
            budget,
            on_step=report and (lambda record: report(self._progress(record))),
            checkpoint=self.checkpoint,
        )
        history = tuple(map(self._progress, result.history))
        return EvolvedRoute(result.best.legs, result.evaluations, history, result.interrupted)

    def _progress(self, record: Record) -> Progress:
        size, spent = int(record.details["size"]), record.details["spent"]
        return Progress(record.evaluations, self.dice, size, int(-record.fitness), spent)


class _Strategy:
    """Each of the engine's steps is a generation, and every individual an exact route."""

    def __init__(self, workers: list[RouteWorker], params: RouteParams) -> None:
        self.workers, self.params, self.worksite = workers, params, workers[0].worksite
        self.blocks = max(len(self.worksite.blocks), 1)
        self.enough = _EVALUATIONS_PER_BLOCK * self.blocks
        self.route: Route | None = None
        self.chains: list[RelaxedRoute] = []
        self.evaluations = 0
        self.spent = 0.0
        # When annealing began or was resumed: the share of the budget spent, and the evaluations.
        self.annealing_start: tuple[float, int] | None = None
        self.total_passes = 0.0
        self.hurried = True

    @property
    def step_size(self) -> int:
        if self.route is None:
            return 1
        passes = min(self.total_passes / _FEWEST_GENERATIONS, _GENERATION_WORK / self.blocks)
        return len(self.workers) * max(int(passes), 1)

    def step(self, step: Step) -> Outcome:
        self.spent = max(step.spent, self.evaluations / self.enough)
        params, worker, evaluations = self.params, self.workers[0], 1
        may_learn = (
            worker.learns
            and self.spent < params.construction_share
            and self.evaluations < params.most_constructions
        )
        if self.route is None:
            self.route = worker.decode(params.priorities, 1)
        elif not self.chains and (may_learn or self.evaluations == 1):
            route = worker.decode(params.priorities, params.beam_width)
            self.route = min(self.route, route, key=lambda each: each.ticks)
        else:
            self._anneal(step)
            evaluations = step.allowance
        self.evaluations += evaluations
        details = {"size": len(self.route.legs.sequence), "spent": self.spent}
        return Outcome(evaluations, -self.route.ticks, details, self.evaluations >= self.enough)

    def _anneal(self, step: Step) -> None:
        params = self._scheduled()
        if not self.chains:
            first = RelaxedRoute.of(self.best().legs, self.worksite, params.base_penalty)
            self.chains = [first] * len(self.workers)
        chains = self.chains
        shares = [len(part) for part in np.array_split(range(step.allowance), len(chains))]
        seeds = step.rng.integers(1 << 62, size=len(chains)).tolist()
        children = step.map(
            lambda n: self.workers[n].anneal(chains[n], params, shares[n], seeds[n]),
            range(len(chains)),
        )
        self.route = min(self.best(), *(child.route for child in children), key=lambda r: r.ticks)
        if self.params.selection:
            children.sort(key=lambda child: child.penalised_cost)
            children = [children[n // 2] for n in range(len(children))]
        self.chains = [child.relaxed for child in children]

    def _scheduled(self) -> PassParams:
        """The parameters for now, by an estimate of how many passes the budget allows."""
        self.annealing_start = self.annealing_start or (self.spent, self.evaluations)
        spent, evaluations = self.annealing_start
        progress = (self.spent - spent) / (1 - spent) if spent < 1 else 1.0
        if progress > 0:
            self.total_passes = (self.evaluations - evaluations) / len(self.workers) / progress
        if self.hurried and self.total_passes >= self.params.passes_for_holes:
            self.hurried, self.chains = False, []
        if self.hurried:
            return hurried_schedule(self.params, progress)
        return schedule(self.params, progress, self.total_passes)

    def best(self) -> Route:
        assert self.route, "the engine makes a step first"
        return self.route

    def save(self) -> State:
        return {
            "legs": self.best().legs.steps,
            "sequence": self.best().legs.sequence,
            "evaluations": self.evaluations,
        }

    def restore(self, state: State) -> None:
        self.evaluations = int(state["evaluations"])
        legs = Legs.serial([leg.astype(np.int64) for leg in state["legs"]])
        if "sequence" in state:
            legs = legs._replace(sequence=state["sequence"].astype(np.intp))
        self.route = self.workers[0].resume(legs, self.params.priorities, self.params.beam_width)


def _chains(worksite: Worksite, budget: Budget) -> int:
    """One for each core, unless the result has to be the same for any number of cores."""
    if budget.evaluations is not None:
        return 2
    return min(budget.workers, _MOST_CHAINS, max(_CELLS_FOR_CHAINS // len(worksite.start), 2))
