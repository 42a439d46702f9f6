"""The evolution of routes: first of the decoder's priorities, then of the steps themselves."""

import hashlib
from dataclasses import dataclass, replace

import numpy as np

from turtlegp.evolution import Checkpoint, Outcome, Record, Rng, State, Step, run
from turtlegp.route.breeder import Breeder, Route
from turtlegp.route.cooling import SWEEPS_FOR_HOLES, cautious_climate, climate
from turtlegp.route.draft import Draft
from turtlegp.route.grid import Steps
from turtlegp.route.priorities import Priorities
from turtlegp.route.worksite import Worksite
from turtlegp.search import Budget, OnProgress, Progress

BEAM_WIDTH = 16
_MUTATED_SHARE, _MUTATION_SIZE = 0.3, 0.15
# The priorities get this share of the budget, or this many evaluations if that is less.
_DECODING_SHARE, _MOST_DECODINGS = 0.05, 200

# An evaluation is one whole route, so its cost grows with the blocks. These count their product.
_DEFAULT_WORK, _STEP_WORK = 6_000_000, 150_000
_DEFAULT_EVALUATIONS = 8, 8000
_EVALUATIONS_PER_BLOCK = 1000  # More would not improve a route.
_FEWEST_STEPS = 50
_MOST_BREEDERS, _CELLS_FOR_BREEDERS = 16, 16_000_000


@dataclass(frozen=True)
class EvolvedRoute:
    """The legs of the best excavation found, and the search's accounts."""

    legs: list[Steps]
    evaluations: int
    history: tuple[Progress, ...]
    interrupted: bool


class _Evolution:
    """The engine's strategy. Each step is a generation, and every individual an exact route."""

    def __init__(self, worksite: Worksite, population: int) -> None:
        self.worksite = worksite
        self.breeders = [Breeder(worksite) for _ in range(population)]
        self.blocks = max(len(worksite.jobs), 1)
        self.enough = _EVALUATIONS_PER_BLOCK * self.blocks
        self.route: Route | None = None
        self.priorities = Priorities()
        self.drafts: list[Draft] = []
        self.evaluations = 0
        self.spent = 0.0
        # When annealing began or was resumed: the share of the budget spent, and the evaluations.
        self.lit: tuple[float, int] | None = None
        self.total_sweeps = 0.0
        self.hurried = True

    @property
    def step_size(self) -> int:
        if self.route is None:
            return 1
        sweeps = min(self.total_sweeps / _FEWEST_STEPS, _STEP_WORK / self.blocks)
        return len(self.breeders) * max(int(sweeps), 1)

    def step(self, step: Step) -> Outcome:
        self.spent = max(step.spent, self.evaluations / self.enough)
        decoding = self.spent < _DECODING_SHARE and self.evaluations < _MOST_DECODINGS
        if self.route is None:
            self.route = self.breeders[0].decode(self.priorities, 1)
        elif not self.drafts and (decoding or self.evaluations == 1):
            self._decode(step)
        else:
            self._anneal(step)
        self.evaluations += step.allowance
        details = {"size": sum(map(len, self.route.legs)), "spent": self.spent}
        return Outcome(step.allowance, -self.route.ticks, details, self.evaluations >= self.enough)

    def _decode(self, step: Step) -> None:
        genomes = [mutated(self.priorities, step.rng) for _ in range(step.allowance)]
        if self.evaluations == 1:
            genomes[0] = self.priorities
        jobs = list(zip(self.breeders, genomes, strict=False))
        routes = step.map(lambda job: job[0].decode(job[1], BEAM_WIDTH), jobs)
        for genome, route in zip(genomes, routes, strict=True):
            if route.ticks <= self.best().ticks:
                self.priorities, self.route = genome, route

    def _anneal(self, step: Step) -> None:
        spent, evaluations = self.lit = self.lit or (self.spent, self.evaluations)
        progress = (self.spent - spent) / (1 - spent) if spent < 1 else 1.0
        if progress > 0:
            self.total_sweeps = (self.evaluations - evaluations) / len(self.breeders) / progress
        if self.hurried and self.total_sweeps >= SWEEPS_FOR_HOLES:
            self.hurried, self.drafts = False, []
        weather = (
            cautious_climate(progress) if self.hurried else climate(progress, self.total_sweeps)
        )
        if not self.drafts:
            first = Draft.of(self.best().legs, self.worksite, weather.fair_price)
            self.drafts = [first] * len(self.breeders)
        drafts = self.drafts
        shares = [len(part) for part in np.array_split(range(step.allowance), len(drafts))]
        seeds = step.rng.integers(1 << 62, size=len(drafts)).tolist()
        children = step.map(
            lambda n: self.breeders[n].anneal(drafts[n], weather, shares[n], seeds[n]),
            range(len(drafts)),
        )
        self.route = min(self.best(), *(child.route for child in children), key=lambda r: r.ticks)
        # The better half are the parents of all.
        children.sort(key=lambda child: child.promise)
        self.drafts = [children[n // 2].draft for n in range(len(children))]

    def best(self) -> Route:
        assert self.route, "the engine makes a step first"
        return self.route

    def save(self) -> State:
        return {
            "legs": self.best().legs,
            "priorities": self.priorities,
            "evaluations": self.evaluations,
        }

    def restore(self, state: State) -> None:
        self.route = self.breeders[0].route_of([leg.astype(np.int64) for leg in state["legs"]])
        self.priorities = Priorities(*map(float, state["priorities"]))
        self.evaluations = int(state["evaluations"])


def evolve_route(
    worksite: Worksite,
    budget: Budget,
    checkpoint: Checkpoint | None = None,
    on_progress: OnProgress | None = None,
) -> EvolvedRoute:
    """Search for the route that takes the fewest ticks. The first is the plain greedy one."""
    if budget.seconds is None and budget.evaluations is None:
        usual = np.clip(_DEFAULT_WORK // max(len(worksite.jobs), 1), *_DEFAULT_EVALUATIONS)
        budget = replace(budget, evaluations=int(usual))
    result = run(
        _Evolution(worksite, _population(worksite, budget)),
        budget,
        on_step=on_progress and (lambda record: on_progress(_progress(record))),
        checkpoint=checkpoint and _identified(checkpoint, worksite),
    )
    history = tuple(map(_progress, result.history))
    return EvolvedRoute(result.best.legs, result.evaluations, history, result.interrupted)


def _population(worksite: Worksite, budget: Budget) -> int:
    """One for each core, unless the result has to be the same for any number of cores."""
    if budget.evaluations is not None:
        return 2
    return min(budget.workers, _MOST_BREEDERS, max(_CELLS_FOR_BREEDERS // len(worksite.start), 2))


def _identified(checkpoint: Checkpoint, worksite: Worksite) -> Checkpoint:
    digest = hashlib.sha256(repr(worksite.shape).encode() + worksite.start.tobytes())
    for part in worksite.site:
        digest.update(np.asarray(part).tobytes())
    identity = {**checkpoint.identity, "method": "route", "target": digest.hexdigest()[:16]}
    return replace(checkpoint, identity=identity)


def _progress(record: Record) -> Progress:
    size, spent = int(record.details["size"]), record.details["spent"]
    return Progress(record.evaluations, 1.0, size, int(-record.fitness), spent)


def mutated(priorities: Priorities, rng: Rng) -> Priorities:
    """Priorities with a few weights nudged."""
    changes = rng.normal(0, _MUTATION_SIZE, len(priorities))
    changes *= rng.random(len(priorities)) < _MUTATED_SHARE
    return Priorities(*(priorities + changes).tolist())
