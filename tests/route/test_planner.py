"""Routes, built by the emulated turtle, which knows the game's rules independently."""

from itertools import product

import numpy as np
import pytest

from support.building import assert_built, site
from support.huts import plan_of
from support.routes import FURNITURE, noise, target_of
from turtlegp import Block, Budget, Structure, TurtleGPError, evolve
from turtlegp.plan.shopping import Requirements
from turtlegp.plan.tracing import cells_entered
from turtlegp.route import planner


def build(plan):
    turtle = site(plan)
    assert_built(turtle, plan, turtle.run("build"))
    return turtle


@pytest.mark.parametrize("seed", range(8))
def test_an_annealed_route_builds_what_it_predicts_and_wastes_nothing(seed):
    blocks = noise(seed, (5, 4, 5), 0.7, FURNITURE) | {
        (6, 0, 0): "stone",
        (6, 0, 1): "stone",
        (6, 1, 1): "red_bed[facing=north,part=foot]",
        (6, 1, 0): "red_bed[facing=north,part=head]",
        (6, 0, 3): "oak_door[facing=east,half=lower]",
        (6, 1, 3): "oak_door[facing=east,half=upper]",
    }
    target = target_of(blocks)
    plan = evolve(target, method="route", budget=Budget(evaluations=300, seed=seed))
    counters = build(plan).counters
    purchases = Requirements.of(plan.target).purchases
    assert plan.materials == {purchase.item.name: purchase.count for purchase in purchases}
    assert plan.materials["minecraft:red_bed"] == plan.materials["minecraft:oak_door"] == 1
    assert (counters.moves, counters.turns) == (plan.cost.moves, plan.cost.turns)
    greedy = evolve(target, method="route", budget=Budget(evaluations=1))
    assert {each.position for each in plan.shortfalls} <= {s.position for s in greedy.shortfalls}
    assert plan.cost.ticks < greedy.cost.ticks


@pytest.mark.parametrize("block", FURNITURE[8:18])
def test_each_state_is_reached_on_a_wall(block):
    wall = {(x, y, 0): "stone" for x in range(3) for y in range(2)}
    plan = plan_of(wall | {(1, 2, 0): block})
    assert not plan.shortfalls
    build(plan)


def test_a_lone_log_on_the_ground_needs_a_temporary_support():
    log = {(0, 0, 0): "oak_log[axis=x]"}
    (shortfall,) = plan_of(log).shortfalls
    assert shortfall.placed == Block.parse("oak_log[axis=y]")
    plan = plan_of(log, clear=True)
    assert not plan.shortfalls
    assert build(plan).counters.digs == 1


def test_a_route_never_digs_unless_allowed():
    assert plan_of(noise(1, blocks=FURNITURE)).cost.digs == 0


def test_seventy_materials_are_carried_sixteen_at_a_time():
    blocks = {(n % 9, n // 81, n // 9 % 9): f"mod:block_{n % 70}" for n in range(162)}
    plan = plan_of(blocks)
    assert len(plan.materials) == 70
    assert max(len(load.items) for load in plan.loads) == 16
    build(plan)


def test_a_target_of_nothing_buildable_gives_an_empty_route():
    plan = plan_of({(0, 0, 0): "water[level=0]"})
    assert (plan.cost.places, len(plan.shortfalls)) == (0, 1)
    build(plan)


def damaged(plan, changes):
    cells = {
        tuple(at): plan.expected[tuple(at)] for at in np.argwhere(plan.expected.cells).tolist()
    }
    changed = cells | {at: Block.parse(text) for at, text in changes.items()}
    return Structure.from_blocks(changed, size=plan.expected.size)


@pytest.mark.parametrize(("clear", "digs", "left"), [(False, 0, 2), (True, 2, 0)])
def test_a_repair_places_what_is_missing_and_digs_only_if_allowed(clear, digs, left):
    cube = noise(0, (3, 3, 3), fill=1)
    changes = {(1, 1, 1): "air", (3, 2, 3): "dirt", (2, 3, 2): "dirt"}
    plan = plan_of(cube, existing=damaged(plan_of(cube), changes), clear=clear)
    assert (plan.cost.places, plan.cost.digs, len(plan.shortfalls)) == (1 + clear, digs, left)


def test_the_search_reports_the_overlap_that_the_plan_has():
    cube = noise(0, (3, 3, 3), fill=1)
    plan = plan_of(cube, existing=damaged(plan_of(cube), {(1, 1, 1): "air", (3, 2, 3): "dirt"}))
    assert plan.history[-1].dice == plan.dice < 1


def test_a_repair_does_not_dig_from_on_top_of_farmland():
    field = dict.fromkeys(product(range(5), [0], range(5)), "farmland")
    plan = plan_of(field, existing=damaged(plan_of(field), {(3, 1, 3): "stone"}), clear=True)
    assert not [
        cell for cell in cells_entered(plan.trace).tolist() if 0 < min(cell) <= max(cell) < 6
    ]


def test_a_repair_lists_a_gap_that_is_sealed_in():
    cube = noise(0, (3, 3, 3), fill=1)
    plan = plan_of(cube, existing=damaged(plan_of(cube), {(2, 1, 2): "air"}))
    assert [each.position for each in plan.shortfalls] == [(2, 1, 2)]


def test_too_large_an_area_is_refused(monkeypatch):
    monkeypatch.setattr(planner, "MAX_CELLS", 100)
    with pytest.raises(TurtleGPError, match="--crop"):
        plan_of(noise(0))


def test_work_beyond_the_reach_of_a_blind_search_is_found():
    target = target_of(dict.fromkeys(product((0, 70), repeat=3), "stone"))
    plan = evolve(target, method="route", budget=Budget(evaluations=1))
    assert plan.dice == 1
    assert len(plan.loads) == 1
    assert plan.cost.moves < 12 * 72


def test_end_rods_in_a_row_come_out_as_predicted():
    rods = {(0, y, 0): "end_rod[facing=up]" for y in range(4)}
    plan = plan_of(rods | {(2, 1, 0): "create:encased_fan", (3, 1, 0): "stone"})
    turtle = site(plan)
    assert_built(turtle, plan, turtle.run("build"))
    assert plan.shortfalls
