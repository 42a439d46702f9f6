import pytest

from support.schematics import read, row, spelt, sponge
from turtlegp.errors import SchematicError


def test_sides_are_unsigned_shorts():
    assert read(sponge(row(*["stone"] * 40_000))).structure.size == (40_000, 1, 1)


def test_version_may_be_left_out():
    assert read(sponge(row("stone")) | {"Version": None}).format == "sponge-1"


def test_version_3_need_not_be_nested():
    assert spelt(read(sponge(row("stone"), 3)["Schematic"]).structure) == ["stone"]


def test_version_3_may_have_no_blocks():
    structure = read(sponge(row("stone", "dirt"), 3)["Schematic"] | {"Blocks": None}).structure
    assert spelt(structure) == ["air", "air"]


def test_offset_moves_nothing():
    assert read(sponge(row("stone")) | {"Offset": [5, -3, 2]}).structure == row("stone")


def test_all_four_kinds_of_empty_are_air():
    palette = {"air": 0, "cave_air": 1, "void_air": 2, "structure_void": 3, "dirt": 900}
    root = sponge(row(*["stone"] * 5)) | {"Palette": palette, "BlockData": b"\0\1\2\3\x84\7"}
    assert spelt(read(root).structure) == ["air"] * 4 + ["dirt"]


@pytest.mark.parametrize("version", [2, 3])
def test_only_block_entities_that_hold_something_are_marked(version):
    contents = [
        {"Items": [{"id": "minecraft:apple"}]},
        {"Items": []},
        {"front_text": {"messages": ['""', '"Home \U0001f3e0"']}},
        {"front_text": {"messages": ['""', '{"text":""}']}},
    ]
    entities = [
        {"Pos": [x, 0, 0], "Id": "minecraft:any", **({"Data": data} if version == 3 else data)}
        for x, data in enumerate(contents)
    ]
    outside = {"Pos": [-1, 0, 0], "Items": [{"id": "minecraft:apple"}]}
    root = sponge(row("chest", "chest", "oak_sign", "oak_sign"), version, [*entities, outside, {}])
    assert read(root).structure.block_entities == {(0, 0, 0), (2, 0, 0)}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"Version": 4}, "Sponge version 4 is unknown"),
        ({"BlockData": b"\0"}, "takes 2 cells, but it holds 1"),
        ({"BlockData": b"\0\0\0"}, "takes 2 cells, but it holds 3"),
        ({"BlockData": b"\0\x09"}, "palette index 9 is not in its palette"),
        ({"BlockData": b"\0\0\x80"}, "cut short"),
        ({"BlockData": b"\0\xff\xff\xff\xff\x07"}, "palette index is too large"),
        ({"Palette": {"stone": 0, "dirt": 0}}, "used twice"),
        ({"Palette": {"stone[": 0}}, "is not a block"),
        ({"Palette": None}, "Palette is missing"),
        ({"Width": "wide"}, "Width is not a whole number"),
    ],
)
def test_faults_are_named(change, cause):
    with pytest.raises(SchematicError, match=cause):
        read(sponge(row("stone", "stone")) | change)


def test_the_oddities_of_fast_async_world_edit_are_read():
    names = ["stone", "chest[facing=west]{Items:[{id:'apple'}],x:0}", "minecraft:__reserved__"]
    root = sponge(row("stone", "dirt", "sand"))
    used = [root["Palette"][f"minecraft:{name}"] for name in ("stone", "dirt", "sand")]
    contents = read(root | {"Palette": dict(zip(names, used, strict=True))})
    assert spelt(contents.structure) == ["stone", "chest[facing=west]", "air"]
    assert contents.structure.voids.ravel().tolist() == [False, False, True]
    assert "chest" in contents.notes[0]
