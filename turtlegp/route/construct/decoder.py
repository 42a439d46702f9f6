"""From priorities to a whole route: beam search where there is work, shortest paths between."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from turtlegp.compiled import inlined, kernel, pasted
from turtlegp.errors import PlanError
from turtlegp.route.construct.beam import Beam, beam_search
from turtlegp.route.construct.priorities import Priorities, WeightTables
from turtlegp.route.excavation import (
    SLOTS_USED,
    TAKE,
    Cargo,
    empty_cargo,
    has_room,
    take_all,
    transfer_steps,
)
from turtlegp.route.grid import PENDING, CellStates, RouteGrid, coordinates, distance
from turtlegp.route.packing import (
    NO_CELL,
    CellList,
    Steps,
    blocks_in,
    cell_at,
    cell_of,
    heading_of,
    make_pose,
    make_step,
    pose_of,
    turned,
)
from turtlegp.route.pathfinding import NO_PATH, TOO_FAR, UNLIMITED, Frontier, PathQuery, find_path
from turtlegp.route.worksite import Worksite
from turtlegp.world.geometry import EAST, WEST

# A leg must fit the fuel tank with room to spare.
MAX_LEG_STEPS = 8_000
# Searching in all directions gets slow beyond this distance.
_NEAR = 24
# How far from the straight path a turtle with no free slot looks for distant work.
_FAR_SLACK = 8
# `Priorities.least_detour` is in this many steps, to be of the size of the other weights.
_DETOUR_UNIT = 20


class _Leg(NamedTuple):
    """A leg being made: the cells as it leaves them, its steps, and the blocks it may look for."""

    state: CellStates
    cargo: Cargo
    steps: Steps
    blocks: CellList
    frontier: Frontier


class _Limits(NamedTuple):
    """When a leg stops.

    Attributes:
        length: It is not extended once it has this many steps.
        detour: With no free slot, it goes this share of the way home for more work,
        least_detour: and this many steps besides, which may be `UNLIMITED`.
    """

    length: int
    detour: float
    least_detour: float


@kernel
def _follow(grid: RouteGrid, state: CellStates, cargo: Cargo, path: Steps) -> int:
    """Take what lies along a path, and return how many cells that is."""
    taken = 0
    for index in range(len(path)):
        path[index] = take_all(grid, state, cargo, pose_of(path[index]))
        taken += blocks_in(path[index])
    return taken


@inlined
def _nearest_block(grid: RouteGrid, leg: _Leg, start: int) -> tuple[int, int]:
    """The nearest cell that is left and could be carried, and its distance as the crow flies."""
    here, nearest, least = coordinates(grid, start), NO_CELL, UNLIMITED
    for cell in leg.blocks:
        if leg.state[cell] & PENDING and has_room(grid, leg.cargo, cell):
            away = distance(grid, cell, here)
            if away < least:
                nearest, least = cell, away
    return nearest, least


@pasted
def _go_to_work(grid: RouteGrid, leg: _Leg, pose: int, limit: int, path: Steps) -> int:
    """Write about `limit` steps at most to some work, and return their number or `NO_PATH`."""
    query = PathQuery(pose, NO_CELL, True, limit)
    added = find_path(grid, leg.state, leg.cargo, leg.frontier, query, path)
    if added != TOO_FAR:
        return added
    goal, away = _nearest_block(grid, leg, cell_of(pose))
    if goal == NO_CELL or away > limit:
        return NO_PATH
    query = PathQuery(pose, goal, True, UNLIMITED if limit == UNLIMITED else _FAR_SLACK)
    return find_path(grid, leg.state, leg.cargo, leg.frontier, query, path)


@kernel
def _work(
    grid: RouteGrid, leg: _Leg, beam: Beam, limits: _Limits, length: int, left: int
) -> tuple[int, int]:
    """Extend a leg until it meets a limit; return its length and the cells left."""
    state, cargo, steps = leg.state, leg.cargo, leg.steps
    home = coordinates(grid, cell_at(steps[0]))
    while left and length < limits.length:
        pose, path = pose_of(steps[length - 1]), steps[length:]
        added, still = beam_search(grid, state, cargo, beam, left, steps[length - 1 :])
        if still < left:
            transfer_steps(grid, state, cargo, path[:added], TAKE)
            left = still
        else:
            limit = UNLIMITED
            if cargo[SLOTS_USED] >= grid.slots and limits.least_detour < UNLIMITED:
                way_home = distance(grid, cell_of(pose), home)
                limit = int(limits.detour * way_home + limits.least_detour)
            added = _go_to_work(grid, leg, pose, limit, path)
            if added <= 0:
                break
            left -= _follow(grid, state, cargo, path[:added])
        length += added
    return length, left


@kernel
def _travel(grid: RouteGrid, leg: _Leg, query: PathQuery, path: Steps) -> tuple[int, int]:
    """Find a path and follow it; return the steps and the cells taken."""
    added = find_path(grid, leg.state, leg.cargo, leg.frontier, query, path)
    return added, _follow(grid, leg.state, leg.cargo, path[: max(added, 0)])


class Decoder:
    """Makes routes for one worksite. Its memory is its own, so each thread needs one."""

    def __init__(self, worksite: Worksite, first_heading: int = EAST) -> None:
        self.worksite = worksite
        self.first_heading = first_heading
        self.grid = worksite.grid
        cells = len(worksite.start)
        self.frontier = Frontier.fresh(cells)
        self.steps = np.empty(2 * MAX_LEG_STEPS + 8 * cells, np.int64)
        self.worth = np.zeros(cells, np.float32)

    def decode(self, priorities: Priorities, width: int) -> list[Steps]:
        """The legs of a route, each from home to the chest."""
        return self.complete([], self.worksite.start, priorities, width)

    def complete(
        self, legs: Sequence[Steps], remainder: CellStates, priorities: Priorities, width: int
    ) -> list[Steps]:
        """Some legs, and as many more as it takes to clear what they leave."""
        grid, blocks, beam = self.grid, self.worksite.blocks, self.beam(priorities, width)
        legs, state = list(legs), remainder.copy()
        blocks, last_work = blocks[state[blocks] & PENDING > 0], grid.home
        while len(blocks) or not legs:
            # The build ends facing ahead; every other leg ends where the next one loads.
            start = make_pose(grid.home, WEST if legs else self.first_heading)
            leg = OpenLeg(self, state, [make_step(start)], empty_cargo(grid), blocks)
            leg.begin()
            leg.approach(last_work)
            leg.work(beam, priorities)
            last_work = leg.cell
            if not leg.go_home(WEST) or 0 < len(blocks) == leg.left:
                raise PlanError("no route takes every block; please report this schematic")
            legs.append(leg.steps())
            blocks = blocks[state[blocks] & PENDING > 0]
        return legs

    def beam(self, priorities: Priorities, width: int) -> Beam:
        """Memory for a beam search that follows some priorities. It spoils any earlier one."""
        traits = (
            priorities.height,
            priorities.remoteness,
            priorities.awkwardness,
            priorities.scarcity,
        )
        self.worth[self.worksite.blocks] = 1 + (self.worksite.traits * traits).sum(axis=1)
        return Beam.fresh(WeightTables.of(priorities, self.grid, self.worth), width)


class OpenLeg:
    """A leg that is being extended, in a decoder's memory: there can be one at a time.

    It changes the `state` and the `cargo` that it is given, and `blocks` are all that it may take.

    Attributes:
        left: How many of the blocks are still to be taken.
    """

    def __init__(
        self,
        decoder: Decoder,
        state: CellStates,
        steps: Sequence[int] | Steps,
        cargo: Cargo,
        blocks: CellList,
    ) -> None:
        self.worksite, self.grid = decoder.worksite, decoder.grid
        self.memory = _Leg(state, cargo, decoder.steps, blocks, decoder.frontier)
        self.blocks, self.length, self.left = blocks, len(steps), len(blocks)
        decoder.steps[: self.length] = steps
        self.home = int(cell_at(steps[0]))
        self.all_fits = self.worksite.slots_for(blocks, cargo[:SLOTS_USED]) <= self.grid.slots

    @property
    def pose(self) -> int:
        """Where the turtle is."""
        return int(pose_of(self.memory.steps[self.length - 1]))

    @property
    def cell(self) -> int:
        """The cell that it is in."""
        return cell_of(self.pose)

    def steps(self) -> Steps:
        """The steps so far."""
        return self.memory.steps[: self.length].copy()

    def begin(self) -> None:
        """Take what can be taken at the leg's first pose."""
        self.left -= _follow(self.grid, self.memory.state, self.memory.cargo, self.memory.steps[:1])

    def approach(self, cell: int) -> None:
        """Make for an open cell, if that is far away, until there is work."""
        if self.left and distance(self.grid, cell, coordinates(self.grid, self.cell)) > _NEAR:
            self._travel(PathQuery(self.pose, cell, True, UNLIMITED))

    def work(self, beam: Beam, priorities: Priorities, length: int = MAX_LEG_STEPS) -> None:
        """Take blocks until it is time to go home, or the leg has about this many steps."""
        least = UNLIMITED if self.all_fits else _DETOUR_UNIT * priorities.least_detour
        limits = _Limits(min(length, MAX_LEG_STEPS), float(priorities.detour), float(least))
        self.length, self.left = _work(self.grid, self.memory, beam, limits, self.length, self.left)

    def go_home(self, heading: int) -> bool:
        """End the leg where it began, with a heading, unless the way there is closed."""
        if not self._travel(PathQuery(self.pose, self.home, False, UNLIMITED)):
            return False
        while heading_of(self.pose) != heading:
            turn = -1 if heading_of(turned(self.pose, -1)) == heading else 1
            self.memory.steps[self.length] = make_step(turned(self.pose, turn))
            self.length += 1
        return True

    def _travel(self, query: PathQuery) -> bool:
        added, taken = _travel(self.grid, self.memory, query, self.memory.steps[self.length :])
        self.length, self.left = self.length + max(added, 0), self.left - taken
        return added != NO_PATH
