from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from turtlegp.errors import SchematicError
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.structure import Structure

STONE, DIRT = Block.of("stone"), Block.of("dirt")


def triples(low, high):
    return st.tuples(*[st.integers(low, high)] * 3)


def test_any_palette_is_brought_to_air_first_and_no_repeats():
    palette = STONE, Block.of("cave_air"), DIRT, STONE
    structure = Structure.of(palette, np.arange(4).reshape(4, 1, 1))
    assert structure.palette == (AIR, STONE, DIRT)
    assert (structure.block_count, structure.counts()) == (3, {STONE: 2, DIRT: 1})


def test_equality_is_by_blocks_and_not_by_palette_order():
    blocks = {(0, 0, 0): STONE, (1, 0, 0): DIRT}
    structure = Structure.from_blocks(blocks)
    assert structure == Structure.from_blocks(dict(reversed(blocks.items())))
    assert structure != Structure.from_blocks(blocks | {(1, 0, 0): Block.of("sand")})
    assert structure != Structure.from_blocks(blocks, (3, 1, 1))


@given(st.sets(triples(0, 3), min_size=1), triples(-5, 5), triples(0, 6))
def test_a_region_holds_what_lies_in_its_box(positions, low, size):
    whole = Structure.from_blocks(dict.fromkeys(positions, STONE))
    region = replace(whole, block_entities=frozenset(positions)).region(low, size)
    moved = (np.subtract(position, low) for position in positions)
    inside = {tuple(at) for at in moved if (at >= 0).all() and (at < size).all()}
    assert region.size == size
    assert set(dict(region.blocks())) == region.block_entities == inside


def test_cropping_leaves_the_smallest_box():
    loose = Structure.from_blocks({(1, 2, 3): STONE, (2, 2, 5): DIRT}, (9, 9, 9))
    assert loose.cropped() == Structure.from_blocks({(0, 0, 0): STONE, (1, 0, 2): DIRT})
    assert Structure.from_blocks({}, (2, 2, 2)).cropped().size == (0, 0, 0)


def test_a_block_mapped_to_air_loses_its_data():
    structure = Structure.from_blocks({(0, 0, 0): STONE, (1, 0, 0): DIRT})
    structure = replace(structure, block_entities=frozenset({(0, 0, 0), (1, 0, 0)}))
    mapped = structure.mapped(lambda block: AIR if block == STONE else STONE)
    assert (dict(mapped.blocks()), mapped.block_entities) == ({(1, 0, 0): STONE}, {(1, 0, 0)})


def test_positions_outside_the_box_are_refused():
    with pytest.raises(SchematicError, match="negative"):
        Structure.from_blocks({(0, -1, 0): STONE})
    with pytest.raises(SchematicError, match="outside"):
        Structure.from_blocks({(0, 2, 0): STONE}, (2, 2, 2))


def test_voids_are_empty_but_keep_their_place():
    blocks = {
        (0, 0, 0): "stone",
        (1, 0, 0): "structure_void",
        (2, 0, 1): "dirt",
        (5, 0, 0): "structure_void",
    }
    structure = Structure.from_blocks(
        {at: Block.parse(name) for at, name in blocks.items()}
    ).cropped()
    assert (structure.size, structure.block_count) == ((3, 1, 2), 2)
    assert np.argwhere(structure.region((-1, 0, 0), (5, 1, 2)).voids).tolist() == [[2, 0, 0]]
    assert structure.region((2, 0, 0), (1, 1, 2)).voids is None
