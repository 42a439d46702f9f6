"""Catching light as a problem for the engine, bred by culling."""

import numpy as np

from sun_tree.garden import Garden
from sun_tree.growth import Genome, Nursery
from sun_tree.light import Light
from turtlegp import TurtleGPError
from turtlegp.evolution import Problem, Rng, Scheme, crossover, mutation, replacement, selection

EVALUATIONS = 10_000
CROSSOVER_RATES = {"sexual": 1.0, "asexual": 0.0}
_MUTATED_GENES = 6


def sunlight(garden: Garden) -> Problem[Genome]:
    """Catch as much light as possible. Crossover takes each branch and leaf whole."""
    nursery, light = Nursery(garden), Light(garden)

    def mutate(genome: Genome, rng: Rng) -> Genome:
        return mutation.replace(genome, rng, rate=_MUTATED_GENES / genome.size, low=0, high=1)

    def decode(data: Genome) -> Genome:
        genome = np.asarray(data, np.float64)
        if genome.ndim != 2 or not ((genome >= 0) & (genome <= 1)).all():
            raise ValueError("not a tree's genes")
        if genome.shape != nursery.genome_shape:
            raise TurtleGPError(
                f"the saved trees have {len(genome) - 1} branches and leaves in all; "
                "give the --branches and --leaves that they were grown with"
            )
        return genome

    return Problem(
        create=lambda rng: rng.random(nursery.genome_shape),
        evaluate=lambda genomes: [light.caught_by(nursery.grow(genome)) for genome in genomes],
        mutate=mutate,
        crossover=crossover.uniform,
        decode=decode,
    )


def scheme(breeding: str = "sexual", population: int = 100) -> Scheme:
    """Cull by rank, and refill with mutated children of one or two random survivors."""
    return Scheme(
        population=population,
        replacement=replacement.rank_culling,
        selection=selection.uniform,
        crossover_rate=CROSSOVER_RATES[breeding],
    )
