"""Searches that hold one genome and try its mutants: hill climbing and simulated annealing."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Generic

from turtlegp.evolution.problem import Evaluator, Problem
from turtlegp.evolution.scheme import require_between
from turtlegp.evolution.strategy import Genome, Outcome, Rng, State, Step


class _LocalSearch(ABC, Generic[Genome]):
    """Each step's details hold the `current` genome's fitness, and the number of `starts`."""

    step_size = 50

    def __init__(
        self, problem: Problem[Genome], patience: int | None, seeds: Sequence[Genome]
    ) -> None:
        if patience is not None:
            require_between("patience", patience, 1, 10**12)
        self._problem = problem
        self._patience = patience or math.inf
        self._seeds = list(seeds)
        self._evaluator = Evaluator(problem)
        self._current: Genome
        self._fitness = -math.inf
        self._starts = 0
        self._tries = 0  # Since the last start.
        self._failures = 0  # Since the last gain.

    @abstractmethod
    def _accepts(self, loss: float, rng: Rng) -> bool:
        """Whether to move to a mutant that is worse by `loss`."""

    def step(self, step: Step) -> Outcome:
        """Try one mutant after another."""
        for _ in range(step.allowance):
            if not self._starts or self._failures >= self._patience:
                self._start(step)
            else:
                self._try_mutant(step)
        return self._evaluator.outcome(step.allowance, current=self._fitness, starts=self._starts)

    def best(self) -> Genome:
        """The best genome of any start."""
        return self._evaluator.best()

    def save(self) -> State:
        """Where the search stands, and the best so far."""
        return {
            "current": self._problem.encode(self._current),
            "fitness": self._fitness,
            "counts": [self._starts, self._tries, self._failures],
            "best": self._evaluator.save(),
        }

    def restore(self, state: State) -> None:
        """Continue from what `save` returned."""
        self._current = self._problem.decode(state["current"])
        self._fitness = float(state["fitness"])
        self._starts, self._tries, self._failures = map(int, state["counts"])
        self._evaluator.restore(state["best"])

    def _start(self, step: Step) -> None:
        seeded = self._starts < len(self._seeds)
        self._current = self._seeds[self._starts] if seeded else self._problem.create(step.rng)
        self._fitness = float(self._evaluator.score([self._current], step)[0])
        self._starts += 1
        self._tries = self._failures = 0

    def _try_mutant(self, step: Step) -> None:
        mutant = self._problem.mutate(self._current, step.rng)
        fitness = float(self._evaluator.score([mutant], step)[0])
        self._failures = 0 if fitness > self._fitness else self._failures + 1
        if fitness >= self._fitness or self._accepts(self._fitness - fitness, step.rng):
            self._current, self._fitness = mutant, fitness
        self._tries += 1


class HillClimbing(_LocalSearch[Genome]):
    """Move to any mutant that is no worse, and restart after `patience` tries without a gain.

    The first starts are the `seeds`, and later ones are random.
    """

    def __init__(
        self, problem: Problem[Genome], *, patience: int | None = 1000, seeds: Sequence[Genome] = ()
    ) -> None:
        super().__init__(problem, patience, seeds)

    def _accepts(self, loss: float, rng: Rng) -> bool:
        return False


class Annealing(_LocalSearch[Genome]):
    """Hill climbing that also moves to a worse mutant, with probability `exp(-loss / T)`.

    T starts at `temperature`, in units of fitness, and halves every `half_life` evaluations.
    A restart, after `patience` tries without a gain, heats it again.
    """

    def __init__(
        self,
        problem: Problem[Genome],
        *,
        temperature: float = 0.1,
        half_life: float = 5000,
        patience: int | None = None,
        seeds: Sequence[Genome] = (),
    ) -> None:
        require_between("temperature", temperature, 0, 10**12)
        require_between("half-life", half_life, 1, math.inf)
        super().__init__(problem, patience, seeds)
        self._temperature = temperature
        self._half_life = half_life

    def _accepts(self, loss: float, rng: Rng) -> bool:
        # An exponential variate exceeds x with probability exp(-x), and nothing is divided by 0.
        now = self._temperature * math.pow(0.5, self._tries / self._half_life)
        return loss < now * rng.exponential()
