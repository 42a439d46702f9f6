"""Keeping a crew's turtles out of each other's way, by following their stops in time.

A turtle that meets another waits, goes round it, or has it step aside. None of that is sure to
work, so the turtle whose stop comes first in the route has a last resort. All the blocks that its
stop depends on are taken already, and open cells never close. So it can back out into the open,
have every other turtle leave its path, and go. That is why traffic cannot jam.
"""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import Enum
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from turtlegp.crew.itineraries import Excavation, Stop
from turtlegp.errors import PlanError
from turtlegp.plan.trips import quickest_way
from turtlegp.route.anneal.clocks import PLACE_TICKS
from turtlegp.route.grid import BLOCKED, MOVES, moved
from turtlegp.route.packing import cell_of, heading_of, make_pose, make_step, pose_of, turned
from turtlegp.route.worksite import Worksite
from turtlegp.world.commands import ACTION_TICKS
from turtlegp.world.geometry import EAST, UP, Position

_WAIT_TICKS = ACTION_TICKS // 2
_LOAD_TICKS = 2 * ACTION_TICKS
# How many poses ahead a turtle claims when it has another step aside, and rejoins its path.
_CLAIMED, _REJOINED = 8, 6
# After this many waits in a row a turtle takes a detour, pushes any turtle, and ignores claims.
_DETOUR_WAITS, _PUSH_WAITS, _CLAIM_WAITS = 4, 6, 16
_MOST_DELAYS = 24
_MOST_RETURNS = 100


class Deed(Enum):
    """What a turtle does in an event."""

    MOVE, TAKE, LOAD = range(3)


class Event(NamedTuple):
    """One thing that a turtle does. `detail` is the command of a move, or the step that takes."""

    turtle: int
    deed: Deed
    detail: int = 0


class JamError(PlanError):
    """There is no room for turtles to pass each other even round their homes."""

    def __init__(self) -> None:
        super().__init__("blocks that stand round the turtles' homes leave no room; use one turtle")


@dataclass(eq=False)
class _Turtle:
    """A turtle on its way.

    Attributes:
        path: The poses to its next stop.
        waits: How often it has waited since it last did anything.
        delays: How often other turtles have held it up since its last stop.
        yields_to: A turtle that it has stepped aside for, and the stop which that was bound for.
    """

    number: int
    pose: int
    stops: deque[Stop]
    clock: int
    path: deque[int] = field(default_factory=deque)
    waits: int = 0
    delays: int = 0
    yields_to: "tuple[_Turtle, Stop] | None" = None

    @property
    def cell(self) -> int:
        return cell_of(self.pose)

    @property
    def rank(self) -> float:
        return self.stops[0].rank if self.stops else np.inf

    def cells_ahead(self, count: int) -> list[int]:
        """The cells of its next poses, past its next stops too."""
        later = (pose for stop in islice(self.stops, 1, count) for pose in stop.path)
        return [
            cell_of(pose) for pose in [*islice(self.path, count), *islice(later, count)][:count]
        ]


class Traffic:
    """One attempt to make all the stops.

    Attributes:
        events: What the turtles do, in an order in which one at a time can.
        forced: How often the last resort was needed.
    """

    def __init__(
        self, worksite: Worksite, oriented: NDArray[np.bool_], stops: list[list[Stop]], seed: int
    ) -> None:
        self.worksite, self.grid = worksite, worksite.grid
        self.excavation = Excavation(worksite, oriented, stops)
        self.state = self.excavation.state.data
        # Other starts give other meetings.
        clocks = np.random.default_rng(seed).integers(2 * ACTION_TICKS, size=len(stops)).tolist()
        self.turtles = [
            _Turtle(number, make_pose(home, EAST), deque(own), clock, deque(own[0].path))
            for number, (home, own, clock) in enumerate(
                zip(worksite.homes, stops, clocks, strict=True)
            )
        ]
        self.occupants = {turtle.cell: turtle for turtle in self.turtles}
        self.free_since: dict[int, int] = {}
        self.events: list[Event] = []
        self.forced = 0
        self._last_rank = max(own[-1].rank for own in stops)
        self._most_ranks = self._last_rank + _MOST_RETURNS * len(stops)

    def run(self) -> int:
        """Make every stop, and return about when the last turtle is home."""
        while busy := [turtle for turtle in self.turtles if turtle.stops]:
            turtle = min(busy, key=lambda turtle: turtle.clock)
            if turtle.delays > _MOST_DELAYS and turtle is min(busy, key=lambda other: other.rank):
                self._force(turtle)
            else:
                self._advance(turtle)
        return max(turtle.clock for turtle in self.turtles)

    def _advance(self, turtle: _Turtle) -> None:
        if turtle.path:
            cell = cell_of(turtle.path[0])
            room = None if self.state[cell] & BLOCKED else [cell]
        else:
            room = self.excavation.room_for(turtle.stops[0])
        if room is None:
            self._wait(turtle)
        elif other := self._in_the_way(turtle, room):
            self._meet(turtle, other, room)
        elif turtle.path:
            self._move(turtle, turtle.path.popleft())
        else:
            self._make_stop(turtle)

    def _in_the_way(self, turtle: _Turtle, room: list[int]) -> _Turtle | None:
        for cell in room:
            if (other := self.occupants.get(cell, turtle)) is not turtle:
                return other
        if turtle.yields_to and turtle.path and room != [turtle.cell]:
            other, stop = turtle.yields_to
            if other.rank != stop.rank or turtle.waits >= _CLAIM_WAITS:
                turtle.yields_to = None
            elif room[0] in self._claim(other):
                return other
        return None

    def _claim(self, turtle: _Turtle) -> set[int]:
        """The cells that a turtle is about to need."""
        room = self.excavation.room_for(turtle.stops[0]) if len(turtle.path) < _CLAIMED else None
        return {*turtle.cells_ahead(_CLAIMED), *(room or ())}

    def _meet(self, turtle: _Turtle, other: _Turtle, room: list[int]) -> None:
        turtle.delays += 1
        is_head_on = turtle.cell in other.cells_ahead(3)
        is_passing = bool(other.stops) and not other.waits and not is_head_on
        is_yielding = turtle.yields_to is not None and turtle.yields_to[0] is other
        loss = 0 if is_passing and turtle.waits < _DETOUR_WAITS else 2 + turtle.waits // 2
        if self._rejoin(turtle, {*self.occupants, *other.cells_ahead(3)}, loss):
            self._advance_if_free(turtle)
            return
        may_push = turtle.rank < other.rank or turtle.waits >= _PUSH_WAITS
        if (
            is_passing
            or is_yielding
            or not may_push
            or not self._push(turtle, other, self._claim(turtle))
        ):
            self._wait(turtle)

    def _advance_if_free(self, turtle: _Turtle) -> None:
        if turtle.path:
            self._move(turtle, turtle.path.popleft())

    def _wait(self, turtle: _Turtle) -> None:
        turtle.clock += _WAIT_TICKS
        turtle.waits += 1

    def _move(self, turtle: _Turtle, pose: int) -> None:
        command = next(c for c in range(MOVES) if moved(self.grid, turtle.pose, c) == pose)
        self.events.append(Event(turtle.number, Deed.MOVE, command))
        left = turtle.cell
        del self.occupants[left]
        turtle.clock = max(turtle.clock, self.free_since.get(cell_of(pose), 0)) + ACTION_TICKS
        turtle.pose, turtle.waits = pose, 0
        self.occupants[turtle.cell], self.free_since[left] = turtle, turtle.clock - _WAIT_TICKS

    def _make_stop(self, turtle: _Turtle) -> None:
        stop = turtle.stops.popleft()
        if cells := self.excavation.make(stop):
            self.events.append(Event(turtle.number, Deed.TAKE, stop.step))
            turtle.clock += PLACE_TICKS * len(cells)
            self.free_since.update(dict.fromkeys(cells, turtle.clock))
        if stop.ends_leg and turtle.stops:
            self.events.append(Event(turtle.number, Deed.LOAD))
            turtle.clock += _LOAD_TICKS
        turtle.path = deque(turtle.stops[0].path if turtle.stops else ())
        turtle.waits = turtle.delays = 0

    def _rejoin(self, turtle: _Turtle, avoided: set[int], loss: int) -> bool:
        """Find another way to a pose on the turtle's path, losing only so many steps."""
        ahead = list(islice(turtle.path, _REJOINED))
        while ahead and (cell_of(ahead[-1]) in avoided or self.state[cell_of(ahead[-1])] & BLOCKED):
            ahead.pop()
        if not ahead:
            return False
        start, goal, most = (
            self._place(turtle.cell),
            self._place(cell_of(ahead[-1])),
            len(ahead) + loss,
        )

        def is_near(place: Position) -> bool:
            return (
                sum(abs(a - b) + abs(b - c) for a, b, c in zip(start, place, goal, strict=True))
                <= most
            )

        path = self._path(turtle.pose, ahead[-1], avoided - {turtle.cell}, is_near)
        if path is None or len(path) > most:
            return False
        turtle.path = deque([*path, *islice(turtle.path, len(ahead), None)])
        return True

    def _path(
        self,
        start: int,
        goal: int,
        avoided: Iterable[int] = (),
        is_near: Callable[[Position], bool] = lambda _: True,
    ) -> list[int] | None:
        """The poses of a shortest path through cells that are open now."""

        def is_free(place: Position) -> bool:
            cell = self._cell(place)
            return not self.state[cell] & BLOCKED and cell not in avoided and is_near(place)

        ends = ((*self._place(cell_of(pose)), heading_of(pose)) for pose in (start, goal))
        poses = quickest_way(next(ends), next(ends), is_free)
        if poses is None:
            return None
        return [make_pose(self._cell(pose[:3]), pose[3]) for pose in poses]

    def _place(self, cell: int) -> Position:
        x, rest = divmod(cell, self.grid.strides[EAST])
        return x, *divmod(rest, self.grid.strides[UP])

    def _cell(self, place: Position) -> int:
        return place[0] * self.grid.strides[EAST] + place[1] * self.grid.strides[UP] + place[2]

    def _push(self, turtle: _Turtle, other: _Turtle, claimed: set[int]) -> bool:
        """Empty another turtle's cell, filling one that is not claimed; return whether that worked.

        If more turtles stand in between, each moves up to the place of the next.
        """
        cells = self._way_out(other.cell, claimed, turtle.cell)
        if cells is None:
            return False
        places = [index for index, cell in enumerate(cells) if cell in self.occupants]
        for first, last in reversed(list(pairwise([*places, len(cells) - 1]))):
            pushed = self.occupants[cells[first]]
            pushed.clock = max(pushed.clock, turtle.clock)
            pushed.yields_to = turtle, turtle.stops[0]
            self._step_aside(pushed, cells[first + 1 : last + 1])
        return True

    def _way_out(self, start: int, claimed: set[int], barred: int) -> list[int] | None:
        """The cells from one to the nearest that is neither claimed nor occupied."""
        heading = heading_of(self.occupants[start].pose)
        # A turtle moves up, down, forwards and back without a turn.
        directions = sorted(range(6), key=lambda way: way < UP and (way - heading) % 2)
        came_from, queue = {start: start}, deque([start])
        while queue:
            cell = queue.popleft()
            if cell not in claimed and cell not in self.occupants:
                cells = [cell]
                while cells[-1] != start:
                    cells.append(came_from[cells[-1]])
                return cells[::-1]
            for direction in directions:
                to = cell + self.grid.strides[direction]
                if to not in came_from and to != barred and not self.state[to] & BLOCKED:
                    came_from[to] = cell
                    queue.append(to)
        return None

    def _step_aside(self, turtle: _Turtle, cells: list[int]) -> None:
        """Move a turtle through some free cells, and let its path begin with the way back."""
        if not turtle.stops:
            self._last_rank += 1
            if self._last_rank > self._most_ranks:
                raise JamError
            turtle.stops.append(Stop(self._last_rank, make_step(turtle.pose), ()))
        for cell in cells:
            direction = self.grid.strides.index(cell - turtle.cell)
            if direction < UP and (direction - heading_of(turtle.pose)) % 2:
                turtle.path.appendleft(turtle.pose)
                self._move(turtle, turned(turtle.pose, 1))
            turtle.path.appendleft(turtle.pose)
            self._move(turtle, make_pose(cell, heading_of(turtle.pose)))
        turtle.delays += 1
        self._rejoin(turtle, set(), -1)

    def _force(self, turtle: _Turtle) -> None:
        """Make the stop that comes first in the route, whatever the others have to do for that."""
        self.forced += 1
        stop, hub = turtle.stops[0], make_pose(self.grid.home + self.grid.strides[UP], EAST)
        room = self.excavation.room_for(stop)
        assert room is not None, "the first stop depends on none that is still to be made"
        parked = {other.cell for other in self.turtles if not other.stops}
        retreat: deque[int] | None = None
        while True:
            path = self._path(turtle.pose, pose_of(stop.step), parked)
            if path is None:
                path, parked = self._path(turtle.pose, pose_of(stop.step)) or [], set()
            if self._clear(turtle, {*map(cell_of, path), *room}):
                break
            if retreat is None:
                retreat = deque(self._path(turtle.pose, hub) or ())
            if not retreat or not self._clear(turtle, {cell_of(retreat[0])}):
                raise JamError
            self._move(turtle, retreat.popleft())
        for pose in path:
            self._move(turtle, pose)
        self._make_stop(turtle)

    def _clear(self, turtle: _Turtle, cells: set[int]) -> bool:
        """Have all the other turtles leave some cells, as far as they can; return if they did."""
        while others := [other for other in self.turtles if other.cell in cells - {turtle.cell}]:
            if not self._push(turtle, others[0], cells):
                return False
        return True
