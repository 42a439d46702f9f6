"""Choosing parents. Each function returns `count` rows of two indices into `fitness`."""

from collections.abc import Callable

import numpy as np

from turtlegp.evolution.strategy import Floats, Indices, Rng

__all__ = ["Selection", "roulette", "tournament", "uniform", "weak_tournament"]

Selection = Callable[[Floats, int, Rng], Indices]


def roulette(fitness: Floats, count: int, rng: Rng, *, distinct: bool = False) -> Indices:
    """Choose in proportion to fitness. With `distinct`, nobody is paired with itself.

    A fitness of 0 or less has no chance while another is positive. Failing that, those at 0 share
    the wheel equally, and failing those, all but failures.
    """
    pairs = _spin(fitness, 2 * count, rng).reshape(count, 2)
    if distinct and fitness.size > 1:
        for row in np.flatnonzero(pairs[:, 0] == pairs[:, 1]):
            others = np.delete(np.arange(fitness.size), pairs[row, 0])
            pairs[row, 1] = others[_spin(fitness[others], 1, rng)[0]]
    return pairs


def _spin(fitness: Floats, count: int, rng: Rng) -> Indices:
    top = fitness.max()
    if 0 < top < np.inf:
        weights = np.maximum(fitness, 0) / top
    elif top == 0 or abs(top) == np.inf:
        weights = (fitness == top).astype(np.float64)
    else:
        weights = np.isfinite(fitness).astype(np.float64)
    edges = np.cumsum(weights)
    return np.searchsorted(edges / edges[-1], rng.random(count), side="right")


def tournament(fitness: Floats, count: int, rng: Rng, *, size: int = 3, p: float = 1.0) -> Indices:
    """Choose each parent from `size` entrants, drawn with replacement.

    The fittest wins with probability `p`, failing that the next, and so on down to the last.
    """
    entrants = rng.integers(fitness.size, size=(2 * count, size))
    ranking = np.argsort(-fitness[entrants], axis=1, kind="stable")
    places = np.minimum(rng.geometric(p, 2 * count), size) - 1
    rows = np.arange(2 * count)
    return np.asarray(entrants[rows, ranking[rows, places]], np.intp).reshape(count, 2)


def weak_tournament(fitness: Floats, count: int, rng: Rng) -> Indices:
    """Cut the population in two at a random place, and pair the fittest of each part."""
    if fitness.size == 1:
        return np.zeros((count, 2), np.intp)
    best_up_to = _running_best(fitness)
    best_from = (fitness.size - 1 - _running_best(fitness[::-1]))[::-1]
    cuts = rng.integers(1, fitness.size, count)
    return np.column_stack((best_up_to[cuts - 1], best_from[cuts]))


def _running_best(fitness: Floats) -> Indices:
    leads = fitness == np.maximum.accumulate(fitness)
    return np.maximum.accumulate(np.where(leads, np.arange(fitness.size), 0))


def uniform(fitness: Floats, count: int, rng: Rng) -> Indices:
    """Choose blindly, for schemes whose replacement supplies all the pressure."""
    return rng.integers(fitness.size, size=(count, 2), dtype=np.intp)
