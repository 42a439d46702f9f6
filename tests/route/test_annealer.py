import numpy as np
import pytest

from support.routes import WOOLS, left_by, noise, worksite_of
from turtlegp.route.anneal.annealer import RelaxedRoute
from turtlegp.route.anneal.schedule import schedule
from turtlegp.route.construct.priorities import Priorities
from turtlegp.route.grid import PENDING
from turtlegp.route.parameters import RouteParams
from turtlegp.route.worker import RouteWorker

USUAL = schedule(RouteParams(), 0, 1)
HOT = USUAL._replace(temperature=2.0, base_penalty=0.5, penalty_decay=0.5, penalty_growth=0.0)
CLOSING = USUAL._replace(temperature=0.1, base_penalty=5.0, penalty_decay=0.1, penalty_growth=1.0)


def melted(seed, materials):
    worksite = worksite_of(noise(seed, blocks=WOOLS[:materials]))
    worker = RouteWorker(worksite)
    route = RelaxedRoute.of(worker.decode(Priorities(), 1).legs, worksite, HOT.base_penalty)
    return worksite, worker, worker.anneal(route, HOT, 30, seed)


@pytest.mark.parametrize("materials", [1, 20])
@pytest.mark.parametrize("seed", range(6))
def test_a_route_with_holes_stays_flyable_and_is_completed(seed, materials):
    worksite, worker, child = melted(seed, materials)
    holes = left_by(worksite, child.relaxed.legs.steps)
    state = worker.annealer.anneal(child.relaxed, HOT, 0, 0).state
    assert holes
    assert holes == set(np.flatnonzero(state & PENDING).tolist())
    assert not left_by(worksite, child.route.legs.steps)


@pytest.mark.parametrize("materials", [1, 20])
def test_rising_penalties_close_every_hole(materials):
    worksite, worker, child = melted(0, materials)
    for seed in range(5):
        child = worker.anneal(child.relaxed, CLOSING, 30, seed)
    assert not left_by(worksite, child.relaxed.legs.steps)
