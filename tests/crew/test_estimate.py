import numpy as np
import pytest

from support.routes import crew_plan, target_of
from turtlegp.crew.estimate import estimates, most_useful_turtles

HOUSE = {(x, y, z): "stone" for x, y, z in np.ndindex(14, 9, 14) if {x, z} & {0, 13} or y in (0, 8)}


def test_estimates_from_any_plan_are_near_the_others():
    plans = {turtles: crew_plan(HOUSE, turtles, evaluations=20) for turtles in (1, 4, 16)}
    ticks = {turtles: plan.cost.ticks for turtles, plan in plans.items()}
    for plan in plans.values():
        assert estimates(plan, list(plans)) == pytest.approx(ticks, rel=0.3)


def test_a_larger_build_has_use_for_more_turtles():
    hut = dict.fromkeys(np.ndindex(3, 2, 3), "stone")
    assert most_useful_turtles(target_of(hut)) <= 4 < most_useful_turtles(target_of(HOUSE))
