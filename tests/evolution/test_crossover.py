from functools import partial
from itertools import product

import numpy as np
import pytest

from support.problems import floats, rng
from turtlegp.evolution import crossover


def children(cross, first, second):
    random, parents = rng(), [np.array(list(genes)) for genes in (first, second)]
    for parent in parents:
        parent.flags.writeable = False
    return {"".join(cross(*parents, random)) for _ in range(200)}


@pytest.mark.parametrize(
    ("cross", "expected"),
    [
        (crossover.one_point, {"aBCD", "abCD", "abcD"}),
        (crossover.two_point, {"aBcd", "aBCd", "abCd"}),
        (crossover.uniform, set(map("".join, product("aA", "bB", "cC", "dD")))),
        (
            partial(crossover.uniform, balanced=True),
            {"ABcd", "AbCd", "AbcD", "aBCd", "aBcD", "abCD"},
        ),
    ],
)
def test_makes_exactly_these_children(cross, expected):
    assert children(cross, "abcd", "ABCD") == expected


def test_genomes_too_short_to_cut():
    assert children(crossover.two_point, "ab", "AB") == {"aB"}
    assert children(crossover.one_point, "a", "A") == {"a"}


def test_rows_stay_whole():
    child = crossover.uniform(np.zeros((30, 2)), np.ones((30, 2)), rng())
    assert set(map(tuple, child)) == {(0, 0), (1, 1)}


def test_arithmetical():
    assert crossover.arithmetical(floats(0, 2), floats(4, 4), rng()).tolist() == [2, 3]
    assert crossover.arithmetical(floats(0), floats(4), rng(), weight=0.25).tolist() == [1]


def test_simple():
    assert crossover.simple(floats(0, 0), floats(4, 4), rng()).tolist() == [0, 4]
    assert crossover.simple(floats(0, 0), floats(4, 4), rng(), weight=0.5).tolist() == [0, 2]


def test_heuristic_goes_past_the_fitter_parent():
    fitter, weaker, r = floats(1, 5), floats(0, 7), rng().random()
    assert crossover.heuristic(fitter, weaker, rng()) == pytest.approx([1 + r, 5 - 2 * r])
    assert crossover.heuristic(fitter, weaker, rng(), low=floats(0, 5), high=5)[1] == 5
