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
        ("chest[type=left]", "chest[type=single]", "correct"),
        ("oak_log", "oak_log[axis=x]", "correct"),
    ],
)
def test_only_placed_state_counts(wanted, found, verdict):
    assert judge(Block.parse(wanted), Block.parse(found)) == verdict
