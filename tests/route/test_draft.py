import numpy as np
import pytest

from support.routes import WOOLS, left_by, noise, worksite_of
from turtlegp.route.breeder import Breeder
from turtlegp.route.draft import Climate, Draft
from turtlegp.route.grid import PENDING
from turtlegp.route.priorities import Priorities

HOT = Climate(temperature=2.0, fair_price=0.5, easing=0.5, rise=0.0)
CLOSING = Climate(temperature=0.1, fair_price=5.0, easing=0.1, rise=1.0)


def melted(seed, materials):
    worksite = worksite_of(noise(seed, blocks=WOOLS[:materials]))
    breeder = Breeder(worksite)
    draft = Draft.of(breeder.decode(Priorities(), 1).legs, worksite, HOT.fair_price)
    return worksite, breeder, breeder.anneal(draft, HOT, 30, seed)


@pytest.mark.parametrize("materials", [1, 20])
@pytest.mark.parametrize("seed", range(6))
def test_a_draft_with_holes_stays_flyable_and_is_completed(seed, materials):
    worksite, breeder, child = melted(seed, materials)
    holes = left_by(worksite, child.draft.legs)
    _, state = breeder.annealer.anneal(child.draft, HOT, 0, 0)
    assert holes
    assert holes == set(np.flatnonzero(state & PENDING).tolist())
    assert not left_by(worksite, child.route.legs)


@pytest.mark.parametrize("materials", [1, 20])
def test_rising_prices_close_every_hole(materials):
    worksite, breeder, child = melted(0, materials)
    for seed in range(5):
        child = breeder.anneal(child.draft, CLOSING, 30, seed)
    assert not left_by(worksite, child.draft.legs)
