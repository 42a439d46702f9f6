"""Small problems with known answers, for testing the engine."""

from functools import partial

import numpy as np

from turtlegp.evolution import Problem, crossover, mutation, niching

LOW, HIGH = np.full(3, -5.0), np.full(3, 5.0)
PEAK = np.array([1.0, -2.0, 0.5])

ONE_MAX = Problem(
    create=lambda rng: rng.random(40) < 0.5,
    evaluate=lambda genomes: np.mean(genomes, axis=1),
    mutate=partial(mutation.flip_bits, rate=0.025),
    crossover=crossover.uniform,
    distances=niching.hamming_distances,
)

HILL = Problem(
    create=lambda rng: rng.uniform(LOW, HIGH),
    evaluate=lambda points: -np.square(np.array(points) - PEAK).sum(axis=1),
    mutate=partial(mutation.replace, rate=0.3, low=LOW, high=HIGH),
    distances=niching.euclidean_distances,
)


def rng(seed=0):
    return np.random.default_rng(seed)


def floats(*values):
    return np.array(values, np.float64)


def shares(indices, size):
    """How often each index occurs."""
    return np.bincount(np.ravel(indices), minlength=size) / np.size(indices)
