"""One pass along a route, copying it into a child and trying moves at every step."""

import math
from typing import NamedTuple

from turtlegp.chance import below, uniform
from turtlegp.compiled import inlined, pasted
from turtlegp.route.anneal.cell_table import Scratch, can_carry, fits_easily, is_hole
from turtlegp.route.anneal.clocks import advance, is_crew, surcharge, waiting_cost
from turtlegp.route.anneal.moves import Cursor, propose, reroute
from turtlegp.route.anneal.schedule import PassParams
from turtlegp.route.excavation import PUT_BACK, TAKE, is_allowed, stow, toggle
from turtlegp.route.grid import BLOCKED, FIXED, PENDING, RouteGrid, reached
from turtlegp.route.packing import (
    NO_CELL,
    SIDES,
    CellList,
    Steps,
    cell_at,
    cell_of,
    make_step,
    pose_of,
    takes,
    taking,
)

FAILED = -1


class Parent(NamedTuple):
    """The route that a pass reads.

    Attributes:
        steps: Leg after leg, each beginning at its place in `bounds`.
        order: The steps' indices, in the order in which they are made.
        poses: By leg, where its child has got to.
        blocks: All the cells to take.
    """

    steps: Steps
    order: CellList
    bounds: CellList
    poses: CellList
    blocks: CellList


class Child(NamedTuple):
    """The steps that a pass writes, in that order, with their legs, and room to sort them."""

    steps: Steps
    legs: CellList
    times: CellList
    places: CellList


class _Walk(NamedTuple):
    """A path's length and span, how far it is open, and what the blocks taken along it gain."""

    added: int
    span: int
    walked: int
    gained: float


@inlined
def _comes_after(scratch: Scratch, cursor: Cursor, span: int, index: int) -> bool:
    """Whether a step of the route is still to come once a window is replaced."""
    return not (scratch.done[index] or cursor.at <= index < cursor.at + span)


@inlined
def _cell_after(cursor: Cursor, span: int) -> int:
    """The cell that the turtle goes to after a window, if any."""
    return int(cell_at(cursor.ahead[span])) if span < len(cursor.ahead) else NO_CELL


@inlined
def _saving(scratch: Scratch, giver: int, taker: int) -> float:
    """What a crew gains if a block goes from one leg to another."""
    return surcharge(scratch.clocks, giver) - surcharge(scratch.clocks, taker)


@inlined
def _should_take(
    grid: RouteGrid, scratch: Scratch, cursor: Cursor, span: int, cell: int, entered: int
) -> bool:
    entry = scratch.table[cell]
    if _comes_after(scratch, cursor, span, entry["needed_there"]):
        return False
    if entry["leg"] == cursor.leg:
        return True
    if cell == entered or not _comes_after(scratch, cursor, span, entry["last_chance"]):
        return can_carry(grid, scratch, cursor.leg, cell)
    fits = fits_easily(grid, scratch.cargoes[cursor.leg], cell)
    return fits and _saving(scratch, entry["leg"], cursor.leg) >= 0


@inlined
def _walk(grid: RouteGrid, scratch: Scratch, cursor: Cursor, added: int, span: int) -> _Walk:
    """Take what lies along the proposed path, as far as that is open."""
    state, table, path, gained = scratch.state, scratch.table, scratch.path[:added], 0.0
    for index in range(len(path)):
        pose = pose_of(path[index])
        if state[cell_of(pose)] & BLOCKED:
            return _Walk(added, span, index, gained)
        entered = cell_at(path[index + 1]) if index + 1 < len(path) else _cell_after(cursor, span)
        step = make_step(pose)
        for side in range(SIDES):
            cell = reached(grid, pose, side)
            if (
                state[cell] & PENDING
                and _should_take(grid, scratch, cursor, span, cell, entered)
                and is_allowed(grid, state, cell, pose, side)
            ):
                step = taking(step, side)
                toggle(grid, state, cell)
                if table[cell]["leg"] != cursor.leg:
                    stow(grid, scratch.cargoes[cursor.leg], cell, TAKE)
                    gained += _saving(scratch, table[cell]["leg"], cursor.leg)
                if scratch.done[table[cell]["last_chance"]]:
                    gained += table[cell]["penalty"]
        path[index] = step
    return _Walk(added, span, added, gained)


@inlined
def _can_afford(
    grid: RouteGrid, scratch: Scratch, cursor: Cursor, span: int, allowance: float
) -> bool:
    """Whether the blocks that only this window would take may be left, for their penalties."""
    for index in range(span):
        if allowance < 0:
            return False
        for side in range(SIDES):
            cell = reached(grid, pose_of(cursor.ahead[index]), side)
            entry = scratch.table[cell]
            if not scratch.state[cell] & PENDING:
                continue
            if entry["last_chance"] == cursor.at + index:
                if _comes_after(scratch, cursor, span, entry["needed_gone"]):
                    return False
                allowance -= entry["penalty"]
            elif (
                is_crew(scratch.clocks)
                and takes(cursor.ahead[index], side)
                and _comes_after(scratch, cursor, span, entry["last_chance"])
            ):
                allowance += _saving(scratch, cursor.leg, scratch.leg_of[entry["last_chance"]])
    return allowance >= 0


@inlined
def _settle(grid: RouteGrid, scratch: Scratch, leg: int, walked: Steps, accepted: bool) -> None:
    """Make what was taken this leg's own, or put it back."""
    for step in walked:
        for side in range(SIDES):
            if takes(step, side):
                cell = reached(grid, pose_of(step), side)
                entry = scratch.table[cell]
                if entry["leg"] != leg:
                    stow(grid, scratch.cargoes[entry["leg"] if accepted else leg], cell, PUT_BACK)
                if accepted:
                    entry["leg"] = leg
                else:
                    toggle(grid, scratch.state, cell)


@inlined
def _is_new(path: Steps, window: Steps) -> bool:
    if len(path) != len(window):
        return True
    for index in range(len(path)):  # noqa: SIM110 - numba has no generator expressions
        if pose_of(path[index]) != pose_of(window[index]):
            return True
    return False


@inlined
def _may_gain(grid: RouteGrid, scratch: Scratch, path: Steps) -> bool:
    """Whether a longer path could pay. This is quicker to tell than to walk it."""
    for step in path:
        if scratch.state[cell_at(step)] & FIXED:
            return False  # It is blocked, and what lies beyond may be outside the grid.
        for side in range(SIDES):
            if is_hole(scratch, reached(grid, pose_of(step), side)):
                return True
    return is_crew(scratch.clocks)


@pasted
def _is_accepted(
    grid: RouteGrid, scratch: Scratch, params: PassParams, cursor: Cursor, walk: _Walk, luck: float
) -> bool:
    """Judge a move by the Metropolis rule.

    It is accepted if the steps that it adds, and the penalties of the blocks that it leaves, less
    those of the holes that it takes, come to nothing, or by chance to a little more.
    """
    added, span, walked, gained = walk
    following = _cell_after(cursor, span)
    if walked < added or (following != NO_CELL and scratch.state[following] & BLOCKED):
        return False
    allowance = span - added + gained + luck
    if is_crew(scratch.clocks):
        allowance += waiting_cost(grid, scratch.clocks, params, cursor.leg, cursor.ahead[:span])
        if allowance >= 0:
            path = scratch.path[:added]
            allowance -= waiting_cost(grid, scratch.clocks, params, cursor.leg, path)
    return _can_afford(grid, scratch, cursor, span, allowance)


@pasted
def _next_path(
    grid: RouteGrid, scratch: Scratch, params: PassParams, cursor: Cursor, optional: bool
) -> tuple[bool, int, int]:
    """Try a move, or else make the next step; return if that is done, its length and its span."""
    ahead, path, luck = cursor.ahead, scratch.path, 0.0
    if optional:
        move = params.moves[below(scratch.rng, len(params.moves))]
        added, span = propose(grid, scratch, cursor, move)
        if not _is_new(path[:added], ahead[:span]):
            return False, 0, 0
        luck = -params.temperature * math.log(uniform(scratch.rng))
        if added - span > luck and not _may_gain(grid, scratch, path[:added]):
            return False, 0, 0
    elif scratch.state[cell_at(ahead[0])] & BLOCKED:
        added, span = reroute(grid, scratch, cursor)
    else:
        path[0], added, span = ahead[0], 1, 1
    walk = _walk(grid, scratch, cursor, added, span)
    accepted = not optional or _is_accepted(grid, scratch, params, cursor, walk, luck)
    _settle(grid, scratch, cursor.leg, path[: walk.walked], accepted)
    return accepted, added, span


@pasted
def rewrite(
    grid: RouteGrid, scratch: Scratch, params: PassParams, parent: Parent, child: Child
) -> int:
    """Write a child of the parent, and return its length or `FAILED`."""
    length = 0
    for first in parent.order[: parent.bounds[-1]]:
        if scratch.done[first]:
            continue
        leg, at, attempts = scratch.leg_of[first], first, 0
        end = parent.bounds[leg + 1]
        if first == parent.bounds[leg]:
            parent.poses[leg], attempts = pose_of(parent.steps[first]), params.attempts
        # Moves are tried before each step but a leg's first, and after its last.
        while at == first or (at == end and attempts < params.attempts):
            cursor = Cursor(leg, parent.poses[leg], parent.steps[at:end], at)
            made, added, span = _next_path(
                grid, scratch, params, cursor, attempts < params.attempts
            )
            attempts += 1
            if not made:
                continue
            if added + span == 0 or length + added >= len(child.steps):
                return FAILED
            for step in scratch.path[:added]:
                child.steps[length], child.legs[length] = step, leg
                if is_crew(scratch.clocks):
                    child.times[length] = advance(grid, scratch.clocks, leg, step)
                parent.poses[leg], length = pose_of(step), length + 1
            for index in range(at, at + span):
                scratch.done[index] = True
            at, attempts = at + span, 0
    return length
