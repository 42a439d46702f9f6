"""From priorities to a whole route: beam search where there is work, shortest ways between."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined, kernel, pasted
from turtlegp.errors import PlanError
from turtlegp.route.beam import Beam, search
from turtlegp.route.excavation import (
    TAKE,
    Cargo,
    blocks_in,
    empty_cargo,
    has_room,
    shift_steps,
    take_all,
)
from turtlegp.route.grid import MARGIN, NO_CELL, PENDING, Site, State, Steps, coordinates, distance
from turtlegp.route.notes import Cells
from turtlegp.route.priorities import Appetite, Priorities
from turtlegp.route.travel import FOR_WORK, NO_WAY, TOO_FAR, UNLIMITED, Frontier, seek
from turtlegp.route.worksite import Worksite
from turtlegp.world.geometry import EAST, WEST

# A leg must fit the fuel tank with room to spare.
_MAX_LEG_STEPS = 8_000
# Searching in all directions gets slow beyond this distance.
_NEAR = 24
# How far from the straight way a turtle with no free slot looks for distant work.
_FAR_SLACK = 8


@kernel
def _follow(site: Site, state: State, cargo: Cargo, way: Steps) -> int:
    """Take what lies along a way, and return how many cells that is."""
    taken = 0
    for index in range(len(way)):
        way[index] = take_all(site, state, cargo, way[index] >> 3)
        taken += blocks_in(way[index])
    return taken


@inlined
def _nearest_job(
    site: Site, state: State, cargo: Cargo, jobs: Cells, start: int
) -> tuple[int, int]:
    """The nearest cell that is left and could be carried, and its distance as the crow flies."""
    here, nearest, least = coordinates(site, start), NO_CELL, UNLIMITED
    for cell in jobs:
        if state[cell] & PENDING and has_room(site, cargo, cell):
            away = distance(site, cell, here)
            if away < least:
                nearest, least = cell, away
    return nearest, least


@pasted
def _go_to_work(
    site: Site,
    state: State,
    cargo: Cargo,
    frontier: Frontier,
    jobs: Cells,
    pose: int,
    limit: int,
    way: Steps,
) -> int:
    """Write about `limit` steps at most to some work, and return their number or `NO_WAY`."""
    added = seek(site, state, cargo, frontier, pose, NO_CELL, FOR_WORK, limit, way)
    if added != TOO_FAR:
        return added
    goal, away = _nearest_job(site, state, cargo, jobs, pose >> 2)
    if goal == NO_CELL or away > limit:
        return NO_WAY
    slack = UNLIMITED if limit == UNLIMITED else _FAR_SLACK
    return seek(site, state, cargo, frontier, pose, goal, FOR_WORK, slack, way)


@kernel
def _work(
    site: Site,
    state: State,
    cargo: Cargo,
    appetite: Appetite,
    beam: Beam,
    frontier: Frontier,
    jobs: Cells,
    steps: Steps,
    length: int,
    left: int,
    all_fits: bool,
    detour: tuple[float, float],
) -> tuple[int, int]:
    """Extend a leg until it is time to go home; return its length and the cells left."""
    home = coordinates(site, site.home)
    while left and length < _MAX_LEG_STEPS:
        pose, way = steps[length - 1] >> 3, steps[length:]
        added, still = search(site, state, cargo, appetite, beam, pose, left, way)
        if still < left:
            shift_steps(site, state, cargo, way[:added], TAKE)
            left = still
        else:
            limit = UNLIMITED
            if cargo[-1] >= site.slots and not all_fits:
                limit = int(detour[0] * distance(site, pose >> 2, home) + detour[1])
            added = _go_to_work(site, state, cargo, frontier, jobs, pose, limit, way)
            if added <= 0:
                break
            left -= _follow(site, state, cargo, way[:added])
        length += added
    return length, left


@kernel
def _go_towards(
    site: Site, state: State, cargo: Cargo, frontier: Frontier, pose: int, goal: int, way: Steps
) -> tuple[int, int]:
    """Go home, or towards a cell until there is work; return the steps and the cells taken."""
    added = seek(site, state, cargo, frontier, pose, goal, goal != site.home, UNLIMITED, way)
    return added, _follow(site, state, cargo, way[: max(added, 0)])


class Decoder:
    """Makes routes for one worksite. Its memory is its own, so each thread needs one."""

    def __init__(self, worksite: Worksite, first_heading: int = EAST) -> None:
        self.worksite = worksite
        self.first_heading = first_heading
        self.site = worksite.site
        cells = len(worksite.start)
        self.frontier = Frontier.fresh(cells)
        self.steps = np.empty(2 * _MAX_LEG_STEPS + 8 * cells, np.int64)
        self.worth = np.zeros(cells, np.float32)

    def decode(self, priorities: Priorities, width: int) -> list[Steps]:
        """The legs of a route, each from home to the chest."""
        return self.complete([], self.worksite.start, priorities, width)

    def complete(
        self, legs: Sequence[Steps], remainder: State, priorities: Priorities, width: int
    ) -> list[Steps]:
        """Some legs, and as many more as it takes to clear what they leave."""
        site, jobs = self.site, self.worksite.jobs
        self.worth[jobs] = _worth(self.worksite, priorities)
        appetite, beam = Appetite.of(priorities, self.worth), Beam.fresh(width)
        legs, state = list(legs), remainder.copy()
        pending = jobs[state[jobs] & PENDING > 0]
        left, stock = len(pending), self.worksite.items_of(pending)
        last_work, memory = site.home, (beam, self.frontier, pending, self.steps)
        detour = priorities.detour, 20 * priorities.least_detour
        while left or not legs:
            cargo, before = empty_cargo(site), left
            # The build ends facing ahead; every other leg ends where the next one loads.
            self.steps[0] = (site.home * 4 + (WEST if legs else self.first_heading)) << 3
            left -= _follow(site, state, cargo, self.steps[:1])
            length = 1
            if left and self._remoteness(last_work) > _NEAR:
                length, left = self._travel(state, cargo, length, left, last_work)
            all_fits = (-(-stock // site.stack_sizes)).sum() <= site.slots
            length, left = _work(
                site, state, cargo, appetite, *memory, length, left, all_fits, detour
            )
            last_work = self.steps[length - 1] >> 5
            length, left = self._travel(state, cargo, length, left, site.home)
            length = self._face_chest(length)
            if left and left == before:
                raise PlanError("no route takes every block; please report this schematic")
            legs.append(self.steps[:length].copy())
            stock -= cargo[:-1]
        return legs

    def _remoteness(self, cell: int) -> int:
        return int(np.sum(np.unravel_index(cell, self.worksite.shape))) - 3 * MARGIN

    def _travel(
        self, state: State, cargo: Cargo, length: int, left: int, goal: int
    ) -> tuple[int, int]:
        pose, way = self.steps[length - 1] >> 3, self.steps[length:]
        added, taken = _go_towards(self.site, state, cargo, self.frontier, pose, goal, way)
        assert added != NO_WAY, "a cell that the turtle has been in stays open"
        return length + added, left - taken

    def _face_chest(self, length: int) -> int:
        while (heading := self.steps[length - 1] >> 3 & 3) != WEST:
            self.steps[length] = (self.site.home * 4 + heading + (1 if heading < WEST else -1)) << 3
            length += 1
        return length


def _worth(worksite: Worksite, priorities: Priorities) -> NDArray[np.float64]:
    traits = priorities.height, priorities.remoteness, priorities.awkwardness, priorities.scarcity
    return 1 + (worksite.traits * traits).sum(axis=1)  # type: ignore[no-any-return]
