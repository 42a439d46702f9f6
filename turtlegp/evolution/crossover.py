"""Making one child of two arrays of equal shape. A gene is an entry, or a row of a matrix."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from turtlegp.evolution.strategy import Floats, Rng

__all__ = ["arithmetical", "heuristic", "one_point", "simple", "two_point", "uniform"]

_Gene = TypeVar("_Gene", bound=np.generic)


def one_point(first: NDArray[_Gene], second: NDArray[_Gene], rng: Rng) -> NDArray[_Gene]:
    """The first parent's genes up to a random cut, then the second's."""
    return _mixed(first, second, np.arange(len(first)) >= _cut(first, rng))


def two_point(first: NDArray[_Gene], second: NDArray[_Gene], rng: Rng) -> NDArray[_Gene]:
    """The second parent's genes between two random cuts, and the first's outside them."""
    if len(first) < 3:
        return one_point(first, second, rng)
    start, stop = np.sort(rng.choice(len(first) - 1, 2, replace=False)) + 1
    return _mixed(first, second, np.arange(start, stop))


def uniform(
    first: NDArray[_Gene], second: NDArray[_Gene], rng: Rng, *, balanced: bool = False
) -> NDArray[_Gene]:
    """Each gene from either parent. If `balanced`, half of them come from each."""
    if balanced:
        return _mixed(first, second, rng.permutation(len(first))[: len(first) // 2])
    return _mixed(first, second, rng.random(len(first)) < 0.5)


def arithmetical(first: Floats, second: Floats, rng: Rng, *, weight: float = 0.5) -> Floats:
    """The parents' average, in which the second has this `weight`."""
    return (1 - weight) * first + weight * second


def simple(first: Floats, second: Floats, rng: Rng, *, weight: float = 1.0) -> Floats:
    """Michalewicz's one-point crossover: after the cut, the second parent has this `weight`."""
    return one_point(first, arithmetical(first, second, rng, weight=weight), rng)


def heuristic(
    fitter: Floats,
    weaker: Floats,
    rng: Rng,
    *,
    low: float | Floats = -np.inf,
    high: float | Floats = np.inf,
) -> Floats:
    """Go on past the fitter parent, by a random share of the way from the weaker one to it.

    Use it in a `Scheme` with `fitter_first`.
    """
    return np.clip(fitter + rng.random() * (fitter - weaker), low, high)


def _cut(genes: NDArray[Any], rng: Rng) -> int:
    return int(rng.integers(1, max(len(genes), 2)))


def _mixed(first: NDArray[_Gene], second: NDArray[_Gene], taken: NDArray[Any]) -> NDArray[_Gene]:
    child = first.copy()
    child[taken] = second[taken]
    return child
