"""The emulator and the block rules were written apart. Jumbles of blocks show that they agree."""

import random
from itertools import product

import pytest

from support.huts import plan_of
from turtlegp.bridge.emulator import Settings, stocked_turtle
from turtlegp.codegen import emit
from turtlegp.rules.comparison import differences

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


@pytest.mark.parametrize("seed", range(24))
def test_a_jumble_comes_out_as_the_rules_predict(seed):
    plan = plan_of(jumble(seed), clear=seed % 3 == 0)
    turtle = stocked_turtle(plan, Settings(facing=COMPASS.split("|")[seed % 4]))
    ending = turtle.run_lua(emit(plan))
    built = turtle.structure(plan.expected.size)
    wrong = {
        at: (str(plan.expected[at]), str(built[at])) for at in differences(plan.expected, built)
    }
    assert (ending.kind, wrong, dict(turtle.litter)) == ("finished", {}, {}), turtle.screen.text
