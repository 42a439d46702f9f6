"""Whether every block can be taken at all, ignoring how far the turtle travels.

Only poses that stay right when more neighbours go are counted. Taking a block then never harms
another, so if one order takes everything, no search can get stuck.
"""

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import helper, inlined, kernel
from turtlegp.route.excavation import (
    TAKE,
    empty_cargo,
    good_clicks,
    neighbours_with,
    possible_clicks,
    shift,
)
from turtlegp.route.grid import FIXED, NO_CELL, PENDING, SOLID, Site, State, direction_of
from turtlegp.route.worksite import Worksite
from turtlegp.world.geometry import OPPOSITE

_REACHED, _QUEUED = 32, 64

# How near a cell is to being taken.
_BURIED, _HOLDS_OTHERS, _NO_POSE, _NO_CLICK, _READY = range(5)

_Cells = NDArray[np.int32]


@helper
def _readiness(site: Site, state: State, cell: int) -> int:
    if not neighbours_with(site, state, cell, _REACHED):
        return _BURIED
    if site.holds[cell] & neighbours_with(site, state, cell, PENDING):
        return _HOLDS_OTHERS
    present = neighbours_with(site, state, cell, SOLID) & site.clickable[cell]
    lasting = neighbours_with(site, state, cell, FIXED)
    for direction in range(6):
        holds_this = site.holds[cell + site.strides[direction]] >> OPPOSITE[direction] & 1
        lasting |= holds_this << direction
    readiness = _NO_POSE
    for side in range(3):
        for heading in range(4):
            good = good_clicks(site, cell, heading, side)
            if good and state[cell - site.strides[direction_of(heading, side)]] & _REACHED:
                if possible_clicks(heading, side, present, lasting & present) & ~good == 0:
                    return _READY
                readiness = _NO_CLICK
    return readiness


@inlined
def _queue_round(site: Site, state: State, queue: _Cells, size: int, centre: int) -> int:
    """Queue a cell and its neighbours, and return the queue's new size."""
    for direction in range(7):
        cell = centre + (site.strides[direction] if direction < 6 else 0)
        if not state[cell] & (_QUEUED | _REACHED | FIXED):
            state[cell] |= _QUEUED
            queue[size] = cell
            size += 1
    return size


@inlined
def _culprit(site: Site, state: State, suspects: _Cells) -> int:
    """Of the cells that are stuck, one that comes nearest to being taken."""
    culprit, nearest = NO_CELL, _BURIED
    for cell in suspects:
        readiness = _readiness(site, state, cell) if state[cell] & PENDING else _BURIED
        if readiness > nearest:
            culprit, nearest = cell, readiness
            if readiness == _NO_CLICK:
                break
    return culprit


@kernel
def _peel(
    site: Site, state: State, cargo: _Cells, queue: _Cells, suspects: _Cells, culprits: _Cells
) -> int:
    state[site.home] |= _REACHED
    size, found = _queue_round(site, state, queue, 0, site.home), 0
    while True:
        if size:
            size -= 1
            cell = queue[size]
            state[cell] ^= _QUEUED
            if not state[cell] & SOLID and neighbours_with(site, state, cell, _REACHED):
                state[cell] |= _REACHED
                size = _queue_round(site, state, queue, size, cell)
            if not state[cell] & PENDING or _readiness(site, state, cell) != _READY:
                continue
        else:
            cell = _culprit(site, state, suspects)
            if cell == NO_CELL:
                return found
            culprits[found] = cell
            found += 1
        shift(site, state, cargo, cell, TAKE)
        size = _queue_round(site, state, queue, size, cell)
        partner = site.rules[site.rule[cell]]["partner"]
        if partner >= 0:
            size = _queue_round(site, state, queue, size, cell + site.strides[partner])


def peel(site: Site, start: State) -> tuple[list[int], list[int]]:
    """The cells that had to be taken against their rule, and those that cannot be reached."""
    state = start.copy()
    suspects = np.flatnonzero(site.rule).astype(np.int32)
    queue, culprits = np.empty(len(state), np.int32), np.empty_like(suspects)
    found = _peel(site, state, empty_cargo(site), queue, suspects, culprits)
    return culprits[:found].tolist(), np.flatnonzero(state & PENDING).tolist()


def find_stuck(worksite: Worksite) -> tuple[list[int], list[int]]:
    """The cells that had to be taken against their rule, and those that cannot be reached."""
    return peel(worksite.site, worksite.start)
