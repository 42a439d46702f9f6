"""One pass along a route, copying it into a child and trying moves at every step."""

import math

from turtlegp.chance import below, uniform
from turtlegp.compiled import inlined, pasted
from turtlegp.route.anneal.cell_table import Scratch, can_carry
from turtlegp.route.anneal.moves import Cursor, propose, reroute
from turtlegp.route.anneal.schedule import PassParams
from turtlegp.route.excavation import PUT_BACK, TAKE, is_allowed, stow, toggle
from turtlegp.route.grid import BLOCKED, PENDING, RouteGrid, reached
from turtlegp.route.packing import (
    NO_CELL,
    SIDES,
    Steps,
    cell_at,
    cell_of,
    make_step,
    pose_of,
    takes,
    taking,
)

FAILED = -1


@inlined
def _cell_after(cursor: Cursor, span: int) -> int:
    """The cell that the turtle goes to after a window, if any."""
    return int(cell_at(cursor.ahead[span])) if span < len(cursor.ahead) else NO_CELL


@inlined
def _should_take(
    grid: RouteGrid, scratch: Scratch, cursor: Cursor, span: int, cell: int, entered: int
) -> bool:
    entry, rejoin = scratch.table[cell], cursor.at + span
    if entry["needed_there"] >= rejoin or not can_carry(grid, scratch, cursor.leg, cell):
        return False
    # Taking other legs' blocks in passing would use up the room that holes need.
    return bool(entry["leg"] == cursor.leg or entry["last_chance"] < rejoin or cell == entered)


@inlined
def _walk(
    grid: RouteGrid, scratch: Scratch, cursor: Cursor, path: Steps, span: int
) -> tuple[int, float]:
    """Take what lies along a path; return how far it is open, and the penalties of holes taken."""
    state, table, gained = scratch.state, scratch.table, 0.0
    for index in range(len(path)):
        pose = pose_of(path[index])
        if state[cell_of(pose)] & BLOCKED:
            return index, gained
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
                if table[cell]["last_chance"] < cursor.at:
                    gained += table[cell]["penalty"]
        path[index] = step
    return len(path), gained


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
            if scratch.state[cell] & PENDING and entry["last_chance"] == cursor.at + index:
                if entry["needed_gone"] >= cursor.at + span:
                    return False
                allowance -= entry["penalty"]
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


@pasted
def rewrite_leg(
    grid: RouteGrid, scratch: Scratch, params: PassParams, start: Cursor, child: Steps
) -> int:
    """Write the child of the leg that lies ahead of `start`; return its length or `FAILED`.

    A move is accepted if the steps that it adds, and the penalties of the blocks that it leaves,
    less those of the holes that it takes, come to nothing, or by chance to a little more.
    """
    state, rng, path = scratch.state, scratch.rng, scratch.path
    cursor, length, attempts = start, 0, params.attempts
    while len(cursor.ahead) or attempts < params.attempts:
        ahead, optional = cursor.ahead, attempts < params.attempts
        attempts += 1
        if optional:
            move = params.moves[below(rng, len(params.moves))]
            added, span = propose(grid, scratch, cursor, move)
            if not _is_new(path[:added], ahead[:span]):
                continue
        elif state[cell_at(ahead[0])] & BLOCKED:
            added, span = reroute(grid, scratch, cursor)
        else:
            path[0], added, span = ahead[0], 1, 1
        walked, gained = _walk(grid, scratch, cursor, path[:added], span)
        accepted, following = not optional, _cell_after(cursor, span)
        if (
            optional
            and walked == added
            and (following == NO_CELL or not state[following] & BLOCKED)
        ):
            allowance = span - added + gained - params.temperature * math.log(uniform(rng))
            accepted = _can_afford(grid, scratch, cursor, span, allowance)
        _settle(grid, scratch, cursor.leg, path[:walked], accepted)
        if accepted:
            if added + span == 0 or length + added > len(child):
                return FAILED
            for index in range(added):
                child[length + index] = path[index]
            length, attempts = length + added, 0
            cursor = Cursor(cursor.leg, pose_of(child[length - 1]), ahead[span:], cursor.at + span)
    return length
