"""A plan's cost is what the emulator counts."""

import random
from dataclasses import astuple

import pytest

from support.building import COAL, COLOURS, assert_built, program_plan, sampler_plan, site
from support.huts import doorway_plan, hut_blocks, hut_plan, plan_of, structure_of
from support.programs import do, number
from turtlegp.program import tree
from turtlegp.world.commands import Command

WOOLS = [
    f"minecraft:{colour}_{kind}" for colour in COLOURS.split() for kind in ("wool", "concrete")
]


def repair_plan():
    damaged = hut_blocks() | {(0, 1, 0): "gold_block", (2, 2, 2): "air"}
    standing = structure_of(damaged).region((-1, 0, -1), hut_plan().expected.size)
    return plan_of(hut_blocks(), existing=standing, clear=True)


def floor_plan():
    return plan_of({(x, 0, z): "stone" for x in range(34) for z in range(32)})


def long_walk_plan():
    """More moves than one load of fuel gives."""
    there_and_back = tree.Repeat(number(120), do("forward", "forward", "back", "back"))
    walk = tree.Then((do("up"), tree.Repeat(number(23), there_and_back)))
    return program_plan(walk, (3, 2, 1))


def scribble_plan(seed):
    """Random commands in so many materials that the turtle is called home in mid-program."""
    rng = random.Random(seed)
    commands = [c for c in Command if not Command.DIG <= c <= Command.DIG_DOWN]
    steps = [
        tree.Select(rng.randrange(len(WOOLS))) if rng.random() < 0.25 else tree.Turtle(command)
        for command in rng.choices(commands + commands[:6] * 4, k=700)
    ]
    return program_plan(tree.Then((do(*["forward", "up"] * 3), *steps)), (9, 9, 9), WOOLS)


def assert_as_predicted(plan, turtle):
    counted = turtle.counters
    assert astuple(plan.cost)[:4] == (counted.moves, counted.turns, counted.places, counted.digs)
    # What a dig drops may fill the selected slot, and so cost a select.
    assert abs(plan.cost.ticks - counted.ticks) <= counted.digs
    assert sum(load.fuel for load in plan.loads) == counted.fuel
    assert set(turtle.chest.counts()) <= {COAL}


@pytest.mark.parametrize(
    "make_plan", [hut_plan, sampler_plan, doorway_plan, repair_plan, floor_plan, long_walk_plan]
)
def test_ticks_fuel_and_materials_are_as_predicted(make_plan):
    plan = make_plan()
    turtle = site(plan)
    assert_built(turtle, plan, turtle.run("build"))
    assert_as_predicted(plan, turtle)


@pytest.mark.parametrize("seed", range(5))
def test_trips_home_in_the_middle_of_a_program_are_predicted(seed):
    plan = scribble_plan(seed)
    turtle = site(plan)
    assert len(plan.loads) > 1
    assert_built(turtle, plan, turtle.run("build"))
    assert_as_predicted(plan, turtle)


def test_the_predicted_fuel_is_enough_for_a_way_back_that_winds():
    wall = do("forward", "place", "back")
    over_it = do("up", "forward", "forward", "forward", "down")
    swaps = [tree.Then((tree.Select(item), do("place_up", "forward"))) for item in range(18)]
    program = tree.Then((wall, over_it, *swaps))
    plan = program_plan(program, (23, 3, 1), WOOLS)
    turtle = site(plan)
    turtle.chest.remove(COAL)
    turtle.fuel = plan.cost.moves
    assert_built(turtle, plan, turtle.run("build"))
    assert turtle.fuel == 0


def test_turns_that_make_no_difference_cost_nothing():
    plain = program_plan(do("forward", "place_up"), (3, 2, 3))
    fidgety = do("turn_left", "turn_right", "forward", "turn_right", "detect", "place_up")
    assert program_plan(fidgety, (3, 2, 3)).cost == plain.cost


def test_a_turtle_that_walls_itself_in_stays_there():
    plan = program_plan(do("forward", "turn_left", "turn_left", "place"), (2, 1, 1))
    turtle = site(plan)
    assert turtle.run("build").kind == "finished"
    assert "no way home" in turtle.screen.text
    assert_as_predicted(plan, turtle)
