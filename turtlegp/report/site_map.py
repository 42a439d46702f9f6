"""The site from above, with the turtles facing up the page."""

import base64
import io
from dataclasses import dataclass
from typing import Self

import numpy as np
from PIL import Image

from turtlegp.report.colours import colours_of
from turtlegp.report.entrance import Entrance, find_entrances
from turtlegp.world.site import Target

# The lowest roof is this much darker than the highest.
_RELIEF = 0.3


@dataclass(frozen=True)
class SiteMap:
    """What the template needs to draw the map.

    Attributes:
        size: The work area's extent ahead and to the right.
        roof: A PNG with a pixel for each column of the work area, as a data URL.
    """

    size: tuple[int, int]
    turtles: int
    roof: str
    entrances: list[Entrance]

    @classmethod
    def of(cls, target: Target, turtles: int) -> Self:
        """The map of a target with a row of turtles."""
        ahead, _, right = target.area.size
        return cls((ahead, right), turtles, _roof(target), find_entrances(target))


def _roof(target: Target) -> str:
    cells = target.area.cells
    tops = cells.shape[1] - 1 - np.argmax(cells[:, ::-1] > 0, axis=1)
    numbers = np.take_along_axis(cells, tops[:, None], axis=1)[:, 0]
    pixels = np.array([colours_of(block)[1] for block in target.area.palette], float)[numbers]
    pixels[..., :3] *= 1 - _RELIEF * (1 - tops[..., None] / cells.shape[1])
    pixels[numbers == 0] = 0
    Image.fromarray(pixels[::-1].astype(np.uint8)).save(png := io.BytesIO(), "PNG")
    return "data:image/png;base64," + base64.b64encode(png.getvalue()).decode("ascii")
