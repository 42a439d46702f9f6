"""What a route has in store for each cell, so that a window can be judged without replaying it.

While a route is being improved it may leave *holes*: blocks that no step takes. Each block has a
*price*, in steps, for being left. Each also stays in the cargo of the leg that took it last, so
that this leg always has room to take it again.
"""

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import helper, inlined
from turtlegp.route.excavation import (
    Cargo,
    clicks_right,
    has_room,
    is_allowed,
    items_in,
    neighbours_with,
    toggle,
)
from turtlegp.route.grid import NO_CELL, PENDING, SOLID, Site, State, Steps, direction_of, reached
from turtlegp.world.geometry import AHEAD, DOWN, OPPOSITE

NEVER = -1
NO_LEG = -1

NOTE = np.dtype(
    [
        ("x", np.int32),
        ("y", np.int32),
        ("z", np.int32),
        ("price", np.float32),
        ("leg", np.int32),
        ("last_chance", np.int32),  # The last step that could take it.
        ("needed_gone", np.int32),  # The last step that relies on its absence,
        ("needed_there", np.int32),  # and on its presence.
    ]
)
Notes = NDArray[np.void]
Cells = NDArray[np.intp]


@inlined
def can_carry(site: Site, notes: Notes, cargo: Cargo, leg: int, cell: int) -> bool:
    """Whether a cell is in this leg's cargo, or could be."""
    return bool(notes[cell]["leg"] == leg or has_room(site, cargo, cell))


@inlined
def _could_wait(site: Site, state: State, cell: int, pose: int, side: int) -> bool:
    """Whether a block that was taken earlier could have been taken from this pose instead."""
    rule = site.rules[site.rule[cell]]
    if rule["count"] == 0 or rule["partner"] >= 0:
        return False
    if site.rule[cell]:
        for direction in range(6):
            support = cell + site.strides[direction]
            if site.holds[support] >> OPPOSITE[direction] & 1 and not state[support] & SOLID:
                return False
    return is_allowed(site, state, cell, pose, side)


@helper
def _need_gone(site: Site, notes: Notes, cell: int, index: int) -> None:
    if items_in(site, cell) == 0:
        # The top of a door goes with its foot.
        for direction in range(6):
            first = cell - site.strides[direction]
            if site.rules[site.rule[first]]["partner"] == direction:
                cell = first
                break
    note = notes[cell]
    note["needed_gone"], note["last_chance"] = max(note["needed_gone"], index), NEVER


@inlined
def _note_neighbours(
    site: Site, state: State, notes: Notes, pose: int, side: int, index: int
) -> None:
    """Note which neighbours have to stay as they are for a block to be taken here."""
    cell = reached(site, pose, side)
    present = neighbours_with(site, state, cell, SOLID)
    clicked = 1 << direction_of(pose, side) | (side == AHEAD) << DOWN
    for direction in range(6):
        neighbour, bit = cell + site.strides[direction], 1 << direction
        note = notes[neighbour]
        if site.holds[cell] & bit:
            note["needed_gone"], note["last_chance"] = max(note["needed_gone"], index), NEVER
        elif clicked & bit and not clicks_right(site, cell, pose, side, present ^ bit):
            if present & bit:
                note["needed_there"] = max(note["needed_there"], index)
            else:
                _need_gone(site, notes, neighbour, index)


@helper
def look_ahead(
    site: Site,
    state: State,
    notes: Notes,
    cargo: Cargo,
    leg: int,
    steps: Steps,
    first: int,
    trading: bool,
) -> None:
    """Put back the blocks of one leg, `steps[first:]`, taking notes. Later legs come first.

    With `trading`, the leg offers to take the blocks of earlier legs too.
    """
    entered = NO_CELL
    for index in range(len(steps) - 1, first - 1, -1):
        step = steps[index]
        pose = step >> 3
        for side in range(3):
            cell = reached(site, pose, side)
            if step >> side & 1:
                toggle(site, state, cell)
                if site.rule[cell] or site.holds[cell]:
                    _note_neighbours(site, state, notes, pose, side, index)
            elif (
                notes[cell]["leg"] == NO_LEG
                or state[cell] & PENDING
                or not (trading or notes[cell]["leg"] == leg)
                or not can_carry(site, notes, cargo, leg, cell)
                or not _could_wait(site, state, cell, pose, side)
            ):
                continue
            notes[cell]["last_chance"] = max(notes[cell]["last_chance"], index)
            if cell == entered and items_in(site, cell):
                entered = NO_CELL
        if entered != NO_CELL and entered != pose >> 2 and notes[entered]["leg"] != NO_LEG:
            _need_gone(site, notes, entered, index + 1)
        entered = pose >> 2
