"""Deciding who lives on and who may breed. Children fill the places that are left."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from turtlegp.evolution.strategy import Floats, Indices, Rng

__all__ = [
    "Replacement",
    "Turnover",
    "elitism",
    "generational",
    "mu_plus_lambda",
    "rank_culling",
    "replace_worst",
]


def _nobody() -> Indices:
    return np.empty(0, np.intp)


@dataclass(frozen=True, kw_only=True)
class Turnover:
    """Indices into a generation.

    Attributes:
        parents: Those that selection chooses from.
        kept: Those that pass unchanged into the next generation.
        reinstated: Those that take the places of the worst children, once these are scored.
    """

    parents: Indices
    kept: Indices = field(default_factory=_nobody)
    reinstated: Indices = field(default_factory=_nobody)


Replacement = Callable[[Floats, Rng], Turnover]


def generational(fitness: Floats, rng: Rng) -> Turnover:
    """Everyone may breed, and nobody lives on."""
    return Turnover(parents=np.arange(fitness.size))


def elitism(fitness: Floats, rng: Rng, *, share: float = 0.1) -> Turnover:
    """Everyone may breed, and the best `share` live on: at least one, and never all."""
    return Turnover(parents=np.arange(fitness.size), kept=_best_share(fitness, share))


def mu_plus_lambda(fitness: Floats, rng: Rng, *, share: float = 0.5) -> Turnover:
    """Only the best `share`, mu in number, live on and breed; lambda children replace the rest."""
    best = _best_share(fitness, share)
    return Turnover(parents=best, kept=best)


def replace_worst(fitness: Floats, rng: Rng) -> Turnover:
    """Breed a whole new generation, then put the previous best in the place of its worst."""
    return Turnover(parents=np.arange(fitness.size), reinstated=ranking(fitness)[:1])


def rank_culling(fitness: Floats, rng: Rng, *, constant: float = 1.0) -> Turnover:
    """Of n, the one in place i (0 is best) dies with probability `i / (n * constant)`.

    The survivors breed. About `1 / (2 * constant)` of a generation dies, and never its best.
    """
    places = np.arange(fitness.size)
    survivors = ranking(fitness)[rng.random(fitness.size) * fitness.size * constant >= places]
    return Turnover(parents=survivors, kept=survivors)


def ranking(fitness: Floats) -> Indices:
    """Indices from best to worst. Of equals the later leads, so children drift across plateaus."""
    return np.argsort(fitness, kind="stable")[::-1]


def _best_share(fitness: Floats, share: float) -> Indices:
    return ranking(fitness)[: max(min(round(share * fitness.size), fitness.size - 1), 1)]
