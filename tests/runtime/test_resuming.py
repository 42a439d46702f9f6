"""Power cuts and Ctrl+T: progress.lua, bearings.lua and startup.lua."""

import math
from functools import partial
from itertools import product

import pytest

from support.building import (
    COAL,
    STONE,
    after_places,
    assert_built,
    bare_site,
    program_plan,
    sampler_plan,
    shown,
    site,
    steps_of,
)
from support.huts import doorway_plan, hut_plan, plan_of
from support.programs import do
from turtlegp.bridge.emulator import Moment
from turtlegp.codegen import emit

PROGRESS = ".turtlegp-build/progress-1"
FUEL_MODES = pytest.mark.parametrize("unlimited", [False, True], ids=["fuel", "unlimited"])


def run_through_cuts(turtle):
    ending = turtle.run("build", restart=True)
    # A cut in the first instants comes before the program could ask to be run at boot.
    return ending if turtle.counters.commands else turtle.run("build")


@FUEL_MODES
@pytest.mark.parametrize("moment", [Moment.BEFORE, Moment.AFTER, Moment.WRITE], ids=str)
def test_a_cut_at_any_command_or_save_leaves_the_build_exact(moment, unlimited):
    plan = sampler_plan()
    lua = emit(plan)
    steps = [s for s in steps_of(site(plan, lua, unlimited_fuel=unlimited)) if s.moment == moment]
    assert len(plan.loads) > 1
    assert len(steps) > plan.cost.places + plan.cost.moves
    if moment == Moment.WRITE:
        # Those in the middle are all alike: one line is appended.
        steps = steps[:12] + steps[12:-8:3] + steps[-8:]
    for step in steps:
        turtle = site(plan, lua, unlimited_fuel=unlimited)
        turtle.at(moment, step.number, turtle.cut_power)
        assert_built(turtle, plan, run_through_cuts(turtle))
        assert (turtle.counters.boots, turtle.counters.places) == (2, plan.cost.places), step


@FUEL_MODES
@pytest.mark.parametrize("gap", [7, 8, 11, 13])
def test_cuts_while_it_finds_its_bearings_do_not_mislead_it(gap, unlimited):
    plan = sampler_plan()
    turtle = site(plan, unlimited_fuel=unlimited)
    turtle.chest.add(COAL, 10)
    for number in range(gap, 300, gap):
        turtle.at((Moment.BEFORE, Moment.AFTER)[number // gap % 2], number, turtle.cut_power)
    assert_built(turtle, plan, turtle.run("build", restart=True))
    assert turtle.counters.boots > 10


@FUEL_MODES
def test_a_turn_in_open_air_is_settled_far_from_any_block(unlimited):
    way = ["forward"] * 3 + ["up"] * 3 + ["turn_right"] + ["forward"] * 3 + ["place_down"]
    plan = program_plan(do(*way), (7, 5, 7))
    for step in steps_of(site(plan, unlimited_fuel=unlimited)):
        if step.moment != Moment.WRITE:
            turtle = site(plan, unlimited_fuel=unlimited)
            turtle.at(step.moment, step.number, turtle.cut_power)
            assert_built(turtle, plan, turtle.run("build", restart=True))


def test_doors_and_beds_are_placed_once():
    plan = doorway_plan()
    for step in steps_of(site(plan)):
        if step.moment == Moment.AFTER and step.name.startswith("place"):
            turtle = site(plan)
            turtle.at(step.moment, step.number, turtle.cut_power)
            assert_built(turtle, plan, turtle.run("build", restart=True))


def test_where_no_way_inside_tells_it_flies_round_outside_and_touches_nothing():
    way = ["forward"] * 3 + ["turn_right"] + ["forward"] * 3 + ["turn_right", "place"]
    plan = program_plan(do(*way), (4, 2, 4))
    meadow = [(x, 0, z) for x in range(-4, 9) for z in range(-4, 9) if max(x, z) > 3]
    for step in [step for step in steps_of(site(plan)) if step.name.startswith("turn")]:
        turtle = site(plan)
        for cell in meadow:
            turtle.set_block(cell, "grass")
        turtle.at(step.moment, step.number, turtle.cut_power)
        assert_built(turtle, plan, turtle.run("build", restart=True))
        assert len(turtle.blocks()) == len(meadow) + 1


def take_nearest_block(turtle, taken):
    blocks = turtle.blocks()
    if len(blocks) > 3:
        nearest = min(blocks, key=lambda cell: math.dist(cell, turtle.pose[:3]))
        taken[nearest] = blocks[nearest]
        turtle.set_block(nearest, "air")
    turtle.cut_power()


def test_a_block_that_somebody_took_does_not_mislead_it():
    plan = plan_of(dict.fromkeys(product(range(3), repeat=3), "stone"))
    for step in [step for step in steps_of(site(plan)) if step.name.startswith("turn")]:
        turtle, taken = site(plan), {}
        turtle.at(step.moment, step.number, partial(take_nearest_block, turtle, taken))
        assert turtle.run("build", restart=True).kind == "finished"
        assert turtle.blocks() | taken == dict(plan.expected.blocks())


def test_with_nothing_to_go_by_it_stops_rather_than_guess():
    plan = program_plan(do("turn_right", "forward", "place"), (4, 2, 4))
    turtle = bare_site(plan)
    turtle.inventory.add(STONE, 1)
    turtle.fuel = 50
    turtle.at(Moment.AFTER, 0, turtle.cut_power)
    turtle.run("build", restart=True)
    assert "I cannot tell where I am" in shown(turtle)
    assert not turtle.blocks()


def test_a_turtle_that_is_lost_before_its_first_load_stays_lost():
    turtle = bare_site(program_plan(do("place"), (2, 1, 2)))
    turtle.at(Moment.AFTER, 0, turtle.cut_power)
    turtle.run("build", restart=True)
    turtle.inventory.add(STONE, 1)
    assert "I cannot tell where I am" in turtle.run("build").error


def test_a_turtle_that_was_carried_off_builds_nothing_until_it_is_home_again():
    plan = hut_plan()
    turtle = site(plan)
    after_places(turtle, 12, turtle.terminate)
    turtle.run("build")
    turtle.put((40, 0, 40), 1)
    assert "I cannot tell where I am" in turtle.run("build").error
    assert "I cannot tell where I am" in turtle.run("build").error
    assert turtle.counters.places == 12
    turtle.put((0, 0, 0))
    assert_built(turtle, plan, turtle.run("build"))


def test_a_turtle_that_was_put_back_at_home_notices():
    plan = hut_plan()
    turtle = site(plan)
    after_places(turtle, 12, turtle.cut_power)
    turtle.run("build")
    for name, count in turtle.inventory.counts().items():
        turtle.chest.add(name, count)
    turtle.inventory.clear()
    turtle.put((0, 0, 0))
    assert_built(turtle, plan, turtle.resume())


@FUEL_MODES
def test_ctrl_t_pauses_and_a_rerun_goes_on(unlimited):
    plan = sampler_plan()
    for number in range(0, 100, 7):
        turtle = site(plan, unlimited_fuel=unlimited)
        turtle.at(Moment.BEFORE, number, turtle.terminate)
        turtle.run("build")
        assert "Paused" in shown(turtle)
        assert_built(turtle, plan, turtle.run("build"))


def test_a_pause_outlasts_a_reboot():
    turtle = site(hut_plan())
    after_places(turtle, 5, turtle.terminate)
    turtle.run("build")
    turtle.cut_power()
    turtle.resume()
    assert turtle.counters.places == 5


@pytest.mark.parametrize("path", ["startup", "startup.lua", "startup/mine.lua"])
def test_the_users_startup_still_runs_and_is_left_as_it_was(path):
    plan, script = hut_plan(), 'print("mine")\nreturn\n'
    turtle = site(plan)
    turtle.disk.write(path, script)
    before = turtle.disk.paths()
    after_places(turtle, 5, turtle.cut_power)
    assert_built(turtle, plan, turtle.run("build", restart=True), files=before)
    assert turtle.disk.read(path) == script
    assert turtle.screen.text.count("mine") == 2


def test_a_cut_while_the_users_startup_is_moved_does_not_disable_it():
    plan, script = program_plan(do("place"), (3, 2, 3)), 'print("mine")'

    def with_startup():
        turtle = site(plan)
        turtle.disk.write("startup", script)
        return turtle

    for step in steps_of(with_startup()):
        turtle = with_startup()
        turtle.at(step.moment, step.number, turtle.cut_power)
        turtle.run("build", restart=True)
        assert turtle.screen.text.count("mine") == turtle.counters.boots == 2, step


def test_a_file_name_with_spaces_is_resumed():
    plan = hut_plan()
    turtle = site(plan)
    turtle.disk.move("build.lua", "my hut.lua")
    after_places(turtle, 5, turtle.cut_power)
    assert_built(turtle, plan, turtle.run('"my hut"', restart=True), files=["my hut.lua"])


def paused_hut():
    turtle = site(hut_plan())
    after_places(turtle, 2, turtle.terminate)
    turtle.run("build")
    return turtle


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [("progress 2", "progress 3", "another turtlegp release"), ("|", "", "is damaged")],
)
def test_progress_that_cannot_be_read_stops_the_build(old, new, complaint):
    turtle = paused_hut()
    turtle.disk.write(PROGRESS, turtle.disk.read(PROGRESS).replace(old, new))
    assert complaint in turtle.run("build").error
    assert turtle.counters.places == 2


def test_another_plan_waits_until_the_first_is_forgotten():
    turtle = paused_hut()
    turtle.disk.write("other.lua", emit(sampler_plan()))
    assert "partway through another build" in turtle.run("other").error
    assert turtle.run("other forget").kind == "finished"
    assert turtle.disk.paths() == ["build.lua", "other.lua"]
