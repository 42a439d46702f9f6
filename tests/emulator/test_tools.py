"""Hoes, shovels, buckets, and what else works on a block that stands."""

import pytest

from support.emulated import ALOFT, call, ready, short

AHEAD = (1, 0, 0)


def holding(tool, blocks=None, **settings):
    turtle = ready(blocks=blocks, **settings)
    turtle.tools["left"] = f"minecraft:diamond_{tool}"
    return turtle


def name_at(turtle, position=AHEAD):
    return turtle.block(position).name.removeprefix("minecraft:")


@pytest.mark.parametrize(
    ("tool", "block", "settings", "result"),
    [
        ("hoe", "dirt", {}, "farmland"),
        ("hoe", "coarse_dirt", {}, "dirt"),
        ("shovel", "dirt", {}, "dirt_path"),
        ("shovel", "dirt_path", {}, "air"),
        ("shovel", "dirt", {"minecraft": "1.16.5"}, "air"),
        ("shovel", "grass_block", {"minecraft": "1.16.5"}, "grass_path"),
    ],
)
def test_a_tool_works_the_soil_or_else_digs_it(tool, block, settings, result):
    turtle = holding(tool, {AHEAD: block}, **settings)
    assert call(turtle, "turtle.dig('left')") == (True,)
    assert name_at(turtle) == result


def test_with_no_side_named_the_other_tool_takes_over():
    turtle = holding("hoe", {AHEAD: "dirt", (1, 1, 0): "stone"})
    assert call(turtle, "turtle.dig('left')") == (False, "Cannot break block with this tool")
    assert (call(turtle, "turtle.dig()"), name_at(turtle)) == ((True,), "air")


@pytest.mark.parametrize(
    ("release", "result"), [("1.105.0", "farmland"), ("1.106.1", "dirt"), ("1.107.0", "farmland")]
)
def test_a_hoe_reaches_two_cells_down(release, result):
    turtle = holding("hoe", {AHEAD: "dirt"}, at=(1, 2, 0), release=release)
    call(turtle, "turtle.digDown('left')")
    assert name_at(turtle) == result


@pytest.mark.parametrize("block", ["farmland", "dirt_path"])
def test_a_turtle_on_top_tramples_it(block):
    turtle = ready(blocks={AHEAD: block})
    turtle.evaluate("turtle.up() turtle.forward() turtle.forward()")
    assert name_at(turtle) == "dirt"


def test_a_shovel_puts_a_campfire_out_but_not_from_below():
    turtle = holding("shovel", {AHEAD: "campfire[lit=true]", (0, 1, 0): "campfire[lit=true]"})
    turtle.evaluate("turtle.dig('left') turtle.digUp('left')")
    assert [turtle.block(at).state["lit"] for at in (AHEAD, (0, 1, 0))] == ["false", "true"]


@pytest.mark.parametrize(("release", "result"), [("1.104.0", "water_"), ("1.103.1", "")])
def test_a_bucket_fills_a_cauldron(release, result):
    turtle = ready("water_bucket", blocks={AHEAD: "cauldron"}, release=release)
    call(turtle, "turtle.place()")
    assert (name_at(turtle), short(turtle.inventory.counts())) == (
        f"{result}cauldron",
        {"bucket": 1},
    )


def test_water_soaks_into_the_block_that_the_gaze_meets():
    turtle = ready("water_bucket", at=(1, 1, 0), blocks={AHEAD: "oak_slab[type=bottom]"})
    call(turtle, "turtle.placeDown()")
    assert turtle.block(AHEAD).state["waterlogged"] == "true"


def test_powder_snow_comes_from_a_bucket():
    turtle = ready("powder_snow_bucket")
    call(turtle, "turtle.place()")
    assert (name_at(turtle), short(turtle.inventory.counts())) == ("powder_snow", {"bucket": 1})


@pytest.mark.parametrize(
    ("text", "release", "lines"),
    [
        (r"a\nb", "1.113.1", ("", "a", "b", "")),
        (r"0123456789abcdefg\nb\nc\nd\ne", "1.101.3", ("0123456789abcde", "b", "c", "d")),
        ("lost", "1.108.3", ("",) * 4),
    ],
)
def test_place_writes_on_a_sign(text, release, lines):
    turtle = ready("oak_sign", release=release)
    call(turtle, f"turtle.place('{text}')")
    assert turtle.sign_text(AHEAD) == lines


@pytest.mark.parametrize(
    ("settings", "is_open"),
    [
        ({"minecraft": "1.20.1", "data_pack": True}, "true"),
        ({"minecraft": "1.20.1"}, "false"),
        ({"minecraft": "1.21.1", "data_pack": True}, "false"),
        ({"minecraft": "1.21.1", "release": "1.115.1", "data_pack": True}, "true"),
    ],
)
def test_the_data_pack_lets_any_item_open_a_door(settings, is_open):
    turtle = ready("oak_door", "stick", **settings)
    turtle.evaluate("turtle.place() turtle.select(2) turtle.place()")
    assert [turtle.block((1, y, 0)).state["open"] for y in (0, 1)] == [is_open] * 2
    assert short(turtle.inventory.counts()) == {"stick": 1}


def test_the_data_pack_lets_a_flower_into_a_pot():
    turtle = ready("poppy", blocks={AHEAD: "flower_pot"}, data_pack=True)
    call(turtle, "turtle.place()")
    assert (name_at(turtle), turtle.inventory.counts()) == ("potted_poppy", {})


@pytest.mark.parametrize(
    ("block", "items"),
    [
        ("bookshelf", {"book": 3}),
        ("glass", {}),
        ("candle[candles=3]", {"candle": 3}),
        ("potted_poppy", {"flower_pot": 1, "poppy": 1}),
        ("water_cauldron", {"cauldron": 1}),
        ("oak_slab[type=double]", {"oak_slab": 2}),
    ],
)
def test_a_dig_gives_the_blocks_loot(block, items):
    turtle = ready(blocks={AHEAD: block})
    call(turtle, "turtle.dig()")
    assert short(turtle.inventory.counts()) == items


def test_a_dig_catches_what_pops_off_nearby():
    turtle = ready(at=ALOFT, blocks={(6, 5, 5): "dirt", (6, 6, 5): "poppy"})
    call(turtle, "turtle.dig()")
    assert (short(turtle.inventory.counts()), turtle.litter) == ({"dirt": 1, "poppy": 1}, {})
