"""The course of a search: grow a program piece by piece, shrink it, and try again harder."""

from dataclasses import asdict, dataclass

import numpy as np

from turtlegp.evolution import Outcome, Rng, State, Step
from turtlegp.gp.decoding import decode
from turtlegp.gp.draft import Draft
from turtlegp.gp.fitness import Goal, K
from turtlegp.gp.genome import NO_GENES, Genes, check_genes
from turtlegp.gp.growing import MAX_STALLS, growth_goal
from turtlegp.gp.interpreter import play
from turtlegp.gp.island import Breeding, Champion, evolve
from turtlegp.gp.scene import Scene
from turtlegp.gp.settings import Settings
from turtlegp.gp.shrinking import S, Window, trim
from turtlegp.program import tree

P = dict(first=500, most=16000, grow=2, shrink=4000, gt=0.1, st=0.4, hope=100)
_NOTABLE_GAIN = 0.05


@dataclass
class _Counters:
    """Where the search stands.

    Attributes:
        attempt: How often it has started again.
        stalls: Steps in a row that placed no block.
        cursor: The gene from which to shrink next.
        swept_size: The draft's size when this sweep of shrinking began.
        idle: Evaluations allowed since the best program became notably better.
        notable_size: Its size then.
    """

    attempt: int = 0
    stalls: int = 0
    cursor: int = 0
    swept_size: int = 0
    idle: int = 0
    notable_size: int = 0


class Piecewise:
    """A `Strategy` in which each step evolves one piece of the program on every island."""

    def __init__(self, start: Scene, settings: Settings) -> None:
        self._start = start
        self._settings = settings
        self._draft = self._best = Draft.of(start)
        self._counters = _Counters()

    def warm_up(self) -> None:
        """Load or compile the kernels, so that a budget of seconds goes to the search."""
        self._grow(Step(rng=np.random.default_rng(0), allowance=1))
        trim(self._start, np.zeros(1, np.uint8))

    @property
    def step_size(self) -> int:
        """More with each attempt, and with each stall."""
        doublings = min(self._counters.attempt * P["grow"] + self._counters.stalls, 20)
        effort = P["shrink"] if self._draft.is_exact else P["first"]
        return self._settings.islands * min(effort << doublings, P["most"])

    def step(self, step: Step) -> Outcome:
        """Add a piece to the draft or, if it is exact, shorten a part of it."""
        counters, settings = self._counters, self._settings
        counters.idle += step.allowance
        if self._draft.is_exact:
            evaluations, finished = self._shrink(step)
        else:
            evaluations = self._grow(step)
            finished = counters.stalls >= MAX_STALLS
            finished |= self._draft.is_exact and not settings.uses("shrinking")
        self._keep_best()
        finished |= self._draft.is_exact and self._draft.size > P["hope"] * self._best.size
        if finished:
            self._draft = Draft.of(self._start)
            counters.attempt += 1
            counters.stalls = 0
        done = self._best.is_exact and counters.idle >= settings.patience
        done |= finished and not settings.uses("restarts")
        blocks = self._start.missing
        placed, size = blocks - self._best.scene.missing, self._best.size
        details = {"dice": 2 * placed / (placed + blocks), "size": size}
        return Outcome(evaluations, placed + 1 / (2 + size), details, done)

    def best(self) -> tree.Node:
        """The program with the most blocks, and of those the smallest."""
        return decode(self._start, trim(self._start, self._best.genes))

    def save(self) -> State:
        """Islands are founded anew in each step, so two genomes and the counters are all."""
        return {"draft": self._draft.genes, "best": self._best.genes, **asdict(self._counters)}

    def restore(self, state: State) -> None:
        """Continue from what `save` returned."""
        numbers = {name: state[name] for name in asdict(self._counters)}
        if any(type(number) is not int or number < 0 for number in numbers.values()):
            raise ValueError("a counter is not a whole number")
        self._counters = _Counters(**numbers)
        self._draft, self._best = self._read(state["draft"]), self._read(state["best"])

    def _read(self, genes: Genes) -> Draft:
        check_genes(genes)
        if not play(self._start, genes)[1].clean:
            raise ValueError("the program places a wrong block")
        return Draft.of(self._start, genes)

    def _grow(self, step: Step) -> int:
        before, counters = self._draft, self._counters
        goal = growth_goal(before.scene, self._settings, counters.stalls, step.rng)
        champion = self._evolve(step, before.scene, goal, NO_GENES, P["gt"])
        grown = before.extended(champion.genes)
        advanced = grown.scene.missing < before.scene.missing
        if advanced or counters.stalls:
            self._draft = grown
        counters.stalls = 0 if advanced else counters.stalls + 1
        if grown.is_exact:
            self._draft = Draft.of(self._start, trim(self._start, grown.genes))
            counters.cursor, counters.swept_size = 0, self._draft.size
        return champion.evaluations

    def _shrink(self, step: Step) -> tuple[int, bool]:
        """Returns the evaluations, and whether a whole sweep has now gained too little."""
        counters = self._counters
        window = Window.at(self._start, self._draft.genes, counters.cursor, S["width"])
        champion = self._evolve(step, window.scene, window.goal, window.genes, P["st"])
        shorter = Draft.of(self._start, window.replaced(champion.genes))
        if shorter.faults <= self._draft.faults:
            self._draft = shorter
        if not window.is_last:
            counters.cursor = window.middle
            return champion.evaluations, False
        gained = self._draft.size <= counters.swept_size * (1 - _NOTABLE_GAIN / 2)
        counters.cursor, counters.swept_size = 0, self._draft.size
        return champion.evaluations, not gained

    def _evolve(self, step: Step, scene: Scene, goal: Goal, founder: Genes, tol) -> Champion:
        settings = self._settings
        breeding = Breeding.of(settings, self._draft.genes, tol)
        islands = min(settings.islands, step.allowance)
        shares = [(step.allowance + island) // islands for island in range(islands)]
        seeds = step.rng.integers(1 << 63, size=islands).tolist()
        champions = step.map(
            lambda job: evolve(scene, goal, breeding, founder, settings.population, *job),
            list(zip(shares, seeds, strict=True)),
        )
        winner = max(champions, key=lambda champion: champion.fitness)
        return winner._replace(evaluations=sum(champion.evaluations for champion in champions))

    def _keep_best(self) -> None:
        draft, best, counters = self._draft, self._best, self._counters
        if draft.faults > best.faults:
            return
        fuller = draft.scene.missing < best.scene.missing
        if fuller or draft.size <= counters.notable_size * (1 - _NOTABLE_GAIN):
            counters.idle, counters.notable_size = 0, draft.size
        self._best = draft
