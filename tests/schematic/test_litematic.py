import nbtlib
import numpy as np
import pytest
from litemapy import BlockState, Region

from support.schematics import litematic, read, region, row, spelt
from turtlegp.errors import SchematicError
from turtlegp.schematic import read_schematic


@pytest.mark.parametrize("version", range(1, 8))
def test_every_version_is_read(version):
    contents = read(litematic(region(row("stone")), version=version))
    assert (contents.format, spelt(contents.structure)) == (f"litematic-{version}", ["stone"])


def test_a_negative_size_reaches_back_and_does_not_mirror():
    back = region(row("stone", "dirt"), position=(-2, 0, 0), size=(-2, -1, -1))
    structure = read(litematic(back, region(row("glass")))).structure
    assert spelt(structure) == ["stone", "dirt", "air", "glass"]


def test_one_regions_air_does_not_erase_anothers_blocks():
    root = litematic(region(row("stone", "air", "stone")), region(row("air", "dirt", "air")))
    assert spelt(read(root).structure) == ["stone", "dirt", "stone"]


def test_block_entities_move_with_their_region():
    filled = [{"x": 1, "y": 0, "z": 0, "Items": [{"id": "minecraft:apple"}]}]
    root = litematic(region(row("dirt")), region(row("dirt", "chest"), (4, 0, 0), entities=filled))
    assert read(root).structure.block_entities == {(5, 0, 0)}


def test_a_file_from_litemapy_is_read(tmp_path):
    theirs = Region(0, 0, 0, -5, 4, -6)
    for number, at in enumerate(theirs.block_positions()):
        theirs[at] = BlockState(f"mod:b{number % 23}")
    theirs.as_schematic().save(str(tmp_path / "theirs.litematic"))
    ours = read_schematic(tmp_path / "theirs.litematic")
    for x, y, z in np.ndindex(5, 4, 6):
        assert ours[x, y, z].name == theirs[x - 4, y, z - 5].id


@pytest.mark.parametrize(
    ("root", "cause"),
    [
        (litematic(region(row("stone")), version=8), "version 8 is unknown"),
        (litematic(region(row("stone"), size=(40, 1, 1))), "too short"),
        (litematic(region(row("stone")), region(row("dirt"), (2**30, 0, 0))), "over the limit"),
    ],
)
def test_faults_are_named(root, cause):
    with pytest.raises(SchematicError, match=cause):
        read(root)


def test_an_index_past_the_palette_is_air_with_a_note():
    contents = read(litematic(region(row("stone")) | {"BlockStates": nbtlib.LongArray([3])}))
    assert (contents.structure.block_count, len(contents.notes)) == (0, 1)


def test_the_cells_between_regions_are_void():
    structure = read(
        litematic(region(row("stone", "air")), region(row("dirt"), (3, 0, 0)))
    ).structure
    assert structure.voids.ravel().tolist() == [False, False, True, False]
