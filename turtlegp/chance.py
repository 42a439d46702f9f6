"""Random numbers for kernels: SplitMix64, with its state in an array that one thread owns."""

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined

Stream = NDArray[np.uint64]


@inlined
def scramble(number: int) -> int:
    """Spread a number evenly over 0 to 2**32."""
    bits = np.uint64(number) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits >> np.uint64(32))  # type: ignore[return-value]


@inlined
def below(rng: Stream, limit: int) -> int:
    """A whole number from 0 to `limit - 1`."""
    rng[0] += np.uint64(1)
    return scramble(rng[0]) * limit >> 32


@inlined
def uniform(rng: Stream) -> float:
    """A number above 0 and at most 1."""
    return (below(rng, 1 << 30) + 1) / (1 << 30)
