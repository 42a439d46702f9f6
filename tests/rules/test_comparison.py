import pytest

from turtlegp import Block
from turtlegp.rules.comparison import judge


@pytest.mark.parametrize(
    ("wanted", "found", "verdict"),
    [
        ("stone", "air", "missing"),
        ("air", "stone", "extra"),
        ("stone", "dirt", "wrong_block"),
        ("oak_stairs[facing=east]", "oak_stairs[facing=west]", "wrong_state"),
        ("oak_slab[type=top]", "oak_slab[type=double]", "wrong_state"),
        ("oak_door[open=true]", "oak_door[open=false]", "wrong_state"),
        ("oak_stairs[shape=inner_left]", "oak_stairs[shape=straight]", "correct"),
        ("oak_fence[east=true]", "oak_fence[east=false]", "correct"),
        ("oak_leaves[distance=1]", "oak_leaves[distance=7]", "correct"),
        ("redstone_wire[power=15]", "redstone_wire[power=0]", "correct"),
        ("barrel[open=true]", "barrel[open=false]", "correct"),
        ("oak_button[powered=true]", "oak_button[powered=false]", "correct"),
        ("oak_leaves[waterlogged=false]", "oak_leaves", "correct"),
        ("chest[type=left]", "chest[type=single]", "wrong_state"),
        ("oak_door[hinge=right]", "oak_door[hinge=left]", "wrong_state"),
        ("rail[shape=east_west]", "rail[shape=north_south]", "wrong_state"),
        ("vine[east=true,west=true]", "vine[east=true,west=false]", "wrong_state"),
        ("mushroom_stem[up=false]", "mushroom_stem[up=true]", "wrong_state"),
        ("oak_slab[waterlogged=true]", "oak_slab[waterlogged=false]", "wrong_state"),
        ("oak_slab[waterlogged=false]", "oak_slab[waterlogged=true]", "wrong_state"),
        ("lever[powered=true]", "lever[powered=false]", "wrong_state"),
        ("copper_bulb[lit=true]", "copper_bulb[lit=false]", "wrong_state"),
        ("oak_log", "oak_log[axis=x]", "correct"),
    ],
)
def test_only_placed_state_counts(wanted, found, verdict):
    assert judge(Block.parse(wanted), Block.parse(found)) == verdict
