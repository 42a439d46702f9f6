import pytest

from support.schematics import read, row, spelt, vanilla
from turtlegp.errors import SchematicError


def test_the_first_of_several_palettes_is_taken():
    variants = [
        [{"Name": "air"}, {"Name": f"minecraft:{wood}_planks"}] for wood in ("oak", "birch")
    ]
    root = vanilla(row("stone")) | {"palette": None, "palettes": variants}
    assert spelt(read(root).structure) == ["oak_planks"]


def test_blocks_come_in_any_order_of_fields_with_or_without_data():
    blocks = [
        {"pos": [0, 0, 0], "state": 1},
        {"state": 2, "pos": [1, 0, 0]},
        {"nbt": {"id": "create:belt", "Speed": 16.0}, "pos": [2, 0, 0], "state": 3},
        {"pos": [3, 0, 0], "state": 1, "nbt": {"id": "minecraft:bed"}},
    ]
    root = vanilla(row("stone", "dirt", "create:belt", "stone", "stone")) | {"blocks": blocks}
    structure = read(root).structure
    assert spelt(structure) == ["stone", "dirt", "create:belt", "stone", "air"]
    assert structure.block_entities == {(2, 0, 0)}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"blocks": [{"pos": [0, 0, 0], "state": 2}]}, "palette index 2"),
        ({"blocks": [{"pos": [0, 0, 0], "state": -1}]}, "palette index -1"),
        ({"blocks": [{"pos": [-1, 0, 0], "state": 1}]}, "outside its declared size"),
        ({"blocks": [{"pos": [0, 0], "state": 1}]}, "pos is not three numbers"),
        ({"size": [1, -1, 1]}, "its size is 1 x -1 x 1"),
    ],
)
def test_faults_are_named(change, cause):
    with pytest.raises(SchematicError, match=cause):
        read(vanilla(row("stone")) | change)
