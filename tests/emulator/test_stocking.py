from collections import Counter
from dataclasses import replace
from itertools import product

import pytest

from support.huts import hut_plan, plan_of
from turtlegp.bridge.emulator import (
    Crew,
    Settings,
    Turtle,
    add_landscape,
    save_world,
    set_up_rehearsal,
    stocked_turtle,
)
from turtlegp.bridge.emulator.player import supply
from turtlegp.codegen import emit
from turtlegp.plan.supply import chest_fills
from turtlegp.world.rule_options import RuleOptions


def many_materials():
    cells = product(range(8), range(1), range(9))
    return plan_of({cell: f"mod:block_{number}" for number, cell in enumerate(cells)})


def test_the_chest_is_refilled_when_the_turtle_waits():
    plan = many_materials()
    first, _ = chest_fills(plan)
    turtle = stocked_turtle(plan)
    assert turtle.chest.counts() == first.items
    assert turtle.run_lua(emit(plan)).kind == "finished"
    assert turtle.structure(plan.expected.size) == plan.expected


@pytest.mark.parametrize("digs", [False, True])
def test_a_rehearsal_gets_what_is_listed_and_nothing_more(digs):
    plan = replace(hut_plan(), clear=digs)
    turtle = set_up_rehearsal(plan)
    (fill,) = chest_fills(plan)
    assert (turtle.supplies(), turtle.inventory.counts(), turtle.fuel) == (fill.items, {}, 0)
    assert any(turtle.tools.values()) == digs
    turtle.chest.remove("coal")
    turtle.evaluate("sleep(5)")
    assert "minecraft:coal" not in turtle.supplies()


def test_a_store_gets_everything_at_once():
    plan = many_materials()
    turtle = stocked_turtle(plan, Settings(store=1))
    listed = sum((Counter(fill.items) for fill in chest_fills(plan)), Counter())
    assert (turtle.supplies(), len(turtle.game.supply)) == (listed, 3)


@pytest.mark.parametrize("turtles", [1, 3])
def test_a_rehearsal_in_a_saved_world_keeps_its_land(tmp_path, turtles):
    saved = Turtle() if turtles == 1 else Crew(turtles)
    add_landscape(saved, 5, (6, 4, 6))
    save_world(saved, tmp_path / "world.json")
    turtle = set_up_rehearsal(hut_plan(), tmp_path / "world.json")
    assert (len(turtle.turtles), turtle.landscape()) == (1, saved.landscape())
    assert turtle.supplies() == chest_fills(hut_plan())[0].items


@pytest.mark.parametrize(("stacks", "left"), [(20, 20 * 64 + 5), (25, 5)])
def test_the_player_takes_spoil_only_when_asked_and_from_a_full_chest(stacks, left):
    turtle = Turtle(Settings(chest_slots=27))
    supply(turtle, {"minecraft:dirt": 5}, takes_spoil=True)
    turtle.chest.add("dirt", stacks * 64)
    turtle.evaluate("sleep(1)")
    assert turtle.supplies() == {"minecraft:dirt": stacks * 64 + 5}
    turtle.evaluate("print('I have no room.') sleep(1)")
    assert turtle.supplies() == {"minecraft:dirt": left}


def test_a_plan_with_the_data_pack_gets_a_release_in_which_it_works():
    target = replace(hut_plan().target, rules=RuleOptions(data_pack=True))
    turtle = set_up_rehearsal(replace(hut_plan(), target=target))
    assert turtle.settings.data_pack
    assert turtle.settings.version.uses_blocks_by_hand
