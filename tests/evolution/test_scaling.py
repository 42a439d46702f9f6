import numpy as np
import pytest

from support.problems import floats
from turtlegp.evolution import scaling

SCALINGS = [scaling.rank, scaling.sigma, scaling.boltzmann, scaling.power]


def test_rank():
    assert scaling.rank(floats(235, 123, 54, 45, 32)).tolist() == [5, 4, 3, 2, 1]
    assert scaling.rank(floats(7, -1, 7)).tolist() == [2.5, 1, 2.5]


def test_sigma():
    fitness = floats(2, 4, 4, 4, 5, 5, 7, 9)  # The mean is 5 and the deviation 2.
    assert scaling.sigma(fitness) == pytest.approx((fitness - 5) / 4)
    assert scaling.sigma(fitness * 100 + 3, offset=1) == pytest.approx(1 + (fitness - 5) / 4)


@pytest.mark.parametrize(("generation", "temperature"), [(0, 4), (20, 2), (1000, 0.5)])
def test_boltzmann_cools(generation, temperature):
    fitness = floats(1, 2, 4)
    factors = np.exp(fitness / temperature)
    found = scaling.boltzmann(fitness, generation, temperature=4, cooling=0.1, coldest=0.5)
    assert found == pytest.approx(factors / factors.mean())


def test_boltzmann_does_not_overflow():
    assert scaling.boltzmann(floats(0, 1e9)).tolist() == [0, 2]


def test_power():
    assert scaling.power(floats(-1, 0, 3), pressure=2) == pytest.approx([0, 1 / 16, 1])


@pytest.mark.parametrize("scale", SCALINGS)
def test_failures_stay_and_change_nothing_else(scale):
    fitness = floats(1, -np.inf, 2, 4)
    weights = scale(fitness).tolist()
    assert weights.pop(1) == -np.inf
    assert weights == scale(floats(1, 2, 4)).tolist()
    assert fitness.tolist() == [1, -np.inf, 2, 4]
    assert scale(floats(-np.inf)).tolist() == [-np.inf]


@pytest.mark.parametrize("scale", SCALINGS)
def test_equals_get_equal_shares(scale):
    (weight,) = set(scale(floats(0.1, 0.1, 0.1)))
    assert weight > 0
