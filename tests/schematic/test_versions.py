import pytest

from support.schematics import nbt, row, spelt, sponge
from turtlegp.errors import SchematicError
from turtlegp.schematic import read_schematic
from turtlegp.schematic.versions import parse_version


@pytest.mark.parametrize(
    ("saved", "data_version", "minecraft", "expected"),
    [
        ("grass", 2586, None, "short_grass"),
        ("grass", 2586, "1.20.1", "grass"),
        ("short_grass", 3955, "1.20.1", "grass"),
        ("grass_path", 2586, "1.19.2", "dirt_path"),
        ("dirt_path", 3955, "1.16.5", "grass_path"),
        ("chain[axis=x]", 3955, "26.1", "iron_chain[axis=x]"),
        ("sign[rotation=3]", 1631, None, "oak_sign[rotation=3]"),
        ("stone_slab[type=top]", 1631, None, "smooth_stone_slab[type=top]"),
        ("stone_slab[type=top]", 1976, None, "stone_slab[type=top]"),
        ("cauldron[level=2]", 2586, None, "water_cauldron[level=2]"),
        ("cauldron[level=0]", 2586, None, "cauldron"),
        ("brick_wall[east=true]", 1976, None, "brick_wall[east=low]"),
        ("mod:grass", 2586, None, "mod:grass"),
    ],
)
def test_blocks_get_the_names_of_the_users_version(
    tmp_path, saved, data_version, minecraft, expected
):
    path = tmp_path / "saved.schem"
    path.write_bytes(nbt(sponge(row(saved)) | {"DataVersion": data_version}))
    assert spelt(read_schematic(path, minecraft=minecraft)) == [expected]


@pytest.mark.parametrize(("text", "cause"), [("latest", "such as 1.20.1"), ("1.12.2", "1.13 or")])
def test_unusable_versions_are_refused(text, cause):
    with pytest.raises(SchematicError, match=cause):
        parse_version(text)
