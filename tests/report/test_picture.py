import io

import numpy as np
import pytest
from PIL import Image

from support.huts import structure_of
from turtlegp.report.picture import render_picture
from turtlegp.world.structure import Structure


def picture(blocks, size=200):
    return Image.open(io.BytesIO(render_picture(structure_of(blocks), size)))


def where(image, channel):
    """The rows and columns of the pixels that are plainly red (0) or blue (2)."""
    pixels = np.asarray(image, int)
    return np.argwhere((pixels[..., channel] > 2 * pixels[..., 1]) & (pixels[..., 3] == 255))


def test_up_is_up_east_is_right_and_near_hides_far():
    def offset(blue):
        image = picture({(0, 0, 0): "red_wool", blue: "blue_wool"})
        return where(image, 2).mean(axis=0) - where(image, 0).mean(axis=0)

    assert offset((0, 2, 0))[0] < -20
    assert min(offset((2, 0, 0))) > 10
    covered = picture({(0, 0, 0): "red_wool", (1, 1, 1): "stone"})
    assert len(where(covered, 0)) < len(where(picture({(0, 0, 0): "red_wool"}), 0)) / 3


def test_a_slab_is_smaller_than_stairs_and_stairs_than_a_cube():
    shapes = "mod:red_slab", "mod:red_stairs[facing=east]", "mod:red_cube"
    slab, stairs, cube = (len(where(picture({(0, 0, 0): shape}), 0)) for shape in shapes)
    assert 0 < slab < stairs < cube


def test_what_is_behind_glass_shows():
    def through_glass(block):
        return picture({(0, 0, 0): block, (1, 1, 1): "glass"}).getpixel((100, 48))

    assert through_glass("red_wool")[0] > through_glass("blue_wool")[0] + 20


@pytest.mark.parametrize("far", [(0, 0, 0), (0, 3_000, 0), (3_000, 0, 0), (900, 0, 900)])
def test_the_longer_side_is_as_asked_and_the_corners_are_clear(far):
    image = picture({(0, 0, 0): "stone", far: "stone"}, 300)
    assert (image.format, max(image.size), image.getpixel((0, 0))[3]) == ("PNG", 300, 0)


def test_nothing_at_all_is_an_empty_lawn():
    assert render_picture(Structure.from_blocks({}, (2, 2, 2)), 64).startswith(b"\x89PNG")
