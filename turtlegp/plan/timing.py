"""What a build costs in the game, found by following its commands as the Lua runtime does.

The turtle is taken to start empty, with a well-stocked chest behind it and nothing in its way.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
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
from turtlegp.world.finish import STICK, Finish
from turtlegp.world.geometry import (
    ABOVE,
    AHEAD,
    EAST,
    HEADING_X,
    HEADING_Z,
    WEST,
    Position,
    contains,
)
from turtlegp.world.site import HOME

# These mirror lua/runtime.
_FUEL_RESERVE = 80
_TANK = 20_000
_MOST_AT_ONCE = 64
_TALLEST_GRASS = 2
# In actions: taking the pickaxe off and putting it back, and fetching and equipping another tool.
_PICKAXE_CHECK, _TOOL_FETCH = 2, 3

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
    start: NDArray[np.generic] | None = None,
    clear: bool = False,
    home: Position = HOME,
    finishes: Mapping[Position, Finish] | None = None,
) -> Timing:
    """Predict a build from its commands.

    Args:
        start: Is not zero for the cells that are filled beforehand.
        home: The index of the turtle's home. The trace and `start` count in indices too.
        finishes: By position. Their time is close, and not exact to the tick.
    """
    finish_at = {(x, y + home[1], z): finish for (x, y, z), finish in (finishes or {}).items()}

    def follow(visits: Sequence[bool]) -> tuple[_Turtle, tuple[Load, ...]]:
        filled = np.zeros(size, bool) if start is None else start.astype(bool)
        turtle = _Turtle(items, filled, clear, home, finish_at)
        begins = []
        for load, visit, records in zip(loads, visits, _legs(trace, loads), strict=True):
            begins.append(
                turtle.restock(load, records[0][5]) if visit and records else turtle.moves
            )
            turtle.work(records)
        turtle.travel((*home, EAST))
        moves = np.diff([*begins, turtle.moves]).tolist()
        return turtle, tuple(replace(load, fuel=n) for load, n in zip(loads, moves, strict=True))

    # Whether a leg that places nothing needs the chest depends on the fuel of those before it.
    turtle, fuelled = follow([True] * len(loads))
    coal = list(_coal_stacks(fuelled))
    visits = [bool(load.items or stacks) for load, stacks in zip(loads, coal, strict=True)]
    if not all(visits):
        turtle, fuelled = follow(visits)

    actions = turtle.moves + turtle.turns + turtle.places + turtle.digs + turtle.tool_uses
    tools = {finish.tool for finish in finish_at.values() if finish.tool}
    equips = _PICKAXE_CHECK * (clear or turtle.digs > 0) + _TOOL_FETCH * len(tools)
    # At its first load it looks at the chest.
    quick_calls = turtle.quick_calls + any(visits)
    ticks = ACTION_TICKS * (actions + turtle.sucks + 2 * sum(coal) + equips) + quick_calls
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

    def __init__(
        self,
        items: Sequence[Item],
        filled: NDArray[np.bool_],
        clear: bool,
        home: Position,
        finishes: Mapping[Position, Finish],
    ) -> None:
        self.items, self.filled, self.clear, self.finishes = items, filled, clear, finishes
        self.is_oriented = [is_fussy(item) for item in items]
        self.numbers = {item.name: number for number, item in enumerate(items)}
        self.home = self.cell = home
        self.heading = self.selected = self.tool_uses = 0
        self.moves = self.turns = self.places = self.digs = self.sucks = self.quick_calls = 0
        self.slot_items = [-1] * TURTLE_SLOTS
        self.slot_counts = [0] * TURTLE_SLOTS

    def restock(self, load: Load, heading: int) -> int:
        """Fetch a load and come back. Returns the number of moves made on reaching the chest."""
        cell = self.cell
        self.travel((*self.home, WEST))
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
                self.quick_calls += 1 + (command < _DETECT)
                if command < _DETECT:
                    self.filled[cell] = False
                    self.digs += 1

    def contains(self, cell: Position) -> bool:
        return contains(self.filled.shape, cell)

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
        if side == AHEAD or self.is_oriented[item]:
            self.face(heading)
        if self.is_oriented[item]:
            is_low = y - self.home[1] < _TALLEST_GRASS
            self.quick_calls += not self.filled[x, y, z] and (is_low or self.clear)
            if self.items[item].footprint == Footprint.TALL:
                self.filled[x, y + 1, z] = True
            elif self.items[item].footprint == Footprint.LONG:
                self.filled[x + HEADING_X[heading], y, z + HEADING_Z[heading]] = True
        self.filled[x, y, z] = True
        self.use(item)
        self.quick_calls += 1
        finish = self.finishes.get((x, y, z))
        if finish and finish.item == self.items[item].name:
            self.finish(finish)

    def finish(self, finish: Finish) -> None:
        for name, count in finish.materials.items():
            for _ in range(count):
                self.use(self.numbers[name])
        clicks = (finish.clicks if finish.tool == STICK else 1) if finish.tool else 0
        self.tool_uses += clicks
        self.quick_calls += sum(finish.materials.values()) + clicks

    def use(self, item: int) -> None:
        if self.slot_items[self.selected] != item:
            self.selected = self.slot_items.index(item)
            self.quick_calls += 1
        self.slot_counts[self.selected] -= 1
        if not self.slot_counts[self.selected]:
            self.slot_items[self.selected] = -1
        self.places += 1
