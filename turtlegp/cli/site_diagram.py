"""A map that shows where to stand the turtle and the chest."""

import math

import numpy as np

from turtlegp.world.structure import Structure

_MOST_ROWS, _MOST_COLUMNS = 12, 20


def site_diagram(area: Structure) -> list[str]:
    """The work area from above, with the turtle facing up the page."""
    ahead, high, right = area.size
    scale = max(math.ceil(ahead / _MOST_ROWS), math.ceil(right / _MOST_COLUMNS))
    covered = area.cells.any(axis=1)
    covered = np.logical_or.reduceat(covered, range(0, ahead, scale), axis=0)
    covered = np.logical_or.reduceat(covered, range(0, right, scale), axis=1)
    rows = [" ".join("#" if cell else "." for cell in row) for row in covered[::-1]]
    mark = f", {scale} x {scale} blocks to a mark" if scale > 1 else ""
    return [
        f"The site from above{mark}:",
        *(f"    {row}" for row in rows[:-1]),
        f"    T{rows[-1][1:]}   T: the turtle, on the ground, facing up this page",
        f"    C{' ' * (len(rows[-1]) - 1)}   C: the chest, right behind it",
        f"Keep clear {ahead} blocks ahead, {right} to the right and {high} up,"
        " counting the turtle's own cell.",
    ]
