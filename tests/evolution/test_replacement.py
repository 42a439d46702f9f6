from functools import partial

import numpy as np
import pytest

from support.problems import floats, rng
from turtlegp.evolution import replacement

FITNESS = floats(3, -np.inf, 9, 1, 5)
EVERYONE = [0, 1, 2, 3, 4]


@pytest.mark.parametrize(
    ("replace", "parents", "kept", "reinstated"),
    [
        (replacement.generational, EVERYONE, [], []),
        (partial(replacement.elitism, share=0.4), EVERYONE, [2, 4], []),
        (partial(replacement.elitism, share=0), EVERYONE, [2], []),
        (partial(replacement.elitism, share=1), EVERYONE, [2, 4, 0, 3], []),
        (partial(replacement.mu_plus_lambda, share=0.6), [2, 4, 0], [2, 4, 0], []),
        (replacement.replace_worst, EVERYONE, [], [2]),
    ],
)
def test_who_stays_and_who_breeds(replace, parents, kept, reinstated):
    turnover = replace(FITNESS, rng())
    assert turnover.parents.tolist() == parents
    assert turnover.kept.tolist() == kept
    assert turnover.reinstated.tolist() == reinstated


@pytest.mark.parametrize("constant", [1, 2])
def test_culling_is_linear_in_rank_and_spares_the_best(constant):
    random, deaths = rng(), np.ones((4000, 5))
    for died in deaths:
        turnover = replacement.rank_culling(FITNESS, random, constant=constant)
        assert turnover.parents.tolist() == turnover.kept.tolist()
        died[turnover.kept] = 0
    places = floats(2, 4, 0, 3, 1)
    assert deaths.mean(axis=0) == pytest.approx(places / (5 * constant), rel=0.1)
