"""The emulator and the block rules were written apart. Jumbles of blocks show that they agree."""

import random
from collections import defaultdict
from dataclasses import replace
from itertools import product

import pytest

from support.huts import plan_of
from turtlegp import Block, Budget, Structure, Target, evolve
from turtlegp.bridge.emulator import Settings, stocked_turtle
from turtlegp.codegen import emit
from turtlegp.rules.catalogue import block_names, block_type, version_numbers
from turtlegp.rules.circuit import POWER, role_of
from turtlegp.rules.comparison import differences
from turtlegp.rules.families import family_of
from turtlegp.world.rule_options import RuleOptions

COMPASS = "east|south|west|north"
SIX_WAYS = f"{COMPASS}|up|down"
BULK = "stone stone stone stone dirt glass sand oak_leaves jungle_log[axis=y]"
# A property lists its choices.
TRICKY = f"""
    oak_stairs[facing={COMPASS},half=top|bottom] oak_stairs[facing={COMPASS},half=top|bottom]
    oak_slab[type=top|bottom|double] oak_slab[type=top|bottom|double] oak_log[axis=x|y|z]
    oak_trapdoor[facing={COMPASS},half=top|bottom,open=false] oak_fence_gate[facing={COMPASS}]
    furnace[facing={COMPASS}] chest[facing={COMPASS}] anvil[facing={COMPASS}] chain[axis=x|y|z]
    piston[facing={SIX_WAYS}] observer[facing={SIX_WAYS}] end_rod[facing={SIX_WAYS}]
    hopper[facing={COMPASS}|down] amethyst_cluster[facing={SIX_WAYS}] campfire[facing={COMPASS}]
    wall_torch[facing={COMPASS}] ladder[facing={COMPASS}] oak_wall_sign[facing={COMPASS}]
    lever[face=floor|wall|ceiling,facing={COMPASS}] grindstone[face=floor|wall,facing={COMPASS}]
    bell[attachment=floor|ceiling|single_wall,facing={COMPASS}] lantern[hanging=true|false]
    oak_sign[rotation=0|4|8|12] creeper_head[rotation=0|4|8|12] creeper_wall_head[facing={COMPASS}]
    cocoa[facing={COMPASS}] repeater[facing={COMPASS}] oak_hanging_sign[rotation=0|4|8|12]
    torch rail red_carpet poppy oak_fence glass_pane stone_pressure_plate cauldron flower_pot
    gravel cactus grass snow[layers=1] cake candle composter vine[north=true] vine[east=true]
"""


def pick(rng, names):
    name, _, properties = rng.choice(names.split()).rstrip("]").partition("[")
    pairs = (pair.split("=") for pair in properties.split(",") if pair)
    chosen = (key + "=" + rng.choice(values.split("|")) for key, values in pairs)
    return f"{name}[{','.join(chosen)}]"


def jumble(seed):
    rng, blocks = random.Random(seed), {}
    for cell in product(range(4), range(3), range(4)):
        if (roll := rng.random()) < 0.75:
            blocks[cell] = pick(rng, BULK if roll < 0.35 else TRICKY)
    facing = rng.choice(COMPASS.split("|"))
    blocks[4, 0, 0] = "stone"
    blocks[4, 1, 0] = f"oak_door[facing={facing},half=lower]"
    blocks[4, 2, 0] = f"oak_door[facing={facing},half=upper]"
    blocks[4, 0, 2] = "red_bed[facing=south,part=foot]"
    blocks[4, 0, 3] = "red_bed[facing=south,part=head]"
    return blocks


@pytest.mark.parametrize("seed", range(16))
def test_a_jumble_comes_out_as_the_rules_predict(seed):
    plan = plan_of(jumble(seed), clear=seed % 3 == 0)
    turtle = stocked_turtle(plan, Settings(facing=COMPASS.split("|")[seed % 4]))
    ending = turtle.run_lua(emit(plan))
    built = turtle.structure(plan.expected.size)
    wrong = {
        at: (str(plan.expected[at]), str(built[at])) for at in differences(plan.expected, built)
    }
    assert (ending.kind, wrong, dict(turtle.litter)) == ("finished", {}, {}), turtle.screen.text


def any_state(rng, name, version):
    """A state that could be at rest: no power, and no corner without a neighbour."""
    known = block_type(name).properties
    state = {
        key: rng.choice(each.values) for key, each in known.items() if version in each.lifetime
    }
    at_rest = {"powered": "false", "extended": "false", "power": "0"}
    at_rest |= {"shape": "straight"} if name.endswith("_stairs") else {}
    return Block.of(name, state | {key: value for key, value in at_rest.items() if key in state})


def jumble_of_any_families(rng, version):
    families = defaultdict(list)
    for name in block_names(version):
        family = family_of(name)
        if not (family.refused or family.fluid or family.cells or role_of(Block(name)) in POWER):
            families[id(family)].append(name)
    names = [rng.choice(each) for each in rng.sample(list(families.values()), 12)]
    blocks = {}
    for cell in product(range(4), range(4), range(4)):
        if (roll := rng.random()) < 0.35:
            blocks[cell] = Block.of(rng.choice(["stone", "dirt", "glass", "farmland"]))
        elif roll < 0.75:
            blocks[cell] = any_state(rng, rng.choice(names), version)
    return Structure.from_blocks(blocks)


@pytest.mark.parametrize("seed", range(12))
def test_any_family_in_any_state_is_right_or_predicted(seed):
    minecraft, has_pack = ("1.20.1", "1.18.2", "1.21.11")[seed % 3], seed % 6 == 0
    target = Target.on_site(
        "jumble", jumble_of_any_families(random.Random(seed), version_numbers(minecraft))
    )
    target = replace(target, minecraft=minecraft, rules=RuleOptions(data_pack=has_pack))
    plan = evolve(
        target, method="route", budget=Budget(evaluations=1, workers=1), clear=seed % 4 == 0
    )
    turtle = stocked_turtle(plan, Settings(facing=COMPASS.split("|")[seed % 4], data_pack=has_pack))
    ending = turtle.run_lua(emit(plan))
    built = turtle.structure(plan.expected.size)
    surprises = differences(plan.expected, built).keys() & differences(target.area, built).keys()
    wrong = {at: (str(plan.expected[at]), str(built[at])) for at in surprises}
    assert (ending.kind, wrong) == ("finished", {}), turtle.screen.text
