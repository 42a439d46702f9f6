from itertools import product

import pytest

from turtlegp.errors import SchematicError
from turtlegp.world.blocks import Block
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure


def positions(target):
    return set(dict(target.area.blocks()))


def test_a_structure_is_cropped_and_given_room_on_each_side_and_above():
    blocks = dict.fromkeys([(3, 4, 5), (4, 6, 8)], Block.of("stone"))
    target = Target.on_site("two", Structure.from_blocks(blocks, (9, 9, 9)))
    assert (target.area.size, positions(target)) == ((4, 4, 6), {(1, 0, 1), (2, 2, 4)})


def test_an_empty_structure_is_refused():
    with pytest.raises(SchematicError, match="void has no blocks"):
        Target.on_site("void", Structure.from_blocks({}, (2, 2, 2)))


def test_the_thesis_cases_keep_their_coordinates():
    cases = [Target.thesis(f"thesis:{number}") for number in range(1, 6)]
    rows = [{(x, 1, 0) for x in range(length)} for length in (1, 2, 4, 8)]
    assert list(map(positions, cases)) == [*rows, set(product(range(4, 12), (6, 7), (2, 3)))]
    assert {case.area.size for case in cases} == {(16, 16, 16)}
    with pytest.raises(SchematicError, match="thesis:1 to thesis:5"):
        Target.thesis("thesis:6")
