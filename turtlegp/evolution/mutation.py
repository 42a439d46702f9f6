"""Changed copies of arrays. Each gene changes with probability `rate`.

The real-valued mutations are Michalewicz's. Their bounds are numbers, or arrays with one per gene.
"""

import numpy as np
from numpy.typing import NDArray

from turtlegp.evolution.strategy import Floats, Rng

__all__ = ["boundary", "flip_bits", "non_uniform", "replace"]

_Bound = float | Floats


def flip_bits(bits: NDArray[np.bool_], rng: Rng, *, rate: float) -> NDArray[np.bool_]:
    """Invert bits."""
    return bits ^ (rng.random(bits.shape) < rate)


def boundary(genes: Floats, rng: Rng, *, rate: float, low: _Bound, high: _Bound) -> Floats:
    """Set genes to their lower or their upper bound."""
    return _some(genes, _either_bound(genes, rng, low, high), rate, rng)


def replace(genes: Floats, rng: Rng, *, rate: float, low: _Bound, high: _Bound) -> Floats:
    """Draw genes anew, uniformly between their bounds."""
    return _some(genes, rng.uniform(low, high, genes.shape), rate, rng)


def non_uniform(
    genes: Floats,
    rng: Rng,
    *,
    rate: float,
    low: _Bound,
    high: _Bound,
    progress: float,
    shape: float = 2.0,
) -> Floats:
    """Move genes part of the way to a bound, less far as `progress` goes from 0 to 1.

    The part is `1 - r ** ((1 - progress) ** shape)` for a uniform r. `Evolution` supplies the
    passing of time through its `mutation_at`.
    """
    part = 1 - rng.random(genes.shape) ** (max(1 - progress, 0) ** shape)
    return _some(genes, genes + part * (_either_bound(genes, rng, low, high) - genes), rate, rng)


def _either_bound(genes: Floats, rng: Rng, low: _Bound, high: _Bound) -> Floats:
    return np.where(rng.random(genes.shape) < 0.5, low, high)


def _some(genes: Floats, changed: Floats, rate: float, rng: Rng) -> Floats:
    return np.where(rng.random(genes.shape) < rate, changed, genes)
