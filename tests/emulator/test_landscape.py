from collections import Counter

import pytest

from support.emulated import call, ready, short
from turtlegp.bridge.emulator import Crew, add_landscape, load_world, save_world

SIZE = (16, 8, 16)


def land(seed, **options):
    turtle = ready(facing="west")
    add_landscape(turtle, seed, SIZE, **options)
    return turtle


def test_a_seed_gives_one_varied_landscape():
    cells = land(1, water=True).landscape()
    assert cells == land(1, water=True).landscape() != land(2, water=True).landscape()
    names = short(Counter(block.name for block in cells.values()))
    assert names.keys() >= {"oak_log", "oak_leaves", "poppy", "sand", "gravel", "water", "stone"}
    assert any(y > 1 and block.name.endswith("grass_block") for (_, y, _), block in cells.items())


def test_without_dips_the_ground_is_whole():
    assert not any(block.is_air for block in land(1, dips=False).landscape().values())


@pytest.mark.parametrize("seed", range(2))
def test_nothing_in_it_falls_flows_or_pops_off_when_disturbed(seed):
    turtle = land(seed, water=True)
    before, world = turtle.snapshot(), turtle.game.world
    world.change({cell: block for cell, block in world.cells.items() if block.reacts})
    world.pass_ticks(100)
    assert (turtle.changes_since(before), turtle.litter) == ({}, Counter())


def test_a_crew_and_its_store_stand_clear_on_the_ground():
    crew = Crew(4)
    add_landscape(crew, 3, SIZE, relief=8, trees=0.2)
    for turtle in crew.turtles:
        seen = "turtle.detectDown(), turtle.detectUp(), peripheral.getType('back')"
        assert call(turtle, seen)[:3] == (True, False, "modem")


def test_dug_land_is_saved(tmp_path):
    turtle = land(4)
    before = turtle.snapshot()
    turtle.evaluate("for _ = 1, 2 do turtle.digDown() turtle.down() end")
    assert turtle.changes_since(before).keys() == {(0, -1, 0), (0, -2, 0)}
    save_world(turtle, tmp_path / "world.json")
    loaded = load_world(tmp_path / "world.json")
    assert loaded.structure(SIZE, (0, -4, 0)) == turtle.structure(SIZE, (0, -4, 0))
    assert loaded.landscape() == turtle.landscape()
