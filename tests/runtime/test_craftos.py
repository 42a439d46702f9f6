"""build.lua and the bridge's client under the mod's own bios, shell and APIs."""

import pytest

from support.building import after_places, assert_built, sampler_plan, shown, site
from support.craftos import CRAFTOS, needs_craftos
from support.huts import WALL, hut_plan
from turtlegp.bridge import push, verify
from turtlegp.bridge.emulator import Moment, Settings, stocked_turtle

pytestmark = needs_craftos


def test_it_builds_in_the_predicted_time():
    plan = sampler_plan()
    turtle = site(plan, rom=CRAFTOS)
    assert_built(turtle, plan, turtle.run("build"))
    assert "CraftOS 1." in turtle.screen.text
    assert turtle.counters.ticks == plan.cost.ticks


@pytest.mark.parametrize("startup", ["startup", "startup.lua", "startup/mine.lua"])
def test_it_resumes_at_boot_beside_the_users_startup(startup):
    plan = sampler_plan()
    turtle = site(plan, rom=CRAFTOS, unlimited_fuel=True)
    turtle.disk.move("build.lua", "my builds/hut.lua")
    turtle.disk.write(startup, 'print("mine")')
    before = turtle.disk.paths()
    for number in range(10, 150, 23):
        turtle.at(Moment.AFTER, number, turtle.cut_power)
    assert_built(turtle, plan, turtle.run('"my builds/hut"', restart=True), files=before)
    assert turtle.screen.text.count("mine") == turtle.counters.boots > 5


def test_it_pauses_stops_and_goes_on():
    plan = hut_plan()
    turtle = site(plan, rom=CRAFTOS)
    turtle.set_block(WALL, "gold_block")
    turtle.at(Moment.BEFORE, 4, turtle.terminate)
    turtle.run("build")
    assert "Paused" in shown(turtle)
    assert turtle.run("build", patience=20).kind == "waiting"
    assert "gold_block is in my way" in shown(turtle)
    turtle.set_block(WALL, "air")
    assert_built(turtle, plan, turtle.resume())


def test_the_client_builds_through_a_cut_and_verifies():
    plan = sampler_plan()
    turtle = stocked_turtle(plan, Settings(rom=CRAFTOS, facing="north"))
    after_places(turtle, 9, turtle.cut_power)
    built = push(plan, emulator=turtle)
    assert built.exact
    assert turtle.counters.boots == 2
    assert verify(plan, built, emulator=turtle).exact
    assert turtle.disk.paths() == []
