import math
from dataclasses import replace

import pytest

from support.problems import ONE_MAX
from turtlegp.evolution import Annealing, Budget, HillClimbing, Problem, run

# From place 1, the way to the summit at 6 leads through a valley.
HEIGHTS = [0, 3, 2, 1, 4, 5, 9]
VALLEY = Problem(
    create=lambda rng: int(rng.integers(7)),
    evaluate=lambda places: [HEIGHTS[place] for place in places],
    mutate=lambda place, rng: min(max(place + (1 if rng.random() < 0.5 else -1), 0), 6),
)
DOWNHILL = Problem(create=lambda rng: 0, evaluate=list, mutate=lambda height, rng: height - 1)


def last_details(strategy, evaluations):
    records = []
    run(strategy, Budget(evaluations=evaluations), on_step=records.append)
    return records[-1].details


def test_climbing_solves_a_smooth_problem():
    assert run(HillClimbing(ONE_MAX), Budget(evaluations=3000), goal=1).best.all()


@pytest.mark.parametrize(
    ("strategy", "summit"),
    [
        (HillClimbing(VALLEY, patience=None, seeds=[0]), 1),
        (HillClimbing(VALLEY, patience=10, seeds=[0]), 6),
        (Annealing(VALLEY, temperature=0, seeds=[0]), 1),
        (Annealing(VALLEY, temperature=3, seeds=[0]), 6),
    ],
)
def test_restarts_and_heat_escape_a_local_peak(strategy, summit):
    assert run(strategy, Budget(evaluations=300)).best == summit


def test_climbing_crosses_plateaus():
    shelf = replace(DOWNHILL, evaluate=lambda places: [place == -20 for place in places])
    assert run(HillClimbing(shelf), Budget(evaluations=30)).best == -20


def test_a_restart_follows_that_many_failures():
    assert last_details(HillClimbing(DOWNHILL, patience=9), 100)["starts"] == 10


def test_a_loss_is_accepted_with_boltzmanns_probability():
    details = last_details(Annealing(DOWNHILL, temperature=2, half_life=math.inf), 4000)
    assert -details["current"] / 4000 == pytest.approx(math.exp(-1 / 2), abs=0.02)


def test_the_temperature_halves():
    details = last_details(Annealing(DOWNHILL, temperature=4, half_life=1000), 4000)
    expected = sum(math.exp(-1 / (4 * 0.5 ** (tries / 1000))) for tries in range(4000))
    assert -details["current"] == pytest.approx(expected, rel=0.05)
