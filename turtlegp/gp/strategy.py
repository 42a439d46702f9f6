"""The search: grow a program piece by piece, and restart with more effort."""

from collections import deque
from dataclasses import replace
from itertools import cycle, islice

import numpy as np

from turtlegp.evolution import Outcome, State, Step
from turtlegp.gp.fitness import Objective, growth_objective
from turtlegp.gp.genome import NO_GENES, Genes
from turtlegp.gp.grid import Residual
from turtlegp.gp.interpreter import RunRules
from turtlegp.gp.island import Epoch, EpochResult, evolve
from turtlegp.gp.partial import PartialProgram, decode
from turtlegp.gp.schedule import EffortSchedule
from turtlegp.gp.settings import Settings
from turtlegp.gp.trimming import trim
from turtlegp.program import tree


class Piecewise:
    """A `Strategy` in which each step evolves one piece of the program, on every island."""

    def __init__(self, start: Residual, settings: Settings) -> None:
        self._start = start
        self._settings = settings
        self._parameters = settings.parameters()
        self._rules = RunRules(plain=settings.plain, veto=settings.uses("veto"))
        self._current = self._best = PartialProgram.of(start)
        self._schedule = EffortSchedule(self._parameters)

    def warm_up(self) -> None:
        """Load or compile the kernels, so that a budget of seconds goes to the search."""
        step = Step(rng=np.random.default_rng(0), allowance=1)
        objective = growth_objective(self._start, self._parameters, 0, step.rng)
        self._evolve(step, self._start, objective, NO_GENES)
        trim(self._start, np.zeros(1, np.uint8), self._rules)

    @property
    def step_size(self) -> int:
        """One epoch on each island."""
        effort = self._schedule.growing_effort(
            self._current.residual.missing, self._has_converged()
        )
        return self._settings.islands * effort

    def step(self, step: Step) -> Outcome:
        """Add a piece to the current program."""
        schedule = self._schedule
        schedule.waited += step.allowance
        result = self._grow(step)
        current, best = self._current, self._best
        if current.cost <= best.cost:
            schedule.record_best(current.size, current.residual.missing < best.residual.missing)
            self._best = best = current
        is_hopeless = best.is_exact and current.size > self._parameters.hopeless_ratio * best.size
        is_over = current.is_exact or is_hopeless or schedule.stalls >= self._parameters.max_stalls
        if is_over:
            self._restart()
        # An attempt under way is finished, in a hurry, as its first pieces were costly.
        done = is_over and (self._has_converged() or not self._settings.uses("restarts"))
        blocks = self._start.missing
        placed = blocks - best.residual.missing
        details = {"dice": 2 * placed / (placed + blocks), "size": best.size, "steps": result.steps}
        return Outcome(result.evaluations, placed + 1 / (2 + best.size), details, done)

    def best(self) -> tree.Node:
        """The program with the most blocks, and of those the smallest, without dead code."""
        return decode(self._start, trim(self._start, self._best.genes, self._rules))

    def save(self) -> State:
        """Islands start anew in each step, so two genomes and the counters are all."""
        current, best = self._current, self._best
        programs = {"draft": current.genes, "best": best.genes, "sizes": [current.size, best.size]}
        return {**programs, **self._schedule.save()}

    def restore(self, state: State) -> None:
        """Continue from what `save` returned."""
        self._schedule.restore(state)
        self._current = PartialProgram.read(self._start, state["draft"], self._settings.plain)
        self._best = PartialProgram.read(self._start, state["best"], self._settings.plain)
        if "sizes" in state:  # A sum over pieces may differ from the whole's size by some selects.
            current_size, best_size = (max(int(size), 0) for size in state["sizes"])
            self._current = replace(self._current, size=current_size)
            self._best = replace(self._best, size=best_size)
        if self._current.is_exact:  # Release 0.1.0 went on to shrink it.
            self._restart()

    def _restart(self) -> None:
        self._current = PartialProgram.of(self._start)
        self._schedule.begin_attempt()

    def _has_converged(self) -> bool:
        return self._best.is_exact and self._schedule.has_waited(self._settings.patience)

    def _grow(self, step: Step) -> EpochResult:
        schedule, before = self._schedule, self._current
        frozen, initial = before, NO_GENES
        if not self._settings.uses("residual"):
            frozen, initial = PartialProgram.of(self._start), before.genes
        objective = growth_objective(frozen.residual, self._parameters, schedule.stalls, step.rng)
        result = self._evolve(step, frozen.residual, objective, initial)
        grown = frozen.extended(result.genes)
        advanced = grown.residual.missing < before.residual.missing
        if advanced or schedule.stalls:  # After a stall, even a piece that only travels is kept.
            self._current = grown
        schedule.pieces += 1
        schedule.stalls = 0 if advanced else schedule.stalls + 1
        if grown.is_exact:
            trimmed = trim(self._start, grown.genes, self._rules)
            self._current = PartialProgram.of(self._start, trimmed)
        return result

    def _evolve(
        self, step: Step, residual: Residual, objective: Objective, initial: Genes
    ) -> EpochResult:
        """The best island's program, and what all of them spent."""
        schedule, settings, archive = self._schedule, self._settings, self._current.genes
        # An attempt that may borrow from the best program mostly finds that one again.
        if schedule.attempt % 2 == 0 or not settings.uses("variety"):
            archive = np.concatenate([archive, self._best.genes])
        parameters = self._parameters._replace(node_overhead=schedule.node_overhead())
        kinds = [Epoch(residual, objective, parameters, initial, archive, settings.population)]
        if parameters.printing:
            # A lone island is of each kind by turns.
            kinds.insert((schedule.attempt + schedule.pieces + 1) % 2, kinds[0].printing())
        results = _run_islands(step, [*islice(cycle(kinds), min(settings.islands, step.allowance))])
        return max(results, key=lambda result: result.fitness)._replace(
            evaluations=sum(result.evaluations for result in results),
            steps=sum(result.steps for result in results),
        )


def _run_islands(step: Step, epochs: list[Epoch]) -> list[EpochResult]:
    """Run islands to their ends, each thread taking the one that has waited longest."""
    seeds = step.rng.integers(1 << 63, size=len(epochs)).tolist()
    shares = [(step.allowance + island) // len(epochs) for island in range(len(epochs))]
    islands = list(map(evolve, epochs, shares, seeds))
    waiting, latest = deque(enumerate(islands)), {}

    def work(_thread: int) -> None:
        while True:
            try:
                number, island = waiting.popleft()
            except IndexError:
                return
            if result := next(island, None):
                latest[number] = result
                waiting.append((number, island))

    step.map(work, range(min(step.workers, len(islands))))
    return [latest[number] for number in range(len(islands))]
