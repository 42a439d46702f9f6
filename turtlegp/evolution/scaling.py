"""Turning fitness into weights for the roulette wheel. A failure, `-inf`, stays one."""

from collections.abc import Callable

import numpy as np

from turtlegp.evolution.strategy import Floats

__all__ = ["Scaling", "boltzmann", "power", "rank", "sigma", "unscaled"]

Scaling = Callable[[Floats, int], Floats]
"""From the fitness and the generation's number to weights."""


def unscaled(fitness: Floats, generation: int = 0) -> Floats:
    """Leave fitness as it is."""
    return fitness


def rank(fitness: Floats, generation: int = 0) -> Floats:
    """Number from 1 for the worst up to the best. Equals share the mean of their ranks."""

    def ranks(values: Floats) -> Floats:
        ordered = np.sort(values)
        below, up_to = ordered.searchsorted(values, "left"), ordered.searchsorted(values, "right")
        return (below + 1 + up_to) / 2

    return _where_finite(fitness, ranks)


def sigma(fitness: Floats, generation: int = 0, *, offset: float = 0.0) -> Floats:
    """`offset + (fitness - mean) / (2 * deviation)`, which keeps the pressure steady.

    With no offset, only those above the mean get a share of the wheel.
    """

    def deviations(values: Floats) -> Floats:
        if values.min() == values.max():
            return np.ones_like(values)
        return np.asarray(offset + (values - values.mean()) / (2 * values.std()))

    return _where_finite(fitness, deviations)


def boltzmann(
    fitness: Floats,
    generation: int = 0,
    *,
    temperature: float = 0.5,
    cooling: float = 0.001,
    coldest: float = 0.02,
) -> Floats:
    """`exp(fitness / T)` over its mean, where T falls by `cooling` each generation.

    Pressure rises as T falls. T is in units of fitness; the defaults suit a fitness from 0 to 1.
    """
    now = max(temperature - cooling * generation, coldest)

    def factors(values: Floats) -> Floats:
        weights = np.exp((values - values.max()) / now)
        return np.asarray(weights / weights.mean())

    return _where_finite(fitness, factors)


def power(fitness: Floats, generation: int = 0, *, pressure: float = 1.0) -> Floats:
    """Stretch fitness to run from 0 to 1, and raise it to the power of `pressure`."""

    def stretched(values: Floats) -> Floats:
        spread = values.max() - values.min()
        return ((values - values.min()) / spread) ** pressure if spread else np.ones_like(values)

    return _where_finite(fitness, stretched)


def _where_finite(fitness: Floats, scale: Callable[[Floats], Floats]) -> Floats:
    weights = np.array(fitness, np.float64)
    finite = np.isfinite(weights)
    if finite.any():
        weights[finite] = scale(weights[finite])
    return weights
