"""What a build costs in the game, found by following its commands as the Lua runtime does.

The turtle is taken to start empty, with a well-stocked chest behind it and nothing in its way.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from turtlegp.plan.model import Cost, Load
from turtlegp.plan.supply import FUEL_PER_COAL, TURTLE_SLOTS
from turtlegp.plan.trips import Pose, quickest_way, turns_between
from turtlegp.program.vm import Trace
from turtlegp.rules.orientation import is_fussy
from turtlegp.world.commands import ACTION_TICKS, Command, Footprint, Item
from turtlegp.world.geometry import ABOVE, AHEAD, HEADING_X, HEADING_Z, Position
from turtlegp.world.structure import Cells

# These mirror lua/runtime.
_HOME: Pose = (0, 0, 0, 0)
_AT_CHEST: Pose = (0, 0, 0, 2)
_FUEL_RESERVE = 80
_TANK = 20_000
_MOST_AT_ONCE = 64
_TALLEST_GRASS = 2
_TOOL_CHECK_TICKS = 2

# A command, the item held, and the pose after it.
_Record = tuple[int, int, int, int, int, int]

# Plain numbers compare several times faster than members of an enum.
_INSPECT, _DETECT, _DIG, _PLACE, _TURN_LEFT, _UP = (
    int(Command[name]) for name in ("INSPECT", "DETECT", "DIG", "PLACE", "TURN_LEFT", "UP")
)


@dataclass(frozen=True)
class Timing:
    """A build's cost, and its loads with the fuel for the ways home and back."""

    cost: Cost
    loads: tuple[Load, ...]


def time_build(
    trace: Trace,
    items: Sequence[Item],
    loads: Sequence[Load],
    size: Position,
    *,
    start: Cells | None = None,
    clear: bool = False,
) -> Timing:
    """Predict a build from its commands, in a work area that holds the blocks of `start`."""

    def follow(visits: Sequence[bool]) -> tuple[_Turtle, tuple[Load, ...]]:
        turtle = _Turtle(items, np.zeros(size, bool) if start is None else start > 0, clear)
        begins = []
        for load, visit, records in zip(loads, visits, _legs(trace, loads), strict=True):
            begins.append(
                turtle.restock(load, records[0][5]) if visit and records else turtle.moves
            )
            turtle.work(records)
        turtle.travel(_HOME)
        moves = np.diff([*begins, turtle.moves]).tolist()
        return turtle, tuple(replace(load, fuel=n) for load, n in zip(loads, moves, strict=True))

    # Whether a leg that places nothing needs the chest depends on the fuel of those before it.
    turtle, fuelled = follow([True] * len(loads))
    coal = list(_coal_stacks(fuelled))
    visits = [bool(load.items or stacks) for load, stacks in zip(loads, coal, strict=True)]
    if not all(visits):
        turtle, fuelled = follow(visits)

    actions = turtle.moves + turtle.turns + turtle.places + turtle.digs
    slow_calls = actions + turtle.sucks + 2 * sum(coal)
    quick_calls = turtle.quick_calls + _TOOL_CHECK_TICKS * (clear or turtle.digs > 0)
    ticks = ACTION_TICKS * slow_calls + quick_calls
    return Timing(Cost(turtle.moves, turtle.turns, turtle.places, turtle.digs, ticks), fuelled)


def _legs(trace: Trace, loads: Sequence[Load]) -> Iterator[list[_Record]]:
    """For each load, the commands that the real turtle takes part in. It turns only for those."""
    for start, stop in pairwise([*(load.at for load in loads), len(trace)]):
        span = trace[start:stop]
        commands = span["command"]
        is_turn = (commands == Command.TURN_LEFT) | (commands == Command.TURN_RIGHT)
        is_real = (span["ok"] & (commands < _DETECT) & ~is_turn) | (commands >= _INSPECT)
        yield span[is_real][["command", "item", "x", "y", "z", "heading"]].tolist()


def _coal_stacks(loads: Sequence[Load]) -> Iterator[int]:
    """For each load, how many stacks of coal are taken and burnt."""
    level, left = 0, sum(load.fuel for load in loads)
    for load in loads:
        stacks, is_due = 0, load.fuel > (0 if load.items else level)
        while is_due and level < min(load.fuel + _FUEL_RESERVE, _TANK):
            wanted = math.ceil((left + _FUEL_RESERVE - level) / FUEL_PER_COAL)
            room = max((_TANK - level) // FUEL_PER_COAL, 1)
            level += FUEL_PER_COAL * min(wanted, room, _MOST_AT_ONCE)
            stacks += 1
        level, left = level - load.fuel, left - load.fuel
        yield stacks


class _Turtle:
    """The real turtle: where it is, what it carries, and the calls that it has made."""

    def __init__(self, items: Sequence[Item], filled: NDArray[np.bool_], clear: bool) -> None:
        self.items, self.filled, self.clear = items, filled, clear
        self.fussy = [is_fussy(item) for item in items]
        self.cell: Position = (0, 0, 0)
        self.heading = self.selected = 0
        self.moves = self.turns = self.places = self.digs = self.sucks = self.quick_calls = 0
        self.slot_items = [-1] * TURTLE_SLOTS
        self.slot_counts = [0] * TURTLE_SLOTS

    def restock(self, load: Load, heading: int) -> int:
        """Fetch a load and come back. Returns the number of moves made on reaching the chest."""
        cell = self.cell
        self.travel(_AT_CHEST)
        moves = self.moves
        self.take(load)
        if self.cell != cell:
            self.travel((*cell, heading))
        return moves

    def work(self, records: list[_Record]) -> None:
        for command, item, x, y, z, heading in records:
            if command < _TURN_LEFT:
                if command < _UP and (heading - self.heading) % 2:
                    self.face(heading)
                self.cell = x, y, z
                self.moves += 1
            elif command < _DIG:
                self.place(command % 3, heading, item)
            elif self.contains(cell := self.beside(command % 3, heading)):
                if command % 3 == AHEAD:
                    self.face(heading)
                self.quick_calls += 1
                if command < _DETECT:
                    self.filled[cell] = False
                    self.digs += 1

    def contains(self, cell: Position) -> bool:
        width, height, length = self.filled.shape
        return bool(0 <= cell[0] < width and 0 <= cell[1] < height and 0 <= cell[2] < length)

    def beside(self, side: int, heading: int) -> Position:
        x, y, z = self.cell
        if side == AHEAD:
            return x + HEADING_X[heading], y, z + HEADING_Z[heading]
        return x, y + (1 if side == ABOVE else -1), z

    def face(self, heading: int) -> None:
        self.turns += turns_between(self.heading, heading)
        self.heading = heading

    def travel(self, goal: Pose) -> None:
        way = quickest_way(
            (*self.cell, self.heading), goal, lambda at: self.contains(at) and not self.filled[at]
        )
        if way is None:
            return
        for x, y, z, heading in way:
            if (x, y, z) != self.cell:
                if y == self.cell[1] and (heading - self.heading) % 2:
                    self.face(heading)
                self.cell = x, y, z
                self.moves += 1
        self.face(goal[3])

    def take(self, load: Load) -> None:
        self.slot_items, slot = [-1] * TURTLE_SLOTS, self.selected
        for item, count in sorted(load.items.items()):
            for first in range(0, count, self.items[item].stack_size):
                self.slot_items[slot] = item
                self.slot_counts[slot] = min(count - first, self.items[item].stack_size)
                slot = (slot + 1) % TURTLE_SLOTS
                self.sucks += 1

    def place(self, side: int, heading: int, item: int) -> None:
        x, y, z = self.beside(side, heading)
        if side == AHEAD or self.fussy[item]:
            self.face(heading)
        if self.fussy[item]:
            self.quick_calls += not self.filled[x, y, z] and (y < _TALLEST_GRASS or self.clear)
            if self.items[item].footprint == Footprint.TALL:
                self.filled[x, y + 1, z] = True
            elif self.items[item].footprint == Footprint.LONG:
                self.filled[x + HEADING_X[heading], y, z + HEADING_Z[heading]] = True
        self.filled[x, y, z] = True
        if self.slot_items[self.selected] != item:
            self.selected = self.slot_items.index(item)
            self.quick_calls += 1
        self.slot_counts[self.selected] -= 1
        if not self.slot_counts[self.selected]:
            self.slot_items[self.selected] = -1
        self.places += 1
        self.quick_calls += 1
