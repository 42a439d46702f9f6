import numpy as np
import pytest

from support.routes import WOOLS, left_by, noise, worksite_of
from turtlegp import Budget, TurtleGPError
from turtlegp.evolution import Checkpoint
from turtlegp.route.search import evolve_route


@pytest.fixture(scope="module")
def worksite():
    return worksite_of(noise(3, (8, 5, 8), blocks=WOOLS))


def steps(route):
    return np.concatenate(route.legs).tolist()


def test_evolution_improves_on_the_greedy_route(worksite):
    route = evolve_route(worksite, Budget(evaluations=600))
    ticks = [point.ticks for point in route.history]
    assert not left_by(worksite, route.legs)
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
    assert not left_by(worksite, route.legs)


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
    assert not left_by(worksite, route.legs)


def test_a_resumed_search_starts_from_the_saved_route(worksite, tmp_path):
    path = tmp_path / "run"
    first = evolve_route(worksite, Budget(evaluations=300), Checkpoint(path))
    second = evolve_route(worksite, Budget(evaluations=320), Checkpoint(path, resume=True))
    assert second.history[:3] == first.history[:3]
    assert second.history[-1].ticks < first.history[2].ticks
    assert not left_by(worksite, second.legs)
    with pytest.raises(TurtleGPError, match="target"):
        evolve_route(worksite_of(noise(4)), Budget(), Checkpoint(path, resume=True))


def test_a_few_sweeps_improve_a_route_of_many_legs():
    worksite = worksite_of(noise(1, (30, 24, 30), fill=0.8, blocks=WOOLS[:4]))
    route = evolve_route(worksite, Budget(evaluations=15))
    decoded = min(point.ticks for point in route.history if point.evaluations <= 3)
    assert len(route.legs) > 14
    assert route.history[-1].ticks < decoded
    assert not left_by(worksite, route.legs)
