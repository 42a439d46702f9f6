"""Whether every block can be taken at all, ignoring how far the turtle travels.

Only poses that stay right when more neighbours go are counted. Taking a block then never harms
another, so if one order takes everything, no search can get stuck.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import helper, inlined, kernel
from turtlegp.route.excavation import (
    TAKE,
    Cargo,
    can_take,
    empty_cargo,
    good_clicks,
    has_successor,
    neighbours_with,
    possible_clicks,
    toggle,
    transfer,
)
from turtlegp.route.grid import (
    BLOCKED,
    FIXED,
    GUARDED,
    MOVES,
    PENDING,
    PREDECESSORS,
    SOLID,
    CellStates,
    RouteGrid,
    direction_of,
    links_of,
    moved,
    reached,
)
from turtlegp.route.legs import Legs
from turtlegp.route.packing import (
    HEADINGS,
    NO_CELL,
    SIDES,
    CellList,
    Steps,
    cell_of,
    pose_of,
    takes,
)
from turtlegp.route.worksite import Worksite
from turtlegp.world.geometry import OPPOSITE

_REACHED, _QUEUED = 1, 2

# How near a cell is to being taken.
_BURIED, _HOLDS_OTHERS, _NO_POSE, _NO_CLICK, _READY = range(5)


class _Flood(NamedTuple):
    """The cells as they are now, which are reached or queued, and when each was taken."""

    state: CellStates
    marks: NDArray[np.uint8]
    queue: NDArray[np.int32]
    order: NDArray[np.int32]


@helper
def _readiness(grid: RouteGrid, flood: _Flood, cell: int) -> int:
    state, marks = flood.state, flood.marks
    if not neighbours_with(grid, marks, cell, _REACHED):
        return _BURIED
    holds_neighbour = grid.dependents[cell] & neighbours_with(grid, state, cell, PENDING)
    if holds_neighbour or has_successor(grid, state, cell):
        return _HOLDS_OTHERS
    present = neighbours_with(grid, state, cell, SOLID) & grid.clickable[cell]
    lasting = neighbours_with(grid, state, cell, FIXED)
    for direction in range(6):
        holds_this = grid.dependents[cell + grid.strides[direction]] >> OPPOSITE[direction] & 1
        lasting |= holds_this << direction
    readiness = _NO_POSE
    for side in range(SIDES):
        for heading in range(HEADINGS):
            good = good_clicks(grid, cell, heading, side)
            if good and marks[cell - grid.strides[direction_of(heading, side)]] & _REACHED:
                if possible_clicks(heading, side, present, lasting & present) & ~good == 0:
                    return _READY
                readiness = _NO_CLICK
    return readiness


@inlined
def _enqueue(flood: _Flood, size: int, cell: int) -> int:
    """Queue a cell unless it is settled or queued, and return the queue's new size."""
    if flood.marks[cell] or flood.state[cell] & FIXED:
        return size
    flood.marks[cell], flood.queue[size] = _QUEUED, cell
    return size + 1


@helper
def _enqueue_round(grid: RouteGrid, flood: _Flood, size: int, centre: int) -> int:
    for stride in grid.strides:
        size = _enqueue(flood, size, centre + stride)
    return _enqueue(flood, size, centre)


@inlined
def _take(grid: RouteGrid, flood: _Flood, size: int, cell: int) -> int:
    """Take a cell, and queue all that this may help."""
    toggle(grid, flood.state, cell)
    size = _enqueue_round(grid, flood, size, cell)
    partner = grid.rules[grid.rule[cell]]["partner"]
    if partner >= 0:
        size = _enqueue_round(grid, flood, size, cell + grid.strides[partner])
    for kind in PREDECESSORS, GUARDED:
        for other in grid.links[links_of(grid, cell, kind)]:
            size = _enqueue(flood, size, other)
    return size


@inlined
def _culprit(grid: RouteGrid, flood: _Flood, suspects: CellList) -> int:
    """Of the cells that are stuck, one that comes nearest to being taken."""
    culprit, nearest = NO_CELL, _BURIED
    for cell in suspects:
        readiness = _readiness(grid, flood, cell) if flood.state[cell] & PENDING else _BURIED
        if readiness > nearest:
            culprit, nearest = cell, readiness
            if readiness == _NO_CLICK:
                break
    return culprit


@kernel
def _take_everything(grid: RouteGrid, flood: _Flood, suspects: CellList, culprits: CellList) -> int:
    state, marks, queue, order = flood
    marks[grid.home] = _REACHED
    size, found, taken = _enqueue_round(grid, flood, 0, grid.home), 0, 0
    while True:
        if size:
            size -= 1
            cell = int(np.int64(queue[size]))
            marks[cell] = 0
            if not state[cell] & BLOCKED and neighbours_with(grid, marks, cell, _REACHED):
                marks[cell] = _REACHED
                size = _enqueue_round(grid, flood, size, cell)
            if not state[cell] & PENDING or _readiness(grid, flood, cell) != _READY:
                continue
        else:
            cell = _culprit(grid, flood, suspects)
            if cell == NO_CELL:
                return found
            culprits[found] = cell
            found += 1
        size, order[cell], taken = _take(grid, flood, size, cell), taken, taken + 1


class Feasibility(NamedTuple):
    """What came of taking every block that can be reached.

    Attributes:
        culprits: The cells that had to be taken against their rule.
        order: By cell, how many were taken before it, or -1 if it never was.
    """

    culprits: list[int]
    unreachable: list[int]
    order: NDArray[np.int32]


def check_feasibility(worksite: Worksite) -> Feasibility:
    """Take all blocks in some order, breaking a rule only where nothing else can be taken."""
    state = worksite.start.copy()
    queue, order = np.empty(len(state), np.int32), np.full(len(state), -1, np.int32)
    suspects = np.flatnonzero(worksite.grid.rule)
    culprits = np.empty_like(suspects)
    flood = _Flood(state, np.zeros_like(state), queue, order)
    found = _take_everything(worksite.grid, flood, suspects, culprits)
    return Feasibility(culprits[:found].tolist(), np.flatnonzero(state & PENDING).tolist(), order)


@kernel
def _replay(
    grid: RouteGrid, state: CellStates, cargoes: Cargo, steps: Steps, sequence: CellList
) -> bool:
    for index, step in enumerate(steps):
        pose, cargo = pose_of(step), cargoes[sequence[index]]
        if state[cell_of(pose)] & BLOCKED:
            return False
        for side in range(SIDES):
            if takes(step, side):
                if not can_take(grid, state, cargo, pose, side):
                    return False
                transfer(grid, state, cargo, reached(grid, pose, side), TAKE)
    return True


def replayed(worksite: Worksite, legs: Legs) -> CellStates | None:
    """The cells as some legs leave them, or None if those break a rule or cannot be flown."""
    grid, state = worksite.grid, worksite.start.copy()
    if not np.array_equal(np.sort(legs.sequence), Legs.serial(legs.steps).sequence):
        return None
    for leg in legs.steps:
        poses = pose_of(leg).tolist()
        if not poses or not cell_of(poses[0]) == cell_of(poses[-1]) in worksite.homes:
            return None
        for pose, to in pairwise(poses):
            if not any(moved(grid, pose, command) == to for command in range(MOVES)):
                return None
    # The walls stop a leg before it can leave the grid.
    cargoes = np.tile(empty_cargo(grid), (len(legs.steps), 1))
    return state if _replay(grid, state, cargoes, legs.in_order(), legs.sequence) else None
