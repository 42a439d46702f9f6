"""Keeping a population spread over several peaks."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from turtlegp.evolution.selection import Selection
from turtlegp.evolution.strategy import Floats, Indices, Rng

__all__ = [
    "Sharing",
    "Speciation",
    "Species",
    "euclidean_distances",
    "hamming_distances",
    "pair_within_species",
    "share_fitness",
    "speciate",
]


@dataclass(frozen=True)
class Sharing:
    """Select by fitness divided by the number of neighbours within `radius`."""

    radius: float


@dataclass(frozen=True)
class Speciation:
    """Cross only within species, and end those that stop improving for `patience` generations."""

    radius: float
    patience: int = 15


@dataclass(frozen=True)
class Species:
    """A generation's species.

    Attributes:
        labels: Each individual's species, which its children inherit.
        records: Each species's best fitness ever.
        stale: For how many generations each has not beaten its record.
    """

    labels: Indices
    records: Floats
    stale: Indices


def hamming_distances(genomes: Sequence[NDArray[Any]]) -> Floats:
    """The share of entries in which each two genomes differ."""
    genes = np.reshape(genomes, (len(genomes), -1))
    return np.array([(genes != genome).mean(axis=1) for genome in genes])


def euclidean_distances(genomes: Sequence[Floats]) -> Floats:
    """The straight-line distance between each two arrays."""
    points = np.reshape(genomes, (len(genomes), -1))
    return np.array([np.linalg.norm(points - point, axis=1) for point in points])


def share_fitness(fitness: Floats, distances: Floats, radius: float) -> Floats:
    """Divide each fitness by the number of individuals within `radius`, itself included.

    A negative fitness is multiplied instead, so that crowding never pays.
    """
    neighbours = np.maximum((distances <= radius).sum(axis=1), 1)
    return np.asarray(np.where(fitness > 0, fitness / neighbours, fitness * neighbours))


def speciate(
    fitness: Floats, distances: Floats, radius: float, earlier: Species | None = None
) -> Species:
    """Group a generation: the fittest without a species leads all such within `radius` of it.

    `earlier` labels each individual with the species it was born in. The first leader to come
    from a species carries on that species's record; other leaders found new ones.
    """
    labels = np.full(fitness.size, -1, np.intp)
    records: list[float] = []
    stale: list[int] = []
    continued = set()
    for leader in np.argsort(-fitness, kind="stable"):
        if labels[leader] >= 0:
            continue
        labels[(labels < 0) & (distances[leader] <= radius)] = labels[leader] = len(records)
        record, age = fitness[leader], 0
        if earlier and (origin := earlier.labels[leader]) not in continued:
            continued.add(origin)
            if record <= earlier.records[origin]:
                record, age = earlier.records[origin], earlier.stale[origin] + 1
        records.append(record)
        stale.append(age)
    return Species(labels, np.array(records), np.array(stale, np.intp))


def pair_within_species(
    fitness: Floats, labels: Indices, count: int, rng: Rng, selection: Selection
) -> Indices:
    """Select each first parent from everyone, and its mate from its own species."""
    pairs = selection(fitness, count, rng)
    for label in np.unique(labels[pairs[:, 0]]):
        members = np.flatnonzero(labels == label)
        rows = np.flatnonzero(labels[pairs[:, 0]] == label)
        pairs[rows, 1] = members[selection(fitness[members], rows.size, rng)[:, 1]]
    return pairs
