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
        ({"blocks": [{"pos": [-70_000, 0, 0], "state": 1}]}, "over the limit"),
        ({"blocks": [{"pos": [0, 0], "state": 1}]}, "pos is not three numbers"),
        ({"size": [1, -1, 1]}, "its size is 1 x -1 x 1"),
    ],
)
def test_faults_are_named(change, cause):
    with pytest.raises(SchematicError, match=cause):
        read(vanilla(row("stone")) | change)


@pytest.mark.parametrize("index", [2, -1, 70_000])
def test_an_index_past_the_palette_is_air_with_a_note(index):
    blocks = [{"pos": [0, 0, 0], "state": 1}, {"pos": [1, 0, 0], "state": index}]
    contents = read(vanilla(row("stone", "stone")) | {"blocks": blocks})
    assert spelt(contents.structure) == ["stone", "air"]
    assert "1 cell pointed past the palette" in contents.notes[0]


def test_blocks_outside_the_declared_size_are_read_as_the_game_places_them():
    blocks = [{"pos": [x, 0, 0], "state": 1} for x in (-1, 2)]
    structure = read(vanilla(row("stone")) | {"blocks": blocks}).structure
    assert spelt(structure) == ["stone", "air", "air", "stone"]


def test_an_unlisted_cell_is_void_only_in_a_file_that_lists_air():
    blocks = [{"pos": [0, 0, 0], "state": 0}, {"pos": [1, 0, 0], "state": 1}]

    def voids(*names):
        palette = [{"Name": name} for name in names]
        return read({"size": [3, 1, 1], "palette": palette, "blocks": blocks}).structure.voids

    assert voids("stone", "air").ravel().tolist() == [False, False, True]
    assert voids("stone", "dirt") is None
