from itertools import product

import numpy as np
import pytest

from support.problems import ONE_MAX, floats, rng
from turtlegp.errors import TurtleGPError
from turtlegp.evolution import Budget, Evolution, Recipe, run
from turtlegp.evolution.recipe import NICHINGS, REPLACEMENTS, SCALINGS, SELECTIONS

CHOICES = [
    *({"selection": name, "replacement": "mu-plus-lambda"} for name in SELECTIONS),
    *({"scaling": name, "selection": "roulette", "replacement": "elitism"} for name in SCALINGS),
    *({"replacement": name} for name in REPLACEMENTS),
    *({"niching": name, "replacement": "elitism", "niche_radius": 0.01} for name in NICHINGS),
]


@pytest.mark.parametrize("choice", CHOICES, ids=lambda choice: next(iter(choice.values())))
def test_every_operator_beats_random_search(choice):
    # The best of 1,500 random genomes has about 0.76.
    scheme = Recipe(population=30, mutation_rate=0.5, **choice).scheme()
    assert run(Evolution(ONE_MAX, scheme), Budget(evaluations=1500, workers=1)).fitness >= 0.875


def test_all_operators_combine_in_the_smallest_population():
    roles = ("selection", "scaling", "replacement", "niching")
    for names in product(SELECTIONS, SCALINGS, REPLACEMENTS, NICHINGS):
        recipe = Recipe(population=2, **dict(zip(roles, names, strict=True)))
        evolution = Evolution(ONE_MAX, recipe.scheme())
        assert run(evolution, Budget(evaluations=7, workers=1)).evaluations == 7
        assert len(evolution.population) == 2


def test_parameters_reach_their_operators():
    fitness = floats(0, 1, 2, 4)
    scheme = Recipe(
        tournament_size=200,
        scaling="power",
        pressure=2,
        replacement="elitism",
        survivors=0.5,
        niching="sharing",
        niche_radius=3,
        restart=True,
    ).scheme()
    assert (scheme.selection(fitness, 20, rng()) == 3).all()
    assert scheme.scaling(fitness, 0).tolist() == [0, 1 / 16, 1 / 4, 1]
    assert scheme.replacement(fitness, rng()).kept.tolist() == [3, 2]
    assert (scheme.niching.radius, scheme.restart_at) == (3, 0)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"selection": "rulette"}, "no selection 'rulette'; did you mean roulette?"),
        ({"niching": "x"}, "choose from none, sharing, speciation"),
        ({"population": 1}, "population must be from 2 to 1,000,000, not 1"),
        ({"population": 10**5, "niching": "sharing"}, "from 2 to 10,000"),
        ({"mutation_rate": np.nan}, "mutation rate must be from 0 to 1"),
        ({"tournament_p": 0}, "tournament p must be"),
    ],
)
def test_bad_settings_are_named(settings, message):
    with pytest.raises(TurtleGPError, match=message):
        Recipe(**settings)
