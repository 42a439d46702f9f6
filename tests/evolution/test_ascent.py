from dataclasses import replace

import numpy as np
import pytest

from support.problems import HIGH, HILL, LOW, PEAK, floats
from turtlegp.evolution import Budget, SteepestAscent, run

FROM_ORIGIN = replace(HILL, create=lambda rng: np.zeros(3))
DIPPED = replace(
    HILL,
    create=lambda rng: floats(0),
    evaluate=lambda points: np.interp(np.ravel(points), range(7), [0, 4, 8, 7, 6.5, 12, 11]),
)


def best(problem, low, high, evaluations, **options):
    return run(SteepestAscent(problem, low, high, **options), Budget(evaluations=evaluations)).best


def test_one_move_changes_the_steepest_parameter():
    assert best(FROM_ORIGIN, LOW, HIGH, 7, stride=0.1).tolist() == [0, -1, 0]


def test_adaptive_steps_pin_down_what_fixed_ones_straddle():
    fixed = best(FROM_ORIGIN, LOW, HIGH, 600, stride=0.07, adaptive=False)
    assert fixed == pytest.approx([0.7, -2.1, 0.7])
    assert best(FROM_ORIGIN, LOW, HIGH, 600, stride=0.07) == pytest.approx(PEAK, abs=1e-3)


def test_adaptive_steps_grow_on_a_long_slope():
    assert best(FROM_ORIGIN, LOW, HIGH, 600, stride=1e-5) == pytest.approx(PEAK, abs=0.01)


def test_the_bounds_hold():
    assert best(FROM_ORIGIN, LOW, floats(0.25, 5, 5), 600)[0] == 0.25


@pytest.mark.parametrize(("momentum", "summit"), [(0, 2), (0.1, 2), (0.8, 5)])
def test_momentum_carries_across_a_dip(momentum, summit):
    found = best(DIPPED, floats(0), floats(8), 60, stride=1 / 8, adaptive=False, momentum=momentum)
    assert found.tolist() == [summit]


def test_a_stuck_climb_restarts():
    starts = iter([0, 8])
    problem = replace(DIPPED, create=lambda rng: floats(next(starts, 0) * 0.75))
    assert best(problem, floats(0), floats(8), 30, stride=1 / 8, adaptive=False).tolist() == [5]
