from dataclasses import replace

import numpy as np
import pytest

from support.routes import WOOLS, left_by, noise, taking_order, target_of, worksite_of
from turtlegp import Budget, TurtleGPError, evolve
from turtlegp.evolution import Checkpoint
from turtlegp.route.checkpoints import identified
from turtlegp.route.parameters import RouteParams
from turtlegp.route.search import RouteSearch


@pytest.fixture(scope="module")
def worksite():
    return worksite_of(noise(3, (8, 5, 8), blocks=WOOLS))


def evolve_route(worksite, budget, **options):
    return RouteSearch(budget, **options).run(worksite)


def steps(route):
    return np.concatenate(route.legs.steps).tolist()


def test_evolution_improves_on_the_greedy_route(worksite):
    route = evolve_route(worksite, Budget(evaluations=600))
    ticks = [point.ticks for point in route.history]
    assert not left_by(worksite, route.legs.steps)
    assert (route.history[0].evaluations, route.evaluations) == (1, 600)
    assert ticks == sorted(ticks, reverse=True)
    assert ticks[-1] < 0.92 * ticks[0]


def test_the_seed_decides_the_route_and_the_workers_do_not(worksite):
    one, three, other = (
        evolve_route(worksite, Budget(evaluations=201, seed=seed, workers=workers))
        for seed, workers in ((5, 1), (5, 3), (6, 1))
    )
    assert steps(one) == steps(three) != steps(other)


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("seconds", [0, 0.2])
def test_a_time_limit_gives_an_exact_route(worksite, seconds, workers):
    route = evolve_route(worksite, Budget(seconds=seconds, workers=workers))
    assert not left_by(worksite, route.legs.steps)


def test_a_tiny_build_does_not_use_up_a_long_budget():
    route = evolve_route(worksite_of({(0, 0, 0): "stone"}), Budget(seconds=3600))
    assert route.evaluations < 2000


def test_ctrl_c_keeps_the_best_exact_route(worksite):
    def interrupt(progress):
        if progress.evaluations > 300:
            raise KeyboardInterrupt

    route = evolve_route(worksite, Budget(evaluations=2000), on_progress=interrupt)
    assert route.interrupted
    assert route.evaluations < 1000
    assert not left_by(worksite, route.legs.steps)


def test_a_resumed_search_starts_from_the_saved_route(tmp_path):
    def planned(seed, evaluations, resume):
        target = target_of(noise(seed, (8, 5, 8), blocks=WOOLS))
        checkpoint = Checkpoint(tmp_path / "run", resume=resume)
        budget = Budget(evaluations=evaluations)
        return evolve(target, method="route", budget=budget, checkpoint=checkpoint)

    first, second = planned(3, 300, False), planned(3, 320, True)
    assert second.history[:3] == first.history[:3]
    assert second.history[-1].ticks < first.history[2].ticks
    assert second.dice == 1
    with pytest.raises(TurtleGPError, match="target"):
        planned(4, 320, True)


def test_a_saved_route_is_mended_if_the_rules_have_become_stricter(worksite, tmp_path):
    path = tmp_path / "run"
    saved = evolve_route(worksite, Budget(evaluations=30), checkpoint=Checkpoint(path))
    *_, early, late = taking_order(worksite, saved.legs.steps)
    stricter = replace(worksite, constraints=replace(worksite.constraints, before=[(early, late)]))
    mended = evolve_route(
        stricter, Budget(evaluations=30), checkpoint=Checkpoint(path, resume=True)
    )
    order = taking_order(stricter, mended.legs.steps)
    assert order.index(late) < order.index(early)
    assert not left_by(stricter, mended.legs.steps)


def test_a_checkpoint_of_the_first_release_is_known_by_its_route(worksite, tmp_path):
    released = Checkpoint(tmp_path / "run", identity={"method": "route", "target": "0123abcd"})
    evolve_route(worksite, Budget(evaluations=3), checkpoint=released)
    resumed = Checkpoint(released.path, resume=True)
    assert identified(resumed, worksite, []).identity == released.identity
    assert identified(resumed, worksite_of(noise(4, (8, 5, 8))), []).identity != released.identity


@pytest.mark.parametrize("changes", [{"move_weights": (0,) * 4}, {"attempts": 0}, {"coldest": 2}])
def test_senseless_parameters_are_refused(changes):
    with pytest.raises(ValueError, match=next(iter(changes))):
        RouteParams(**changes)


def test_a_few_passes_improve_a_route_of_many_legs():
    worksite = worksite_of(noise(1, (30, 24, 30), fill=0.8, blocks=WOOLS[:4]))
    route = evolve_route(worksite, Budget(evaluations=15))
    decoded = min(point.ticks for point in route.history if point.evaluations <= 3)
    assert len(route.legs.steps) > 14
    assert route.history[-1].ticks < decoded
    assert not left_by(worksite, route.legs.steps)
