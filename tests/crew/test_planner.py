"""Crews' plans, carried out at random paces by a referee that shares no code with the planner."""

from dataclasses import replace

import numpy as np
import pytest

from support.routes import FURNITURE, WOOLS, crew_plan, noise, run_at_random, target_of
from turtlegp import Block, Budget, Structure, TurtleGPError, evolve
from turtlegp.evolution import Checkpoint
from turtlegp.plan.shopping import Requirements
from turtlegp.rules.comparison import differences

TWO_CELLS = {
    (6, 0, 0): "stone",
    (6, 0, 1): "stone",
    (6, 1, 1): "red_bed[facing=north,part=foot]",
    (6, 1, 0): "red_bed[facing=north,part=head]",
    (0, 0, 3): "oak_door[facing=east,half=lower,hinge=left]",
    (0, 1, 3): "oak_door[facing=east,half=upper,hinge=left]",
}


@pytest.mark.parametrize(("seed", "turtles"), list(enumerate([2, 3, 5, 8, 13, 32])))
def test_a_crew_builds_the_same_as_one_turtle_at_any_pace(seed, turtles):
    blocks = noise(seed, (5, 4, 5), 0.8, FURNITURE) | TWO_CELLS
    plan = crew_plan(blocks, turtles, evaluations=20, clear=seed % 2 > 0)
    alone = evolve(plan.target, method="route", budget=Budget(evaluations=1), clear=plan.clear)
    assert plan.dice == alone.dice
    assert abs(len(plan.shortfalls) - len(alone.shortfalls)) <= 1  # A second choice may be lucky.
    for pace in range(3):
        assert not differences(plan.expected, run_at_random(plan, pace))


def test_the_plan_adds_its_members_up():
    plan = crew_plan(noise(1, (8, 4, 8), blocks=WOOLS), 3)
    assert plan.commands == sum(member.commands for member in plan.crew)
    assert len(plan.loads) == sum(len(member.loads) for member in plan.crew) > 3
    assert max(len(load.items) for load in plan.loads) <= 16
    assert sum(load.fuel for load in plan.loads) == plan.cost.moves
    purchases = Requirements.of(plan.target).purchases
    assert plan.materials == {purchase.item.name: purchase.count for purchase in purchases}


def test_four_turtles_are_over_three_times_as_fast_on_a_house_of_walls():
    walls = {
        (x, y, z): "stone"
        for x, y, z in np.ndindex(14, 9, 14)
        if {x, z} & {0, 13} or y in (0, 4, 8)
    }
    budget = Budget(evaluations=40, workers=1)
    alone = evolve(target_of(walls), method="route", budget=budget)
    assert alone.cost.ticks > 3.3 * crew_plan(walls, 4, evaluations=40).cost.ticks


def test_a_leg_has_room_for_more_than_a_stack_of_temporary_supports():
    logs = {(3 * x, 0, z): "oak_log[axis=x]" for x, z in np.ndindex(12, 12)}
    wools = {(3 * x, 1, z): WOOLS[(x + z) % 20] for x, z in np.ndindex(12, 12)}
    plan = crew_plan(logs | wools, 2, clear=True)
    assert (plan.cost.digs, plan.shortfalls) == (144, ())
    assert not differences(plan.expected, run_at_random(plan, 0))


def test_turtles_with_nothing_to_do_stay_at_home():
    plan = crew_plan({(0, 0, 0): "stone"}, 6)
    assert sum(member.commands > 0 for member in plan.crew) <= 2
    assert all(bool(member.loads) == bool(member.commands) for member in plan.crew)
    assert run_at_random(plan, 0).block_count == 1


@pytest.mark.parametrize("turtles", [2, 4, 7])
def test_turtles_take_turns_in_a_tunnel_that_is_one_cell_wide(turtles):
    tunnel = {(x, 1, 1): WOOLS[x % 20] for x in range(24)}
    rock = dict.fromkeys(np.ndindex(25, 3, 3), "stone")
    target = target_of(rock | tunnel)
    cells = target.area.cells.copy()
    cells[1:25, 1, 2] = 0
    plan = crew_plan(rock | tunnel, turtles, existing=Structure(target.area.palette, cells))
    assert not differences(plan.target.area, run_at_random(plan, 0))


def test_a_crew_does_not_dig_and_needs_its_homes():
    target = target_of(noise(0))
    for at, message in ((0, 0, 1), "where a turtle"), ((0, 2, 0), "one turtle"):
        existing = Structure.from_blocks({at: Block.parse("dirt")}, target.area.size)
        with pytest.raises(TurtleGPError, match=message):
            crew_plan(noise(0), 2, existing=existing, clear=at[1] > 0)


@pytest.mark.parametrize("turtles", [0, 33])
def test_the_number_of_turtles_is_limited(turtles):
    with pytest.raises(TurtleGPError, match="1 to 32"):
        crew_plan(noise(0), turtles)


def test_a_crew_resumes_its_own_checkpoint_alone(tmp_path):
    blocks, checkpoint = noise(2, blocks=WOOLS), Checkpoint(tmp_path / "run")
    first = crew_plan(blocks, 3, evaluations=61, checkpoint=checkpoint)
    resumed = replace(checkpoint, resume=True)
    assert crew_plan(blocks, 3, evaluations=61, checkpoint=resumed).history[:2] == first.history[:2]
    with pytest.raises(TurtleGPError, match="target"):
        crew_plan(blocks, 4, checkpoint=resumed)
