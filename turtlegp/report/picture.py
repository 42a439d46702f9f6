"""An isometric picture of a structure, from the south-east, drawn without a browser."""

import io
import math
import zlib
from collections.abc import Iterator
from functools import lru_cache
from itertools import product

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from turtlegp.report.colours import Colour
from turtlegp.report.lighting import face_light
from turtlegp.report.looks import Look, LookGrid, Looks
from turtlegp.report.shapes import CUBE, Cuboid
from turtlegp.world.structure import Structure

_LAWN = Look("ground", (128, 98, 68, 255), (130, 172, 96, 255), CUBE)
_MARGIN = 0.03
# Drawn this many times larger and then shrunk, for smooth edges.
_OVERSAMPLING = 2
# A block's edge rises this many units, and is two units wide and one deep on the ground.
_RISE = 2.4
_LIGHT_STEPS = 64
# Where a unit has this many pixels, faces get a darker rim and a grain of small patches.
_DETAILED_UNIT = 16
_RIM = 0.88
_GRAIN = 0.013
_PATCH = 4

_Point = tuple[float, float]


def render_picture(structure: Structure, size: int) -> bytes:
    """A PNG of a structure on a patch of lawn, `size` pixels on its longer side, else clear."""
    looks = Looks()
    pixels = size * _OVERSAMPLING
    grid = np.pad(_coarse(looks.grid(structure.cropped()), pixels), ((2, 2), (1, 0), (2, 2)))
    grid[:, 0] = len(looks.all)
    image = _paint(grid, [*looks.all, _LAWN], pixels)
    image = image.crop(image.getbbox())
    border = round(size * _MARGIN)
    scale = (size - 2 * border) / max(image.size)
    width, height = (max(round(side * scale), 1) for side in image.size)
    framed = Image.new("RGBA", (width + 2 * border, height + 2 * border))
    framed.paste(image.resize((width, height), Image.Resampling.LANCZOS), (border, border))
    framed.save(output := io.BytesIO(), "PNG")
    return output.getvalue()


def _coarse(grid: LookGrid, pixels: int) -> LookGrid:
    """Merge cells that would be smaller than a pixel, which bounds the time that painting takes."""
    width, height, length = grid.shape
    step = math.ceil(max(2 * (width + length), _RISE * height) / pixels)
    for axis in range(3) if step > 1 else ():
        grid = np.maximum.reduceat(grid, np.arange(0, grid.shape[axis], step), axis)
    return grid


def _paint(grid: LookGrid, looks: list[Look], pixels: int) -> Image.Image:
    """Paint from the back to the front."""
    at = _visible(grid, looks)
    x, y, z = at.T
    across, down = 2.0 * (x - z), x + z - _RISE * y
    across, down = across - across.min(), down - down.min()
    extent = across.max() + 4, down.max() + 2 + _RISE
    # Whole pixels keep the seams even.
    unit = math.ceil(pixels / max(extent))
    image = Image.new("RGBA", (int(extent[0] * unit) + 3, int(extent[1] * unit) + 3))
    shades = np.rint(face_light(grid, looks, at) * _LIGHT_STEPS).astype(int)
    sprite = lru_cache(512 if unit > 20 else None)(
        lambda number, shade: _sprite(looks[number], shade, unit)
    )
    corners = np.rint(np.column_stack([across, down]) * unit).astype(int)
    numbers = grid[x, y, z]
    for index in np.argsort(x + y + z, kind="stable").tolist():
        drawn = sprite(int(numbers[index]), tuple(shades[index].tolist()))
        image.alpha_composite(drawn, tuple(corners[index].tolist()))
    return image


def _visible(grid: LookGrid, looks: list[Look]) -> NDArray[np.intp]:
    """The cells with a side towards the viewer that no solid block, or more of itself, covers."""
    solid, cubes = np.array([(look.solid, look.boxes == CUBE) for look in looks]).T
    covered = np.ones(grid.shape, bool)
    padded = np.pad(grid, (0, 1))
    for front in padded[1:, :-1, :-1], padded[:-1, 1:, :-1], padded[:-1, :-1, 1:]:
        covered &= solid[front] | (cubes[front] & (front == grid))
    return np.argwhere((grid > 0) & ~covered)


def _sprite(look: Look, shades: tuple[int, ...], unit: int) -> Image.Image:
    image = Image.new("RGBA", (int(4 * unit) + 2, int((2 + _RISE) * unit) + 2))
    draw = ImageDraw.Draw(image)
    for box in _back_to_front(look.boxes):
        for axis, colour in enumerate((look.side, look.top, look.side)):
            light = shades[axis] / _LIGHT_STEPS
            outline = _face(box, axis, unit)
            draw.polygon(outline, _lit(colour, light))
            if unit < _DETAILED_UNIT:
                continue
            for patch in _patches(box, axis):
                grain = _GRAIN * (zlib.crc32(bytes(patch)) % 5 - 2)
                draw.polygon(_face(patch, axis, unit), _lit(colour, light + grain))
            draw.polygon(outline, None, _lit(colour, _RIM * light), math.ceil(unit / 24))
    return image


def _lit(colour: Colour, light: float) -> Colour:
    return (*(min(round(part * light), 255) for part in colour[:3]), colour[3])


def _patches(box: Cuboid, axis: int) -> Iterator[Cuboid]:
    """A box cut into bars, whose ends tile its face on an axis."""
    steps = [16 if each == axis else _PATCH for each in range(3)]
    for low in product(*(range(box[each], box[each + 3], steps[each]) for each in range(3))):
        yield (*low, *(min(low[each] + steps[each], box[each + 3]) for each in range(3)))


def _back_to_front(boxes: tuple[Cuboid, ...]) -> list[Cuboid]:
    def behind(box: Cuboid, other: Cuboid) -> bool:
        before = any(box[axis + 3] <= other[axis] for axis in range(3))
        return before and not any(other[axis + 3] <= box[axis] for axis in range(3))

    return sorted(boxes, key=lambda box: sum(behind(other, box) for other in boxes))


def _face(box: Cuboid, axis: int, unit: int) -> list[_Point]:
    """The east, top or south face, in a sprite's pixels."""
    x, y, z, x2, y2, z2 = (part / 16 for part in box)
    east = (x2, y, z), (x2, y2, z), (x2, y2, z2), (x2, y, z2)
    top = (x, y2, z), (x2, y2, z), (x2, y2, z2), (x, y2, z2)
    south = (x, y, z2), (x2, y, z2), (x2, y2, z2), (x, y2, z2)
    corners = (east, top, south)[axis]
    return [(2 * (1 + a - c) * unit, (a + c + _RISE * (1 - b)) * unit) for a, b, c in corners]
