"""The numbers that steer the decoder.

The decoder prefers to leave a remainder that is cheap to take. That cost is estimated as one unit
a block, plus a weight for each small group of blocks in it, so that a lone block is worth a detour
and a block in a wall is not. A block with a state costs more if its neighbours leave few poses.
"""

from itertools import combinations
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined
from turtlegp.route.excavation import is_own, neighbours_with, possible_clicks
from turtlegp.route.grid import PENDING, SOLID, CellStates, RouteGrid
from turtlegp.route.packing import HEADINGS, SIDES
from turtlegp.world.geometry import EAST, OPPOSITE, SOUTH, UP


class Priorities(NamedTuple):
    """The weights. `benchmarks/route_tuning.py` searches for better ones."""

    # Blocks in a column: adjacent, with a gap between them, and three in a row.
    column_pair: float = -0.42
    column_gap: float = -0.16
    column_triple: float = 0.15
    # The same along a row.
    row_pair: float = -0.43
    row_gap: float = 0.08
    row_triple: float = -0.18
    # Blocks in a 2 x 2 square of a wall: on a diagonal, three in a corner, and all four.
    wall_diagonal: float = -0.14
    wall_corner: float = 0.05
    wall_square: float = 0.09
    # The same in a floor.
    floor_diagonal: float = 0.13
    floor_corner: float = 0.05
    floor_square: float = 0.22
    # What a block gains by being high, far from home, bound to a pose, or of a scarce material.
    height: float = -0.08
    remoteness: float = 0.17
    awkwardness: float = 0.3
    scarcity: float = 0.3
    # The cost of filling another slot, and of a `select`.
    new_slot: float = 0.0
    select: float = 0.05
    # With all slots in use, how far to go for more work, as a share of the way home, and besides.
    detour: float = 0.1
    least_detour: float = 0.0
    # Looking ahead: the cost of a block whose neighbours leave it few poses that give its state.
    difficulty: float = 2.0


class WeightTables(NamedTuple):
    """Priorities as tables for the kernels.

    Attributes:
        worth: By cell, what taking it gains apart from its neighbours.
        lines: By column or row, and by which of the two cells on either side are pending.
        rings: By wall or floor, and by which of the eight cells round it are pending.
        difficulties: By rule, and by which neighbours are solid, what it costs to take a block.
    """

    worth: NDArray[np.float32]
    lines: NDArray[np.float32]
    rings: NDArray[np.float32]
    difficulties: NDArray[np.float32]
    new_slot: float
    select: float

    @classmethod
    def of(cls, priorities: Priorities, grid: RouteGrid, worth: NDArray[np.float32]) -> Self:
        """Tabulate the weights of every group that a block can be part of."""
        weights = np.reshape(priorities[:12], (4, 3))
        lines, rings = weights[:2] @ _LINE_GROUPS, weights[2:] @ _RING_GROUPS
        tables = lines.astype(np.float32), rings.astype(np.float32), _difficulties(priorities, grid)
        return cls(worth, *tables, float(priorities.new_slot), float(priorities.select))


def _difficulties(priorities: Priorities, grid: RouteGrid) -> NDArray[np.float32]:
    clicks, kinds = np.unique(grid.rules["clicks"], axis=0, return_inverse=True)
    poses = np.count_nonzero(clicks[:, None] & _CLICKS, axis=2)
    table: NDArray[np.float32] = (priorities.difficulty / (1 + poses)).astype(np.float32)
    return table[kinds.ravel()]


def _group_counts(cells: int, *kinds: list[tuple[int, ...]]) -> NDArray[np.int64]:
    """For each kind and each pattern of cells, how many of the kind's groups are complete."""
    patterns = np.arange(1 << cells)
    masks = [[sum(1 << cell for cell in group) for group in groups] for groups in kinds]
    return np.array([sum(patterns & mask == mask for mask in kind) for kind in masks])


# Cells are numbered along the line, and round the ring from the middle of a side.
_LINE_GROUPS = _group_counts(4, [(1,), (2,)], [(0,), (3,)], [(0, 1), (1, 2), (2, 3)])
_SQUARES: list[tuple[int, ...]] = [(side, side + 1, (side + 2) % 8) for side in (0, 2, 4, 6)]
_RING_GROUPS = _group_counts(
    8,
    [square[1:2] for square in _SQUARES],
    [pair for square in _SQUARES for pair in combinations(square, 2)],
    _SQUARES,
)

# What is clicked, by which neighbours are solid, and then by side and heading.
_CLICKS = np.array(
    [
        [possible_clicks(h, side, solid, solid) for side in range(SIDES) for h in range(HEADINGS)]
        for solid in range(64)
    ]
)


@inlined
def _pending(state: CellStates, cell: int) -> int:
    return int(is_own(state, cell))


@inlined
def _line(state: CellStates, cell: int, stride: int) -> int:
    before = _pending(state, cell - 2 * stride) | _pending(state, cell - stride) << 1
    return before | _pending(state, cell + stride) << 2 | _pending(state, cell + 2 * stride) << 3


@inlined
def _ring(state: CellStates, cell: int, one: int, other: int) -> int:
    half = _pending(state, cell + one) | _pending(state, cell + one + other) << 1
    half |= _pending(state, cell + other) << 2 | _pending(state, cell + other - one) << 3
    half |= _pending(state, cell - one) << 4 | _pending(state, cell - one - other) << 5
    return half | _pending(state, cell - other) << 6 | _pending(state, cell - other + one) << 7


@inlined
def _difficulty_removed(
    grid: RouteGrid, state: CellStates, weights: WeightTables, cell: int
) -> float:
    """How hard a block is to take, and how much easier its neighbours become without it."""
    table, total = weights.difficulties, 0.0
    if grid.rule[cell]:
        total += table[grid.rule[cell], neighbours_with(grid, state, cell, SOLID)]
    for direction in range(6):
        neighbour = cell + grid.strides[direction]
        if state[neighbour] & PENDING and grid.rule[neighbour]:
            rule, solid = grid.rule[neighbour], neighbours_with(grid, state, neighbour, SOLID)
            total += table[rule, solid] - table[rule, solid & ~(1 << OPPOSITE[direction])]
    return total


@inlined
def gain(grid: RouteGrid, state: CellStates, weights: WeightTables, cell: int) -> float:
    """How much cheaper the remainder becomes when a cell is taken."""
    x, y, z = grid.strides[EAST], grid.strides[UP], grid.strides[SOUTH]
    lines, rings = weights.lines, weights.rings
    total = weights.worth[cell] + lines[0, _line(state, cell, y)]
    total += lines[1, _line(state, cell, x)] + lines[1, _line(state, cell, z)]
    total += rings[0, _ring(state, cell, x, y)] + rings[0, _ring(state, cell, z, y)]
    total += rings[1, _ring(state, cell, x, z)]
    if len(weights.difficulties) > 1:
        total += _difficulty_removed(grid, state, weights, cell)
    return float(total)
