import re

import pytest

import turtlegp
from support.huts import plan_of
from turtlegp import TurtleGPError
from turtlegp.bridge.emulator import Moment, add_landscape, stocked_crew

WIDE = range(-3, 9)


def hill(land, block="dirt", height=4):
    land.fill(block, range(1, 9), range(height), WIDE)


@pytest.mark.parametrize("seed", range(3))
def test_the_box_is_exact_on_hills_with_trees_and_gravel(land, shed, seed):
    site = land(shed, level=True)
    size = site.target.area.size
    add_landscape(site.turtle, seed, size, relief=5, dips=False, trees=0.06, loose=0.4)
    site.build().assert_exact()
    assert site.turtle.counters.digs > 10


def test_a_crown_that_hangs_into_the_box_is_cut_and_its_tree_stays(land, shed):
    site = land(shed, level=True)
    site.fill("oak_leaves[persistent=false]", range(2, 9), [3, 4], [2, 3])
    site.fill("oak_log[axis=y]", [7], range(4), [2])
    site.build().assert_exact()
    assert (site.name_at(3, 4, 2), site.name_at(6, 4, 2)) == ("air", "oak_leaves")


def test_most_of_the_land_round_the_box_stays(land, shed):
    site = land(shed, level=True)
    hill(site, height=8)
    site.build().assert_exact()
    ring = [at for at in site.changes if not (1 <= at[0] <= 4 and at[1] < 5 and 1 <= at[2] <= 4)]
    assert len(ring) < (6 * 6 * 6 - 4 * 5 * 4) / 2


def test_a_hill_behind_a_block_does_not_turn_it(land):
    kinds = ["oak_stairs[facing=west,half=bottom]", "oak_log[axis=y]", "furnace[facing=south]"]
    site = land(
        {(x, 1, 0): kind for x, kind in enumerate(kinds)} | {(0, 0, 0): "bricks"}, level=True
    )
    hill(site, "stone", 6)
    site.build().assert_exact()
    assert not site.plan.shortfalls


def test_void_cells_stay_as_the_land_has_them(land, shed):
    site = land(
        shed | dict.fromkeys([(1, 1, 1), (1, 2, 1), (2, 4, 2)], "structure_void"), level=True
    )
    hill(site, height=3)
    site.build().assert_exact()
    assert [site.name_at(2, y, 2) for y in (1, 2, 3)] == ["dirt", "dirt", "air"]


def test_the_spoil_ends_in_the_chest_and_the_player_hears_how_much(land, shed):
    site = land(shed, level=True)
    hill(site, height=5)
    said = []
    site.turtle.on_step = lambda _step: said.append(site.screen)
    site.build().assert_exact()
    assert site.turtle.supplies()["minecraft:dirt"] == site.turtle.counters.digs
    assert any("slots in the chest" in text and "coal" in text for text in said)
    assert not site.turtle.litter


@pytest.mark.parametrize(
    ("block", "words"),
    [
        ("chest[facing=north]", "no containers"),
        ("red_bed[facing=north,part=head]", "no beds"),
        ("computercraft:computer_normal", "no computers"),
        ("bedrock", "unbreakable"),
        ("water[level=0]", "water at 3 2 3"),
        ("lava[level=0]", "lava at 3 2 3"),
    ],
)
def test_what_must_not_be_dug_is_named_and_waited_for(land, shed, block, words):
    site = land(shed, level=True)
    site.fill(block, [3], [2], [3])
    if "bed[" in block:
        site.fill(block.replace("head", "foot"), [3], [2], [4])
    site.build(patience=60)
    assert site.ending.kind != "finished"
    assert words in site.screen
    assert block.startswith(site.name_at(3, 2, 3))
    assert not site.turtle.counters.places


def test_a_leak_from_beside_the_box_is_closed_until_the_player_has_drained_it(land, shed):
    site = land(shed, level=True)
    site.fill("dirt", range(1, 9), range(3), range(1, 9))
    site.fill("water[level=0]", [6], [1], WIDE[4:-1])
    site.fill("water[level=0]", [5], [1], [2])
    site.build(patience=60)
    assert "closed the leak" in site.screen
    assert not [at for at, (_, now) in site.changes.items() if "water" in now.name]
    site.fill("dirt", [5, 6], [1], WIDE[4:-1])
    x, y, z = map(int, re.search(r"water at (\d+) (\d+) (\d+)", site.screen).groups())
    site.turtle.set_block((x, y, z), "air")
    assert site.turtle.resume().kind == "finished"


def test_the_verdict_covers_the_air_and_a_survey_finds_land_that_came_back(land, shed):
    site = land(shed, level=True)
    hill(site)
    verdict = turtlegp.push(site.plan, emulator=site.turtle)
    assert verdict.exact
    assert (3, 4, 3) in verdict.found
    site.turtle.set_block((3, 1, 3), "dirt")
    faults = turtlegp.verify(site.plan, emulator=site.turtle).faults
    assert [fault.position for fault in faults] == [(3, 1, 3)]


@pytest.mark.parametrize("unlimited_fuel", [False, True])
def test_power_cuts_in_the_hill_lose_nothing(land, shed, unlimited_fuel):
    site = land(shed, {"unlimited_fuel": unlimited_fuel}, level=True)
    hill(site)
    for number in range(30, 1500, 131):
        site.turtle.at(Moment.AFTER, number, site.turtle.cut_power)
    site.build().assert_exact()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"level": True}, "--level digs"),
        ({"sink": 1}, "--sink digs"),
        ({"sink": 6, "clear": True}, "from -384 to 5"),
        ({"foundation": "sand"}, "makes no foundation"),
        ({"foundation": "oak_stairs"}, "makes no foundation"),
        ({"foundation": "coblestone"}, "cobblestone"),
    ],
)
def test_options_that_cannot_work_are_refused(shed, options, words):
    with pytest.raises(TurtleGPError, match=words):
        plan_of(shed, **options)


@pytest.mark.parametrize("is_uneven", [False, True])
def test_land_that_a_crash_brings_back_is_dug_again(land, shed, is_uneven):
    # A chunk's border runs through the box.
    site = land(shed, {"home": (13, 64, 0)}, level=True)
    hill(site, height=5)
    turtle, saves = site.turtle, {}

    def crash(step):
        digs = turtle.counters.digs
        if step.moment == Moment.AFTER and digs in (15, 65):
            saves.setdefault(digs, turtle.snapshot())
        if step.moment == Moment.AFTER and digs == 70:
            turtle.on_step = None
            turtle.roll_back(saves[65], *[saves[15]] * 9 * is_uneven)

    turtle.on_step = crash
    site.build().assert_exact()
    assert turtle.counters.boots == 2


def test_the_plan_warns_of_blocks_that_void_cells_spoil():
    eave = {(0, 0, 0): "bricks", (1, 1, 0): "oak_slab[type=top]", (1, 0, 0): "structure_void"}
    assert "spoils 1 block" in " ".join(plan_of(eave, level=True, clear=True).warnings)
    assert not plan_of(eave).warnings


def test_one_of_a_crew_levels_while_the_others_wait(shed):
    plan = plan_of(shed, level=True, clear=True, turtles=2)
    crew = stocked_crew(plan)
    add_landscape(crew, 1, plan.target.area.size, dips=False, trees=0.05)
    assert turtlegp.push(plan, emulator=crew).exact
    assert [turtle.counters.digs > 0 for turtle in crew.turtles] == [True, False]
