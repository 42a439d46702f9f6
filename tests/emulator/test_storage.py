import json

import pytest

from support.emulated import call, ready
from turtlegp.bridge.emulator import load_world, save_world
from turtlegp.errors import BridgeError


@pytest.fixture
def saved(tmp_path):
    turtle = ready(("oak_stairs", 5), facing="north", loader="fabric")
    turtle.chest.add("coal", 70, nbt="abc")
    turtle.disk.write("a/b", "\xff\0")
    turtle.evaluate("turtle.place() turtle.digDown() turtle.up() turtle.turnLeft() turtle.drop(1)")
    turtle.evaluate("turtle.select(2)")
    save_world(turtle, tmp_path / "world.json")
    return turtle, tmp_path / "world.json"


def test_everything_that_outlives_a_power_cut_comes_back(saved):
    def facts(turtle):
        site = turtle.blocks(), turtle.chest.slots, turtle.litter, turtle.touched_ground
        own = turtle.pose, turtle.fuel, turtle.selected, turtle.inventory.slots, turtle.settings
        return site, own, turtle.disk.read("a/b"), turtle.disk.used

    turtle, path = saved
    loaded = load_world(path)
    assert facts(loaded) == facts(turtle)
    assert call(loaded, "turtle.down(), peripheral.wrap('left').list()[2].count") == (True, 6)


def test_settings_can_change(saved):
    assert call(load_world(saved[1], command_computer=True), "turtle") == (None,)


@pytest.mark.parametrize(
    "change",
    [
        {"version": 3},
        {"settings": {"store": 10**9}},
        {"mods": [["a:b", "a:b", "odd", "log"]]},
        {"turtles": []},
        {"turtles": [{"id": 1}]},
        {"texts": [[[1], []]]},
        {"settings": {"rum": 1}},
    ],
)
def test_a_damaged_file_is_refused(saved, change):
    path = saved[1]
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(BridgeError, match=r"is damaged|upgrade turtlegp"):
        load_world(path)
