"""The moves of the annealer: random replacements for a window of a route.

Each takes the grid, the scratch memory and a cursor. It writes a path from the cursor's pose into
`scratch.path`, and returns its length and the *span*: how many of the steps ahead it replaces. The
path ends at the last of their poses. It may well be blocked; `rewrite` walks it and judges it.
"""

from typing import NamedTuple

from turtlegp.chance import Stream, below, uniform
from turtlegp.compiled import helper, inlined, pasted
from turtlegp.route.anneal.cell_table import Scratch, can_carry, is_hole
from turtlegp.route.anneal.direct_paths import connect, steps_between
from turtlegp.route.excavation import good_clicks, is_allowed
from turtlegp.route.grid import (
    BLOCKED,
    MOVES,
    PENDING,
    SOLID,
    RouteGrid,
    direction_of,
    moved,
)
from turtlegp.route.packing import (
    HEADINGS,
    SIDES,
    Steps,
    cell_at,
    cell_of,
    heading_of,
    make_pose,
    make_step,
    pose_of,
    right_turns,
    turned,
)
from turtlegp.route.pathfinding import NO_PATH, UNLIMITED, PathQuery, find_path

NO_MOVE = 0, 0
# In the order of `parameters.MOVE_NAMES`.
SHORTCUT, DETOUR, INSERT_HOLE, FETCH_HOLE = range(4)

# How much longer than the straight path a path round obstacles may be.
MOST_SLACK = 200

_LONGEST_SPAN = 18
_LONGEST_INSERTION_SPAN = 12
# Poses for a hole that are within this many steps of the best are often chosen too.
_INSERTION_NOISE = 3.0
_HOLES_CONSIDERED = 4
# A hole with this penalty has not been reached by straight paths, so it is worth a search.
_SEARCH_PENALTY = 5.0
_REROUTING_SLACK = 16
_NO_POSE = -1


class Cursor(NamedTuple):
    """How far a pass has got.

    Attributes:
        pose: Where the turtle is.
        ahead: The rest of the leg as it was before the pass.
        at: The index of the first of those steps in the whole route.
    """

    leg: int
    pose: int
    ahead: Steps
    at: int


@inlined
def _random_span(rng: Stream, longest: int) -> int:
    """A length from 1 up, more often short than long."""
    return 1 + below(rng, 1 + below(rng, longest))


@inlined
def _connect(grid: RouteGrid, scratch: Scratch, length: int, start: int, goal: int) -> int:
    """Extend the path of this length directly to a pose, and return its new length."""
    return length + connect(grid, scratch.table, scratch.rng, start, goal, scratch.path[length:])


@inlined
def shortcut(grid: RouteGrid, scratch: Scratch, cursor: Cursor) -> tuple[int, int]:
    """Go straight to a later pose."""
    span = 1 + _random_span(scratch.rng, _LONGEST_SPAN)
    if span > len(cursor.ahead):
        return NO_MOVE
    return _connect(grid, scratch, 0, cursor.pose, pose_of(cursor.ahead[span - 1])), span


@inlined
def detour(grid: RouteGrid, scratch: Scratch, cursor: Cursor) -> tuple[int, int]:
    """Go by way of a pose near the window."""
    rng, ahead = scratch.rng, cursor.ahead
    span = _random_span(rng, _LONGEST_SPAN)
    if span > len(ahead):
        return NO_MOVE
    stop = below(rng, span + 1)
    via = pose_of(ahead[stop - 1]) if stop else cursor.pose
    # The walls are thick enough for two moves.
    for _ in range(1 + below(rng, 2)):
        via = moved(grid, via, below(rng, MOVES))
    length = _connect(grid, scratch, 0, cursor.pose, via)
    return _connect(grid, scratch, length, via, pose_of(ahead[span - 1])), span


@helper
def _search_path(grid: RouteGrid, scratch: Scratch, start: int, goal: int, slack: int) -> int:
    """Write the steps through open cells to a pose; return their number or `NO_PATH`."""
    state, path = scratch.state, scratch.path
    if state[cell_of(goal)] & BLOCKED:
        return NO_PATH
    query = PathQuery(start, cell_of(goal), False, slack)
    length = find_path(grid, state, scratch.cargoes[0], scratch.frontier, query, path)
    pose = pose_of(path[length - 1]) if length > 0 else start
    while length != NO_PATH and pose != goal:
        pose = turned(pose, -1 if right_turns(pose, goal) == 3 else 1)
        path[length], length = make_step(pose), length + 1
    return length


@inlined
def _best_pose_for(
    grid: RouteGrid, scratch: Scratch, hole: int, start: int, goal: int
) -> tuple[int, float]:
    """Of the poses that could take a hole, about the best to go by, and the steps of that way."""
    state, table = scratch.state, scratch.table
    best, fewest = _NO_POSE, float(UNLIMITED)
    for side in range(SIDES):
        for heading in range(HEADINGS):
            cell = hole - grid.strides[direction_of(heading, side)]
            is_closed = state[cell] & BLOCKED and not state[cell] & PENDING
            if is_closed or not good_clicks(grid, hole, heading, side):
                continue
            pose = make_pose(cell, heading)
            noise = _INSERTION_NOISE * (uniform(scratch.rng) + (state[cell] & SOLID) / 2)
            steps = steps_between(table, start, pose) + steps_between(table, pose, goal) + noise
            if steps < fewest and is_allowed(grid, state, hole, heading, side):
                best, fewest = pose, steps
    return best, fewest


@inlined
def insert_hole(grid: RouteGrid, scratch: Scratch, cursor: Cursor) -> tuple[int, int]:
    """Go to a later pose by way of a hole near the window."""
    span = min(_random_span(scratch.rng, _LONGEST_INSERTION_SPAN), len(cursor.ahead))
    if not span:
        return NO_MOVE
    hole = scratch.table[cell_at(cursor.ahead[below(scratch.rng, span)])]["near_hole"]
    if not is_hole(scratch, hole) or not can_carry(grid, scratch, cursor.leg, hole):
        return NO_MOVE
    goal = pose_of(cursor.ahead[span - 1])
    via, steps = _best_pose_for(grid, scratch, hole, cursor.pose, goal)
    if steps > span + scratch.table[hole]["penalty"] + _INSERTION_NOISE + 1:
        return NO_MOVE
    return _connect(grid, scratch, _connect(grid, scratch, 0, cursor.pose, via), via, goal), span


@inlined
def _open_pose_for(grid: RouteGrid, scratch: Scratch, hole: int) -> int:
    """A random pose in an open cell that could take a hole."""
    state, first = scratch.state, below(scratch.rng, SIDES * HEADINGS)
    for option in range(first, first + SIDES * HEADINGS):
        side, heading = option % SIDES, option % HEADINGS
        cell = hole - grid.strides[direction_of(heading, side)]
        if not state[cell] & BLOCKED and is_allowed(grid, state, hole, heading, side):
            return make_pose(cell, heading)
    return _NO_POSE


@inlined
def fetch_hole(grid: RouteGrid, scratch: Scratch, cursor: Cursor) -> tuple[int, int]:
    """Search for a path round obstacles to a hole that has a high penalty, and come back by it."""
    table, holes, path, pose = scratch.table, scratch.holes, scratch.path, cursor.pose
    for _ in range(min(len(holes), _HOLES_CONSIDERED)):
        hole = holes[below(scratch.rng, len(holes))]
        penalty = table[hole]["penalty"]
        if penalty < _SEARCH_PENALTY or not is_hole(scratch, hole):
            continue
        away = steps_between(table, pose, make_pose(hole, heading_of(pose)))
        if 2 * away > penalty + 4 or not can_carry(grid, scratch, cursor.leg, hole):
            continue
        via = _open_pose_for(grid, scratch, hole)
        if via == _NO_POSE:
            continue
        slack = min(int(penalty / 2) - steps_between(table, pose, via) + 2, MOST_SLACK)
        length = _search_path(grid, scratch, pose, via, slack)
        if length <= 0:
            return NO_MOVE
        for index in range(1, length):
            path[length - 1 + index] = path[length - 1 - index]
        path[2 * length - 1] = make_step(pose)
        return 2 * length, 0
    return NO_MOVE


@inlined
def reroute(grid: RouteGrid, scratch: Scratch, cursor: Cursor) -> tuple[int, int]:
    """Go to the first pose ahead that can be reached. This is forced where the next is blocked."""
    ahead = cursor.ahead
    for span in range(1, len(ahead) + 1):
        slack = MOST_SLACK if span == len(ahead) else _REROUTING_SLACK
        length = _search_path(grid, scratch, cursor.pose, pose_of(ahead[span - 1]), slack)
        if length != NO_PATH:
            return length, span
    return NO_MOVE


@pasted
def propose(grid: RouteGrid, scratch: Scratch, cursor: Cursor, move: int) -> tuple[int, int]:
    """Make one of the random moves."""
    if move == SHORTCUT:
        return shortcut(grid, scratch, cursor)
    if move == DETOUR:
        return detour(grid, scratch, cursor)
    if move == INSERT_HOLE:
        return insert_hole(grid, scratch, cursor)
    return fetch_hole(grid, scratch, cursor)
