from itertools import product

import pytest

from support.huts import plan_of, structure_of
from turtlegp import Target
from turtlegp.bridge.emulator import Moment
from turtlegp.ground.advice import suggested_sink, suggestions

WIDE = range(-3, 9)


def garden(*layers):
    """Layers of soil, 4 x 4, with a post on top."""
    soil = {(x, y, z): block for (y, block), x, z in product(enumerate(layers), range(4), range(4))}
    return soil | {(1, len(layers), 1): "oak_log[axis=y]", (2, len(layers), 2): "poppy"}


def meadow(site):
    site.fill("grass_block", WIDE, [-1], WIDE)
    site.fill("dirt", WIDE, range(-6, -1), WIDE)


def test_ground_that_is_right_is_kept_and_the_rest_replaced(land):
    site = land(garden("grass_block"), sink=1)
    meadow(site)
    site.fill("stone", [2], [-1], [3])
    site.fill("air", [3], [-1], [3])
    site.build().assert_exact()
    assert (site.turtle.counters.digs, site.turtle.counters.places) == (1, 4)


@pytest.mark.parametrize("depth", [2, 3, 4, 5])
def test_deep_soil_is_all_seen_and_its_grass_is_kept(land, depth):
    site = land(garden(*["dirt"] * (depth - 1), "grass_block"), sink=depth)
    meadow(site)
    site.fill("stone", [3], range(-depth, -1), [3])
    site.build().assert_exact()
    assert len(site.plan.groundwork.soil) >= 15 * (depth - 1 - (depth == 5))
    assert not site.plan.shortfalls


def test_a_cellar_is_hollow_and_has_no_trench_round_it(land):
    cellar = {at: "bricks" for at in product(range(4), repeat=3) if 0 in at or 3 in at}
    site = land(cellar | {(1, 1, 1): "oak_stairs[facing=east,half=bottom]"}, sink=3)
    meadow(site)
    site.build().assert_exact()
    assert site.name_at(3, -1, 3) == "air"
    assert all(1 <= x <= 4 and 1 <= z <= 4 for x, _, z in site.changes)


def test_raising_lets_a_floor_of_top_slabs_be_built(land):
    floor = dict.fromkeys(product(range(3), [0], range(3)), "oak_slab[type=top]")
    assert len(plan_of(floor).shortfalls) == 9
    site = land(floor, sink=-1, clear=False).build()
    assert not site.plan.shortfalls
    assert site.turtle.block((2, 1, 2)).state["type"] == "top"


def test_no_state_depends_on_whether_there_is_a_dip(land):
    row = {(x, 0, 0): "oak_slab[type=bottom]" for x in range(4)} | {(0, 1, 0): "bricks"}
    site = land(row, level=True)
    site.fill("air", range(1, 6), [-1, -2], WIDE)
    site.build().assert_exact()


@pytest.mark.parametrize(
    ("options", "floor"),
    [({"clear": False}, 0), ({"level": True}, 0), ({"sink": 1}, -1), ({"sink": -1}, 1)],
)
def test_a_foundation_reaches_the_land_over_dips_and_water(land, shed, options, floor):
    site = land(shed | {(1, 0, 1): "dirt"}, foundation="stone_bricks", **options)
    site.fill("air", [2, 3], range(-3, 0), WIDE)
    site.fill("water[level=0]", [2, 3], [-5, -4], WIDE)
    site.build().assert_exact()
    for x, z in product([2, 3], range(1, 5)):
        assert {site.name_at(x, y, z) for y in range(-5, floor)} == {"stone_bricks"}
    below = [at for at in site.changes if at[1] < min(floor, 0)]
    assert all(x in (2, 3) and 1 <= z <= 4 for x, _, z in below)


@pytest.mark.parametrize("unlimited_fuel", [False, True])
def test_a_foundation_survives_power_cuts_in_its_columns(land, unlimited_fuel):
    floor = dict.fromkeys(product(range(2), [0], range(2)), "oak_planks")
    site = land(floor, {"unlimited_fuel": unlimited_fuel}, foundation="bricks")
    site.fill("air", [1, 2], range(-4, 0), [1, 2])
    for number in range(20, 400, 23):
        site.turtle.at(Moment.AFTER, number, site.turtle.cut_power)
    site.build().assert_exact()
    assert {site.name_at(*at) for at in product([1, 2], range(-4, 0), [1, 2])} == {"bricks"}


@pytest.mark.parametrize(
    ("blocks", "sink"),
    [
        (garden("grass_block"), 1),
        (garden("stone", "dirt", "grass_block"), 3),
        (garden("oak_planks"), 0),
        (dict.fromkeys(product(range(3), repeat=3), "sand"), 0),
        (dict.fromkeys(product(range(3), [0], range(3)), "oak_slab[type=top]"), -1),
    ],
)
def test_the_advice_names_the_sink_that_suits(blocks, sink):
    target = Target.on_site("hut", structure_of(blocks))
    assert suggested_sink(target) == sink
    assert (f"--sink {sink}" in suggestions(target)[0]) == bool(sink)


@pytest.mark.parametrize("block", ["grass_block", "bricks"])
@pytest.mark.parametrize("options", [{}, {"level": True, "foundation": "stone"}])
def test_a_single_block_can_be_buried_whole(land, block, options):
    site = land({(0, 0, 0): block}, sink=1, **options)
    meadow(site)
    site.build().assert_exact()
    assert site.turtle.counters.places == (block == "bricks")


def test_a_foundation_that_is_left_out_is_reported(land, shed):
    site = land(shed, foundation="stone_bricks", skip_missing=True)
    site.turtle.chest.remove("minecraft:stone_bricks")
    site.turtle.on_idle(lambda: None)
    site.fill("air", [2], [-1], WIDE)
    assert "left out, or end on a plant or in the air: 4." in site.build().screen
