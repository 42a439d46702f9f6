"""Materials and fuel: supply.lua, chest.lua, fuel.lua and preflight.lua."""

from collections import Counter
from dataclasses import replace

import pytest

from support.building import (
    COAL,
    COLOURS,
    HOME,
    STONE,
    after_places,
    assert_built,
    bare_site,
    program_plan,
    sampler_plan,
    shown,
    site,
)
from support.huts import hut_plan, plan_of
from support.programs import do, number
from turtlegp.bridge.emulator import Moment
from turtlegp.program import tree

STAIRS = "minecraft:oak_stairs"
PLANKS = "minecraft:oak_planks"
LOADERS = pytest.mark.parametrize("loader", ["forge", "fabric"])


def holdings(turtle):
    """All but the spare coal."""
    held = Counter(turtle.chest.counts()) + Counter(turtle.inventory.counts())
    del held[COAL]
    return held


@LOADERS
def test_foreign_items_are_neither_lost_nor_burnt(loader):
    plan = sampler_plan()
    turtle = site(plan, loader=loader)
    foreign = {f"minecraft:{name}": 3 for name in ("stick", "blaze_rod", "birch_log", "diamond")}
    supplies = turtle.chest.counts()
    turtle.chest.clear()
    for name, count in [*foreign.items(), *reversed(supplies.items())]:
        turtle.chest.add(name, count)
    for colour in COLOURS.split():
        turtle.inventory.add(f"minecraft:{colour}_dye", 2)
        foreign[f"minecraft:{colour}_dye"] = 2
    assert_built(turtle, plan, turtle.run("build"))
    assert holdings(turtle) == foreign


@pytest.mark.parametrize("release", ["1.101.3", "1.113.1"])
def test_a_named_item_is_not_built_with(release):
    plan = hut_plan()
    turtle = site(plan, release=release)
    turtle.inventory.add(STONE, 30, nbt="named")
    assert_built(turtle, plan, turtle.run("build"))
    assert holdings(turtle)[STONE] == 30


@LOADERS
def test_scattered_stacks_are_gathered_and_no_more_is_taken_than_needed(loader):
    plan = hut_plan()
    turtle = site(plan, loader=loader)
    turtle.chest.remove(STONE)
    turtle.chest.add(STONE, 10 * 64)
    for slot, stack in enumerate(turtle.chest.slots):
        if stack and stack.name == STONE:
            turtle.chest.slots[slot] = stack._replace(size=7)
    assert_built(turtle, plan, turtle.run("build"))
    assert holdings(turtle) == {STONE: 70 - plan.materials[STONE]}


@LOADERS
def test_a_chest_without_a_free_slot_is_sorted_through_the_turtle(loader):
    plan = hut_plan()
    turtle = site(plan, loader=loader, chest_slots=6)
    supplies = turtle.chest.counts()
    turtle.chest.clear()
    for name, count in [("minecraft:dirt", 128), *supplies.items()]:
        turtle.chest.add(name, count)
    assert all(turtle.chest.slots)
    assert_built(turtle, plan, turtle.run("build"))
    assert holdings(turtle) == {"minecraft:dirt": 128}


@pytest.mark.parametrize("fuel", ["tank", "coal", "coal_block", "lava_bucket", "charcoal"])
def test_a_loaded_turtle_needs_no_chest(fuel):
    plan = hut_plan()
    turtle = bare_site(plan)
    for name, count in plan.materials.items():
        turtle.inventory.add(name, count)
    if fuel == "tank":
        turtle.fuel = plan.cost.moves
    else:
        turtle.inventory.add(f"minecraft:{fuel}", 1)
    assert_built(turtle, plan, turtle.run("build"))


def test_building_materials_are_not_burnt():
    plan = plan_of({(0, 0, 0): "coal_block", (3, 0, 0): "oak_planks"})
    turtle = site(plan)
    turtle.chest.remove(COAL)
    assert turtle.run("build", patience=5).kind == "waiting"
    assert holdings(turtle) == plan.materials


def test_it_waits_at_home_naming_what_is_missing_and_goes_on_when_that_comes():
    plan = hut_plan()
    turtle = site(plan)
    turtle.chest.remove(STONE, 4)
    turtle.chest.remove(COAL)
    assert turtle.run("build", patience=5).kind == "waiting"
    assert "Put in the chest: 1 coal, as fuel 4 stone" in shown(turtle)
    assert turtle.pose[:3] == HOME[:3]
    turtle.chest.add(COAL, 1)
    turtle.inventory.add(STONE, 4)
    assert_built(turtle, plan, turtle.resume())


def test_a_long_list_fits_the_screen():
    plan = plan_of({(x, 0, 0): f"mod:{'long_' * 9}{x}" for x in range(15)})
    turtle = bare_site(plan)
    turtle.run("build", patience=5)
    assert "Behind my start I see air, not a chest. Put in my inventory: 1 coal" in shown(turtle)
    assert shown(turtle).endswith("and 11 more kinds Or press S to skip these blocks.")


def test_it_says_what_stands_where_the_chest_should():
    turtle = bare_site(hut_plan())
    turtle.set_block((-1, 0, 0), "crafting_table")
    turtle.run("build", patience=5)
    assert "I see crafting_table, not a chest" in shown(turtle)


def test_it_says_when_the_chest_cannot_be_read():
    turtle = site(hut_plan(), chest_peripheral=False)
    turtle.run("build", patience=5)
    assert "I cannot look into the chest. Put in my inventory:" in shown(turtle)


def test_a_tank_that_is_too_small_is_named():
    assert "My tank holds 10 moves" in site(hut_plan(), fuel_limit=10).run("build").error


def test_the_host_hears_what_is_missing_and_when_it_has_come():
    turtle = site(hut_plan())
    turtle.chest.remove(PLANKS)
    turtle.at(Moment.IDLE, 3, lambda: turtle.chest.add(PLANKS, 1))
    heard = turtle.evaluate("""
        local heard, ignore = {}, function() end
        local function status(text) heard[#heard + 1] = text or "nothing" end
        loadfile("build.lua")({ folder = "job", see = ignore, progress = ignore, status = status })
        return heard""")
    assert heard == (["Waiting at home. Put in the chest: 1 oak_planks", "nothing"],)


def test_it_warns_at_the_start_of_what_a_later_load_will_lack():
    plan = sampler_plan()
    turtle = site(plan)
    late = plan.items[min(plan.loads[-1].items)].name
    turtle.chest.remove(late)
    turtle.run("build", patience=5)
    warning = turtle.screen.text.partition("Building: ")[0]
    assert late.removeprefix("minecraft:") in warning
    assert turtle.counters.places > 0


def test_one_missing_block_does_not_hold_up_the_rest_of_its_load():
    plan = hut_plan()
    turtle = site(plan)
    turtle.chest.remove(STONE, 1)
    assert turtle.run("build", patience=60).kind == "waiting"
    assert turtle.counters.places > plan.cost.places // 2
    assert "1 stone" in shown(turtle)
    turtle.chest.add(STONE, 1)
    assert_built(turtle, plan, turtle.resume())


def test_the_player_can_skip_what_is_missing_for_good():
    plan = hut_plan()
    turtle = site(plan)
    turtle.chest.remove(STAIRS)
    turtle.run("build", patience=5)
    turtle.press("s")
    after_places(turtle, 1, turtle.cut_power)
    assert turtle.resume(restart=True).kind == "finished"
    assert "Blocks left out: 1." in shown(turtle)


@pytest.mark.parametrize(
    "container", ["barrel", "storagedrawers:oak_full_drawers_4", "sophisticatedstorage:chest"]
)
def test_a_store_serves_one_turtle_sooner_than_a_chest(container):
    plan = sampler_plan()
    turtle = site(plan, store=3, container=container)
    assert_built(turtle, plan, turtle.run("build"))
    assert turtle.counters.ticks < plan.cost.ticks - 5 * len(plan.items)


def test_a_container_that_cannot_be_sorted_is_named():
    turtle = site(sampler_plan(), container="sophisticatedstorage:chest")
    turtle.run("build", patience=5)
    assert "I cannot sort this container" in shown(turtle)


def test_skip_missing_builds_the_rest_and_says_how_much_is_left_out():
    plan = replace(hut_plan(), skip_missing=True)
    turtle = site(plan)
    turtle.chest.remove(PLANKS)
    turtle.chest.remove(STONE, 2)
    after_places(turtle, 20, turtle.cut_power)
    assert turtle.run("build", restart=True).kind == "finished"
    assert "Blocks left out: 3." in shown(turtle)
    assert len(turtle.blocks()) == plan.expected.block_count - 3


@pytest.mark.parametrize("loss", ["items", "fuel"])
def test_it_goes_back_for_what_it_loses_on_the_way(loss):
    plan = plan_of({(x, 0, z): "stone" for x in range(9) for z in range(9)})
    turtle = site(plan)
    turtle.chest.add(STONE, 64)
    turtle.chest.add(COAL, 9)

    def lose():
        if loss == "items":
            turtle.inventory.remove(STONE, 20)
        else:
            turtle.fuel = 25

    after_places(turtle, 10, lose)
    assert_built(turtle, plan, turtle.run("build"))
    assert turtle.counters.moves > plan.cost.moves


def test_with_a_dry_tank_it_waits_where_it_is():
    plan = hut_plan()
    turtle = site(plan)
    after_places(turtle, 10, lambda: setattr(turtle, "fuel", 0))
    assert turtle.run("build", patience=5).kind == "waiting"
    assert "Out of fuel at {} {} {}".format(*turtle.pose) in shown(turtle)
    turtle.inventory.add(COAL, 2)
    assert_built(turtle, plan, turtle.resume())


def test_an_item_that_stacks_lower_than_planned_takes_more_trips():
    row = tree.Repeat(number(18), do("forward", "place_down"))
    plan = program_plan(tree.Then((do("up"), row)), (20, 2, 2), ["minecraft:shulker_box"])
    turtle = site(plan)
    assert turtle.run("build").kind == "finished"
    assert len(turtle.blocks()) == 18


def test_a_plan_that_digs_waits_for_a_pickaxe_and_equips_it():
    plan = program_plan(do("place", "dig"), (3, 2, 3))
    turtle = site(plan, pickaxe=False)
    turtle.run("build", patience=5)
    assert "diamond pickaxe" in shown(turtle)
    assert turtle.counters.places == 0
    turtle.inventory.add("minecraft:diamond_pickaxe", 1, nbt="enchanted")
    assert turtle.resume(patience=5).kind == "waiting"
    turtle.inventory.add("minecraft:diamond_pickaxe", 1)
    assert_built(turtle, plan, turtle.resume())
    assert [stack.nbt for stack in turtle.inventory.slots if stack and stack.nbt] == ["enchanted"]


@pytest.mark.parametrize("release", ["1.113.1", "1.116.1"])
def test_a_sword_does_not_pass_for_a_pickaxe(release):
    turtle = site(program_plan(do("place", "dig"), (3, 2, 3)), release=release)
    turtle.tools["right"] = "minecraft:diamond_sword"
    turtle.run("build", patience=5)
    assert "diamond pickaxe" in shown(turtle)
    assert (turtle.counters.places, turtle.tools["right"]) == (0, "minecraft:diamond_sword")


def test_a_full_disk_is_named_before_anything_moves():
    turtle = site(hut_plan())
    turtle.disk.write("ballast", "x" * (turtle.disk.capacity - turtle.disk.used - 900))
    assert "My disk has 900 bytes free" in turtle.run("build").error
    assert turtle.counters.commands == 0
