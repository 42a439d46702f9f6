import pytest

from support.schematics import litematic, read, region, row, spelt, sponge, vanilla
from turtlegp.schematic import legacy
from turtlegp.world.blocks import Block


def test_every_id_of_1_12_has_a_block_for_every_data_value():
    assert sorted(legacy.vanilla_ids()) == [*range(253), 255]
    for name in legacy.vanilla_ids().values():
        for data in range(16):
            assert not set(str(legacy.from_data(name, data))) & set("{}>*-")


@pytest.mark.parametrize(
    ("number", "data", "old", "modern"),
    [
        (1, 2, "stone[variant=smooth_granite]", "polished_granite"),
        (1, 15, "stone", "stone"),
        (2, 0, "grass[snowy=false]", "grass_block"),
        (17, 9, "log[axis=z,variant=spruce]", "spruce_log[axis=z]"),
        (162, 13, "log2[axis=none,variant=dark_oak]", "dark_oak_wood[axis=y]"),
        (35, 8, "wool[color=silver]", "light_gray_wool"),
        (43, 8, "double_stone_slab[seamless=true,variant=stone]", "smooth_stone"),
        (43, 4, "double_stone_slab[variant=brick]", "brick_slab[type=double]"),
        (44, 8, "stone_slab[half=top,variant=stone]", "smooth_stone_slab[type=top]"),
        (50, 0, "torch", "torch"),
        (76, 2, "redstone_torch[facing=west]", "redstone_wall_torch[facing=west,lit=true]"),
        (54, 0, "chest", "chest[facing=north]"),
        (67, 6, "stone_stairs[facing=south,half=top]", "cobblestone_stairs[facing=south,half=top]"),
        (69, 6, "lever[facing=up_x]", "lever[face=floor,facing=west,powered=false]"),
        (80, 0, "snow", "snow_block"),
        (
            96,
            9,
            "trapdoor[facing=south,half=top]",
            "oak_trapdoor[facing=south,half=top,open=false]",
        ),
        (145, 7, "anvil[damage=1,facing=east]", "chipped_anvil[facing=east]"),
        (155, 3, "quartz_block[variant=lines_x]", "quartz_pillar[axis=x]"),
    ],
)
def test_numbers_and_old_names_give_the_same_block(number, data, old, modern):
    assert legacy.from_data(legacy.vanilla_ids()[number], data) == Block.parse(modern)
    assert legacy.from_state(Block.parse(old)) == Block.parse(modern)


@pytest.mark.parametrize(
    "encode", [sponge, vanilla, lambda structure: litematic(region(structure), version=4)]
)
def test_old_names_are_translated_in_every_format(encode):
    root = encode(row("planks[variant=birch]", "grass", "mod:pipe[side=up]"))
    assert spelt(read(root).structure) == ["birch_planks", "grass_block", "mod:pipe[side=up]"]


@pytest.mark.parametrize(
    ("data_version", "beside", "expected"),
    [
        (1343, "stone", "snow_block"),
        (None, "nether_brick", "snow_block"),
        (1343, "oak_planks", "snow"),
        (None, "stone", "snow"),
        (2586, "stone", "snow"),
    ],
)
def test_a_reused_name_is_read_by_the_stamp_and_the_other_names(data_version, beside, expected):
    root = sponge(row("snow", beside)) | {"DataVersion": data_version}
    assert spelt(read(root).structure)[0] == expected
