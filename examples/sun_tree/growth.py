"""From genes to blocks. No part grows into another, into an obstacle or out of the plot.

A genome has a row of genes from 0 to 1 for each part: the stem, the branches, then the leaves.

| Part   | Gene 0         | Gene 1       | Gene 2 | Gene 3 | Gene 4 |
| ------ | -------------- | ------------ | ------ | ------ | ------ |
| stem   |                |              |        |        | height |
| branch | limb it is on  | where on it  | yaw    | pitch  | length |
| leaf   | limb it is on  | where on it  | side   |        |        |
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from sun_tree.garden import FOOT, STRIDES, Cells, Garden

Genome = NDArray[np.float64]
_Direction = tuple[float, float, float]
_Taken = NDArray[np.bool_]

GENES = 5
SHORTEST_STEM, TALLEST_STEM = 5, 12
SHORTEST_BRANCH, LONGEST_BRANCH = 2, 8
BARE_TRUNK = 4  # Nothing sprouts from the stem's lowest blocks.

_LOWEST_PITCH = math.radians(-15)
_UP = (0.0, 1.0, 0.0)
_SIDES = tuple(sign * stride for stride in STRIDES for sign in (1, -1))


class Tree(NamedTuple):
    """The cells of the wood, limb after limb from the stem on, and those of the leaves.

    Limb `n` is `wood[bounds[n] : bounds[n + 1]]`.
    """

    wood: Cells
    bounds: NDArray[np.intp]
    leaves: Cells

    @property
    def branch_count(self) -> int:
        """How many branches found room."""
        return len(self.bounds) - 2


class Nursery:
    """Grows trees in one garden."""

    def __init__(self, garden: Garden) -> None:
        self.genome_shape = (1 + garden.branches + garden.leaves, GENES)
        self._limbs = 1 + garden.branches
        self._blocked = garden.blocked()

    def grow(self, genome: Genome) -> Tree:
        """A part whose place is taken takes the next that is free, and is left out if none is."""
        taken = self._blocked.copy()
        wood = np.empty(TALLEST_STEM + LONGEST_BRANCH * self._limbs, np.intp)
        bounds = np.zeros(self._limbs + 1, np.intp)
        leaves = np.empty(len(genome) - self._limbs, np.intp)
        limbs = _grow_limbs(genome[: self._limbs], taken, wood, bounds)
        wood, bounds = wood[: bounds[limbs]], bounds[: limbs + 1]
        leaf_count = _grow_leaves(genome[self._limbs :], taken, wood, bounds, leaves)
        return Tree(wood, bounds, leaves[:leaf_count])


@njit
def _grow_limbs(genes: Genome, taken: _Taken, wood: Cells, bounds: NDArray[np.intp]) -> int:
    """Fill `wood` and `bounds`, and return the number of limbs."""
    height = _choose(genes[0, 4], SHORTEST_STEM, TALLEST_STEM + 1)
    bounds[1] = _extend(FOOT - STRIDES[1], _UP, height, taken, wood)
    trunk = min(BARE_TRUNK, bounds[1] - 1)
    limbs = 1
    for branch in genes[1:]:
        direction = _direction(branch[2], branch[3])
        length = _choose(branch[4], SHORTEST_BRANCH, LONGEST_BRANCH + 1)
        limb, end = _choose(branch[0], 0, limbs), bounds[limbs]
        base = _choose(branch[1], max(bounds[limb], trunk), bounds[limb + 1])
        for _ in range(trunk, end):
            grown = _extend(wood[base], direction, length, taken, wood[end:])
            if grown:
                limbs += 1
                bounds[limbs] = end + grown
                break
            base = base + 1 if base + 1 < end else trunk
    return limbs


@njit
def _grow_leaves(
    genes: Genome, taken: _Taken, wood: Cells, bounds: NDArray[np.intp], leaves: Cells
) -> int:
    """Fill `leaves`, and return their number. The stem bears them only if it has no branch."""
    limbs = len(bounds) - 1
    lowest = bounds[1] if limbs > 1 else min(BARE_TRUNK, len(wood) - 1)
    for count, leaf in enumerate(genes):
        limb = _choose(leaf[0], min(1, limbs - 1), limbs)
        base = _choose(leaf[1], max(bounds[limb], lowest), bounds[limb + 1])
        cell = _free_side(wood[lowest:], base - lowest, _choose(leaf[2], 0, len(_SIDES)), taken)
        if cell < 0:
            return count
        taken[cell] = True
        leaves[count] = cell
    return len(genes)


@njit
def _free_side(wood: Cells, base: int, side: int, taken: _Taken) -> int:
    """The first free cell that touches wood, trying on from this base and side; or -1."""
    for further in range(len(wood)):
        for turn in range(len(_SIDES)):
            cell = wood[(base + further) % len(wood)] + _SIDES[(side + turn) % len(_SIDES)]
            if not taken[cell]:
                return int(cell)
    return -1


@njit
def _extend(cell: int, direction: _Direction, length: int, taken: _Taken, limb: Cells) -> int:
    """Take the cells that a straight line crosses, up to the first that is taken. Count them."""
    crossed = np.zeros(3)
    for grown in range(length):
        axis = 0  # The line leaves the cell by the face that it reaches first.
        for other in (1, 2):
            reach = abs(direction[other]) / (crossed[other] + 0.5)
            if reach > abs(direction[axis]) / (crossed[axis] + 0.5):
                axis = other
        crossed[axis] += 1
        cell += STRIDES[axis] if direction[axis] > 0 else -STRIDES[axis]
        if taken[cell]:
            return grown
        taken[cell] = True
        limb[grown] = cell
    return length


@njit
def _direction(yaw: float, pitch: float) -> _Direction:
    around, up = yaw * 2 * math.pi, _LOWEST_PITCH + pitch * (math.pi / 2 - _LOWEST_PITCH)
    return math.cos(up) * math.cos(around), math.sin(up), math.cos(up) * math.sin(around)


@njit
def _choose(gene: float, start: int, stop: int) -> int:
    """The member of `range(start, stop)` that a gene stands for."""
    return min(start + int(gene * (stop - start)), stop - 1)
