"""The turtle's way through land that it knows nothing about.

A turtle digs ahead, above and below, so one pass along the middle of three layers clears them all.
The passes go from the top down: sand and gravel then never fall into what has been cleared.
"""

import heapq
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from turtlegp.ground.masks import reachable
from turtlegp.ground.site import PASS_HEIGHT, pass_layer
from turtlegp.ground.writer import Writer
from turtlegp.program import tree
from turtlegp.world.commands import Command
from turtlegp.world.geometry import ABOVE, AHEAD, BELOW, DOWN, EAST, OFFSETS, UP, Position
from turtlegp.world.site import Mask

_OPEN, _DUE, _SPARE, _FIXED = range(4)
# In actions: what it is worth to leave a cell of land undug, and to risk no fall of sand.
_SPARE_PENALTY, _FALL_PENALTY = 2, 20
# Several layouts of the passes are tried, while that takes no more than a second or so.
_MOST_STEPS_TO_COMPARE = 10_000

# A cell of the padded grid, and a heading.
_Pose = tuple[int, int]


@dataclass(frozen=True, kw_only=True)
class Task:
    """What a tour has to do. Cells are indices into the work area.

    Attributes:
        due: The cells to dig.
        spare: Other cells that may hold land. They are dug only to get through.
        fixed: Cells that are never dug or entered.
        soil: For some of those, the item to look at them with, from above or below.
        footings: Cells of the lowest layer from which to look down, holding `foundation`.
        phase: The passes' layers modulo 3, or None for whichever is quickest.
    """

    home: Position
    due: Mask
    spare: Mask
    fixed: Mask
    soil: Mapping[Position, int] = field(default_factory=dict)
    footings: frozenset[Position] = frozenset()
    foundation: int = 0
    phase: int | None = None


@dataclass(frozen=True)
class Tour:
    """A program from home to home, and the cells that it leaves open."""

    program: tree.Node
    opened: Mask


def plan_tour(task: Task) -> Tour:
    """Dig every due cell that can be reached, and do the task's looks on the way."""
    wanted = task.due.copy()
    for cell in task.soil:
        wanted[cell] = True
    phases = range(PASS_HEIGHT) if task.phase is None else [task.phase]
    choices = sorted((_passes(task, wanted, phase) for phase in phases), key=_length)
    width, _, length = wanted.shape
    ways = list(product(choices, (length >= width, length < width)))
    walkers = (
        _walk(task, *way) for way in ways[: 1 + _MOST_STEPS_TO_COMPARE // _length(choices[0])]
    )
    return min(walkers, key=lambda walker: walker.motions).tour()


@dataclass(frozen=True)
class _Pass:
    """The turtle's layer, the layers that it reaches from there, and the columns to visit."""

    layer: int
    layers: list[int]
    columns: Mask


def _passes(task: Task, wanted: Mask, phase: int) -> list[_Pass]:
    height = wanted.shape[1]
    # The area's top layer is above the box, and passing along it would dig land for nothing.
    top = max(height - 2, task.home[1])
    passes = []
    for layer, group in groupby(reversed(range(height)), lambda y: min(pass_layer(y, phase), top)):
        layers = list(group)
        passes.append(_Pass(layer, layers, np.logical_or.reduce(wanted[:, layers], axis=1)))
    if task.footings:
        if passes[-1].layer:
            passes.append(_Pass(0, [0], np.zeros_like(passes[-1].columns)))
        for x, _, z in task.footings:
            passes[-1].columns[x, z] = True
    return [each for each in passes if each.columns.any()]


def _length(passes: list[_Pass]) -> int:
    return 1 + sum(int(each.columns.sum()) for each in passes)


def _walk(task: Task, passes: list[_Pass], along_z: bool) -> "_Walker":
    walker = _Walker(task)
    if passes:
        walker.climb(passes[0].layer)
    for each in passes:
        x, _, z = walker.coordinates(walker.cell)
        walker.sweep(each, _serpentine(each.columns, along_z, (x - 1, z - 1)))
    walker.go_home()
    return walker


def _serpentine(columns: Mask, along_z: bool, start: tuple[int, int]) -> Iterator[tuple[int, int]]:
    """Columns row by row, each row from the end that is nearer to where the last one ended."""
    rows, (row, place) = (columns, start) if along_z else (columns.T, start[::-1])
    for number in _from_nearer_end(rows.any(axis=1), row):
        places = _from_nearer_end(rows[number], place)
        yield from ((number, each) if along_z else (each, number) for each in places)
        place = places[-1]


def _from_nearer_end(line: NDArray[Any] | np.bool_, start: int) -> list[int]:
    places: list[int] = np.flatnonzero(line).tolist()
    return places if start - places[0] <= places[-1] - start else places[::-1]


class _Walker:
    """Writes a tour's commands, and keeps track of what they have opened."""

    def __init__(self, task: Task) -> None:
        self.task = task
        within_reach = reachable(~task.fixed, task.home)
        kinds = np.select([~within_reach, task.due, task.spare], [_FIXED, _DUE, _SPARE], _OPEN)
        grid = np.pad(kinds.astype(np.uint8), 1, constant_values=_FIXED)
        self.shape: tuple[int, ...] = grid.shape
        self.kinds = bytearray(grid.tobytes())
        self.strides = [(x * self.shape[1] + y) * self.shape[2] + z for x, y, z in OFFSETS]
        self.cell, self.heading = self.number(task.home), EAST
        self.soil = {self.number(cell): item for cell, item in task.soil.items()}
        self.footings = set(map(self.number, task.footings))
        self.layers: set[int] = set()
        self.writer, self.motions = Writer(), 0

    def number(self, cell: Position) -> int:
        x, y, z = cell
        return ((x + 1) * self.shape[1] + y + 1) * self.shape[2] + z + 1

    def climb(self, layer: int) -> None:
        """Go straight up from home, so that every pass has a way back that no sand can block."""
        for _ in range(layer - self.task.home[1]):
            self.perform(Command.UP)

    def sweep(self, each: _Pass, columns: Iterator[tuple[int, int]]) -> None:
        self.layers = set(each.layers)
        self.work()
        for x, z in columns:
            middle = self.number((x, each.layer, z))
            cells = [self.number((x, layer, z)) for layer in each.layers]
            if self.kinds[middle] != _FIXED and (
                middle in self.footings or any(map(self.is_wanted, cells))
            ):
                self.go_into(middle)
            for cell in filter(self.is_wanted, cells):
                self.go_beside(cell)

    def go_home(self) -> None:
        home = self.number(self.task.home)
        self.go(lambda pose: pose == (home, EAST), home, through_land=False)
        self.writer.select(0)

    def tour(self) -> Tour:
        kinds = np.frombuffer(self.kinds, np.uint8).reshape(self.shape)
        return Tour(self.writer.program(), kinds[1:-1, 1:-1, 1:-1] == _OPEN)

    def is_wanted(self, cell: int) -> bool:
        return self.kinds[cell] == _DUE or cell in self.soil

    def go_into(self, cell: int) -> None:
        self.go(lambda pose: pose[0] == cell, cell)

    def go_beside(self, cell: int) -> None:
        """Reach a cell that the pass itself does not, as land stands in its way."""
        sides = (ABOVE, BELOW) if cell in self.soil else (AHEAD, ABOVE, BELOW)
        self.go(lambda pose: any(self.beside(pose, side) == cell for side in sides), cell, 1)
        if self.kinds[cell] == _DUE:
            self.dig(AHEAD)

    def beside(self, pose: _Pose, side: int) -> int:
        return pose[0] + self.strides[(pose[1], UP, DOWN)[side]]

    def may_start_a_fall(self, cell: int) -> bool:
        """Whether sand on top of a cell could drop through it, were it dug from the side."""
        above, below = self.kinds[cell + self.strides[UP]], self.kinds[cell + self.strides[DOWN]]
        return above != _OPEN and below == _OPEN

    def after(self, pose: _Pose, command: int) -> _Pose:
        cell, heading = pose
        if command >= Command.TURN_LEFT:
            return cell, (heading + (1 if command == Command.TURN_RIGHT else 3)) % 4
        ahead = self.strides[heading]
        return cell + (ahead, -ahead, self.strides[UP], self.strides[DOWN])[command], heading

    def price(self, cell: int, command: int, through_land: bool) -> int | None:
        """The cost of a motion that ends in a cell, or None if it cannot be made."""
        kind = self.kinds[cell]
        if kind == _OPEN:
            return 1
        if kind == _FIXED or command == Command.BACK or not through_land:
            return None
        is_risky = command == Command.FORWARD and self.may_start_a_fall(cell)
        return 1 + _SPARE_PENALTY * (kind == _SPARE) + _FALL_PENALTY * is_risky

    def go(
        self,
        is_goal: Callable[[_Pose], bool],
        near: int,
        slack: int = 0,
        *,
        through_land: bool = True,
    ) -> None:
        """Take the cheapest way to a goal that is within `slack` moves of the cell `near`."""
        goal = self.coordinates(near)

        def estimate(cell: int) -> int:
            distance = sum(abs(a - b) for a, b in zip(self.coordinates(cell), goal, strict=True))
            return max(distance - slack, 0)

        start = self.cell, self.heading
        frontier: list[tuple[int, int, _Pose, _Pose, int]] = [(0, 0, start, start, 0)]
        came_from: dict[_Pose, tuple[_Pose, int]] = {}
        while frontier:
            _, gain, pose, previous, command = heapq.heappop(frontier)
            if pose in came_from:
                continue
            came_from[pose] = previous, command
            if is_goal(pose):
                return self.follow(came_from, pose)
            for motion in range(Command.PLACE):
                to = self.after(pose, motion)
                price = 1 if to[0] == pose[0] else self.price(to[0], motion, through_land)
                if price is not None and to not in came_from:
                    # Costs are negated, so that of two equal ways the longer is taken further.
                    cost = price - gain
                    heapq.heappush(frontier, (cost + estimate(to[0]), -cost, to, pose, motion))
        raise AssertionError("every cell that is not fixed can be reached")

    def coordinates(self, cell: int) -> Position:
        column, z = divmod(cell, self.shape[2])
        return *divmod(column, self.shape[1]), z

    def follow(self, came_from: Mapping[_Pose, tuple[_Pose, int]], pose: _Pose) -> None:
        commands = []
        while pose != (self.cell, self.heading):
            pose, command = came_from[pose]
            commands.append(command)
        for command in reversed(commands):
            self.perform(command)

    def perform(self, command: int) -> None:
        """Make a motion, digging first if need be, and do the work that it brings in reach."""
        to = self.after((self.cell, self.heading), command)
        if self.kinds[to[0]] != _OPEN:
            self.dig({Command.UP: ABOVE, Command.DOWN: BELOW}.get(Command(command), AHEAD))
        self.writer.add(command)
        self.cell, self.heading = to
        self.motions += 1
        self.work()

    def work(self) -> None:
        for side in ABOVE, BELOW, AHEAD:
            cell = self.beside((self.cell, self.heading), side)
            if not self.is_wanted(cell) or self.coordinates(cell)[1] - 1 not in self.layers:
                continue
            if cell not in self.soil:
                if side != AHEAD or not self.may_start_a_fall(cell):
                    self.dig(side)
            elif side != AHEAD:
                self.look(side, self.soil.pop(cell))
        if self.cell in self.footings:
            self.footings.remove(self.cell)
            self.look(BELOW, self.task.foundation)

    def dig(self, side: int) -> None:
        self.writer.add(Command.DIG + side)
        self.kinds[self.beside((self.cell, self.heading), side)] = _OPEN

    def look(self, side: int, item: int) -> None:
        self.writer.select(item)
        self.writer.add(Command.INSPECT + side)
