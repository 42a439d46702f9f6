import pytest

from turtlegp.report.colours import colours_of, data
from turtlegp.world.blocks import Block


def side(text):
    return colours_of(Block.parse(text))[0]


@pytest.mark.parametrize(
    ("one", "other", "alike"),
    [
        ("oak_planks", "oak_stairs", True),
        ("bricks", "brick_slab", True),
        ("stone_bricks", "mod:stone_brick_tiles", True),
        ("red_wool", "red_carpet", True),
        ("oak_planks", "dark_oak_planks", False),
        ("oak_log", "stripped_oak_log", False),
        ("oak_leaves", "oak_planks", False),
        ("blue_wool", "light_blue_wool", False),
        ("red_sand", "red_wool", False),
        ("red_terracotta", "red_wool", False),
        ("mod:one", "mod:other", False),
    ],
)
def test_colours_follow_the_words_of_a_name(one, other, alike):
    assert (side(one) == side(other)) == alike


def test_glass_and_water_let_light_through_and_grass_is_green_on_top():
    assert all(side(name)[3] < 255 for name in ("glass", "red_stained_glass_pane", "water"))
    red, green, blue, opacity = colours_of(Block.of("grass_block"))[1]
    assert (green > max(red, blue), opacity) == (True, 255)


def test_no_key_is_hidden_by_an_earlier_one():
    table = data("colours")
    for key, text in (table["before"] | table["after"]).items():
        assert bytes(side(key)).hex().startswith(text.split()[0]), key
