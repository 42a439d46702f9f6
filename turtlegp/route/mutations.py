"""Random replacements for a window of a route.

Each mutation writes a way from the turtle's pose, and returns its length and the *span*: how many
of the steps `ahead` it replaces. The way ends at the last of their poses. It may well be blocked.
"""

from turtlegp.chance import Stream, below, uniform
from turtlegp.compiled import inlined
from turtlegp.route.excavation import blocks_in, good_clicks, toggle
from turtlegp.route.grid import MOVES, PENDING, SOLID, Site, State, Steps, moved, reached
from turtlegp.route.notes import Notes
from turtlegp.route.ways import connect, steps_between
from turtlegp.world.geometry import UP

NO_MUTATION = 0, 0

_LONGEST_SPAN = 18
# No way may be longer than the window that it replaces by more than this.
_MOST_EXTRA_STEPS = 3


@inlined
def random_span(rng: Stream, scale: int) -> int:
    """A length from 1 up, more often short than long."""
    return 1 + below(rng, 1 + below(rng, scale * _LONGEST_SPAN))


@inlined
def shortcut(
    site: Site, notes: Notes, rng: Stream, pose: int, ahead: Steps, way: Steps
) -> tuple[int, int]:
    """Go straight to a later pose."""
    span = 1 + random_span(rng, 1)
    if span > len(ahead):
        return NO_MUTATION
    return connect(site, notes, rng, way, pose, ahead[span - 1] >> 3), span


@inlined
def swerve(
    site: Site, notes: Notes, rng: Stream, pose: int, ahead: Steps, way: Steps
) -> tuple[int, int]:
    """Go by way of a pose near the window."""
    span = random_span(rng, 1)
    if span > len(ahead):
        return NO_MUTATION
    stop, goal = below(rng, span + 1), ahead[span - 1] >> 3
    via = ahead[stop - 1] >> 3 if stop else pose
    # The walls are thick enough for two moves.
    for _ in range(1 + below(rng, 2)):
        via = moved(site, via, below(rng, MOVES))
    length = connect(site, notes, rng, way, pose, via)
    return length + connect(site, notes, rng, way[length:], via, goal), span


@inlined
def rework(
    site: Site, notes: Notes, rng: Stream, pose: int, ahead: Steps, way: Steps
) -> tuple[int, int]:
    """Shift a stretch by one cell, or run through it in reverse, facing either way."""
    first = below(rng, 3)
    last = first + random_span(rng, 2)
    span = last + 2 + below(rng, 3)
    if span > len(ahead):
        return NO_MUTATION
    count, order, offset, flip = last - first, 1, 0, 0
    if below(rng, 2):
        offset = 4 * site.strides[UP + below(rng, 2) if below(rng, 3) else below(rng, 4)]
    else:
        first, last, order, flip = last, first, -1, 2 * below(rng, 2)
    start, end = (ahead[first] >> 3 ^ flip) + offset, (ahead[last] >> 3 ^ flip) + offset
    goal = ahead[span - 1] >> 3
    joins = steps_between(notes, pose, start) + steps_between(notes, end, goal)
    if joins + count > span + _MOST_EXTRA_STEPS:
        return NO_MUTATION
    length = connect(site, notes, rng, way, pose, start)
    for index in range(count):
        way[length + index] = (ahead[first + order * (index + 1)] >> 3 ^ flip) + offset << 3
    length += count
    return length + connect(site, notes, rng, way[length:], end, goal), span


@inlined
def _in_reach(site: Site, state: State, notes: Notes, pose: int, rejoin: int) -> tuple[int, int]:
    """The sides with a block that this pose suits, and those with one that no later step does."""
    suited = wanted = 0
    for side in range(3):
        cell = reached(site, pose, side)
        if state[cell] & PENDING and good_clicks(site, cell, pose, side):
            suited |= 1 << side
            wanted |= (notes[cell]["last_chance"] < rejoin) << side
    return suited, wanted


@inlined
def _toggle_step(site: Site, state: State, step: int) -> None:
    for side in range(3):
        if step >> side & 1:
            toggle(site, state, reached(site, step >> 3, side))


@inlined
def forage(
    site: Site,
    state: State,
    notes: Notes,
    rng: Stream,
    pose: int,
    ahead: Steps,
    at: int,
    way: Steps,
) -> tuple[int, int]:
    """Wander to a later pose, drawn at each step to the blocks that would otherwise be left."""
    span = 1 + random_span(rng, 1)
    if span > len(ahead):
        return NO_MUTATION
    goal, left, length = ahead[span - 1] >> 3, span + (below(rng, 3) & 2), 0
    while pose != goal or not length or (left and below(rng, 2)):
        left -= 1
        best, highest = -1, 0.0
        for command in range(MOVES):
            to = moved(site, pose, command)
            if not state[to >> 2] & SOLID and steps_between(notes, to, goal) <= left:
                suited, wanted = _in_reach(site, state, notes, to, at + span)
                appeal = blocks_in(wanted) + 1.5 * uniform(rng)
                if appeal > highest:
                    best, highest = to << 3 | suited, appeal
        if best < 0:
            break
        way[length], length, pose = best, length + 1, best >> 3
        _toggle_step(site, state, best)
    for index in range(length):
        _toggle_step(site, state, way[index])
    return (length, span) if pose == goal else NO_MUTATION
