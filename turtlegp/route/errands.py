"""The mutations that go out of their way: to fetch a hole, and to get round an obstacle."""

from turtlegp.chance import Stream, below
from turtlegp.compiled import helper, inlined
from turtlegp.route.excavation import Cargo, is_allowed
from turtlegp.route.grid import PENDING, SOLID, Site, State, Steps, direction_of
from turtlegp.route.mutations import NO_MUTATION, random_span
from turtlegp.route.notes import Cells, Notes, can_carry
from turtlegp.route.travel import NO_WAY, PAST_WORK, Frontier, seek
from turtlegp.route.ways import connect, steps_between

# How much longer than the straight way a way round may be.
MOST_SLACK = 200

_HOLES_CONSIDERED = 4
_POSES_CONSIDERED = 12
# A hole this dear has not been reached by straight ways, so it is worth a search.
_STUBBORN = 5.0
_REROUTING_SLACK = 16


@helper
def _find_way(
    site: Site,
    state: State,
    cargo: Cargo,
    frontier: Frontier,
    start: int,
    goal: int,
    slack: int,
    way: Steps,
) -> int:
    """Write the steps through open cells to a pose; return their number or `NO_WAY`."""
    if state[goal >> 2] & SOLID:
        return NO_WAY
    length = seek(site, state, cargo, frontier, start, goal >> 2, PAST_WORK, slack, way)
    pose = way[length - 1] >> 3 if length > 0 else start
    while length != NO_WAY and pose != goal:
        pose = pose & ~3 | pose + (3 if (goal - pose) & 3 == 3 else 1) & 3
        way[length], length = pose << 3, length + 1
    return length


@inlined
def _pose_for_hole(
    site: Site,
    state: State,
    notes: Notes,
    cargo: Cargo,
    leg: int,
    rng: Stream,
    holes: Cells,
    pose: int,
) -> tuple[int, float]:
    """A pose that takes some hole near enough to pay for the trip, and its price; or 0 and 0."""
    for _ in range(min(len(holes), _HOLES_CONSIDERED)):
        hole = holes[below(rng, len(holes))]
        price = notes[hole]["price"]
        near = 2 * steps_between(notes, pose, hole * 4 + (pose & 3)) <= price + 8
        if near and state[hole] & PENDING and can_carry(site, notes, cargo, leg, hole):
            for _ in range(_POSES_CONSIDERED):
                side, heading = below(rng, 3), below(rng, 4)
                if is_allowed(site, state, hole, heading, side):
                    return (hole - site.strides[direction_of(heading, side)]) * 4 + heading, price
    return 0, 0.0


@inlined
def fetch(
    site: Site,
    state: State,
    notes: Notes,
    cargo: Cargo,
    leg: int,
    frontier: Frontier,
    rng: Stream,
    holes: Cells,
    pose: int,
    ahead: Steps,
    way: Steps,
) -> tuple[int, int]:
    """Pass by a hole, or go to it and come back."""
    via, price = _pose_for_hole(site, state, notes, cargo, leg, rng, holes, pose)
    if not via:
        return NO_MUTATION
    span = min(random_span(rng, 1), len(ahead))
    goal, there = ahead[span - 1] >> 3 if span else pose, steps_between(notes, pose, via)
    if price > _STUBBORN and not (span and below(rng, 4)):
        slack = min(int(price / 2) - there + 2, MOST_SLACK)
        length = _find_way(site, state, cargo, frontier, pose, via, slack, way)
        if length <= 0:
            return NO_MUTATION
        for index in range(1, length):
            way[length - 1 + index] = way[length - 1 - index]
        way[2 * length - 1] = pose << 3
        return 2 * length, 0
    if there + steps_between(notes, via, goal) > span + price + 2:
        return NO_MUTATION
    length = connect(site, notes, rng, way, pose, via)
    return length + connect(site, notes, rng, way[length:], via, goal), span


@inlined
def get_round(
    site: Site, state: State, cargo: Cargo, frontier: Frontier, pose: int, ahead: Steps, way: Steps
) -> tuple[int, int]:
    """Go to the first pose ahead that can be reached, where the next one is blocked."""
    for span in range(1, len(ahead) + 1):
        slack = MOST_SLACK if span == len(ahead) else _REROUTING_SLACK
        length = _find_way(site, state, cargo, frontier, pose, ahead[span - 1] >> 3, slack, way)
        if length != NO_WAY:
            return length, span
    return NO_MUTATION
