from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from support.problems import HIGH, HILL, LOW, ONE_MAX, PEAK
from turtlegp.errors import TurtleGPError
from turtlegp.evolution import (
    Budget,
    Evolution,
    Problem,
    Scheme,
    crossover,
    mutation,
    niching,
    replacement,
    run,
    selection,
)

# A genome is its own fitness, and every mutation makes it worse.
DECAY = Problem(create=lambda rng: 0, evaluate=list, mutate=lambda number, rng: number - 100)


def after(evaluations, problem, scheme, **options):
    evolution = Evolution(problem, scheme, **options)
    run(evolution, Budget(evaluations=evaluations, workers=1))
    return evolution


def in_order(fitness, count, rng):
    return np.column_stack([np.arange(count) % fitness.size] * 2)


@pytest.mark.parametrize(
    ("replace_by", "evaluations", "expected"),
    [
        (replacement.generational, 8, [-99, -98, -97, -96]),
        (replacement.generational, 5, [-98, 2, 3, 4]),
        (replacement.replace_worst, 8, [-98, -97, -96, 4]),
        (partial(replacement.elitism, share=0.5), 6, [-99, -98, 3, 4]),
        (partial(replacement.mu_plus_lambda, share=0.5), 6, [-97, -96, 3, 4]),
    ],
)
def test_the_second_generation(replace_by, evaluations, expected):
    scheme = Scheme(population=4, selection=in_order, replacement=replace_by)
    evolution = after(evaluations, DECAY, scheme, seeds=[2, 1, 4, 3])
    assert sorted(evolution.population) == expected
    assert evolution.fitness.tolist() == evolution.population
    assert evolution.best() == 4


@pytest.mark.parametrize(
    "variation",
    [
        {"crossover": lambda first, second, rng: 1},
        {"breed": lambda population, pairs, varied, rng: varied @ (1, -100), "mutate": None},
    ],
    ids=["one by one", "in a batch"],
)
def test_children_are_crossed_and_mutated_at_the_rates(variation):
    problem = replace(DECAY, **variation)
    scheme = Scheme(
        population=4000, replacement=replacement.generational, crossover_rate=0.7, mutation_rate=0.2
    )
    children = after(8000, problem, scheme).population
    found = [children.count(child) / 4000 for child in (0, 1, -100, -99)]
    assert found == pytest.approx([0.24, 0.56, 0.06, 0.14], abs=0.02)


def test_classic_mu_plus_lambda_fills_up_with_mutants_of_the_best():
    scheme = Scheme(
        population=40,
        replacement=partial(replacement.mu_plus_lambda, share=0.05),
        selection=selection.uniform,
        crossover_rate=0,
    )
    problem = replace(DECAY, crossover=lambda first, second, rng: 0)
    population = after(78, problem, scheme, seeds=range(40)).population
    assert (population[:2], set(population[2:])) == ([39, 38], {-61, -62})


def test_a_batch_is_bred_from_the_selected_pairs():
    problem = replace(DECAY, breed=lambda population, pairs, *_: np.take(population, pairs).sum(1))
    scheme = Scheme(population=3, selection=in_order, replacement=replacement.generational)
    assert after(6, problem, scheme, seeds=[5, 1, 3]).population == [10, 2, 6]


def test_seeds_come_first_and_the_problem_makes_the_rest():
    problem = replace(DECAY, populate=lambda count, rng: range(count))
    assert after(4, problem, Scheme(population=4), seeds=[9]).population == [9, 0, 1, 2]
    assert after(2, problem, Scheme(population=2), seeds=[9, 8, 7]).population == [9, 8]


@pytest.mark.parametrize(("seeds", "restarted"), [([0, -5], True), ([1, -5], False)])
def test_a_population_with_no_fitness_starts_afresh(seeds, restarted):
    problem = replace(DECAY, create=lambda rng: 77)
    evolution = after(4, problem, Scheme(population=2, restart_at=0), seeds=seeds)
    assert (evolution.population == [77, 77]) == restarted


def test_scaling_sees_each_generation_and_selection_sees_its_weights():
    seen = []

    def select(weights, count, rng):
        seen.append(weights.tolist())
        return selection.uniform(weights, count, rng)

    scheme = Scheme(population=2, selection=select, scaling=lambda f, at: np.full(f.size, at + 0.5))
    after(4, DECAY, scheme)
    assert seen == [[0.5, 0.5], [1.5, 1.5]]


def test_michalewiczs_operators_find_a_real_peak():
    def cross(fitter, weaker, rng):
        assert np.diff(HILL.evaluate([weaker, fitter])) >= 0
        return crossover.heuristic(fitter, weaker, rng, low=LOW, high=HIGH)

    def mutation_at(generation):
        return partial(mutation.non_uniform, rate=0.3, low=LOW, high=HIGH, progress=generation / 60)

    scheme = Scheme(population=30, fitter_first=True)
    evolution = after(1600, replace(HILL, crossover=cross), scheme, mutation_at=mutation_at)
    assert evolution.best() == pytest.approx(PEAK, abs=0.005)


# Peaks of 1 at x = 0 and 0.8 at x = 10. Mutation cannot cross between them.
TWO_PEAKS = Problem(
    create=lambda rng: np.array([rng.choice([0.0, 10.0])]),
    evaluate=lambda points: [1 if point[0] < 5 else 0.8 for point in points],
    mutate=lambda point, rng: point,
    crossover=crossover.arithmetical,
    distances=niching.euclidean_distances,
)


def peaks_held(generations, **settings):
    scheme = Scheme(population=40, replacement=replacement.generational, **settings)
    return {point[0] for point in after(40 * generations, TWO_PEAKS, scheme).population}


def test_sharing_keeps_a_lesser_peak():
    settings = {"selection": selection.roulette, "crossover_rate": 0}
    assert peaks_held(40, **settings) == {0}
    assert peaks_held(40, niching=niching.Sharing(1), **settings) == {0, 10}


def test_species_do_not_interbreed_and_stale_ones_end():
    settings = {"selection": selection.uniform, "crossover_rate": 1}
    assert 5 in peaks_held(2, **settings)
    assert peaks_held(4, niching=niching.Speciation(1, patience=3), **settings) == {0, 10}
    assert peaks_held(5, niching=niching.Speciation(1, patience=3), **settings) == {0}


def test_niching_needs_distances():
    with pytest.raises(TurtleGPError, match="give the problem `distances`"):
        Evolution(replace(ONE_MAX, distances=None), Scheme(niching=niching.Sharing(1)))
