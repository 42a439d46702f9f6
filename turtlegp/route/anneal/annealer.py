"""Passing over a route again and again, with holes allowed at a penalty."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined, kernel
from turtlegp.route.anneal.cell_table import NEVER, Scratch, empty_table, look_ahead
from turtlegp.route.anneal.moves import MOST_SLACK, Cursor
from turtlegp.route.anneal.rewrite import FAILED, rewrite_leg
from turtlegp.route.anneal.schedule import PassParams
from turtlegp.route.excavation import TAKE, stow, toggle
from turtlegp.route.grid import PENDING, CellStates, RouteGrid, reached
from turtlegp.route.packing import SIDES, CellList, Steps, make_pose, make_step, pose_of, takes
from turtlegp.route.pathfinding import Frontier
from turtlegp.route.worksite import Worksite
from turtlegp.world.geometry import WEST

_HIGHEST_PENALTY = 1000.0
# Beyond this, a hole's penalty grows in proportion to itself.
_COMPOUNDING_PENALTY = 3.0
# A leg offers its last free room to many blocks at once, and cannot take them all. Among more legs
# than this, that makes holes faster than passes can fill them.
_MOST_TRADING_LEGS = 14


class _Routes(NamedTuple):
    """A route whose legs lie between `bounds`, room for its child, and the blocks to take."""

    parent: Steps
    child: Steps
    bounds: CellList
    blocks: CellList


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
            penalty += params.penalty_growth * (1 + max(penalty - _COMPOUNDING_PENALTY, 0) / 2)
        else:
            penalty += params.penalty_decay * (params.base_penalty - penalty)
        entry["penalty"] = min(penalty, _HIGHEST_PENALTY)
    return count


@kernel
def _anneal(
    grid: RouteGrid, memory: Scratch, routes: _Routes, params: PassParams, passes: int
) -> bool:
    """Pass over the parent some times, and return whether that worked."""
    parent, child, bounds, blocks = routes
    state, table, cargoes, holes, frontier, rng, path = memory
    legs = len(bounds) - 1
    for _ in range(passes):
        count = _update_penalties(memory, blocks, params)
        scratch = Scratch(state, table, cargoes, holes[:count], frontier, rng, path)
        for leg in range(legs - 1, -1, -1):
            steps = parent[: bounds[leg + 1]]
            look_ahead(grid, scratch, leg, steps, bounds[leg], legs <= _MOST_TRADING_LEGS)
        at = bounds[0]
        for leg in range(legs):
            start = Cursor(leg, pose_of(parent[at]), parent[at : bounds[leg + 1]], at)
            length = rewrite_leg(grid, scratch, params, start, child[bounds[leg] :])
            if length == FAILED:
                return False
            at, bounds[leg + 1] = bounds[leg + 1], bounds[leg] + length
        for index in range(bounds[legs]):
            parent[index] = child[index]
    return True


@kernel
def _lay_out(grid: RouteGrid, scratch: Scratch, routes: _Routes) -> None:
    """Take the parent's blocks, and fill the cargoes. Holes have their legs already."""
    for leg in range(len(routes.bounds) - 1):
        for step in routes.parent[routes.bounds[leg] : routes.bounds[leg + 1]]:
            for side in range(SIDES):
                if takes(step, side):
                    cell = reached(grid, pose_of(step), side)
                    toggle(grid, scratch.state, cell)
                    scratch.table[cell]["leg"] = leg
    for cell in routes.blocks:
        stow(grid, scratch.cargoes[scratch.table[cell]["leg"]], cell, TAKE)


class RelaxedRoute(NamedTuple):
    """Legs that may leave holes, and by block, its penalty and the leg that has room for it."""

    legs: Sequence[Steps]
    penalties: NDArray[np.float32]
    carriers: NDArray[np.int32]

    @classmethod
    def of(cls, legs: Sequence[Steps], worksite: Worksite, penalty: float) -> Self:
        """Start from an exact route."""
        count = len(worksite.blocks)
        return cls(legs, np.full(count, penalty, np.float32), np.zeros(count, np.int32))


class Annealer:
    """Anneals routes of one worksite. Its memory is its own, so each thread needs one."""

    def __init__(self, worksite: Worksite, frontier: Frontier) -> None:
        self.worksite = worksite
        self.frontier = frontier
        self.table = empty_table(worksite.shape)
        self.path = np.empty(2 * (sum(worksite.shape) + MOST_SLACK), np.int64)

    def anneal(
        self, route: RelaxedRoute, params: PassParams, passes: int, seed: int
    ) -> tuple[RelaxedRoute, CellStates]:
        """The route after some passes, and the cells as it leaves them."""
        grid, blocks, table = self.worksite.grid, self.worksite.blocks, self.table
        legs = list(route.legs)
        if len(legs[-1]) > 1:
            # An empty leg, for holes that no other can carry or reach.
            legs.append(np.array([make_step(make_pose(grid.home, WEST))]))
        bounds = np.cumsum([0, *map(len, legs)])
        parent, child = np.empty((2, 2 * bounds[-1] + 4 * len(self.path)), np.int64)
        parent[: bounds[-1]] = np.concatenate(legs)
        table["penalty"][blocks], table["leg"][blocks] = route.penalties, route.carriers
        cargoes = np.zeros((len(legs), len(grid.stack_sizes) + 1), np.int32)
        state, rng = self.worksite.start.copy(), np.array([seed], np.uint64)
        holes = np.empty_like(blocks)
        scratch = Scratch(state, table, cargoes, holes, self.frontier, rng, self.path)
        routes = _Routes(parent, child, bounds, blocks)
        _lay_out(grid, scratch, routes)
        if not _anneal(grid, scratch, routes, params, passes):
            return self.anneal(route, params, 0, seed)
        legs = np.split(parent[: bounds[-1]].copy(), bounds[1:-1])
        return RelaxedRoute(legs, table["penalty"][blocks], table["leg"][blocks]), state
