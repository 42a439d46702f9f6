"""What holds what, by the rules and on the emulator."""

import pytest

from support.routes import target_of
from turtlegp.rules.buildability import limitations

# Pairs of a block and what stands on it.
HELD = """
    hopper detector_rail  hopper repeater  hopper redstone_wire  cauldron oak_pressure_plate
    honey_block snow  oak_leaves snow  soul_sand wither_rose  clay azalea  oak_fence_gate torch
    oak_sign oak_sign  podzol red_mushroom  scaffolding scaffolding  stone powder_snow
    farmland pitcher_crop  stone crafter[orientation=up_east]
"""
UNHELD = """
    packed_ice snow  sculk_sensor torch  sculk_shrieker torch  honey_block rail  oak_leaves torch
    stone brown_mushroom  heavy_core oak_button[face=floor]  white_glazed_terracotta dead_bush
"""


def columns(names):
    return {(place // 2 * 2, place % 2, 0): name for place, name in enumerate(names.split())}


def test_these_hold(build):
    assert not build(columns(HELD)).wrong


def test_these_do_not():
    found = {
        limit.position: limit.placed.is_air for limit in limitations(target_of(columns(UNHELD)))
    }
    assert found == {(x + 1, 1, 1): True for x in range(0, len(UNHELD.split()), 2)}


@pytest.mark.parametrize(
    ("above", "hanging"),
    [("campfire", "lantern[hanging=true]"), ("oak_fence", "oak_hanging_sign[attached=true]")],
)
def test_these_hang(build, above, hanging):
    assert not build({(0, 0, 0): "stone", (2, 2, 0): above, (2, 1, 0): hanging}).wrong


def test_a_wall_head_needs_no_wall(build):
    assert not build({(0, 0, 0): "stone", (2, 1, 0): "creeper_wall_head[facing=north]"}).wrong


def test_a_floor_of_top_slabs_is_whole_once_it_is_raised(build):
    floor = {(x, 0, 0): "stone_slab[type=top]" for x in range(3)} | {(1, 1, 0): "redstone_wire"}
    assert len(build(floor).wrong) == 4
    assert not build(floor, sink=-1).wrong


def test_the_newest_blocks_have_their_state(build):
    blocks = {
        (0, 0, 0): "leaf_litter[facing=west,segment_amount=3]",
        (2, 0, 0): "cherry_shelf[facing=south]",
        (4, 0, 0): "copper_golem_statue[copper_golem_pose=standing,facing=north]",
        (6, 0, 0): "dried_ghast[facing=east]",
    }
    assert not build(blocks, minecraft="1.21.9").wrong


def test_coral_is_listed_as_dying(build):
    assert str(build({(0, 0, 0): "fire_coral_block"}).wrong[0, 0, 0]).endswith(
        "dead_fire_coral_block"
    )
