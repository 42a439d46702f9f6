"""What a route has in store for each cell, so that a move can be judged without a replay.

While a route is being improved it may leave *holes*: blocks that no step takes. Each block has a
*penalty*, in steps, for being left. Each also stays in the cargo of the leg that took it last, so
that this leg always has room to take it again.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from turtlegp.chance import Stream, below
from turtlegp.compiled import helper, inlined, pasted
from turtlegp.route.anneal.clocks import Clocks
from turtlegp.route.excavation import (
    SLOTS_USED,
    Cargo,
    clicks_right,
    has_room,
    is_allowed,
    items_in,
    neighbours_with,
    room_in_stack,
    toggle,
)
from turtlegp.route.grid import (
    GUARDS,
    PENDING,
    PREDECESSORS,
    SOLID,
    SUCCESSORS,
    CellStates,
    RouteGrid,
    direction_of,
    links_of,
    reached,
)
from turtlegp.route.packing import SIDES, CellList, Steps, cell_at, pose_of, takes
from turtlegp.route.pathfinding import Frontier
from turtlegp.world.geometry import AHEAD, DOWN, EAST, OPPOSITE, UP, Position

NEVER = -1
NO_LEG = -1

_SMALLEST_RADIUS, _LARGEST_RADIUS = 2, 6
# A leg's last room is kept for holes. If it were offered to other legs' blocks, many would count on
# it at once, and all but one would become holes that no move had paid for.
_SPARE_ITEMS, _SPARE_SLOTS = 4, 2

ENTRY = np.dtype(
    [
        ("x", np.int32),
        ("y", np.int32),
        ("z", np.int32),
        ("penalty", np.float32),
        ("leg", np.int32),
        ("last_chance", np.int32),  # The last step that could take it.
        ("needed_gone", np.int32),  # The last step that relies on its absence,
        ("needed_there", np.int32),  # and on its presence.
        ("near_hole", np.int32),  # Some block nearby that is a hole, or once was.
    ]
)
CellTable = NDArray[np.void]


class Scratch(NamedTuple):
    """What a pass works in.

    Attributes:
        state: The cells after the last step that the pass has written.
        cargoes: By leg.
        holes: The blocks that the route left when the pass began.
        path: Where a move writes the steps that it proposes.
        done: By step of the route, whether the pass is past it. `NEVER` is done too.
        leg_of: By step.
    """

    state: CellStates
    table: CellTable
    cargoes: NDArray[np.int32]
    holes: CellList
    frontier: Frontier
    rng: Stream
    path: Steps
    done: NDArray[np.bool_]
    leg_of: CellList
    clocks: Clocks


def empty_table(shape: Position) -> CellTable:
    """A table that knows only where each cell is."""
    table = np.zeros(shape, ENTRY)
    for axis, numbers in zip("xyz", np.indices(shape, sparse=True), strict=True):
        table[axis] = numbers
    table["leg"] = NO_LEG
    return table.ravel()


@inlined
def can_carry(grid: RouteGrid, scratch: Scratch, leg: int, cell: int) -> bool:
    """Whether a cell is in this leg's cargo, or could be."""
    return bool(scratch.table[cell]["leg"] == leg or has_room(grid, scratch.cargoes[leg], cell))


@inlined
def fits_easily(grid: RouteGrid, cargo: Cargo, cell: int) -> bool:
    """Whether a cell's items fit into a cargo's stacks with room to spare."""
    rule = grid.rules[grid.rule[cell]]
    spare = room_in_stack(grid, cargo, cell) - rule["items"]
    return bool(spare >= _SPARE_ITEMS and not rule["extra_slots"])


@helper
def mark_holes(grid: RouteGrid, scratch: Scratch) -> None:
    """Tell the cells round each hole of it: the farther, the higher its penalty is."""
    holes, table = scratch.holes, scratch.table
    first = below(scratch.rng, len(holes))  # Where holes are close together, the last one wins.
    for index in range(len(holes)):
        hole = holes[index - first]
        extra = below(scratch.rng, 2 + int(table[hole]["penalty"] / 2))
        radius = min(_SMALLEST_RADIUS + extra, _LARGEST_RADIUS)
        for x in range(-radius, radius + 1):
            for y in range(abs(x) - radius, radius - abs(x) + 1):
                middle = hole + x * grid.strides[EAST] + y * grid.strides[UP]
                reach = radius - abs(x) - abs(y)
                for cell in range(max(middle - reach, 0), min(middle + reach + 1, len(table))):
                    table[cell]["near_hole"] = hole


@inlined
def is_hole(scratch: Scratch, cell: int) -> bool:
    """Whether a cell has a block that no step still to come would take."""
    return bool(scratch.state[cell] & PENDING and scratch.done[scratch.table[cell]["last_chance"]])


@inlined
def _could_wait(grid: RouteGrid, state: CellStates, cell: int, pose: int, side: int) -> bool:
    """Whether a block that was taken earlier could have been taken from this pose instead."""
    rule = grid.rules[grid.rule[cell]]
    if rule["items"] == 0 or rule["partner"] >= 0:
        return False
    if grid.rule[cell]:
        for direction in range(6):
            support = cell + grid.strides[direction]
            if grid.dependents[support] >> OPPOSITE[direction] & 1 and not state[support] & SOLID:
                return False
        for predecessor in grid.links[links_of(grid, cell, PREDECESSORS)]:
            if not state[predecessor] & PENDING:
                return False
    return is_allowed(grid, state, cell, pose, side)


@inlined
def _need_taken(table: CellTable, cell: int, index: int) -> None:
    entry = table[cell]
    entry["last_chance"] = NEVER
    if entry["needed_gone"] == NEVER:
        entry["needed_gone"] = index


@helper
def _need_empty(grid: RouteGrid, table: CellTable, cell: int, index: int) -> None:
    if items_in(grid, cell) == 0:
        # The top of a door goes with its foot.
        for direction in range(6):
            first = cell - grid.strides[direction]
            if grid.rules[grid.rule[first]]["partner"] == direction:
                cell = first
                break
    _need_taken(table, cell, index)


@inlined
def _record_needs(grid: RouteGrid, scratch: Scratch, pose: int, side: int, index: int) -> None:
    """Record which cells have to stay as they are for a block to be taken here."""
    state, table, cell = scratch.state, scratch.table, reached(grid, pose, side)
    present = neighbours_with(grid, state, cell, SOLID)
    clicked = 1 << direction_of(pose, side) | (side == AHEAD) << DOWN
    for direction in range(6):
        neighbour, bit = cell + grid.strides[direction], 1 << direction
        if grid.dependents[cell] & bit:
            _need_taken(table, neighbour, index)
        elif clicked & bit and not clicks_right(grid, cell, pose, side, present ^ bit):
            if not present & bit:
                _need_empty(grid, table, neighbour, index)
            elif table[neighbour]["needed_there"] == NEVER:
                table[neighbour]["needed_there"] = index
    for successor in grid.links[links_of(grid, cell, SUCCESSORS)]:
        if not state[successor] & PENDING:  # Else this very step takes it.
            _need_taken(table, successor, index)


@inlined
def _could_take(grid: RouteGrid, scratch: Scratch, leg: int, pose: int, side: int) -> bool:
    """Whether a block that is gone could have been left for this pose to take."""
    cell, cargo = reached(grid, pose, side), scratch.cargoes[leg]
    carrier = scratch.table[cell]["leg"]
    if carrier == NO_LEG or scratch.state[cell] & PENDING:
        return False
    has_slots = cargo[SLOTS_USED] + _SPARE_SLOTS <= grid.slots
    if not (carrier == leg or has_slots or fits_easily(grid, cargo, cell)):
        return False
    return _could_wait(grid, scratch.state, cell, pose, side)


@pasted
def look_back(grid: RouteGrid, scratch: Scratch, steps: Steps, index: int, trading: bool) -> None:
    """Put back the blocks of one step, filling the table. Later steps come first.

    With `trading`, a leg offers to take the blocks of other legs too.
    """
    table, leg, here = scratch.table, scratch.leg_of[index], cell_at(steps[index])
    scratch.done[index] = False
    for guard in grid.links[links_of(grid, here, GUARDS)]:
        _need_taken(table, guard, index)
    for side in range(SIDES):
        pose = pose_of(steps[index])
        cell = reached(grid, pose, side)
        if takes(steps[index], side):
            toggle(grid, scratch.state, cell)
            if grid.rule[cell] or grid.dependents[cell]:
                _record_needs(grid, scratch, pose, side, index)
        elif not (trading or table[cell]["leg"] == leg) or not _could_take(
            grid, scratch, leg, pose, side
        ):
            continue
        if table[cell]["last_chance"] == NEVER:
            table[cell]["last_chance"] = index
    if table[here]["leg"] == NO_LEG or cell_at(steps[index - 1]) == here:
        return
    # A block needs no earlier step if the turtle can take it just before it enters its cell.
    pose, may_carry = pose_of(steps[index - 1]), trading or table[here]["leg"] == leg
    for side in range(SIDES):
        if reached(grid, pose, side) == here and items_in(grid, here):
            if takes(steps[index - 1], side):
                return
            if may_carry and _could_take(grid, scratch, leg, pose, side):
                return
    _need_empty(grid, table, here, index)
