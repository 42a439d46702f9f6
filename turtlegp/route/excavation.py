"""Taking blocks away, and putting them back.

*Cargo* counts what has been taken on this leg, by item; its last entry is the slots that fills.
"""

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import helper, inlined
from turtlegp.route.grid import (
    FOREIGN,
    GUARD,
    GUARDED,
    PENDING,
    SOLID,
    SUCCESSORS,
    CellStates,
    RouteGrid,
    direction_of,
    links_of,
    reached,
)
from turtlegp.route.packing import (
    HEADINGS,
    SIDES,
    Steps,
    heading_of,
    make_step,
    pose_of,
    takes,
    taking,
)
from turtlegp.world.geometry import AHEAD, DOWN

Cargo = NDArray[np.int32]
SLOTS_USED = -1

TAKE, PUT_BACK = 1, -1
# What a place clicks: the block beyond the cell, the one under it, or the turtle itself.
BEYOND, FLOOR, TURTLE = 1, 2, 4
ANY_CLICK = BEYOND | FLOOR | TURTLE


@inlined
def neighbours_with(grid: RouteGrid, state: CellStates, cell: int, flag: int) -> int:
    """A bit for each direction in which the next cell has a flag."""
    found = 0
    for direction in range(6):
        found |= int(state[cell + grid.strides[direction]] & flag != 0) << direction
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
def good_clicks(grid: RouteGrid, cell: int, pose: int, side: int) -> int:
    """The clicks from this pose that give the cell its state."""
    return int(grid.rules[grid.rule[cell]]["clicks"][side * HEADINGS + heading_of(pose)])


@inlined
def items_in(grid: RouteGrid, cell: int) -> int:
    """How many items a cell takes: none if it is only looked at, two for a double slab."""
    return int(grid.rules[grid.rule[cell]]["items"])


@inlined
def room_in_stack(grid: RouteGrid, cargo: Cargo, cell: int) -> int:
    """How many more of a cell's item fit into the slots that are in use."""
    item = grid.item[cell]
    return int(-cargo[item] & grid.stack_sizes[item] - 1)  # Stack sizes are powers of two.


@inlined
def _new_slots(grid: RouteGrid, cargo: Cargo, cell: int) -> int:
    """How many more slots a cargo would fill with a cell's items."""
    rule = grid.rules[grid.rule[cell]]
    return int((rule["items"] > room_in_stack(grid, cargo, cell)) + rule["extra_slots"])


@inlined
def has_room(grid: RouteGrid, cargo: Cargo, cell: int) -> bool:
    """Whether a leg could carry this cell's items too."""
    return bool(cargo[SLOTS_USED] + _new_slots(grid, cargo, cell) <= grid.slots)


@inlined
def clicks_right(grid: RouteGrid, cell: int, pose: int, side: int, present: int) -> bool:
    """Whether a cell gets its state from this pose, among these neighbours."""
    present &= grid.clickable[cell]
    return good_clicks(grid, cell, pose, side) & possible_clicks(pose, side, present, present) != 0


@inlined
def has_successor(grid: RouteGrid, state: CellStates, cell: int) -> bool:
    """Whether a block that is linked to be placed after this one is still to be taken."""
    for successor in grid.links[links_of(grid, cell, SUCCESSORS)]:
        if state[successor] & PENDING:
            return True
    return False


@inlined
def is_allowed(grid: RouteGrid, state: CellStates, cell: int, pose: int, side: int) -> bool:
    """Whether placing a block from this pose, with what is still standing, would be right."""
    dependents = grid.dependents[cell]
    if dependents and dependents & neighbours_with(grid, state, cell, PENDING):
        return False
    if grid.rule[cell] == 0:
        return True
    return (
        good_clicks(grid, cell, pose, side) != 0
        and clicks_right(grid, cell, pose, side, neighbours_with(grid, state, cell, SOLID))
        and not has_successor(grid, state, cell)
    )


@inlined
def is_own(state: CellStates, cell: int) -> bool:
    """Whether a cell is still to be taken, and by this turtle."""
    return bool(state[cell] & (PENDING | FOREIGN) == PENDING)


@inlined
def can_take(grid: RouteGrid, state: CellStates, cargo: Cargo, pose: int, side: int) -> bool:
    """Whether there is a block on this side that may be taken now, and room for it."""
    cell = reached(grid, pose, side)
    if not is_own(state, cell):
        return False
    return has_room(grid, cargo, cell) and is_allowed(grid, state, cell, pose, side)


@inlined
def _toggle_ruled(grid: RouteGrid, state: CellStates, cell: int) -> None:
    rule = grid.rules[grid.rule[cell]]
    state[cell] ^= PENDING | SOLID if rule["items"] else PENDING
    if rule["partner"] >= 0:
        state[cell + grid.strides[rule["partner"]]] ^= SOLID
    for guarded in grid.links[links_of(grid, cell, GUARDED)]:
        if state[cell] & PENDING:
            state[guarded] += GUARD
        else:
            state[guarded] -= GUARD


@inlined
def toggle(grid: RouteGrid, state: CellStates, cell: int) -> None:
    """Take a cell's block out of the grid, or put it back in."""
    if grid.rule[cell]:
        _toggle_ruled(grid, state, cell)
    else:
        state[cell] ^= PENDING | SOLID


@inlined
def stow(grid: RouteGrid, cargo: Cargo, cell: int, sign: int) -> None:
    """Add a cell's items to a cargo (`TAKE`), or remove them (`PUT_BACK`)."""
    count, item = items_in(grid, cell), grid.item[cell]
    if sign == PUT_BACK:
        cargo[item] -= count
    cargo[SLOTS_USED] += sign * _new_slots(grid, cargo, cell)
    if sign == TAKE:
        cargo[item] += count


@inlined
def transfer(grid: RouteGrid, state: CellStates, cargo: Cargo, cell: int, sign: int) -> None:
    """Move a block from the grid to the cargo, or back. Calls may come in any order."""
    toggle(grid, state, cell)
    stow(grid, cargo, cell, sign)


@inlined
def transfer_step(grid: RouteGrid, state: CellStates, cargo: Cargo, step: int, sign: int) -> None:
    """Take the blocks of a step, or put them back."""
    for side in range(SIDES):
        if takes(step, side):
            transfer(grid, state, cargo, reached(grid, pose_of(step), side), sign)


@helper
def transfer_steps(
    grid: RouteGrid, state: CellStates, cargo: Cargo, steps: Steps, sign: int
) -> None:
    """Take the blocks of some steps, or put them back."""
    for step in steps:
        transfer_step(grid, state, cargo, step, sign)


@helper
def take_all(grid: RouteGrid, state: CellStates, cargo: Cargo, pose: int) -> int:
    """Take whatever can be taken at a pose, and return the step."""
    step = make_step(pose)
    for side in range(SIDES):
        if can_take(grid, state, cargo, pose, side):
            transfer(grid, state, cargo, reached(grid, pose, side), TAKE)
            step = taking(step, side)
    return step


def empty_cargo(grid: RouteGrid) -> Cargo:
    """The cargo at the start of a leg."""
    return np.zeros(len(grid.stack_sizes) + 1, np.int32)
