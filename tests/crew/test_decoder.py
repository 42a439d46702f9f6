from dataclasses import replace

import numpy as np
import pytest

from support.routes import FURNITURE, noise, target_of
from turtlegp.crew.decoder import CrewDecoding
from turtlegp.crew.planner import crew_task
from turtlegp.plan.blueprint import Blueprint
from turtlegp.route.construct.decoder import Decoder
from turtlegp.route.construct.priorities import Priorities
from turtlegp.route.feasibility import replayed
from turtlegp.route.grid import PENDING
from turtlegp.route.worksite import Rule, plain_worksite


@pytest.mark.parametrize("seed", range(4))
def test_any_territories_and_starting_times_give_an_exact_route(seed):
    target = target_of(noise(seed, (3, 3, 3), 0.6, FURNITURE))
    worksite, rng = crew_task(Blueprint.of(target), 3).worksite, np.random.default_rng(seed)
    decoder = Decoder(worksite)
    for _ in range(25):
        owners = rng.integers(3, size=len(worksite.blocks))
        parts = [worksite.blocks[owners == turtle] for turtle in range(3)]
        decoding = CrewDecoding(decoder, worksite.start, Priorities(), 1)
        legs = decoding.run(parts, rng.integers(200, size=3).tolist())
        assert not (replayed(worksite, legs) & PENDING).any()


def test_a_block_is_taken_that_is_in_reach_when_a_turn_begins():
    to_take = np.zeros((9, 9, 9), bool)
    to_take[1, 0, 1] = True
    worksite = plain_worksite(to_take, np.zeros_like(to_take))
    only_ahead_facing_east = Rule(clicks=(7,) + (0,) * 11)
    rules = {"rules": [Rule(), only_ahead_facing_east], "rule": worksite.constraints.rule + 1}
    homes = worksite.cell((0, 0, 0)), worksite.cell((0, 0, 1))
    worksite = replace(worksite, homes=homes, constraints=replace(worksite.constraints, **rules))
    decoding = CrewDecoding(Decoder(worksite), worksite.start, Priorities(), 1)
    legs = decoding.run([worksite.blocks[:0], worksite.blocks], [0, 0])
    assert not (replayed(worksite, legs) & PENDING).any()
