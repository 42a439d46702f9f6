"""Sharing a worksite's blocks out among turtles."""

import numpy as np
from numpy.typing import NDArray

from turtlegp.route.packing import CellList
from turtlegp.route.worksite import Worksite

_NOBODY = -1
# A chain of blocks that hang on each other is kept together for this many links.
_LONGEST_CHAIN = 3


def positions(worksite: Worksite, cells: CellList | int) -> NDArray[np.int64]:
    """The x, y and z of cells, along the last axis."""
    return np.stack(np.unravel_index(cells, worksite.shape), axis=-1)


def distances(worksite: Worksite, cells: CellList | int, to: int) -> NDArray[np.int64]:
    """The fewest moves from some cells to another, if nothing is in the way."""
    moves: NDArray[np.int64] = abs(positions(worksite, cells) - positions(worksite, to)).sum(-1)
    return moves


def territories(worksite: Worksite, blocks: CellList, work: NDArray[np.float64]) -> list[CellList]:
    """For each turtle, a compact part of some blocks, with an equal share of their work."""
    places = positions(worksite, blocks)
    parts = _bisect(places, work, np.arange(len(blocks)), len(worksite.homes))
    # In the order of the homes, so that the turtles' paths cross less.
    parts.sort(key=lambda part: places[part, 2].mean() if len(part) else np.inf)
    owners = np.full(len(worksite.start), _NOBODY, np.int8)
    for turtle, part in enumerate(parts):
        owners[blocks[part]] = turtle
    for _ in range(_LONGEST_CHAIN):
        for direction, stride in enumerate(worksite.strides):
            supports = blocks[worksite.grid.dependents[blocks] >> direction & 1 > 0]
            owners[supports + stride] = owners[supports]
    return [blocks[owners[blocks] == turtle] for turtle in range(len(parts))]


def _bisect(
    places: NDArray[np.int64], work: NDArray[np.float64], members: CellList, parts: int
) -> list[CellList]:
    """Cut some blocks across the axis along which they spread most, and so on in each half."""
    if parts == 1 or not len(members):
        return [members] * parts
    axes = np.argsort(places[members].std(axis=0), kind="stable")
    members = members[np.lexsort(places[members].T[axes])]
    totals, half = np.cumsum(work[members]), parts // 2
    cut = int(np.searchsorted(totals, totals[-1] * half / parts, side="right"))
    lower, upper = members[:cut], members[cut:]
    return _bisect(places, work, lower, half) + _bisect(places, work, upper, parts - half)
