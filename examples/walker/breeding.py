"""Walking as a problem for the engine, and Harren and Wang's algorithm as a scheme."""

from collections.abc import Sequence
from functools import partial

from turtlegp.evolution import Problem, Rng, Scheme, replacement, selection
from walker.gait import FRAMES, VERTICES, Walker, fitness, walk
from walker.language import GRAMMAR, REAL

EVALUATIONS = 25_000
SELECTIONS: dict[str, selection.Selection] = {
    "roulette": partial(selection.roulette, distinct=True),
    "weak-tournament": selection.weak_tournament,
}


def walking(frames: int = FRAMES) -> Problem[Walker]:
    """Get as far to the right as possible in this many frames."""
    return Problem(
        create=lambda rng: tuple(GRAMMAR.grow(REAL, rng) for _ in VERTICES),
        evaluate=lambda walkers: [fitness(walk(walker, frames)) for walker in walkers],
        mutate=_mutate,
        crossover=_cross,
        decode=_decode,
    )


def scheme(selection_name: str = "roulette", population: int = 100) -> Scheme:
    """Keep the previous best in place of the worst, and start afresh if nobody moves."""
    return Scheme(
        population=population,
        selection=SELECTIONS[selection_name],
        replacement=replacement.replace_worst,
        restart_at=0.0,
        crossover_rate=0.5,
        mutation_rate=0.5,
    )


def _mutate(walker: Walker, rng: Rng) -> Walker:
    vertex = int(rng.integers(len(walker)))
    return (*walker[:vertex], GRAMMAR.mutate(walker[vertex], rng), *walker[vertex + 1 :])


def _cross(first: Walker, second: Walker, rng: Rng) -> Walker:
    """Graft within one vertex: what suits a foot means nothing to the body."""
    vertex = int(rng.integers(len(first)))
    grafted = GRAMMAR.crossover(first[vertex], second[vertex], rng, types={REAL})
    return (*first[:vertex], grafted, *first[vertex + 1 :])


def _decode(data: Sequence[Sequence[Sequence[float]]]) -> Walker:
    if len(data) != len(VERTICES):
        raise ValueError("not one program for each vertex")
    return tuple(GRAMMAR.decode(program, REAL) for program in data)
