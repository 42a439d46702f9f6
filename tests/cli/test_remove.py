from collections import Counter
from itertools import product
from pathlib import Path

import pytest

from support.commands import assert_refused, own_folder, run, run_json  # noqa: F401
from support.huts import structure_of
from turtlegp import load_plan, save
from turtlegp.bridge.emulator import load_world, save_world

WORLD = Path("hut/emulated-world.json")


@pytest.fixture
def built():
    walls = {at: "oak_planks" for at in product(range(4), repeat=3) if 0 in at or 3 in at}
    door = "oak_door[facing=east,hinge=left,open=false,half={}]"
    fittings = {
        (0, 1, 1): door.format("lower"),
        (0, 2, 1): door.format("upper"),
        (3, 2, 2): "glass",
        (3, 3, 3): "stone",
        (2, 1, 2): "chest[facing=west]",
        (2, 4, 2): "torch",
    }
    save(structure_of(walls | fittings), Path("hut.schem"))
    result = run("build", "hut.schem", "-o", "hut", "--emulator", "--evaluations", 1)
    assert result.exit_code == 0, result.output
    return load_plan("hut")


def test_the_blocks_come_back_and_the_losses_are_named_first(built):
    result = run("remove", "hut", "--emulator")
    turtle = load_world(WORLD)
    assert result.exit_code == 0, result.output
    assert not turtle.blocks()
    returned = Counter(built.materials) - Counter(turtle.supplies())
    assert returned.keys() == {"minecraft:glass", "minecraft:stone"}
    before_the_line = result.output.partition("are gone")[0]
    assert "1  glass" in before_the_line
    assert "stone, as cobblestone" in before_the_line
    assert run("verify", "hut", "--emulator").exit_code == 3


def test_what_the_player_added_or_changed_stays(built):
    turtle = load_world(WORLD)
    theirs = {(1, 0, 1): "diamond_block", (2, 1, 2): "crafting_table", (0, 1, 1): "gold_block"}
    for position, block in theirs.items():
        turtle.set_block(position, block)
    save_world(turtle, WORLD)
    code, result = run_json("remove", "hut", "--emulator")
    assert (code, [cell["position"] for cell in result["left"]]) == (3, [[1, 0, 1]])
    assert load_world(WORLD).blocks().keys() == theirs.keys()


def test_a_plan_that_was_never_rehearsed_is_refused():
    run("evolve", "thesis:1", "-o", "one", "--evaluations", 1, "--method", "route")
    assert_refused(run("remove", "one", "--emulator"), 1, "has not been built")
