"""What the run loop asks of a search, and what it hands to it."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

Genome = TypeVar("Genome")
_Genome_co = TypeVar("_Genome_co", covariant=True)
_Item = TypeVar("_Item")
_Answer = TypeVar("_Answer")

Rng = np.random.Generator
Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

State = Mapping[str, Any]
"""JSON values and numeric numpy arrays, nested freely. Tuples are read back as lists."""


@dataclass(frozen=True, kw_only=True)
class Step:
    """The means for one step of a strategy.

    Attributes:
        rng: Random numbers that depend on the seed and the step's number alone.
        allowance: The evaluations to spend: the strategy's `step_size`, or all that are left.
        spent: The share of the budget used so far, from 0 to 1, for cooling schedules.
        workers: How many threads `map` uses. Results must not depend on it.
    """

    rng: Rng
    allowance: int
    spent: float = 0.0
    workers: int = 1
    pool: Executor | None = field(default=None, repr=False)

    def map(self, work: Callable[[_Item], _Answer], items: Sequence[_Item]) -> list[_Answer]:
        """Apply `work` to each item on the run's threads, and return the answers in order."""
        if self.pool is None or len(items) < 2:
            return [work(item) for item in items]
        return list(self.pool.map(work, items))


@dataclass(frozen=True)
class Outcome:
    """What a step did.

    Attributes:
        evaluations: How many it spent, at most its allowance.
        fitness: That of the best genome since the search began. Higher is better.
        details: Further figures to show and keep, such as a population's `mean` fitness.
        done: Whether the strategy has nothing left to try.
    """

    evaluations: int
    fitness: float
    details: Mapping[str, float] = field(default_factory=dict)
    done: bool = False


class Strategy(Protocol[_Genome_co]):
    """A search that advances in steps, each short enough for Ctrl+C to wait for its end."""

    @property
    def step_size(self) -> int:
        """The most evaluations that the next step would like to spend."""

    def step(self, step: Step) -> Outcome:
        """Search on. The first step makes the first genomes."""

    def best(self) -> _Genome_co:
        """The best genome so far. Called only after a step or `restore`."""

    def save(self) -> State:
        """Everything that later steps depend on."""

    def restore(self, state: State) -> None:
        """Continue from what `save` returned; raise `ValueError` if that does not fit."""
