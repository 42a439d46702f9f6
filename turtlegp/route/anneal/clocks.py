"""Each turtle's game time in a crew's route, and what waiting for another turtle costs.

Taking a block *stamps* the cells whose use may have to come after that. A step ends no earlier than
one action after the stamps on the cell that it enters and on the blocks that it takes. That turtles
can be in each other's way is left to `crew.traffic`.
"""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import helper, inlined
from turtlegp.route.anneal.schedule import PassParams
from turtlegp.route.excavation import items_in
from turtlegp.route.grid import GUARDED, PREDECESSORS, RouteGrid, links_of, reached
from turtlegp.route.packing import SIDES, CellList, Steps, blocks_in, cell_at, pose_of, takes
from turtlegp.world.commands import ACTION_TICKS

# A place, and the look that follows it.
PLACE_TICKS = ACTION_TICKS + 1

_LONG_AGO = -(1 << 30)
_ENTERING, _TAKING = range(2)
_STAMP = np.dtype([("time", np.int32), ("turtle", np.int32)])
_MOST_SURCHARGE = 3.0


class Clocks(NamedTuple):
    """The times so far in a pass. One turtle never waits, so its times are not kept.

    Attributes:
        owners: By leg, its turtle.
        now: By turtle, when its last step ended.
        surcharges: By turtle, what each of its blocks costs because it finishes late or early.
        stamps: By cell, the latest stamp on entering it and on taking it.
    """

    owners: CellList
    now: NDArray[np.int64]
    surcharges: NDArray[np.float64]
    stamps: NDArray[np.void]

    @classmethod
    def fresh(cls, turtles: int, cells: int) -> Self:
        """Memory for some turtles in a grid, with no legs yet."""
        stamps = np.empty((cells if turtles > 1 else 0, 2), _STAMP)
        return cls(np.empty(0, np.intp), np.zeros(turtles, np.int64), np.zeros(turtles), stamps)


@inlined
def is_crew(clocks: Clocks) -> bool:
    """Whether there are several turtles."""
    return len(clocks.now) > 1


@inlined
def surcharge(clocks: Clocks, leg: int) -> float:
    """What it costs, in steps, that a block is in this leg."""
    return float(clocks.surcharges[clocks.owners[leg]])


@helper
def restart(clocks: Clocks, balancing: float) -> None:
    """Set the surcharges from the times at which the turtles finished, and begin again."""
    now, total = clocks.now, 0
    for time in now:
        total += time
    for turtle in range(len(now)):
        lateness = balancing * (now[turtle] - total / len(now)) / ACTION_TICKS
        clocks.surcharges[turtle] = min(max(lateness, -_MOST_SURCHARGE), _MOST_SURCHARGE)
        now[turtle] = 0
    for cell in range(len(clocks.stamps)):
        clocks.stamps[cell, _ENTERING]["time"] = clocks.stamps[cell, _TAKING]["time"] = _LONG_AGO


@inlined
def _latest_stamp(grid: RouteGrid, clocks: Clocks, turtle: int, step: int) -> int:
    """The time of the latest step by another turtle that this one depends on."""
    stamp = clocks.stamps[cell_at(step), _ENTERING]
    latest = _LONG_AGO if stamp["turtle"] == turtle else stamp["time"]
    for side in range(SIDES):
        if takes(step, side):
            stamp = clocks.stamps[reached(grid, pose_of(step), side), _TAKING]
            if stamp["turtle"] != turtle:
                latest = max(latest, stamp["time"])
    return int(latest)


@inlined
def waiting_cost(
    grid: RouteGrid, clocks: Clocks, params: PassParams, leg: int, steps: Steps
) -> float:
    """What some steps lose by waiting for other turtles, or risk by following them closely."""
    turtle = clocks.owners[leg]
    time, wait = clocks.now[turtle], -params.margin
    for step in steps:
        wait = max(wait, (_latest_stamp(grid, clocks, turtle, step) - time) / ACTION_TICKS)
        time += ACTION_TICKS + PLACE_TICKS * blocks_in(step)
    return max(wait, 0) + params.closeness * min(1 + wait / params.margin, 1)


@inlined
def _stamp(clocks: Clocks, turtle: int, cell: int, use: int) -> None:
    stamp = clocks.stamps[cell, use]
    if stamp["time"] < clocks.now[turtle]:
        stamp["time"], stamp["turtle"] = clocks.now[turtle], turtle


@helper
def _stamp_round(grid: RouteGrid, clocks: Clocks, turtle: int, cell: int) -> None:
    _stamp(clocks, turtle, cell, _ENTERING)
    for stride in grid.strides:
        if grid.rule[cell] or grid.rule[cell + stride] or grid.dependents[cell + stride]:
            _stamp(clocks, turtle, cell + stride, _TAKING)


@helper
def advance(grid: RouteGrid, clocks: Clocks, leg: int, step: int) -> int:
    """Let a leg's turtle make a step, and return when that ends."""
    turtle = clocks.owners[leg]
    time = max(clocks.now[turtle], _latest_stamp(grid, clocks, turtle, step)) + ACTION_TICKS
    for side in range(SIDES):
        if takes(step, side):
            time += ACTION_TICKS * items_in(grid, reached(grid, pose_of(step), side)) + 1
    clocks.now[turtle] = time
    for side in range(SIDES):
        if takes(step, side):
            cell = reached(grid, pose_of(step), side)
            _stamp_round(grid, clocks, turtle, cell)
            partner = grid.rules[grid.rule[cell]]["partner"]
            if partner >= 0:
                _stamp_round(grid, clocks, turtle, cell + grid.strides[partner])
            for predecessor in grid.links[links_of(grid, cell, PREDECESSORS)]:
                _stamp(clocks, turtle, predecessor, _TAKING)
            for guarded in grid.links[links_of(grid, cell, GUARDED)]:
                _stamp(clocks, turtle, guarded, _ENTERING)
    return int(time)
