"""Circuits are live on the emulator, which counts what is set off."""

import pytest

from support.routes import target_of
from turtlegp import load_plan, save_plan
from turtlegp.plan.shopping import Requirements
from turtlegp.plan.verification import compare
from turtlegp.world.blocks import AIR
from turtlegp.world.rule_options import RuleOptions

# A torch that is off at rest, but lit until the block that holds it has power.
INVERTER = {
    (0, 1, 0): "redstone_block",
    (1, 0, 0): "stone",
    (1, 1, 0): "repeater[facing=west,powered=true]",
    (2, 1, 0): "stone",
    (3, 1, 0): "redstone_wall_torch[facing=east,lit=false]",
}
HALVES = (0, "lower"), (1, "upper")
LEVER = {(0, 0, 0): "stone", (0, 1, 0): "lever[face=floor,facing=east,powered=true]"}


@pytest.mark.parametrize("victim", ["tnt", "piston[facing=east,extended=false]"])
def test_nothing_fires_while_an_inverter_is_unfinished(build, victim):
    result = build(INVERTER | {(4, 1, 0): victim, (5, 1, 0): "glass"})
    assert (result.wrong, dict(result.turtle.incidents)) == ({}, {})


@pytest.mark.parametrize("watched", ["stone", "air"])
def test_an_observer_does_not_fire_its_piston(build, watched):
    row = [watched, "observer[facing=west]", "sticky_piston[facing=east]", "gold_block"]
    result = build({(x, 1, 0): block for x, block in enumerate(row)} | {(0, 0, 2): "stone"})
    assert (result.wrong, result.turtle.incidents["piston"]) == ({}, 0)


def test_a_piston_with_power_gets_room_for_its_head(build):
    row = ["redstone_block", "piston[facing=east,extended=true]", "piston_head[facing=east]"]
    result = build({(x, 1, 0): block for x, block in enumerate(row)} | {(0, 0, 2): "stone"})
    assert not result.wrong
    assert (3, 1, 1) in result.plan.avoided


@pytest.mark.parametrize(
    ("blocks", "cause"),
    [
        ({(0, 0, 0): "redstone_block", (4, 1, 0): "tnt", (5, 1, 0): "redstone_block"}, "has power"),
        ({(4, 1, 0): "tnt", (4, 0, 0): "daylight_detector"}, "a sensor"),
        (INVERTER | {(0, 1, 0): "stone", (4, 1, 0): "tnt"}, "will not stay as it is drawn"),
        (INVERTER | LEVER | {(4, 1, 0): "tnt"}, "cannot be built as drawn"),
    ],
)
def test_tnt_that_may_ignite_is_left_out(build, blocks, cause):
    result = build(blocks)
    (tnt,) = (each for each in result.plan.shortfalls if each.wanted.name == "minecraft:tnt")
    assert (tnt.placed.is_air, result.turtle.incidents["tnt"]) == (True, 0)
    assert cause in tnt.reason
    assert "minecraft:tnt" not in result.plan.materials


def test_the_user_may_insist_on_it(plan):
    result = plan(
        {(0, 0, 0): "redstone_block", (1, 0, 0): "tnt"}, options=RuleOptions(live_tnt=True)
    )
    assert result.materials["minecraft:tnt"] == 1
    assert any("minecraft:tnt at 2,0,1 may be set off" in line for line in result.warnings)


def test_a_piston_on_a_clock_is_left_out_or_warned_of(build, plan):
    row = ["observer[facing=east]", "observer[facing=west]", "piston[facing=east]", "stone"]
    blocks = {(x, 1, 0): block for x, block in enumerate(row)} | {(0, 0, 2): "stone"}
    result = build(blocks)
    assert result.turtle.incidents["piston"] == 0
    assert any("may be set off" in each.reason for each in result.plan.shortfalls)
    insisted = plan(blocks, options=RuleOptions(live_redstone=True))
    assert any("may be set off" in line for line in insisted.warnings)


def test_only_a_survey_judges_a_door_that_may_be_set_off(plan, tmp_path):
    door = {(1, y, 0): f"oak_door[facing=east,half={half}]" for y, half in HALVES}
    save_plan(plan(door | {(0, 0, 0): "daylight_detector"}), tmp_path / "plan.json")
    stored = load_plan(tmp_path)
    seen = dict(stored.expected.blocks())
    assert set(compare(stored, at_placement=seen).unseen) == {(2, 0, 1), (2, 1, 1)}
    assert compare(stored, now=seen).exact


@pytest.mark.parametrize("body", ["snow_block", "iron_block"])
def test_a_statue_does_not_come_to_life(build, body):
    cells = [(1, 0, 0), (0, 1, 0), (1, 1, 0), (2, 1, 0)]
    result = build(dict.fromkeys(cells, body) | {(1, 2, 0): "carved_pumpkin[facing=south]"})
    assert (result.wrong, dict(result.turtle.incidents)) == ({}, {})


def test_live_redstone_is_warned_of_before_planning():
    def warnings(*row):
        return Requirements.of(target_of({(x, 0, 0): b for x, b in enumerate(row)})).warnings

    assert "Redstone is live" in warnings("piston", "air", "redstone_torch")[0]
    assert not warnings("piston", "stone")


def test_a_repair_does_not_light_a_torch_beside_tnt(plan):
    blocks = INVERTER | {(4, 1, 0): "tnt"}
    standing = plan(blocks).expected.mapped(lambda block: AIR if "torch" in block.name else block)
    assert not plan(blocks, existing=standing).materials


@pytest.mark.parametrize("victim", ["tnt", "piston[facing=east,extended=false]"])
@pytest.mark.parametrize("link", ["redstone_wire[power=0]", "repeater[facing=west]"])
def test_a_circuit_that_was_saved_without_its_power_sets_nothing_off(build, link, victim):
    row = {(x, 1, 0): block for x, block in enumerate(["redstone_block", link, victim, "glass"])}
    result = build(row | {(1, 0, 0): "stone"})
    assert (result.wrong.keys(), dict(result.turtle.incidents)) == ({(2, 1, 0)}, {})
