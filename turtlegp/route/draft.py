"""A route that is being annealed: swept again and again, with holes allowed at a price."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined, kernel
from turtlegp.route.errands import MOST_SLACK
from turtlegp.route.excavation import TAKE, stow, toggle
from turtlegp.route.grid import PENDING, Site, State, Steps, reached
from turtlegp.route.notes import NEVER, NO_LEG, NOTE, Cells, look_ahead
from turtlegp.route.sweep import FAILED, Bench, sweep_leg
from turtlegp.route.travel import Frontier
from turtlegp.route.worksite import Worksite
from turtlegp.world.geometry import WEST

_HIGHEST_PRICE = 1000.0
# Beyond this, a hole's price grows in proportion to itself.
_DEAR = 3.0
# A leg offers its last free room to many blocks at once. Among more legs than this, the broken
# promises make holes faster than sweeps can fill them.
_MOST_TRADING_LEGS = 14


class Climate(NamedTuple):
    """How freely a route changes.

    Attributes:
        temperature: The loss, in steps, that is accepted about one time in three.
        fair_price: What the price of a block that is taken tends to,
        easing: and the share of the difference that goes with each sweep.
        rise: What each sweep adds to the price of a hole.
    """

    temperature: float
    fair_price: float
    easing: float
    rise: float


@inlined
def _reprice(bench: Bench, jobs: Cells, holes: Cells, climate: Climate) -> int:
    """Adjust the prices, clear the notes, list the holes and return their number."""
    count = 0
    for cell in jobs:
        note = bench.notes[cell]
        note["last_chance"] = note["needed_gone"] = note["needed_there"] = NEVER
        price = note["price"]
        if bench.state[cell] & PENDING:
            holes[count], count = cell, count + 1
            price += climate.rise * (1 + max(price - _DEAR, 0) / 2)
        else:
            price += climate.easing * (climate.fair_price - price)
        note["price"] = min(price, _HIGHEST_PRICE)
    return count


@kernel
def _anneal(
    site: Site,
    bench: Bench,
    jobs: Cells,
    holes: Cells,
    routes: Steps,
    bounds: Cells,
    climate: Climate,
    sweeps: int,
) -> bool:
    """Sweep `routes[0]`, whose legs lie between `bounds`; return whether that worked."""
    parent, child, legs = routes[0], routes[1], len(bounds) - 1
    trading = legs <= _MOST_TRADING_LEGS
    for _ in range(sweeps):
        count = _reprice(bench, jobs, holes, climate)
        for leg in range(legs - 1, -1, -1):
            steps, cargo = parent[: bounds[leg + 1]], bench.cargoes[leg]
            look_ahead(site, bench.state, bench.notes, cargo, leg, steps, bounds[leg], trading)
        at = bounds[0]
        for leg in range(legs):
            steps, room = parent[: bounds[leg + 1]], child[bounds[leg] :]
            length = sweep_leg(
                site, bench, leg, holes[:count], steps, at, room, climate.temperature
            )
            if length == FAILED:
                return False
            at, bounds[leg + 1] = len(steps), bounds[leg] + length
        for index in range(bounds[legs]):
            parent[index] = child[index]
    return True


@kernel
def _lay_out(site: Site, bench: Bench, jobs: Cells, steps: Steps, bounds: Cells) -> None:
    """Take the blocks of some legs, and fill the cargoes. Holes have their legs already."""
    for leg in range(len(bounds) - 1):
        for step in steps[bounds[leg] : bounds[leg + 1]]:
            for side in range(3):
                if step >> side & 1:
                    cell = reached(site, step >> 3, side)
                    toggle(site, bench.state, cell)
                    bench.notes[cell]["leg"] = leg
    for cell in jobs:
        stow(site, bench.cargoes[bench.notes[cell]["leg"]], cell, TAKE)


class Draft(NamedTuple):
    """Legs that may leave holes, and by job, its price and the leg that has room for it."""

    legs: Sequence[Steps]
    prices: NDArray[np.float32]
    carriers: NDArray[np.int32]

    @classmethod
    def of(cls, legs: Sequence[Steps], worksite: Worksite, price: float) -> "Draft":
        """Start from an exact route."""
        count = len(worksite.jobs)
        return cls(legs, np.full(count, price, np.float32), np.zeros(count, np.int32))


class Annealer:
    """Sweeps the drafts of one worksite. Its memory is its own, so each thread needs one."""

    def __init__(self, worksite: Worksite, frontier: Frontier) -> None:
        self.worksite = worksite
        self.frontier = frontier
        notes = np.zeros(worksite.shape, NOTE)
        for axis, numbers in zip("xyz", np.indices(worksite.shape, sparse=True), strict=True):
            notes[axis] = numbers
        self.notes = notes.ravel()
        self.notes["leg"] = NO_LEG
        self.way = np.empty(2 * (sum(worksite.shape) + MOST_SLACK), np.int64)

    def anneal(self, draft: Draft, climate: Climate, sweeps: int, seed: int) -> tuple[Draft, State]:
        """The draft after some sweeps, and the grid that it leaves."""
        site, jobs, legs = self.worksite.site, self.worksite.jobs, list(draft.legs)
        if len(legs[-1]) > 1:
            # An empty leg, for holes that no other can carry or reach.
            legs.append(np.array([site.home * 4 + WEST << 3]))
        bounds = np.cumsum([0, *map(len, legs)])
        routes = np.empty((2, 2 * bounds[-1] + 4 * len(self.way)), np.int64)
        routes[0, : bounds[-1]] = np.concatenate(legs)
        self.notes["price"][jobs], self.notes["leg"][jobs] = draft.prices, draft.carriers
        cargoes = np.zeros((len(legs), len(site.stack_sizes) + 1), np.int32)
        state, rng = self.worksite.start.copy(), np.array([seed], np.uint64)
        bench = Bench(state, self.notes, cargoes, self.frontier, rng, self.way)
        _lay_out(site, bench, jobs, routes[0], bounds)
        if not _anneal(site, bench, jobs, np.empty_like(jobs), routes, bounds, climate, sweeps):
            return self.anneal(draft, climate, 0, seed)
        legs = np.split(routes[0, : bounds[-1]].copy(), bounds[1:-1])
        return Draft(legs, self.notes["price"][jobs], self.notes["leg"][jobs]), state
