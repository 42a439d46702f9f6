import pytest

from support.schematics import row, spelt
from support.shared import ROOT
from turtlegp.rules.buildability import limitations
from turtlegp.schematic import load_target, read_schematic, write_schematic
from turtlegp.world.rotation import mirrored, rotated
from turtlegp.world.structure import Structure

COTTAGE = ROOT / "examples" / "cottage.schem"


@pytest.mark.parametrize(
    ("block", "turned", "flipped_in_x"),
    [
        ("furnace[facing=east]", "furnace[facing=south]", "furnace[facing=west]"),
        ("piston[facing=up]",) * 3,
        ("oak_log[axis=x]", "oak_log[axis=z]", "oak_log[axis=x]"),
        ("oak_sign[rotation=13]", "oak_sign[rotation=1]", "oak_sign[rotation=3]"),
        ("rail[shape=north_east]", "rail[shape=south_east]", "rail[shape=north_west]"),
        ("rail[shape=east_west]", "rail[shape=north_south]", "rail[shape=east_west]"),
        ("vine[east=true,up=false]", "vine[south=true,up=false]", "vine[up=false,west=true]"),
        ("iron_door[hinge=left]", "iron_door[hinge=left]", "iron_door[hinge=right]"),
        ("a:b[shape=inner_left]", "a:b[shape=inner_left]", "a:b[shape=inner_right]"),
        ("a:b[orientation=up_east]", "a:b[orientation=up_south]", "a:b[orientation=up_west]"),
    ],
)
def test_states_turn_with_their_blocks(block, turned, flipped_in_x):
    assert spelt(rotated(row(block), 1)) == [turned]
    assert spelt(mirrored(row(block), "x")) == [flipped_in_x]


def test_cells_and_block_entities_move_together():
    plain = row("stone", "dirt", "chest")
    marked = Structure(plain.palette, plain.cells, frozenset({(2, 0, 0)}))
    for moved, chest in [(rotated(marked, 1), (0, 0, 2)), (mirrored(marked, "x"), (0, 0, 0))]:
        assert moved[chest].name == "minecraft:chest"
        assert moved.block_entities == {chest}


def test_turns_and_flips_compose_as_they_do_in_space():
    extras = row("oak_sign[rotation=5]", "rail[shape=south_west]", "chest[type=left]")
    for structure in (read_schematic(COTTAGE), extras):
        assert rotated(rotated(structure, 3), 1) == structure
        assert mirrored(mirrored(structure, "x"), "z") == rotated(structure, 2)
        assert rotated(mirrored(structure, "x"), 1) == mirrored(rotated(structure, 1), "z")


@pytest.mark.parametrize("rotate", [90, 180, 270])
@pytest.mark.parametrize("mirror", [None, "x"])
def test_what_hangs_on_a_wall_still_does(tmp_path, rotate, mirror):
    write_schematic(row("stone", "ladder[facing=east]"), tmp_path / "wall.schem")
    assert limitations(load_target(tmp_path / "wall.schem", rotate=rotate, mirror=mirror)) == []
