from itertools import product

import pytest

from support.building import site
from support.commands import assert_refused, own_folder, run, run_json  # noqa: F401
from support.huts import hut_plan, plan_of
from turtlegp import save_plan
from turtlegp.bridge.emulator import add_landscape
from turtlegp.ground.outline import plan_outline


@pytest.mark.parametrize("relief", [0, 5])
def test_the_turtle_passes_over_the_whole_edge_and_changes_nothing(relief):
    plan = plan_of({(0, 0, 0): "stone", (7, 0, 5): "stone"})
    turtle, columns = site(plan_outline(plan)), set()
    add_landscape(turtle, 1, plan.target.area.size, relief=relief, trees=0, plants=0.4)
    before = turtle.snapshot()
    turtle.on_action(lambda action: columns.add(tuple(action.at[::2])))
    assert (turtle.run("build").kind, turtle.pose) == ("finished", (0, 0, 0, 0))
    edge = {(x, z) for x, z in product(range(1, 9), range(1, 7)) if x in (1, 8) or z in (1, 6)}
    assert edge <= columns
    assert not turtle.changes_since(before)


def test_the_command_shows_the_map_and_the_footprint():
    save_plan(hut_plan(), "hut/plan.json")
    assert "The site from above" in run("outline", "hut", "--emulator").output
    assert run_json("outline", "hut", "--emulator") == (
        0,
        {"ahead": 3, "right": 3, "emulated": True},
    )
    assert_refused(run("outline", "hut", "--world", "hills.json"), 2, "add --emulator")
