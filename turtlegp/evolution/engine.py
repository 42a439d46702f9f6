"""The run loop that every search shares: budget, history, Ctrl+C and checkpoints."""

import math
import time
from collections.abc import Callable, Mapping
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import asdict, dataclass, replace
from typing import Generic

import numpy as np

from turtlegp.evolution.budget import Budget
from turtlegp.evolution.checkpoint import (
    KIND,
    Checkpoint,
    amend_checkpoint,
    open_checkpoint,
    write_checkpoint,
)
from turtlegp.evolution.interrupts import deferred_interrupt
from turtlegp.evolution.storage import reading
from turtlegp.evolution.strategy import Genome, Step, Strategy

DEFAULT_EVALUATIONS = 10_000


@dataclass(frozen=True)
class Record:
    """A run after some steps: its evaluations in all, its best fitness and the step's details."""

    steps: int
    evaluations: int
    fitness: float
    details: Mapping[str, float]


@dataclass(frozen=True)
class Result(Generic[Genome]):
    """A finished run.

    Attributes:
        history: The first step, and each that improved on the best fitness.
        interrupted: Whether Ctrl+C ended it.
    """

    best: Genome
    fitness: float
    evaluations: int
    history: tuple[Record, ...]
    interrupted: bool = False


def run(
    strategy: Strategy[Genome],
    budget: Budget,
    *,
    goal: float | None = None,
    on_step: Callable[[Record], None] | None = None,
    checkpoint: Checkpoint | None = None,
) -> Result[Genome]:
    """Step a new strategy until it is done, reaches the `goal` fitness or has used the budget.

    The first step is always made, so there is always a result. A budget with no limit means
    10,000 evaluations. No step is begun that would end late, were it as long as the last.
    A resumed run counts its earlier evaluations, but not its earlier seconds.
    Ctrl+C, or `KeyboardInterrupt` from `on_step`, ends the run after the current step.
    """
    if budget.seconds is None and budget.evaluations is None:
        budget = replace(budget, evaluations=DEFAULT_EVALUATIONS)
    search = _Search(strategy, budget, checkpoint)
    with deferred_interrupt() as interrupt, ThreadPoolExecutor(budget.workers) as pool:
        while not search.history or not (interrupt.is_set() or search.is_over(goal)):
            search.advance(pool if budget.workers > 1 else None)
            try:
                if on_step:
                    on_step(search.latest)
            except KeyboardInterrupt:
                interrupt.set()
        search.finish()
    return Result(
        strategy.best(),
        search.latest.fitness,
        search.latest.evaluations,
        tuple(search.history),
        interrupt.is_set(),
    )


class _Search(Generic[Genome]):
    """A strategy with the counters and the history of its run."""

    def __init__(
        self, strategy: Strategy[Genome], budget: Budget, checkpoint: Checkpoint | None
    ) -> None:
        self.strategy = strategy
        self.budget = budget
        self.checkpoint = checkpoint
        self.latest = Record(0, 0, -math.inf, {})
        self.history: list[Record] = []
        self.done = False
        self.unsaved = True
        self.cut_short = False
        self.started = time.monotonic()
        self.saved_at = -math.inf
        self.step_seconds = 0.0
        if checkpoint:
            self._resume(checkpoint)

    def is_over(self, goal: float | None) -> bool:
        reached = goal is not None and self.latest.fitness >= goal
        return self.done or reached or self._spent(after=self.step_seconds) >= 1

    def advance(self, pool: Executor | None) -> None:
        began = time.monotonic()
        allowance = self.strategy.step_size
        left = (self.budget.evaluations or math.inf) - self.latest.evaluations
        if left < allowance:
            # A longer run would make this step in full, so it has to resume from before it.
            self.save()
            self.cut_short = True
            allowance = int(left)
        seed = np.random.SeedSequence(self.budget.seed % 2**64, spawn_key=(self.latest.steps,))
        outcome = self.strategy.step(
            Step(
                rng=np.random.default_rng(seed),
                allowance=allowance,
                spent=min(self._spent(), 1.0),
                workers=self.budget.workers,
                pool=pool,
            )
        )
        self.step_seconds = time.monotonic() - began
        self.latest = Record(
            self.latest.steps + 1,
            self.latest.evaluations + int(outcome.evaluations),
            float(outcome.fitness),
            dict(outcome.details),
        )
        if not self.history or self.latest.fitness > self.history[-1].fitness:
            self.history.append(self.latest)
        self.done = bool(outcome.done)
        self.unsaved = not self.cut_short
        if self.checkpoint and time.monotonic() - self.saved_at >= self.checkpoint.seconds:
            self.save()

    def save(self) -> None:
        if not (self.checkpoint and self.unsaved):
            return
        strategy = dict(self.strategy.save()) if self.history else {}
        state = {
            "latest": asdict(self.latest),
            "history": [asdict(record) for record in self.history],
            "done": self.done,
            "strategy": strategy,
            "best": strategy.get("best"),
        }
        write_checkpoint(self.checkpoint, self.budget.seed, state)
        self.unsaved = False
        self.saved_at = time.monotonic()

    def finish(self) -> None:
        self.save()
        if self.checkpoint and self.cut_short:
            # The run resumes from before its last step, but that step's find is not lost.
            amend_checkpoint(self.checkpoint, {"best": self.strategy.save().get("best")})

    def _resume(self, checkpoint: Checkpoint) -> None:
        state = open_checkpoint(checkpoint, self.budget.seed)
        if state is None:
            return
        with reading(checkpoint.path, KIND):
            self.latest = _read_record(**state["latest"])
            self.history = [_read_record(**record) for record in state["history"]]
            self.done = bool(state["done"])
            if self.history:
                self.strategy.restore(state["strategy"])

    def _spent(self, after: float = 0.0) -> float:
        """The share used of whichever limit is nearer, now or some seconds from now."""
        seconds, evaluations = self.budget.seconds, self.budget.evaluations
        share = self.latest.evaluations / evaluations if evaluations else 0.0
        if seconds is None:
            return share
        return max(share, (time.monotonic() + after - self.started) / seconds) if seconds else 1.0


def _read_record(
    steps: int, evaluations: int, fitness: float, details: Mapping[str, float]
) -> Record:
    if min(steps, evaluations) < 0:
        raise ValueError("a negative count")
    return Record(int(steps), int(evaluations), float(fitness), dict(details))
