"""The mutation of a route: a window of steps is torn out and searched again.

The new steps need not take the same blocks. They may take some early that a later step would have
taken, and leave others that a later step passes anyway.
"""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined, kernel
from turtlegp.route.beam import Beam, scrambled, search
from turtlegp.route.excavation import (
    PUT_BACK,
    TAKE,
    Cargo,
    blocks_in,
    empty_cargo,
    shift_steps,
    take_all,
)
from turtlegp.route.grid import (
    LOCKED,
    OPTIONAL,
    PENDING,
    SOLID,
    Site,
    State,
    Steps,
    coordinates,
    distance,
    reached,
)
from turtlegp.route.priorities import Appetite, Priorities, is_wanted
from turtlegp.route.worksite import Worksite
from turtlegp.world.commands import ACTION_TICKS

_ENTERED = 32  # A later step stands in this cell before any reaches into it.


class Tearing(NamedTuple):
    """How windows are chosen and searched.

    Attributes:
        urgency: The most that a block gains by lying far from the window's end.
        noise: The most that it gains by chance.
    """

    shortest: int = 10
    longest: int = 40
    urgency: float = 1.0
    noise: float = 0.5


@kernel
def ticks_of(site: Site, steps: Steps) -> int:
    """The ticks that depend on the route: for moves, turns and changes of item."""
    ticks, held = ACTION_TICKS * (len(steps) - 1), -1
    for step in steps:
        for side in range(3):
            if step >> side & 1:
                item = site.item[reached(site, step >> 3, side)]
                ticks += item != held
                held = item
    return ticks


@kernel
def _mark(site: Site, state: State, steps: Steps, flags: int) -> None:
    """Give the cells that these steps take the flags `LOCKED`, `OPTIONAL` or none."""
    for step in steps:
        for side in range(3):
            if step >> side & 1:
                cell = reached(site, step >> 3, side)
                state[cell] = state[cell] & ~(LOCKED | OPTIONAL | _ENTERED) | flags


@inlined
def _can_wait(site: Site, state: State, cell: int) -> bool:
    """Whether no rule could object to taking a cell later."""
    for stride in site.strides:
        if (
            site.rule[cell + stride]
            and state[cell + stride] & (PENDING | OPTIONAL) == PENDING | OPTIONAL
        ):
            return False
    return bool(site.rule[cell] == 0 and not state[cell] & _ENTERED)


@inlined
def _leave_to_later(site: Site, state: State, later: Steps) -> None:
    for step in later:
        if is_wanted(state, step >> 5):
            state[step >> 5] |= _ENTERED
        for side in range(3):
            cell = reached(site, step >> 3, side)
            if is_wanted(state, cell) and _can_wait(site, state, cell):
                state[cell] |= OPTIONAL


@inlined
def _chance(seed: int) -> float:
    """A number from 0 up to 1."""
    return (scrambled(seed) >> 24 & 0xFFFFFF) / 0x1000000


@inlined
def _appraise(
    site: Site, state: State, worth: NDArray[np.float32], window: Steps, tearing: Tearing, seed: int
) -> int:
    """Set the worth of a window's wanted cells, and return their number."""
    end = coordinates(site, window[-1] >> 5)
    urgency, noise = tearing.urgency * _chance(seed + 1), tearing.noise * _chance(seed + 2)
    wanted = 0
    for step in window:
        for side in range(3):
            cell = reached(site, step >> 3, side)
            if step >> side & 1 and is_wanted(state, cell):
                remoteness = distance(site, cell, end) / 8
                worth[cell] = 1 + urgency * remoteness + noise * _chance(seed ^ scrambled(cell))
                wanted += 1
    return wanted


@inlined
def _takes_everything(site: Site, state: State, cargo: Cargo, steps: Steps, blocks: int) -> bool:
    """Work out afresh what each step takes, and whether that is enough. The grid is kept."""
    length = 0
    while length < len(steps) and not state[steps[length] >> 5] & SOLID:
        steps[length] = take_all(site, state, cargo, steps[length] >> 3)
        blocks -= blocks_in(steps[length])
        length += 1
    shift_steps(site, state, cargo, steps[:length], np.int64(PUT_BACK))
    return length == len(steps) and blocks == 0


@kernel
def _rebuild(
    site: Site,
    state: State,
    cargo: Cargo,
    appetite: Appetite,
    beam: Beam,
    steps: Steps,
    span: int,
    draft: Steps,
    tearing: Tearing,
    seed: int,
) -> int:
    """Replace the `span` steps after the first if that costs no more; return the steps saved."""
    window, later = steps[1 : span + 1], steps[span + 1 :]
    _mark(site, state, window, np.int64(0))
    _leave_to_later(site, state, later)
    wanted = _appraise(site, state, appetite.worth, window, tearing, seed)
    start, goal = steps[0] >> 3, window[-1] >> 3
    found, _ = search(site, state, cargo, appetite, beam, start, wanted, goal, span, draft[1:])
    _mark(site, state, window, np.int64(OPTIONAL))
    if found == 0:
        return 0
    draft, blocks = draft[: 1 + found + len(later)], -blocks_in(steps[0])
    draft[0] = steps[0]
    for index in range(len(later)):
        draft[1 + found + index] = later[index]
    for step in steps:
        blocks += blocks_in(step)
    if not _takes_everything(site, state, cargo, draft[1:], blocks):
        return 0
    if ticks_of(site, draft) > ticks_of(site, steps):
        return 0
    for index in range(len(draft)):
        steps[index] = draft[index]
    return span - found


@kernel
def _improve(
    site: Site,
    state: State,
    cargo: Cargo,
    appetite: Appetite,
    beam: Beam,
    steps: Steps,
    draft: Steps,
    tearing: Tearing,
    windows: int,
    seed: int,
) -> int:
    """Rebuild random windows of a stretch whose first step is made; return its new length."""
    length, made = len(steps), 0
    for _ in range(windows):
        seed = scrambled(seed + 1)
        span = tearing.shortest + int(_chance(seed + 3) * (tearing.longest - tearing.shortest))
        first = int(_chance(seed + 4) * (length - span // 2)) - span // 4
        first = max(0, min(first, length - 2))
        span = min(span, length - 1 - first)
        shift_steps(site, state, cargo, steps[made + 1 : first + 1], np.int64(TAKE))
        shift_steps(site, state, cargo, steps[first + 1 : made + 1], np.int64(PUT_BACK))
        made, rest = first, steps[first:length]
        length -= _rebuild(site, state, cargo, appetite, beam, rest, span, draft, tearing, seed)
    return length


class Rebuilder(NamedTuple):
    """Improves stretches of a route. Its memory is its own, so each thread needs one."""

    site: Site
    locked: State
    worth: NDArray[np.float32]

    @classmethod
    def of(cls, worksite: Worksite) -> Self:
        """A stretch takes the same blocks before and after, so it cannot overfill the slots."""
        start = worksite.start
        locked = start | (start & PENDING > 0) * np.uint8(LOCKED)
        return cls(
            worksite.site._replace(slots=len(start)), locked, np.zeros(len(start), np.float32)
        )

    def improved(
        self,
        earlier: Steps,
        stretch: Steps,
        priorities: Priorities,
        width: int,
        windows: int,
        seed: int,
        tearing: Tearing = Tearing(),
    ) -> Steps:
        """A stretch of one leg, with the same first step and last pose, that costs no more."""
        site, state, steps = self.site, self.locked.copy(), stretch.copy()
        if len(steps) < 3:
            return steps
        cargo = empty_cargo(site)
        for made in earlier, steps[:1]:
            shift_steps(site, state, cargo, made, TAKE)
        _mark(site, state, steps[1:], OPTIONAL)
        appetite = Appetite.of(priorities._replace(new_slot=0), self.worth)
        memory = Beam.fresh(width), steps, np.empty_like(steps)
        return steps[: _improve(site, state, cargo, appetite, *memory, tearing, windows, seed)]
