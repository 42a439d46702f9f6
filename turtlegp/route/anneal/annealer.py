"""Passing over a route again and again, with holes allowed at a penalty."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import helper, inlined, kernel
from turtlegp.route.anneal.cell_table import NEVER, Scratch, empty_table, look_back, mark_holes
from turtlegp.route.anneal.clocks import Clocks, advance, is_crew, restart
from turtlegp.route.anneal.moves import MOST_SLACK
from turtlegp.route.anneal.rewrite import FAILED, Child, Parent, rewrite
from turtlegp.route.anneal.schedule import PassParams
from turtlegp.route.excavation import TAKE, stow, toggle
from turtlegp.route.grid import PENDING, CellStates, RouteGrid, reached
from turtlegp.route.legs import Legs
from turtlegp.route.packing import SIDES, CellList, pose_of, takes
from turtlegp.route.pathfinding import Frontier
from turtlegp.route.worksite import Worksite

_HIGHEST_PENALTY = 1000.0
# Beyond this, a hole's penalty grows the faster the higher it is.
_COMPOUNDING_PENALTY = 3.0
# Legs that trade blocks make a few holes by accident. Among more legs than this, a search that has
# no time for holes cannot fill them again.
_MOST_TRADING_LEGS = 14


@inlined
def _update_penalties(scratch: Scratch, blocks: CellList, params: PassParams) -> int:
    """Adjust the penalties, clear the rest of the table, list the holes and return their number."""
    count = 0
    for cell in blocks:
        entry = scratch.table[cell]
        entry["last_chance"] = entry["needed_gone"] = entry["needed_there"] = NEVER
        penalty = entry["penalty"]
        if scratch.state[cell] & PENDING:
            scratch.holes[count], count = cell, count + 1
            excess = max(penalty - _COMPOUNDING_PENALTY, 0)
            penalty += params.penalty_growth * (1 + params.compounding * excess)
        else:
            penalty += params.penalty_decay * (params.base_penalty - penalty)
        entry["penalty"] = min(penalty, _HIGHEST_PENALTY)
    return count


@helper
def _rank(keys: CellList, bounds: CellList, ranks: CellList) -> None:
    """A stable counting sort: write each key's rank, and where the ranks of each value begin."""
    for value in range(len(bounds)):
        bounds[value] = 0
    for key in keys:
        bounds[key] += 1
    for value in range(1, len(bounds)):
        bounds[value] += bounds[value - 1]
    for index in range(len(keys) - 1, -1, -1):
        bounds[keys[index]] -= 1
        ranks[index] = bounds[keys[index]]


@helper
def _adopt(scratch: Scratch, parent: Parent, child: Child, length: int) -> None:
    """Make the child the parent: group its steps by leg, and order them by time."""
    places, times = child.places[:length], child.times[:length]
    _rank(child.legs[:length], parent.bounds, places)
    latest = 0
    for index in range(length):
        parent.steps[places[index]] = child.steps[index]
        scratch.leg_of[places[index]] = child.legs[index]
        parent.order[index], latest = places[index], max(latest, times[index])
    if is_crew(scratch.clocks):
        # Steps that fall into one bucket keep their order, which is a valid one.
        for index in range(length):
            times[index] = times[index] * (length - 1) // latest
        _rank(times, child.steps[: length + 1], child.legs)
        for index in range(length):
            parent.order[child.legs[index]] = places[index]


@kernel
def _anneal(
    grid: RouteGrid, memory: Scratch, parent: Parent, child: Child, params: PassParams, passes: int
) -> bool:
    """Pass over the parent some times, and return whether that worked."""
    state, table, cargoes, holes, frontier, rng, path, done, leg_of, clocks = memory
    trading = len(cargoes) <= _MOST_TRADING_LEGS or params.penalty_growth > 0
    for _ in range(passes):
        count = _update_penalties(memory, parent.blocks, params)
        scratch = Scratch(
            state, table, cargoes, holes[:count], frontier, rng, path, done, leg_of, clocks
        )
        for rank in range(parent.bounds[-1] - 1, -1, -1):
            look_back(grid, scratch, parent.steps, parent.order[rank], trading)
        mark_holes(grid, scratch)
        restart(clocks, params.balancing)
        length = rewrite(grid, scratch, params, parent, child)
        if length == FAILED:
            return False
        _adopt(scratch, parent, child, length)
    return True


@kernel
def _lay_out(grid: RouteGrid, scratch: Scratch, parent: Parent, child: Child, length: int) -> None:
    """Take the child's blocks, fill the cargoes, and adopt it. Holes have their legs already."""
    restart(scratch.clocks, 0.0)
    for index in range(length):
        step, leg = child.steps[index], child.legs[index]
        if is_crew(scratch.clocks):
            child.times[index] = advance(grid, scratch.clocks, leg, step)
        for side in range(SIDES):
            if takes(step, side):
                cell = reached(grid, pose_of(step), side)
                toggle(grid, scratch.state, cell)
                scratch.table[cell]["leg"] = leg
    for cell in parent.blocks:
        stow(grid, scratch.cargoes[scratch.table[cell]["leg"]], cell, TAKE)
    _adopt(scratch, parent, child, length)


class RelaxedRoute(NamedTuple):
    """Legs that may leave holes, and by block, its penalty and the leg that has room for it."""

    legs: Legs
    penalties: NDArray[np.float32]
    carriers: NDArray[np.int32]

    @classmethod
    def of(cls, legs: Legs, worksite: Worksite, penalty: float) -> Self:
        """Start from an exact route."""
        count = len(worksite.blocks)
        return cls(legs, np.full(count, penalty, np.float32), np.zeros(count, np.int32))


class Annealing(NamedTuple):
    """A route after some passes, the cells as it leaves them, and when a crew's turtles finish."""

    route: RelaxedRoute
    state: CellStates
    finishes: Sequence[int]


class Annealer:
    """Anneals routes of one worksite. Its memory is its own, so each thread needs one."""

    def __init__(self, worksite: Worksite, frontier: Frontier) -> None:
        self.worksite = worksite
        self.frontier = frontier
        self.table = empty_table(worksite.shape)
        self.clocks = Clocks.fresh(len(worksite.homes), len(self.table))
        self.path = np.empty(2 * (sum(worksite.shape) + MOST_SLACK), np.int64)

    def anneal(self, route: RelaxedRoute, params: PassParams, passes: int, seed: int) -> Annealing:
        """Pass over a route some times. A crew's steps come back in the order of their times."""
        grid, blocks, table = self.worksite.grid, self.worksite.blocks, self.table
        # Empty legs, for holes that no other can carry or reach.
        legs = route.legs.with_spares()
        length, count = len(legs.sequence), len(legs.steps)
        steps, order, leg_of, *rows = np.zeros((7, 2 * length + 4 * len(self.path)), np.int64)
        parent = Parent(
            steps, order, np.zeros(count + 1, np.int64), np.zeros(count, np.int64), blocks
        )
        child = Child(*rows)
        child.steps[:length], child.legs[:length] = legs.in_order(), legs.sequence
        table["penalty"][blocks], table["leg"][blocks] = route.penalties, route.carriers
        scratch = Scratch(
            state=self.worksite.start.copy(),
            table=table,
            cargoes=np.zeros((count, len(grid.stack_sizes) + 1), np.int32),
            holes=np.empty_like(blocks),
            frontier=self.frontier,
            rng=np.array([seed], np.uint64),
            path=self.path,
            done=np.ones(len(steps) + 1, bool),
            leg_of=leg_of,
            clocks=self.clocks._replace(owners=legs.owners(self.worksite.homes)),
        )
        _lay_out(grid, scratch, parent, child, length)
        if not _anneal(grid, scratch, parent, child, params, passes):
            return self.anneal(route, params, 0, seed)
        length = parent.bounds[-1]
        legs = Legs(np.split(steps[:length].copy(), parent.bounds[1:-1]), leg_of[order[:length]])
        relaxed = RelaxedRoute(legs, table["penalty"][blocks], table["leg"][blocks])
        return Annealing(relaxed, scratch.state, self.clocks.now.tolist())
