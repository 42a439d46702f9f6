import pytest

from support.emulated import ALOFT, call, ready
from turtlegp.bridge.emulator import Moment, Settings
from turtlegp.errors import BridgeError

OLD, NEW = "1.101.3", "1.113.1"


@pytest.mark.parametrize(
    ("settings", "host"),
    [
        ({}, "1.113.1 (Minecraft 1.21.1)"),
        ({"release": OLD}, "1.101.3 (Minecraft 1.18.2)"),
        ({"minecraft": "1.16.5"}, "1.101.3 (Minecraft 1.16.5)"),
        ({"release": "1.109.0", "minecraft": "1.20.1"}, "1.109.0 (Minecraft 1.20.1)"),
    ],
)
def test_host_names_both_versions(settings, host):
    assert call(ready(**settings), "_HOST") == (f"ComputerCraft {host}",)


def test_what_is_no_version_or_no_height_is_refused():
    with pytest.raises(BridgeError, match="not a version"):
        Settings(release="newest")
    with pytest.raises(BridgeError, match="from y = 1 to 255"):
        Settings(minecraft="1.16.5", home=(0, -60, 0))


@pytest.mark.parametrize(
    ("release", "mode", "text"),
    [(OLD, "r", "a\nb"), (OLD, "rb", "a\r\nb\n"), (NEW, "r", "a\r\nb\n")],
)
def test_old_text_files_lose_their_last_line_feed(release, mode, text):
    turtle = ready(release=release)
    turtle.disk.write("log", "a\r\nb\n")
    assert call(turtle, f"fs.open('log', '{mode}').readAll()") == (text,)


@pytest.mark.parametrize(("release", "stored"), [(OLD, "\xc3\xa9"), (NEW, "\xe9x")])
def test_old_text_files_are_encoded_and_buffered(release, stored):
    turtle = ready(release=release)
    turtle.evaluate(r"local f = fs.open('log', 'w') f.write('\233') f.flush() f.write('x')")
    assert turtle.disk.read("log") == stored
    assert call(turtle, "fs.open('log', 'r').read()") == ("\xe9",)


@pytest.mark.parametrize(("release", "fits"), [(OLD, False), ("1.102.0", True)])
def test_an_old_move_needs_room_for_a_copy(release, fits):
    turtle = ready(release=release, disk_bytes=3000)
    turtle.disk.write("big", "x" * 2000)
    assert call(turtle, "pcall(fs.move, 'big', 'moved')")[0] == fits


def test_a_power_cut_can_split_an_old_move():
    turtle = ready(release=OLD)
    turtle.disk.write("a", "x")
    turtle.at(Moment.WRITE, 1, turtle.cut_power)
    turtle.run("lua fs.move('a', 'b')")
    assert turtle.disk.paths() == ["a", "b"]


@pytest.mark.parametrize(("release", "nbt"), [(OLD, None), ("1.103.0", "named")])
def test_old_item_details_hide_that_an_item_is_renamed(release, nbt):
    turtle = ready(release=release)
    turtle.inventory.add("stone", nbt="named")
    assert call(turtle, "turtle.getItemDetail().nbt") == (nbt,)
    assert call(turtle, "turtle.getItemDetail(1, true).nbt") == ("named",)


@pytest.mark.parametrize("item", ["oak_stairs", "oak_slab", "oak_trapdoor"])
@pytest.mark.parametrize(
    ("release", "y", "half"), [(OLD, -60, "top"), (OLD, -5, "bottom"), ("1.105.0", -60, "bottom")]
)
def test_old_releases_click_high_below_the_worlds_zero(item, release, y, half):
    turtle = ready(item, at=ALOFT, release=release, home=(0, y, 0))
    call(turtle, "turtle.place()")
    assert half in turtle.block((6, 5, 5)).state.values()


def test_the_height_limit_stops_moves_and_places():
    turtle = ready("stone", minecraft="1.16.5", home=(0, 254, 0))
    assert call(turtle, "turtle.up(), turtle.up()") == (True, False, "Too high to move")
    assert call(turtle, "turtle.placeUp()") == (False, "Cannot place block here")


def test_spawn_protection_refuses_in_the_mods_words():
    turtle = ready("stone", protected=(1, -5, 9, 5), facing="north")
    assert call(turtle, "turtle.forward()") == (False, "Cannot enter protected area")
    assert call(turtle, "turtle.place()") == (False, "Cannot place in protected area")
    turtle.set_block((1, 0, 0), "dirt")
    assert call(turtle, "turtle.dig()") == (False, "Cannot break protected block")
    assert call(turtle, "turtle.up()") == (True,)


def test_what_only_some_releases_have():
    assert call(ready(minecraft="1.12.2"), "peripheral.isPresent('back')") == (False,)
    assert call(ready(), "turtle.getEquippedRight") == (None,)
    equipped = call(ready(release="1.116.0"), "turtle.getEquippedRight().name")
    assert equipped == ("minecraft:diamond_pickaxe",)
    assert not call(ready("coal", release="1.101.0", minecraft="1.19.2"), "turtle.refuel()")[0]
