import pytest

from support.schematics import row, spelt
from support.shared import ROOT
from turtlegp.errors import SchematicError
from turtlegp.schematic import load_target, write_schematic
from turtlegp.schematic.loading import changed

COTTAGE = ROOT / "examples" / "cottage.schem"


def test_a_target_is_cropped_and_stands_at_1_0_1(tmp_path):
    write_schematic(row("air", "stone", "air"), tmp_path / "dot.schem")
    target = load_target(tmp_path / "dot.schem")
    assert (target.name, target.area.size) == ("dot", (3, 2, 3))
    assert [at for at, _ in target.area.blocks()] == [(1, 0, 1)]


def test_a_case_of_the_thesis_keeps_its_work_area():
    area = load_target("Thesis:5", material="glass").area
    assert (area.size, area.block_count, area[4, 6, 2].name) == (
        (16, 16, 16),
        32,
        "minecraft:glass",
    )


@pytest.mark.parametrize("crop", ["1,0,0:2,0,0", "9,9,9 : 1,0,0", ((1, 0, 0), (2, 5, 5))])
def test_a_crop_counts_from_the_blocks_and_includes_both_corners(crop):
    assert spelt(changed(row("air", "stone", "dirt", "glass"), crop=crop)) == ["dirt", "glass"]


@pytest.mark.parametrize(
    ("before", "changes", "after"),
    [
        ("oak_planks", {"replace": "OAK_Planks=Minecraft:Bricks"}, "bricks"),
        ("oak_planks", {"replace": {"Oak Planks": "mod:tile"}}, "mod:tile"),
        ("oak_log[axis=x]", {"replace": ["*_log=birch_log"]}, "birch_log[axis=x]"),
        ("oak_log[axis=x]", {"replace": ["oak_log[axis=x]=oak_log[axis=y]"]}, "oak_log[axis=y]"),
        ("oak_stairs[facing=west]", {"replace": ["oak_stairs=stone"]}, "stone"),
        (
            "wall_torch[facing=west]",
            {"replace": ["torch=soul_torch"]},
            "soul_wall_torch[facing=west]",
        ),
        ("oak_door[half=upper]", {"replace": ["oak_door=iron_door"]}, "iron_door[half=upper]"),
        ("water[level=0]", {"skip": ["WATER"]}, "air"),
        ("short_grass", {"skip": ["grass"]}, "air"),
        ("stone", {"skip": ["stone"], "replace": ["stone=dirt"]}, "air"),
        ("oak_stairs[facing=west]", {"material": "Stone"}, "stone"),
        ("furnace[facing=east]", {"mirror": "X", "rotate": 90}, "furnace[facing=north]"),
    ],
)
def test_changes(before, changes, after):
    assert spelt(changed(row(before), **changes)) == [after]


def test_two_blocks_can_be_swapped():
    swapped = changed(row("stone", "dirt"), replace=["stone=dirt", "dirt=stone"])
    assert spelt(swapped) == ["dirt", "stone"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"skip": ["spruce_logs"]}, "did you mean minecraft:spruce_log"),
        ({"replace": ["glas=stone"]}, "did you mean minecraft:glass"),
        ({"skip": ["furnace[facing=up]"]}, r"did you mean minecraft:furnace\[facing=west\]"),
        ({"skip": ["xyzzy"]}, "`turtlegp inspect` lists"),
        ({"replace": ["glass"]}, "is not OLD=NEW"),
        ({"replace": ['glass=a"b']}, "is not the name of a block"),
        ({"material": "air"}, "nothing can be built of"),
        ({"skip": ["*"]}, "nothing to build"),
        ({"crop": "1,2,3"}, "is not two corners"),
        ({"crop": "50,0,0:60,5,5"}, "the target spans 0,0,0:12,10,9"),
        ({"rotate": 45}, "use 90, 180 or 270"),
        ({"mirror": "y"}, "use x or z"),
    ],
)
def test_changes_that_make_no_sense_get_a_remedy(changes, message):
    with pytest.raises(SchematicError, match=message):
        load_target(COTTAGE, **changes)


@pytest.mark.parametrize(("new", "blocks"), [("air", 2), ("glass", 3)])
def test_voids_can_be_replaced(new, blocks):
    structure = changed(row("stone", "structure_void", "dirt"), replace=[f"structure_void={new}"])
    assert (structure.voids, structure.block_count) == (None, blocks)
