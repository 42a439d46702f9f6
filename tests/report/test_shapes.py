import numpy as np
import pytest

from support.huts import structure_of
from turtlegp.report.colours import data
from turtlegp.report.looks import Looks
from turtlegp.report.shapes import CUBE, boxes_of
from turtlegp.world.blocks import Block


def eighths(text):
    """Which corners of its cell a block fills, as `x y z` digits."""
    filled = np.zeros((16, 16, 16), bool)
    for x, y, z, x2, y2, z2 in boxes_of(Block.parse(text)):
        filled[x:x2, y:y2, z:z2] = True
    return {"".join(map(str, at)) for at in np.argwhere(filled[1::13, 1::13, 1::13])}


LOWER, UPPER = {"000", "001", "100", "101"}, {"010", "011", "110", "111"}


@pytest.mark.parametrize(
    ("text", "corners"),
    [
        ("oak_slab", LOWER),
        ("mod:odd_slab[type=top]", UPPER),
        ("oak_slab[type=double]", LOWER | UPPER),
        ("oak_stairs[facing=east]", LOWER | {"110", "111"}),
        ("oak_stairs[facing=south]", LOWER | {"011", "111"}),
        ("oak_stairs[facing=north,half=top]", UPPER | {"000", "100"}),
        ("oak_stairs[facing=north,shape=outer_left]", LOWER | {"010"}),
        ("oak_stairs[facing=north,shape=inner_right]", LOWER | {"010", "110", "111"}),
        ("oak_trapdoor[half=top]", UPPER),
        ("oak_trapdoor[facing=north,open=true]", {"001", "011", "101", "111"}),
        ("oak_door[facing=east]", {"000", "001", "010", "011"}),
        ("oak_door[facing=east,open=true,hinge=left]", {"000", "010", "100", "110"}),
        ("oak_stairs[facing=up,shape=nonsense]", LOWER | {"110", "111"}),
    ],
)
def test_a_block_fills_the_corners_that_its_state_says(text, corners):
    assert eighths(text) == corners


@pytest.mark.parametrize("name", ["sea_lantern", "grass_block", "snow_block", "bedrock", "mod:x"])
def test_a_cube_with_a_misleading_name_is_a_cube(name):
    assert boxes_of(Block.of(name)) == CUBE


def test_every_listed_box_lies_in_its_cell():
    for shape in data("shapes")["shape"]:
        for box in shape["boxes"]:
            assert all(0 <= box[axis] < box[axis + 3] <= 16 for axis in range(3)), shape


def extent(text):
    boxes = np.array(boxes_of(Block.parse(text)))
    return (*boxes[:, :3].min(axis=0), *boxes[:, 3:].max(axis=0))


@pytest.mark.parametrize(
    ("text", "corners"),
    [
        ("rail[shape=east_west]", (0, 0, 1, 16, 2, 15)),
        ("powered_rail[shape=north_south]", (1, 0, 0, 15, 2, 16)),
        ("rail[shape=north_west]", (0, 0, 0, 13, 2, 13)),
        ("rail[shape=south_west]", (0, 0, 3, 13, 2, 16)),
        ("rail[shape=ascending_south]", (3, 0, 0, 13, 16, 16)),
        ("chest[facing=north,type=left]", (1, 0, 0, 16, 14, 15)),
        ("chest[facing=north,type=right]", (0, 0, 0, 15, 14, 15)),
        ("vine[north=true,south=false]", (0, 0, 0, 16, 16, 1)),
        ("snow[layers=3]", (0, 0, 0, 16, 6, 16)),
        ("snow[layers=many]", (0, 0, 0, 16, 2, 16)),
    ],
)
def test_a_block_reaches_the_sides_that_its_state_says(text, corners):
    assert extent(text) == corners


def test_hinges_and_counts_can_be_told_apart():
    def handle_z(hinge):
        return boxes_of(Block.parse(f"oak_door[facing=east,half=lower,hinge={hinge}]"))[1][2]

    assert handle_z("left") > 8 > handle_z("right")
    assert len(boxes_of(Block.parse("red_candle[candles=3]"))) == 3


def test_a_fence_reaches_for_cubes_and_fences_only():
    blocks = {(1, 0, 1): "oak_fence", (2, 0, 1): "stone", (1, 0, 0): "oak_fence"}
    looks = Looks()
    grid = looks.grid(structure_of(blocks | {(0, 0, 1): "torch"}))
    boxes = np.array(looks.all[grid[1, 0, 1]].boxes)
    assert (*boxes[:, :3].min(axis=0), *boxes[:, 3:].max(axis=0)) == (6, 0, 0, 16, 16, 10)
