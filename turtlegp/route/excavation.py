"""Taking blocks away, and putting them back.

*Cargo* counts what has been taken on this leg, by item; its last entry is the slots that fills.
"""

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import helper, inlined
from turtlegp.route.grid import PENDING, SOLID, Site, State, direction_of, reached
from turtlegp.world.geometry import AHEAD, DOWN

Cargo = NDArray[np.int32]

TAKE, PUT_BACK = 1, -1
BEYOND, FLOOR, TURTLE = 1, 2, 4


@inlined
def neighbours_with(site: Site, state: State, cell: int, flag: int) -> int:
    """A bit for each direction in which the next cell has a flag."""
    found = 0
    for direction in range(6):
        found |= int(state[cell + site.strides[direction]] & flag != 0) << direction
    return found


@inlined
def possible_clicks(pose: int, side: int, present: int, lasting: int) -> int:
    """The clicks that may decide, if the `present` neighbours other than `lasting` ones may go."""
    beyond = 1 << direction_of(pose, side)
    clicks = BEYOND if present & beyond else 0
    if lasting & beyond:
        return clicks
    if side == AHEAD and present >> DOWN & 1:
        clicks |= FLOOR
        if lasting >> DOWN & 1:
            return clicks
    return clicks | TURTLE


@inlined
def good_clicks(site: Site, cell: int, pose: int, side: int) -> int:
    """The clicks from this pose that give the cell its state."""
    return int(site.rules[site.rule[cell]]["clicks"][side * 4 + (pose & 3)])


@inlined
def items_in(site: Site, cell: int) -> int:
    """How many items a cell takes: none if it is only looked at, two for a double slab."""
    return int(site.rules[site.rule[cell]]["count"])


@inlined
def room_for(site: Site, cargo: Cargo, cell: int) -> int:
    """How many more of a cell's item fit into the slots that are in use."""
    # Stack sizes are powers of two.
    item = site.item[cell]
    return int(-cargo[item] & site.stack_sizes[item] - 1)


@inlined
def has_room(site: Site, cargo: Cargo, cell: int) -> bool:
    """Whether a leg could carry this cell's items too."""
    return bool(cargo[-1] < site.slots or items_in(site, cell) <= room_for(site, cargo, cell))


@inlined
def clicks_right(site: Site, cell: int, pose: int, side: int, present: int) -> bool:
    """Whether a cell gets its state from this pose, among these neighbours."""
    present &= site.clickable[cell]
    return good_clicks(site, cell, pose, side) & possible_clicks(pose, side, present, present) != 0


@inlined
def is_allowed(site: Site, state: State, cell: int, pose: int, side: int) -> bool:
    """Whether placing a block from this pose, with what is still standing, would be right."""
    if site.holds[cell] and site.holds[cell] & neighbours_with(site, state, cell, PENDING):
        return False
    if site.rule[cell] == 0:
        return True
    return good_clicks(site, cell, pose, side) != 0 and clicks_right(
        site, cell, pose, side, neighbours_with(site, state, cell, SOLID)
    )


@inlined
def can_take(site: Site, state: State, cargo: Cargo, pose: int, side: int) -> bool:
    """Whether there is a block on this side that may be taken now, and room for it."""
    cell = reached(site, pose, side)
    if not state[cell] & PENDING:
        return False
    return has_room(site, cargo, cell) and is_allowed(site, state, cell, pose, side)


@inlined
def toggle(site: Site, state: State, cell: int) -> None:
    """Take a cell's block out of the grid, or put it back in."""
    rule = site.rules[site.rule[cell]]
    state[cell] ^= PENDING | SOLID if rule["count"] else PENDING
    if rule["partner"] >= 0:
        state[cell + site.strides[rule["partner"]]] ^= SOLID


@inlined
def stow(site: Site, cargo: Cargo, cell: int, way: int) -> None:
    """Add a cell's items to a cargo, or remove them."""
    count, item = items_in(site, cell), site.item[cell]
    if way == PUT_BACK:
        cargo[item] -= count
    cargo[-1] += way * (count > room_for(site, cargo, cell))
    if way == TAKE:
        cargo[item] += count


@inlined
def shift(site: Site, state: State, cargo: Cargo, cell: int, way: int) -> None:
    """Take a cell's block, or put it back. Calls may come in any order."""
    toggle(site, state, cell)
    stow(site, cargo, cell, way)


@inlined
def blocks_in(step: int) -> int:
    """How many cells a step takes."""
    return (step & 1) + (step >> 1 & 1) + (step >> 2 & 1)


@inlined
def shift_step(site: Site, state: State, cargo: Cargo, step: int, way: int) -> None:
    """Take the blocks of a step, or put them back."""
    for side in range(3):
        if step >> side & 1:
            shift(site, state, cargo, reached(site, step >> 3, side), way)


@helper
def take_all(site: Site, state: State, cargo: Cargo, pose: int) -> int:
    """Take whatever can be taken at a pose, and return the step."""
    step = pose << 3
    for side in range(3):
        if can_take(site, state, cargo, pose, side):
            shift(site, state, cargo, reached(site, pose, side), TAKE)
            step |= 1 << side
    return step


@helper
def shift_steps(site: Site, state: State, cargo: Cargo, steps: NDArray[np.int64], way: int) -> None:
    """Take the blocks of some steps, or put them back."""
    for step in steps:
        shift_step(site, state, cargo, step, way)


def empty_cargo(site: Site) -> Cargo:
    """The cargo at the start of a leg."""
    return np.zeros(len(site.stack_sizes) + 1, np.int32)
