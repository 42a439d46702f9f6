"""The blocks of mods, whose rules are guesses."""

from dataclasses import replace

import pytest

from turtlegp import Block, Budget, emit, evolve
from turtlegp.bridge.emulator import stocked_turtle
from turtlegp.plan.forecast_learning import learn
from turtlegp.rules.comparison import differences
from turtlegp.world.rule_options import ModRule, RuleOptions

MACHINES = {
    (0, 0, 4): "stone",
    (0, 1, 0): "gears:axle[axis=z]",
    (2, 1, 0): "gears:press[facing=west,open=false]",
    (2, 1, 2): "gears:press[facing=south,open=false]",
    (4, 1, 0): "gears:fan[facing=down]",
    (0, 1, 2): "gears:brass_stairs[facing=north,half=top]",
}


def test_axis_and_facing_follow_the_usual_conventions(build):
    result = build(MACHINES)
    assert not result.wrong
    assert any("guesses" in line and "--rules" in line for line in result.plan.warnings)


def test_an_ending_counts_only_with_the_properties_that_go_with_it(plan):
    blocks = {
        (0, 0, 0): "stone",
        (0, 1, 0): "woods:potted_fir_sapling",
        (2, 0, 0): "pets:cat_bed[facing=north]",
        (4, 0, 0): "woods:reed[half=lower]",
        (4, 1, 0): "woods:reed[half=upper]",
        (6, 0, 0): "cuts:fir_vertical_slab[type=north]",
    }
    items = [
        "minecraft:stone",
        "minecraft:flower_pot",
        "pets:cat_bed",
        "woods:reed",
        "cuts:fir_vertical_slab",
    ]
    assert plan(blocks).materials == dict.fromkeys(items, 1)


def test_a_users_rule_corrects_the_item_and_the_turning(build):
    rule = ModRule("gears:p*", item="gears:press_kit", facing="observer")
    result = build(MACHINES, options=RuleOptions(mods=(rule,)))
    assert (result.wrong, result.plan.materials["gears:press_kit"]) == ({}, 2)


@pytest.mark.parametrize("convention", ["stairs", "anvil"])
def test_a_wrong_guess_is_learnt_from_what_came_out(plan, convention):
    def built_by(plan):
        turtle = stocked_turtle(plan)
        turtle.define_mod_block("gears:press[facing=north,open=false]", facing=convention)
        turtle.run_lua(emit(plan))
        return turtle.structure(plan.target.area.size)

    first = plan(MACHINES)
    built = built_by(first)
    assert len(differences(first.target.area, built)) == 2
    learned = learn(first, dict(built.blocks()))
    assert learned.mods == (ModRule("gears:press", facing=convention),)
    target = replace(first.target, rules=learned)
    second = evolve(target, method="route", budget=Budget(evaluations=1, workers=1))
    assert not differences(target.area, built_by(second))


def test_nothing_is_learnt_from_a_right_guess(plan):
    planned = plan(MACHINES)
    assert learn(planned, dict(planned.expected.blocks())) == RuleOptions()
    assert learn(planned, {(1, 0, 1): Block("minecraft:stone")}) == RuleOptions()
