"""A map that shows where to stand the turtle and the chest."""

import math
import textwrap

import numpy as np

from turtlegp.ground.description import site_notes
from turtlegp.plan.model import Plan

_MOST_ROWS, _MOST_COLUMNS = 12, 20
_TEXT_WIDTH = 100


def site_diagram(plan: Plan) -> list[str]:
    """The work area from above, with the turtle facing up the page, and the notes on the site."""
    area, turtles = plan.target.area, len(plan.crew)
    ahead, _, right = area.size
    scale = max(math.ceil(ahead / _MOST_ROWS), math.ceil(right / _MOST_COLUMNS))
    covered = area.cells.any(axis=1)
    covered = np.logical_or.reduceat(covered, range(0, ahead, scale), axis=0)
    covered = np.logical_or.reduceat(covered, range(0, right, scale), axis=1)
    *rows, nearest = [["#" if cell else "." for cell in row] for row in covered[::-1]]
    marks = math.ceil((turtles or 1) / scale)

    def row(letter: str, rest: list[str], meaning: str) -> str:
        return f"    {' '.join([letter] * marks + rest[marks:])}   {letter}: {meaning}"

    blank = [" "] * len(nearest)
    if turtles:
        supply = [
            row("T", nearest, f"{turtles} turtles in a row, on the ground, facing up this page"),
            row("M", blank, "a full-block wired modem behind each, switched on"),
            row("C", blank, "a container behind each modem"),
        ]
    else:
        supply = [
            row("T", nearest, "the turtle, on the ground, facing up this page"),
            row("C", blank, "the chest, right behind it"),
        ]
    mark = f", {scale} x {scale} blocks to a mark" if scale > 1 else ""
    notes = site_notes(plan)
    if scale > 1:
        whose = "leftmost turtle" if turtles else "turtle"
        notes.insert(0, f"The building starts 1 block ahead of the {whose} and 1 to its right.")
    return [
        f"The site from above{mark}:",
        *(f"    {' '.join(row)}" for row in rows),
        *supply,
        *(line for note in notes for line in textwrap.wrap(note, _TEXT_WIDTH)),
    ]
