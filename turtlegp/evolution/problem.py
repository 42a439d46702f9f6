"""A problem as the ready strategies see it: how to make, vary and score its genomes."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic

import numpy as np
from numpy.typing import ArrayLike, NDArray

from turtlegp.errors import TurtleGPError
from turtlegp.evolution.checkpoint import KIND
from turtlegp.evolution.storage import read_state, reading, write_state
from turtlegp.evolution.strategy import Floats, Genome, Indices, Outcome, Rng, State, Step

_POPULATION = "population"

_Breed = Callable[[Sequence[Genome], Indices, NDArray[np.bool_], Rng], Sequence[Genome]]


def _unchanged(value: Any) -> Any:
    return value


@dataclass(frozen=True, kw_only=True)
class Problem(Generic[Genome]):
    """Functions over a genome of any type. None of them may change a genome in place.

    Attributes:
        create: Make a random genome.
        evaluate: Score a batch; higher is better, and `-inf` or NaN marks a failure. Each worker's
            thread calls it with a slice of a generation.
        mutate: Return a changed copy.
        crossover: Make one child of two parents. Without it, breeding is asexual.
        populate: Make a whole first generation, where `create` alone would not do.
        breed: Make all of a generation's children in one call, as compiled code prefers. It gets
            the population and, for each child, a row of its two parents' indices and a row that
            says whether to cross and whether to mutate.
        distances: The matrix of distances between genomes, for niching.
        describe: Figures about the best genome, for the run's records.
        encode: Turn a genome into JSON values and numeric arrays, for files.
        decode: The reverse; raises `ValueError` for data that is no genome.
    """

    create: Callable[[Rng], Genome]
    evaluate: Callable[[Sequence[Genome]], ArrayLike]
    mutate: Callable[[Genome, Rng], Genome]
    crossover: Callable[[Genome, Genome, Rng], Genome] | None = None
    populate: Callable[[int, Rng], Sequence[Genome]] | None = None
    breed: _Breed[Genome] | None = None
    distances: Callable[[Sequence[Genome]], Floats] | None = None
    describe: Callable[[Genome], Mapping[str, float]] | None = None
    encode: Callable[[Genome], Any] = _unchanged
    decode: Callable[[Any], Genome] = _unchanged


def save_population(path: Path, problem: Problem[Genome], genomes: Sequence[Genome]) -> None:
    """Write genomes to a file, replacing it, to seed later runs with."""
    write_state(Path(path), _POPULATION, {"genomes": [problem.encode(one) for one in genomes]})


def load_population(path: Path, problem: Problem[Genome]) -> list[Genome]:
    """Read the genomes that `save_population` wrote."""
    state = read_state(Path(path), _POPULATION)
    with reading(path, _POPULATION):
        return [problem.decode(data) for data in state["genomes"]]


def load_best(path: Path, problem: Problem[Genome]) -> Genome:
    """Read the best genome from the checkpoint of a ready strategy, to seed later runs with."""
    state = read_state(Path(path), KIND)
    with reading(path, KIND):
        return problem.decode(state["best"]["genome"])


class Evaluator(Generic[Genome]):
    """Scores a strategy's genomes, and remembers the best that it has seen."""

    def __init__(self, problem: Problem[Genome]) -> None:
        self._problem = problem
        self._best: list[Genome] = []
        self._fitness = -math.inf
        self._details: Mapping[str, float] = {}

    def score(self, genomes: Sequence[Genome], step: Step) -> Floats:
        """Return each genome's fitness, sharing the work among the step's workers."""
        if not genomes:
            return np.empty(0)
        share = math.ceil(len(genomes) / step.workers)
        slices = [genomes[start : start + share] for start in range(0, len(genomes), share)]
        fitness = np.concatenate(step.map(self._score_slice, slices))
        fitness[np.isnan(fitness)] = -math.inf
        leader = int(fitness.argmax())
        if not self._best or fitness[leader] > self._fitness:
            self._remember(genomes[leader], float(fitness[leader]))
        return fitness

    def best(self) -> Genome:
        """The first genome that reached the highest fitness."""
        return self._best[0]

    def outcome(self, evaluations: int, **details: float) -> Outcome:
        """Report a step that spent this many evaluations."""
        return Outcome(evaluations, self._fitness, {**self._details, **details})

    def save(self) -> State:
        """The best genome and its fitness."""
        return {"genome": self._problem.encode(self.best()), "fitness": self._fitness}

    def restore(self, state: State) -> None:
        """Continue from what `save` returned."""
        self._remember(self._problem.decode(state["genome"]), float(state["fitness"]))

    def _score_slice(self, genomes: Sequence[Genome]) -> Floats:
        fitness = np.asarray(self._problem.evaluate(genomes), np.float64)
        if fitness.shape != (len(genomes),):
            raise TurtleGPError(
                f"evaluate returned shape {fitness.shape} for {len(genomes)} genomes; "
                "return one number for each"
            )
        return fitness

    def _remember(self, genome: Genome, fitness: float) -> None:
        self._best, self._fitness = [genome], fitness
        self._details = self._problem.describe(genome) if self._problem.describe else {}
