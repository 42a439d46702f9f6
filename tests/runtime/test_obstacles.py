"""Real terrain: obstacles.lua, hands.lua and pilot.lua."""

from dataclasses import replace
from itertools import product

import pytest

from support.building import (
    COAL,
    HOME,
    after_places,
    assert_built,
    program_plan,
    sampler_plan,
    shown,
    site,
)
from support.huts import WALL, doorway_plan, hut_blocks, hut_plan, plan_of, structure_of
from support.programs import do
from turtlegp.bridge.emulator import Moment
from turtlegp.rules.comparison import Verdict, judge

ORIENTED = {
    (0, 0, 0): "oak_log[axis=y]",
    (2, 0, 0): "oak_log[axis=z]",
    (0, 0, 2): "oak_stairs[facing=west,half=bottom]",
    (2, 0, 2): "oak_trapdoor[facing=north,half=bottom,open=false]",
    (4, 0, 2): "furnace[facing=south]",
    (4, 0, 0): "oak_slab[type=double]",
    (3, 0, 1): "stone",
}


def fill(turtle, size, block):
    for cell in product(*map(range, size)):
        if any(cell):
            turtle.set_block(cell, block)


def assert_blocks_right(turtle, plan):
    for position, block in plan.expected.blocks():
        assert judge(block, turtle.block(position)) == Verdict.CORRECT, position


@pytest.mark.parametrize("cover", ["grass", "snow[layers=1]", "snow[layers=3]", "water[level=0]"])
def test_grass_snow_and_water_do_no_harm(cover):
    plan = plan_of(ORIENTED)
    turtle = site(plan, pickaxe=False)
    width, _, length = plan.expected.size
    fill(turtle, (width, 1, length), cover)
    assert turtle.run("build").kind == "finished"
    assert_blocks_right(turtle, plan)


def test_a_creature_in_the_way_is_waited_for():
    plan = sampler_plan()
    turtle = site(plan)
    for number in range(20, 200, 9):
        turtle.at(Moment.BEFORE, number, lambda: turtle.obstruct(3))
    assert_built(turtle, plan, turtle.run("build"))


@pytest.mark.parametrize("commands", [("forward", "forward"), ("turn_left",) * 2 + ("back",) * 2])
def test_a_block_in_the_way_is_named_and_waited_for(commands):
    plan = program_plan(do(*commands, "place_up"), (4, 2, 1))
    turtle = site(plan)
    turtle.set_block((2, 0, 0), "gold_block")
    assert turtle.run("build", patience=1000).kind == "waiting"
    assert "gold_block is in my way at 2 0 0" in shown(turtle)
    assert turtle.counters.digs == 0
    turtle.set_block((2, 0, 0), "air")
    assert_built(turtle, plan, turtle.resume())


def test_the_player_can_have_one_block_dug():
    plan = program_plan(do("forward", "forward", "place_up"), (4, 2, 1))
    turtle = site(plan)
    turtle.set_block((1, 0, 0), "gold_block")
    turtle.set_block((2, 0, 0), "gold_block")
    turtle.run("build", patience=20)
    turtle.press("d")
    assert turtle.resume(patience=20).kind == "waiting"
    assert "in my way at 2 0 0" in shown(turtle)
    assert turtle.inventory.counts()["minecraft:gold_block"] == 1


@pytest.mark.parametrize("clear", [False, True])
def test_a_finished_house_is_left_alone_and_points_to_verify(clear):
    plan = replace(sampler_plan(), clear=clear)
    turtle = site(plan)
    turtle.set_blocks(plan.expected)
    turtle.run("build")
    assert "`turtlegp verify` or `turtlegp repair`" in shown(turtle)
    assert (turtle.counters.digs, turtle.counters.places, turtle.pose) == (0, 0, HOME)


@pytest.mark.parametrize(
    ("settings", "words"),
    [({"protected": (2, 0, 9, 9)}, "land is protected"), ({"home": (0, 318, 0)}, "height limit")],
)
def test_protection_and_the_height_limit_are_not_blamed_on_an_animal(settings, words):
    plan = program_plan(do("forward", "forward", "up", "up", "place_down"), (4, 4, 1))
    turtle = site(plan, **settings)
    assert turtle.run("build", patience=20).kind == "waiting"
    assert words in shown(turtle)


def test_a_block_that_goes_away_in_time_does_not_stop_it():
    plan = hut_plan()
    turtle = site(plan)
    turtle.set_block(WALL, "gold_block")
    turtle.at(Moment.IDLE, 5, lambda: turtle.set_block(WALL, "air"))
    assert_built(turtle, plan, turtle.run("build"))


def test_the_right_block_in_a_cell_is_left_there():
    plan = program_plan(do("place"), (3, 2, 1))
    turtle = site(plan)
    turtle.set_block((1, 0, 0), "stone")
    assert_built(turtle, plan, turtle.run("build"))


def test_a_block_over_a_door_is_named():
    plan = doorway_plan()
    turtle = site(plan)
    turtle.set_block((1, 1, 1), "gold_block")
    turtle.run("build", patience=20)
    assert "gold_block is in my way at 1 1 1" in shown(turtle)


@pytest.mark.parametrize("unlimited", [False, True])
@pytest.mark.parametrize("rock", ["stone", "gravel"])
def test_clear_digs_through_a_hill_and_touches_nothing_outside(rock, unlimited):
    plan = replace(sampler_plan(), clear=True)
    size = plan.expected.size
    turtle = site(plan, unlimited_fuel=unlimited)
    turtle.chest.add(COAL, 20)
    shell = [
        cell
        for cell in product(range(-1, size[0] + 1), range(size[1] + 1), range(-1, size[2] + 1))
        if cell != (-1, 0, 0) and not all(0 <= at < end for at, end in zip(cell, size, strict=True))
    ]
    fill(turtle, size, rock)
    for cell in shell:
        turtle.set_block(cell, "stone")
    for number in range(40, 600, 37):
        turtle.at(Moment.AFTER, number, turtle.cut_power)
    assert turtle.run("build", restart=True).kind == "finished", shown(turtle)
    if rock == "stone":  # Gravel goes on falling into the build.
        assert_blocks_right(turtle, plan)
    assert all(turtle.block(cell).name == "minecraft:stone" for cell in shell)
    assert (turtle.pose, turtle.touched_ground, turtle.litter) == (HOME, False, {})


@pytest.mark.parametrize(
    ("block", "why"),
    [
        ("bedrock", "unbreakable"),
        ("computercraft:turtle_normal", "no computers"),
        ("barrel", "no containers"),
        ("ender_chest", "no containers"),
        ("red_bed", "no beds"),
    ],
)
def test_clear_waits_at_what_it_cannot_or_must_not_dig(block, why):
    plan = program_plan(do("forward"), (3, 2, 1), clear=True)
    turtle = site(plan)
    turtle.set_block((1, 0, 0), block)
    turtle.run("build", patience=20)
    turtle.press("d")
    assert turtle.resume(patience=20).kind == "waiting"
    assert why in shown(turtle)
    assert turtle.counters.digs == 0


def test_a_tool_is_asked_for_when_it_is_first_missed():
    plan = program_plan(do("place_up", "forward", "place_up"), (3, 2, 1), clear=True)
    turtle = site(plan)
    turtle.set_block((1, 0, 0), "dirt")
    after_places(turtle, 1, lambda: turtle.computer.body.upgrades.update(right=""))
    assert turtle.run("build", patience=5).kind == "waiting"
    assert "diamond pickaxe" in shown(turtle)
    turtle.inventory.add("minecraft:diamond_pickaxe", 1)
    assert turtle.resume().kind == "finished"
    assert set(turtle.blocks()) == {(0, 1, 0), (1, 1, 0)}


def test_the_way_home_goes_round_what_is_in_it():
    plan = program_plan(do("up", *["forward"] * 4, "down", "place_up"), (5, 3, 2))
    turtle = site(plan)
    after_places(turtle, 1, lambda: turtle.set_block((2, 0, 0), "gold_block"))
    assert turtle.run("build").kind == "finished"
    assert (turtle.pose, turtle.counters.digs) == (HOME, 0)


def test_a_block_that_will_not_stand_is_left_out():
    plan = plan_of({(0, 0, 0): "poppy", (2, 0, 0): "stone"})
    turtle = site(plan, ground="minecraft:stone")
    assert turtle.run("build").kind == "finished"
    assert "poppy will not go at 1 0 1" in shown(turtle)
    assert list(turtle.blocks()) == [(3, 0, 1)]


def test_the_walls_of_the_work_area_hold_although_the_game_has_none():
    lap = ("forward",) * 4 + ("place", "dig", "turn_right")
    plan = program_plan(do("down", "dig_down", *lap * 4, "up", "up", "place_up"), (3, 2, 3))
    turtle = site(plan)
    turtle.set_block((3, 0, 0), "gold_block")
    assert_built(turtle, plan, turtle.run("build"))
    assert list(turtle.blocks()) == [(3, 0, 0)]


@pytest.mark.parametrize("block", ["chest", "red_bed", "furnace"])
def test_a_repair_digs_no_bed_or_container_of_the_players(block):
    standing = structure_of(hut_blocks() | {(0, 2, 0): block})
    existing = standing.region((-1, 0, -1), hut_plan().expected.size)
    turtle = site(plan_of(hut_blocks(), existing=existing, clear=True))
    turtle.set_block((1, 2, 1), block)
    turtle.run("build", patience=20)
    assert turtle.block((1, 2, 1)).name == f"minecraft:{block}"
