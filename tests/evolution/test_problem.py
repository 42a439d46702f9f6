from dataclasses import replace

import numpy as np
import pytest

from support.problems import ONE_MAX
from turtlegp.errors import TurtleGPError
from turtlegp.evolution import (
    Annealing,
    Budget,
    Checkpoint,
    Evolution,
    load_best,
    load_population,
    run,
    save_population,
)


def test_a_population_is_saved_through_the_problems_codec(tmp_path):
    problem, path = replace(ONE_MAX, encode=sorted, decode=frozenset), tmp_path / "population.zip"
    genomes = [frozenset({1, 2}), frozenset()]
    save_population(path, problem, genomes)
    assert load_population(path, problem) == genomes
    with pytest.raises(TurtleGPError, match="is not a population of this search"):
        load_population(path, replace(problem, decode=float))


@pytest.mark.parametrize("strategy", [Evolution, Annealing])
def test_the_best_of_an_earlier_run_seeds_the_next(strategy, tmp_path):
    checkpoint = Checkpoint(tmp_path / "earlier.zip")
    earlier = run(strategy(ONE_MAX), Budget(evaluations=530), checkpoint=checkpoint)
    seeded = strategy(ONE_MAX, seeds=[load_best(checkpoint.path, ONE_MAX)])
    assert (run(seeded, Budget(evaluations=1)).best == earlier.best).all()


def test_nan_is_a_failure():
    problem = replace(ONE_MAX, evaluate=lambda batch: [np.nan if g[0] else -1 for g in batch])
    result = run(Evolution(problem), Budget(evaluations=300))
    assert (result.fitness, result.best[0], result.history[0].details["mean"]) == (-1, False, -1)


def test_there_is_a_result_even_if_everything_fails():
    problem = replace(ONE_MAX, evaluate=lambda batch: [-np.inf] * len(batch))
    result = run(Evolution(problem), Budget(evaluations=300))
    assert (result.fitness, result.best.shape) == (-np.inf, (40,))


def test_records_describe_the_best():
    problem = replace(ONE_MAX, describe=lambda bits: {"ones": bits.sum()})
    history = run(Evolution(problem), Budget(evaluations=500)).history
    assert [one.details["ones"] / 40 for one in history] == [one.fitness for one in history]


def test_an_evaluate_that_takes_one_genome_is_explained():
    with pytest.raises(TurtleGPError, match="return one number for each"):
        run(Evolution(replace(ONE_MAX, evaluate=np.mean)), Budget())
