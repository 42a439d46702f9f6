"""One pass along a route, copying it into a child and trying mutations at every step."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from turtlegp.chance import Stream, below, uniform
from turtlegp.compiled import inlined, pasted
from turtlegp.route.errands import fetch, get_round
from turtlegp.route.excavation import PUT_BACK, TAKE, Cargo, is_allowed, stow, toggle
from turtlegp.route.grid import NO_CELL, PENDING, SOLID, Site, State, Steps, reached
from turtlegp.route.mutations import forage, rework, shortcut, swerve
from turtlegp.route.notes import Cells, Notes, can_carry
from turtlegp.route.travel import Frontier

FAILED = -1

_ATTEMPTS = 8


class Bench(NamedTuple):
    """What a sweep works in.

    Attributes:
        state: The grid after the child's last step.
        cargoes: By leg.
        way: Room for the longest mutation.
    """

    state: State
    notes: Notes
    cargoes: NDArray[np.int32]
    frontier: Frontier
    rng: Stream
    way: Steps


@inlined
def _should_take(
    site: Site, notes: Notes, cargo: Cargo, leg: int, cell: int, entered: int, rejoin: int
) -> bool:
    note = notes[cell]
    if note["needed_there"] >= rejoin or not can_carry(site, notes, cargo, leg, cell):
        return False
    # Taking other legs' blocks in passing would use up the room that holes need.
    return bool(note["leg"] == leg or note["last_chance"] < rejoin or cell == entered)


@inlined
def _walk(
    site: Site,
    state: State,
    notes: Notes,
    cargo: Cargo,
    leg: int,
    way: Steps,
    following: int,
    at: int,
    rejoin: int,
) -> tuple[int, float]:
    """Take what lies along a way; return how far it is open, and the price of the holes taken."""
    gained = 0.0
    for index in range(len(way)):
        pose = way[index] >> 3
        if state[pose >> 2] & SOLID:
            return index, gained
        entered = way[index + 1] >> 5 if index + 1 < len(way) else following
        step = pose << 3
        for side in range(3):
            cell = reached(site, pose, side)
            if (
                state[cell] & PENDING
                and _should_take(site, notes, cargo, leg, cell, entered, rejoin)
                and is_allowed(site, state, cell, pose, side)
            ):
                step |= 1 << side
                toggle(site, state, cell)
                if notes[cell]["leg"] != leg:
                    stow(site, cargo, cell, TAKE)
                if notes[cell]["last_chance"] < at:
                    gained += notes[cell]["price"]
        way[index] = step
    return len(way), gained


@inlined
def _can_afford(
    site: Site, state: State, notes: Notes, window: Steps, at: int, allowance: float
) -> bool:
    """Whether the blocks that only this window would take may be left, at this price."""
    for index in range(len(window)):
        if allowance < 0:
            return False
        for side in range(3):
            cell = reached(site, window[index] >> 3, side)
            if state[cell] & PENDING and notes[cell]["last_chance"] == at + index:
                if notes[cell]["needed_gone"] >= at + len(window):
                    return False
                allowance -= notes[cell]["price"]
    return allowance >= 0


@inlined
def _settle(site: Site, bench: Bench, leg: int, walked: Steps, accepted: bool) -> None:
    """Make what was taken this leg's own, or put it back."""
    for step in walked:
        for side in range(3):
            if step >> side & 1:
                cell = reached(site, step >> 3, side)
                note = bench.notes[cell]
                if note["leg"] != leg:
                    stow(site, bench.cargoes[note["leg"] if accepted else leg], cell, PUT_BACK)
                if accepted:
                    note["leg"] = leg
                else:
                    toggle(site, bench.state, cell)


@pasted
def _mutate(
    site: Site, bench: Bench, leg: int, holes: Cells, pose: int, ahead: Steps, at: int
) -> tuple[int, int]:
    state, notes, cargoes, frontier, rng, way = bench
    kind = below(rng, 8)
    if kind == 0:
        return shortcut(site, notes, rng, pose, ahead, way)
    if kind <= 2:
        return swerve(site, notes, rng, pose, ahead, way)
    if kind <= 4:
        return rework(site, notes, rng, pose, ahead, way)
    if kind <= 6:
        return forage(site, state, notes, rng, pose, ahead, at, way)
    return fetch(site, state, notes, cargoes[leg], leg, frontier, rng, holes, pose, ahead, way)


@inlined
def _is_new(way: Steps, window: Steps) -> bool:
    if len(way) != len(window):
        return True
    for index in range(len(way)):  # noqa: SIM110 - numba has no generator expressions
        if (way[index] ^ window[index]) >> 3:
            return True
    return False


@pasted
def sweep_leg(
    site: Site,
    bench: Bench,
    leg: int,
    holes: Cells,
    parent: Steps,
    at: int,
    child: Steps,
    temperature: float,
) -> int:
    """Write the child of the leg `parent[at:]`, and return its length or `FAILED`.

    A mutation is accepted if the steps that it adds, and the prices of the blocks that it leaves,
    less those of the holes that it takes, come to nothing, or by chance to a little more.
    """
    state, notes, cargoes, frontier, rng, way = bench
    cargo, pose, length, attempts = cargoes[leg], parent[at] >> 3, 0, _ATTEMPTS
    while at < len(parent) or attempts < _ATTEMPTS:
        ahead, mutating = parent[at:], attempts < _ATTEMPTS
        attempts += 1
        if mutating:
            added, span = _mutate(site, bench, leg, holes, pose, ahead, at)
            if not _is_new(way[:added], ahead[:span]):
                continue
        elif state[ahead[0] >> 5] & SOLID:
            added, span = get_round(site, state, cargo, frontier, pose, ahead, way)
        else:
            way[0], added, span = ahead[0], 1, 1
        following = ahead[span] >> 5 if span < len(ahead) else NO_CELL
        walked, gained = _walk(
            site, state, notes, cargo, leg, way[:added], following, at, at + span
        )
        accepted = not mutating
        if mutating and walked == added and (following == NO_CELL or not state[following] & SOLID):
            allowance = span - added + gained - temperature * math.log(uniform(rng))
            accepted = _can_afford(site, state, notes, ahead[:span], at, allowance)
        _settle(site, bench, leg, way[:walked], accepted)
        if accepted:
            if added + span == 0 or length + added > len(child):
                return FAILED
            for index in range(added):
                child[length + index] = way[index]
            length, at, attempts = length + added, at + span, 0
            pose = child[length - 1] >> 3
    return length
