import pytest

from support.routes import target_of
from turtlegp import Block
from turtlegp.plan.shopping import Requirements
from turtlegp.rules.items import material


@pytest.mark.parametrize(
    ("block", "item", "count", "stack"),
    [
        ("stone", "minecraft:stone", 1, 64),
        ("wall_torch[facing=east]", "minecraft:torch", 1, 64),
        ("oak_wall_sign[facing=east]", "minecraft:oak_sign", 1, 16),
        ("redstone_wire", "minecraft:redstone", 1, 64),
        ("oak_slab[type=double]", "minecraft:oak_slab", 2, 64),
        ("oak_door[half=upper]", "minecraft:oak_door", 0, 64),
        ("red_bed[part=foot]", "minecraft:red_bed", 1, 1),
        ("potted_poppy", "minecraft:flower_pot", 1, 64),
        ("create:cogwheel", "create:cogwheel", 1, 64),
    ],
)
def test_blocks_are_made_of_items(block, item, count, stack):
    needed = material(Block.parse(block))
    assert (needed.item.name, needed.count, needed.item.stack_size) == (item, count, stack)


@pytest.mark.parametrize("block", ["air", "fire", "piston_head", "water", "unknown:id_1973"])
def test_some_blocks_have_no_item(block):
    assert material(Block.parse(block)) is None


def test_only_a_source_comes_from_a_bucket():
    assert material(Block.parse("water[level=0]"), fluids=True).item.name.endswith("water_bucket")
    assert material(Block.parse("water[level=3]"), fluids=True) is None


def test_a_shopping_list_counts_items_not_cells():
    door = ["oak_door[half=lower]", "oak_door[half=upper]"]
    column = ["oak_slab[type=double]", "oak_slab[type=double]", *door]
    listed = Requirements.of(target_of({(0, y, 0): block for y, block in enumerate(column)}))
    assert [(purchase.item.name, purchase.count) for purchase in listed.purchases] == [
        ("minecraft:oak_slab", 4),
        ("minecraft:oak_door", 1),
    ]
