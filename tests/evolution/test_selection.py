import numpy as np
import pytest

from support.problems import floats, rng, shares
from turtlegp.evolution import selection

DRAWS = 20_000
INF = np.inf


@pytest.mark.parametrize(
    ("fitness", "expected"),
    [
        ((1, 2, 3, 4), (0.1, 0.2, 0.3, 0.4)),
        ((-INF, -3, 0, 5), (0, 0, 0, 1)),
        ((0, 0, -INF, -1), (0.5, 0.5, 0, 0)),
        ((-5, -1, -INF, -INF), (0.5, 0.5, 0, 0)),
        ((-INF,) * 4, (0.25,) * 4),
        ((1, INF, 2, 3), (0, 1, 0, 0)),
        ((1e308, 1e308, 0, 0), (0.5, 0.5, 0, 0)),
    ],
)
def test_roulette_is_proportionate(fitness, expected):
    found = shares(selection.roulette(floats(*fitness), DRAWS, rng()), 4)
    assert found == pytest.approx(expected, rel=0.04)


def test_distinct_roulette_draws_the_mate_from_the_others():
    pairs = selection.roulette(floats(6, 1, 3), 4000, rng(), distinct=True)
    assert shares(pairs[pairs[:, 0] == 0, 1], 3) == pytest.approx([0, 0.25, 0.75], rel=0.1)
    pairs = selection.roulette(floats(9, 0, 0), 50, rng(), distinct=True)
    assert (pairs[:, 0] != pairs[:, 1]).all()


@pytest.mark.parametrize("size", [1, 2, 5])
def test_a_tournament_goes_to_the_best_entrant(size):
    found = shares(selection.tournament(floats(-INF, -1, 3, 90), DRAWS, rng(), size=size), 4)
    assert found == pytest.approx(np.diff((np.arange(5) / 4) ** size), abs=0.01)


def test_a_lenient_tournament_passes_down_the_ranking():
    fitness = np.linspace(0, 1, 1001)
    winners = fitness[selection.tournament(fitness, DRAWS, rng(), size=3, p=0.6)]
    # The best, middle and worst of three uniform draws average 3/4, 1/2 and 1/4.
    assert winners.mean() == pytest.approx(0.6 * 0.75 + 0.24 * 0.5 + 0.16 * 0.25, abs=0.005)


def test_a_weak_tournament_pairs_the_best_on_each_side_of_a_cut():
    fitness = floats(-INF, 2, 1, 5, 9, 3, 4, 0)
    expected = {(fitness[:cut].argmax(), cut + fitness[cut:].argmax()) for cut in range(1, 8)}
    assert set(map(tuple, selection.weak_tournament(fitness, 200, rng()))) == expected


def test_uniform_ignores_fitness():
    found = shares(selection.uniform(floats(0, 100), DRAWS, rng()), 2)
    assert found == pytest.approx([0.5, 0.5], abs=0.01)


@pytest.mark.parametrize(
    "select",
    [selection.roulette, selection.tournament, selection.weak_tournament, selection.uniform],
)
def test_a_lone_parent_and_no_children(select):
    assert select(floats(-INF), 2, rng()).tolist() == [[0, 0], [0, 0]]
    assert select(floats(1, 2), 0, rng()).shape == (0, 2)
