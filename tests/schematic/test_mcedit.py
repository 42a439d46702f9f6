import nbtlib
import pytest

from support.schematics import mcedit, read, spelt
from turtlegp.errors import SchematicError


def blocks(cells, size=None, **more):
    return spelt(read(mcedit(cells, size, **more)).structure)


def test_x_varies_fastest_then_z():
    structure = read(mcedit([1, 3, 4, 0, 0, 0, 20, 0], (2, 2, 2))).structure
    assert {at: block.name[10:] for at, block in structure.blocks()} == {
        (0, 0, 0): "stone",
        (1, 0, 0): "dirt",
        (0, 0, 1): "cobblestone",
        (0, 1, 1): "glass",
    }


def test_ids_are_unsigned_and_only_four_bits_of_data_count():
    assert blocks([(251, 0xFE), 217, (0, 5)]) == ["red_concrete", "air", "air"]


@pytest.mark.parametrize(
    "extra",
    [
        {"AddBlocks": b"\x07\x07\0", "WEOriginX": 0},
        {"AddBlocks": b"\x07\x07"},
        {"AddBlocks": b"\x70\x70"},
        {"AddBlocks": b"\7\0\7\0"},
        {"Add": b"\7\0\7\0"},
    ],
    ids=["WorldEdit", "low nibble first", "high nibble first", "a byte a cell", "old Schematica"],
)
def test_high_bits_of_ids_are_read_in_each_tools_order(extra):
    expected = ["unknown:id_1973", "air", "unknown:id_1973[data=2]", "stone"]
    assert blocks([1973, 0, (1973, 2), 1], **extra) == expected


def test_names_settle_the_order_of_nibbles_where_there_is_no_air():
    names = {"minecraft:stone": nbtlib.Short(1), "mod:marble": nbtlib.Short(260)}
    for nibbles in (b"\x10", b"\x01"):
        assert blocks([260, 1], AddBlocks=nibbles, SchematicaMapping=names) == [
            "mod:marble",
            "stone",
        ]


@pytest.mark.parametrize(
    "names",
    [
        {"SchematicaMapping": {"minecraft:wool": nbtlib.Short(1), "Mod:Marble": nbtlib.Short(2)}},
        {"BlockIDs": {"1": "minecraft:wool", "2": "mod:marble"}},
    ],
)
def test_the_files_own_names_outrank_the_usual_ids(names):
    assert blocks([(1, 14), (2, 3), 3], **names) == ["red_wool", "mod:marble[data=3]", "dirt"]


def test_nameless_ids_and_other_editions_are_reported():
    unnamed, edition = read(mcedit([253], Materials="Pocket")).notes
    assert "--replace unknown:id_253=stone" in unnamed
    assert "'Pocket'" in edition


def test_the_halves_of_a_door_share_what_each_knows():
    assert blocks([(64, 6), (64, 9)], (1, 2, 1)) == [
        f"oak_door[facing=west,half={half},hinge=right,open=true]" for half in ("lower", "upper")
    ]


def test_the_top_of_a_tall_plant_is_of_its_bottoms_kind():
    assert blocks([(175, 4), (175, 10)], (1, 2, 1)) == [
        "rose_bush[half=lower]",
        "rose_bush[half=upper]",
    ]


@pytest.mark.parametrize(
    ("cell", "entity", "expected"),
    [
        ((26, 9), {"color": 11}, "blue_bed[facing=west,part=head]"),
        ((177, 3), {"Base": 1}, "red_wall_banner[facing=south]"),
        ((144, 1), {"SkullType": 4, "Rot": 6}, "creeper_head[rotation=6]"),
        ((144, 5), {"SkullType": 1}, "wither_skeleton_wall_skull[facing=east]"),
        (140, {"Item": "minecraft:red_flower", "Data": 2}, "potted_allium"),
        (140, {"Item": 81}, "potted_cactus"),
        (140, {"Item": "minecraft:air"}, "flower_pot"),
        (25, {"note": 12}, "note_block[note=12]"),
    ],
)
def test_state_is_taken_from_block_entities(cell, entity, expected):
    structure = read(mcedit([cell], TileEntities=[{"x": 0, "y": 0, "z": 0, **entity}])).structure
    assert (spelt(structure), structure.block_entities) == ([expected], frozenset())


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"Blocks": bytes(7)}, "takes 8 cells, but it holds 7"),
        ({"Data": bytes(9)}, "takes 8 data values"),
        ({"AddBlocks": b"\1"}, "AddBlocks"),
    ],
)
def test_faults_are_named(change, cause):
    with pytest.raises(SchematicError, match=cause):
        read(mcedit([1] * 8) | change)
