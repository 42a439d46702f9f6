import numpy as np
import pytest

from turtlegp.errors import TurtleGPError
from turtlegp.thesis import Settings


def test_fitness_proportionate_weights_run_from_one_to_two_before_the_pressure():
    weights = Settings(pressure=3).scheme().scaling(np.array([0.2, 0.4, 0.6, -np.inf]), 0)
    assert weights.tolist() == pytest.approx([1, 1.5**3, 8, -np.inf])


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"selection": "turnament"}, "did you mean tournament"),
        ({"crossover": "x"}, "choose from graft"),
        ({"node_mutation": 1.5}, "node mutation must be from 0 to 1"),
        ({"node_mutation": float("nan")}, "node mutation must be from 0 to 1"),
        ({"population": 2.5}, "population must be a whole number"),
        ({"tournament_size": 0}, "tournament size must be from 1"),
        ({"min_initial_depth": 7}, "above max initial depth"),
        ({"max_depth": 2}, "first trees"),
    ],
)
def test_bad_settings_are_named(given, message):
    with pytest.raises(TurtleGPError, match=message):
        Settings(**given)
