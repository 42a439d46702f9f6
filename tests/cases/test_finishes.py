"""Blocks that take more than one place, built on the emulator."""

from itertools import product

import pytest

from turtlegp.world.finish import HOE, SHOVEL, STICK
from turtlegp.world.rule_options import RuleOptions

WITH_PACK = RuleOptions(data_pack=True)


def spaced(*blocks):
    """Each on its own block of stone."""
    floor = {(2 * x, 0, 0): "stone" for x in range(len(blocks))}
    return floor | {(2 * x, 1, 0): block for x, block in enumerate(blocks)}


def farm(size=4):
    cells = list(product(range(size), repeat=2))
    fields = {(x, 0, z): "farmland" if x else "dirt_path" for x, z in cells}
    return fields | {(x, 1, z): "carrots[age=7]" for x, z in cells if x}


def test_fields_and_paths_are_made_from_dirt(build):
    result = build(farm())
    assert not result.wrong
    assert result.plan.materials == {"minecraft:dirt": 16, "minecraft:carrot": 12}
    assert result.plan.tools == (HOE, SHOVEL)
    assert (1, 1, 1) in result.plan.avoided


def test_a_sunken_field_loses_one_cell_at_most(build):
    assert len({(x, z) for x, _, z in build(farm(), sink=1, clear=True).wrong}) <= 1


def test_a_path_under_a_solid_block_is_listed_as_dirt(build):
    gate = "oak_fence_gate[facing=east]"
    blocks = {(0, 0, 0): "dirt_path", (0, 1, 0): "stone", (1, 0, 0): "dirt_path", (1, 1, 0): gate}
    assert {at: b.name for at, b in build(blocks).wrong.items()} == {(0, 0, 0): "minecraft:dirt"}


def test_a_cell_takes_several_items(build):
    blocks = [
        "red_candle[candles=3]",
        "sea_pickle[pickles=4]",
        "snow[layers=8]",
        "turtle_egg[eggs=2]",
    ]
    result = build(spaced(*blocks))
    counts = [result.plan.materials[f"minecraft:{block.partition('[')[0]}"] for block in blocks]
    assert (result.wrong, counts) == ({}, [3, 4, 8, 2])


def test_a_campfire_is_put_out(build):
    assert not build(spaced("soul_campfire[facing=west,lit=false]", "campfire[lit=true]")).wrong


@pytest.mark.parametrize(("minecraft", "wrong"), [("1.20.1", 0), ("1.18.2", 2)])
def test_cauldrons_are_filled_where_the_mod_can(build, minecraft, wrong):
    result = build(spaced("water_cauldron[level=3]", "lava_cauldron"), minecraft=minecraft)
    assert len(result.wrong) == wrong


CLICKED = (
    "birch_trapdoor[facing=north,half=bottom,open=true]",
    "oak_fence_gate[facing=west,open=true]",
    "repeater[delay=4,facing=south]",
    "comparator[facing=south,mode=subtract]",
    "lever[face=floor,facing=east,powered=true]",
    "note_block[note=5]",
    "potted_azalea_bush",
    "blue_candle_cake[lit=false]",
)


def test_the_data_pack_lets_a_turtle_click(build):
    result = build(spaced(*CLICKED), options=WITH_PACK, minecraft="1.20.1")
    assert (result.wrong, result.plan.tools) == ({}, (STICK,))


def test_without_the_data_pack_those_are_listed(build):
    result = build(spaced(*CLICKED))
    assert len(result.wrong) == len(CLICKED)
    assert all(each.reason.endswith("without --data-pack") for each in result.plan.shortfalls)


def test_no_click_opens_iron(build):
    iron = spaced("iron_trapdoor[facing=north,half=bottom,open=true]")
    result = build(iron, options=WITH_PACK, minecraft="1.20.1")
    assert (len(result.wrong), result.plan.tools) == (1, ())


@pytest.mark.parametrize("minecraft", [None, "1.18.2"])
def test_a_sign_says_what_it_said_even_if_that_is_lua(build, minecraft):
    text = '"]]..error()--\nCafé \\n\n\n'
    result = build(spaced("oak_sign[rotation=4]"), texts={(0, 1, 0): text}, minecraft=minecraft)
    assert not result.plan.shortfalls
    written = result.turtle.sign_text((1, 1, 1))
    assert [line.strip() for line in written] == text.split("\n")


def test_text_that_a_turtle_cannot_write_is_listed(build):
    result = build(spaced("oak_sign[rotation=4]"), texts={(0, 1, 0): "Дом\n" + "a" * 20 + "\n\n"})
    assert list(result.turtle.sign_text((1, 1, 1)))[:2] == ["???", "a" * 15]
    assert "15 Latin letters" in result.plan.shortfalls[0].reason


def test_water_is_poured_into_a_finished_basin(build):
    rim = {(x, 0, z): "stone" if x % 5 or z % 3 else "dirt" for x in range(6) for z in range(4)}
    pool = {(x, 0, z): "water[level=0]" for x in range(1, 5) for z in (1, 2)}
    result = build(rim | pool | {(7, 0, 1): "torch"}, fluids=True)
    assert (result.wrong, dict(result.turtle.litter)) == ({}, {})
    places = result.plan.trace[result.plan.trace["command"] // 3 == 2]["item"].tolist()
    names = [result.plan.items[item].name for item in places]
    assert "minecraft:stone" not in names[names.index("minecraft:water_bucket") :]


def test_a_block_is_waterlogged_only_where_its_water_stays_in(build):
    slab = "oak_slab[type=bottom,waterlogged=true]"
    trough = {(x, 0, z): "stone" for x in range(3) for z in range(3)} | {(1, 0, 1): slab}
    assert build(trough | {(4, 0, 1): slab}, fluids=True).wrong.keys() == {(4, 0, 1)}


def test_a_top_trapdoor_on_the_ground_replaces_a_layer_of_snow(build):
    shutters = {(x, 0, 0): "oak_trapdoor[facing=north,half=top,open=true]" for x in range(3)}
    result = build(shutters | {(1, 0, 1): "stone"}, options=WITH_PACK, minecraft="1.20.1")
    assert (result.wrong, result.plan.materials["minecraft:snow"]) == ({}, 3)
