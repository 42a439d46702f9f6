import nbtlib
import pytest

from support.schematics import bedrock, nbt, spelt
from turtlegp.errors import SchematicError
from turtlegp.schematic.formats import decode

YES = nbtlib.Byte(1)


def read(*arguments, **more):
    return decode(nbt(bedrock(*arguments, **more), "little"))


def test_z_varies_fastest_and_minus_one_is_empty():
    palette = [("minecraft:glass", {}), ("minecraft:clay", {})]
    contents = read(palette, [-1, 0, -1, -1, -1, -1, 1, -1], (2, 2, 2))
    found = {at: block.name[10:] for at, block in contents.structure.blocks()}
    assert (contents.format, found) == ("mcstructure", {(0, 0, 1): "glass", (1, 1, 0): "clay"})


@pytest.mark.parametrize(
    ("name", "states", "java"),
    [
        ("grass", {}, "grass_block"),
        ("dirt", {"dirt_type": "coarse"}, "coarse_dirt"),
        ("concretePowder", {"color": "silver"}, "light_gray_concrete_powder"),
        ("log", {"old_log_type": "birch", "pillar_axis": "x"}, "birch_log[axis=x]"),
        (
            "stone_stairs",
            {"weirdo_direction": 2, "upside_down_bit": YES},
            "cobblestone_stairs[facing=south,half=top]",
        ),
        ("normal_stone_slab", {"minecraft:vertical_half": "top"}, "stone_slab[type=top]"),
        ("oak_double_slab", {"minecraft:vertical_half": "top"}, "oak_slab[type=double]"),
        ("stone_block_slab3", {"stone_slab_type_3": "granite"}, "granite_slab"),
        ("soul_torch", {"torch_facing_direction": "north"}, "soul_wall_torch[facing=south]"),
        ("wooden_door", {"direction": 0}, "oak_door[facing=east]"),
        ("iron_door", {"minecraft:cardinal_direction": "south"}, "iron_door[facing=east]"),
        ("trapdoor", {"direction": 1, "open_bit": YES}, "oak_trapdoor[facing=west,open=true]"),
        ("piston", {"facing_direction": 2}, "piston[facing=south]"),
        ("lit_furnace", {"facing_direction": 5}, "furnace[facing=east,lit=true]"),
        ("zombie_head", {"facing_direction": 3}, "zombie_wall_head[facing=south]"),
        ("vine", {"vine_direction_bits": 9}, "vine[east=true,north=false,south=true,west=false]"),
    ],
)
def test_names_and_states_become_javas(name, states, java):
    contents = read([(f"minecraft:{name}", states)])
    assert (spelt(contents.structure), contents.notes) == ([java], ())


@pytest.mark.parametrize(
    ("name", "states", "entity", "java"),
    [
        ("bed", {}, {"color": nbtlib.Byte(4)}, "yellow_bed"),
        ("skull", {"facing_direction": 1}, {"Rotation": -90.0}, "skeleton_skull[rotation=12]"),
        ("flower_pot", {}, {"PlantBlock": {"name": "minecraft:deadbush"}}, "potted_dead_bush"),
        ("undyed_shulker_box", {}, {"facing": nbtlib.Byte(4)}, "shulker_box[facing=west]"),
    ],
)
def test_state_is_taken_from_block_entities(name, states, entity, java):
    contents = read([(name, states)], [-1] * 5 + [0], (1, 2, 3), {5: entity})
    assert spelt(contents.structure)[5] == java


def test_the_rest_is_reported():
    contents = read([("element_8", {}), ("glass", {"sparkle": 1}), ("addon:lamp", {"glow": 2})])
    assert spelt(contents.structure) == ["unknown:element_8", "glass", "addon:lamp"]
    blocks, states = contents.notes
    assert "unknown:element_8" in blocks
    assert "glow of addon:lamp, sparkle of minecraft:glass" in states


@pytest.mark.parametrize(
    ("indices", "cause"),
    [([0, 1], "index 1 is not"), ([-2, 0], "index -2"), ([0], "takes 2 cells")],
)
def test_faults_are_named(indices, cause):
    with pytest.raises(SchematicError, match=cause):
        read([("glass", {})], indices, (2, 1, 1))
