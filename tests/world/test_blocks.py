import pytest

from turtlegp.errors import SchematicError
from turtlegp.world.blocks import Block


def test_a_block_is_spelt_one_way_however_it_was_typed():
    block = Block.parse(" Oak_Stairs[half = top, Facing=EAST] ")
    assert str(block) == "minecraft:oak_stairs[facing=east,half=top]"
    assert block == Block.parse(str(block)) == Block.of("oak_stairs", block.state)


def test_a_modded_block_keeps_its_namespace():
    assert Block.parse("create:shaft[]") == Block("create:shaft")


@pytest.mark.parametrize("text", ["", "[a=b]", "stone[", "stone[a]", "stone[a=b=c]", "a[b=c]d"])
def test_what_is_no_block_is_refused(text):
    with pytest.raises(SchematicError, match="is not a block"):
        Block.parse(text)


def test_only_the_games_empty_cells_are_air():
    names = "air", "cave_air", "void_air", "structure_void", "water", "mod:air"
    assert [Block.of(name).is_air for name in names] == [True] * 4 + [False] * 2
