"""A first route for a crew: the turtles take turns, and the one whose clock is earliest is next.

Each works in its own territory, and takes over part of another's when it is done. Here turtles
pass through each other; `traffic` keeps them apart afterwards.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from turtlegp.crew.territories import distances, positions
from turtlegp.errors import PlanError
from turtlegp.route.anneal.clocks import PLACE_TICKS
from turtlegp.route.construct.decoder import MAX_LEG_STEPS, Decoder, OpenLeg
from turtlegp.route.construct.priorities import Priorities
from turtlegp.route.excavation import SLOTS_USED, Cargo, empty_cargo, has_room, is_allowed
from turtlegp.route.grid import CLOSED, FOREIGN, PENDING, CellStates, reached, taken_by
from turtlegp.route.legs import Legs
from turtlegp.route.packing import (
    SIDES,
    CellList,
    Steps,
    blocks_in,
    cell_at,
    make_pose,
    make_step,
    turned,
)
from turtlegp.world.commands import ACTION_TICKS
from turtlegp.world.geometry import EAST

# A turtle keeps out of cells that another has opened less than this long ago, or will open later.
_MARGIN_TICKS = 10 * ACTION_TICKS
_IDLE_TICKS = 10 * ACTION_TICKS
_FEWEST_TAKEN_OVER = 4
_TURN_STEPS = 32

# A cell that was taken, when, and by the turtle of which home.
_OPENING = np.dtype([("cell", np.intp), ("time", np.int64), ("home", np.intp)])


@dataclass
class _Turtle:
    """A turtle's territory and clock, and the leg that it is making.

    Attributes:
        last_work: Where its last leg ended its work.
        first_done: When it had finished its own territory.
        stuck_at: How many blocks the crew had taken when this turtle last found none to take.
    """

    home: int
    blocks: CellList
    clock: int
    last_work: int
    leg: int = 0
    cargo: Cargo = field(init=False)
    first_done: int | None = None
    stuck_at: int = -1


class CrewDecoding:
    """One run of the turtles over some territories."""

    def __init__(
        self, decoder: Decoder, remainder: CellStates, priorities: Priorities, width: int
    ) -> None:
        self.decoder, self.worksite, self.priorities = decoder, decoder.worksite, priorities
        self.beam = decoder.beam(priorities, width)
        self.state = remainder.copy()
        self.state[self.state & PENDING > 0] |= FOREIGN
        self.turtles: list[_Turtle] = []
        self.legs: list[Steps] = []
        self.sequence: list[int] = []
        self.taken = 0
        self.recent = np.empty(0, _OPENING)

    def run(self, territories: Sequence[CellList], clocks: Sequence[int]) -> Legs:
        """Take all the blocks, with turtles that set out at some times."""
        for home, blocks, clock in zip(self.worksite.homes, territories, clocks, strict=True):
            self.turtles.append(_Turtle(home, blocks, clock, last_work=home))
            self._begin_leg(self.turtles[-1])
        working = list(self.turtles)
        while working:
            turtle = min(working, key=lambda turtle: turtle.clock)
            self.recent = self.recent[self.recent["time"] >= turtle.clock - _MARGIN_TICKS]
            if len(turtle.blocks):
                self._work(turtle)
            elif not self._take_over(turtle):
                self._go_home(turtle)
                working = [other for other in working if other is not turtle]
        return Legs(self.legs, np.array(self.sequence, np.intp))

    @property
    def own_times(self) -> list[int]:
        """When each turtle had finished its own territory."""
        return [turtle.first_done or turtle.clock for turtle in self.turtles]

    def _begin_leg(self, turtle: _Turtle) -> None:
        turtle.leg, turtle.cargo = len(self.legs), empty_cargo(self.worksite.grid)
        self.legs.append(np.array([make_step(make_pose(turtle.home, EAST))]))
        self.sequence.append(turtle.leg)

    def _work(self, turtle: _Turtle) -> None:
        """Take a turn, or find out why that is not possible."""
        length = len(self.legs[turtle.leg])
        with self._turn(turtle) as leg:
            if length == 1:
                leg.approach(turtle.last_work)
            leg.work(self.beam, self.priorities, length + _TURN_STEPS)
        if leg.length > length:
            return
        if length < MAX_LEG_STEPS and self._has_work_in_reach(turtle, leg):
            # A block is taken on coming to a pose, so the turtle turns away and comes back.
            self.legs[turtle.leg] = np.append(self.legs[turtle.leg], make_step(turned(leg.pose, 1)))
            self.sequence.append(turtle.leg)
            return
        is_alone = not any(len(other.blocks) for other in self.turtles if other is not turtle)
        is_full = turtle.cargo[SLOTS_USED] >= self.worksite.grid.slots or length >= MAX_LEG_STEPS
        if not is_full and not is_alone and len(leg.blocks) == len(turtle.blocks):
            self._hand_over(turtle)
        elif not is_full and len(self._just_opened(turtle)):
            turtle.clock += _IDLE_TICKS
        elif turtle.cargo.any() or length >= MAX_LEG_STEPS:
            turtle.last_work = leg.cell
            self._go_home(turtle)
            self._begin_leg(turtle)
        else:
            raise PlanError("no route takes every block; please report this schematic")

    def _has_work_in_reach(self, turtle: _Turtle, leg: OpenLeg) -> bool:
        """Whether a block beside the turtle has become its to take since it came there."""
        grid, cells = leg.grid, [reached(leg.grid, leg.pose, side) for side in range(SIDES)]
        return any(
            cell in leg.blocks
            and has_room(grid, turtle.cargo, cell)
            and is_allowed(grid, self.state, cell, leg.pose, side)
            for side, cell in enumerate(cells)
        )

    def _go_home(self, turtle: _Turtle) -> None:
        with self._turn(turtle) as leg:
            if not leg.go_home(EAST):
                self.state[self._just_opened(turtle)] &= ~np.uint8(CLOSED)
                leg.go_home(EAST)

    @contextmanager
    def _turn(self, turtle: _Turtle) -> Iterator[OpenLeg]:
        """Let a turtle extend its leg, among its own blocks and the cells that are open by now."""
        state, closed, before = self.state, self._just_opened(turtle), self.legs[turtle.leg]
        blocks = turtle.blocks[~self._must_wait(turtle)]
        state[blocks] ^= FOREIGN
        state[closed] ^= CLOSED
        leg = OpenLeg(self.decoder, state, before, turtle.cargo, blocks)
        yield leg
        state[closed] &= ~np.uint8(CLOSED)
        turtle.blocks = turtle.blocks[state[turtle.blocks] & PENDING > 0]
        state[turtle.blocks] |= FOREIGN
        steps = self.legs[turtle.leg] = leg.steps()
        added = steps[len(before) :]
        self.sequence += [turtle.leg] * len(added)
        times = turtle.clock + np.cumsum(ACTION_TICKS + PLACE_TICKS * blocks_in(added))
        cells, indices = taken_by(self.worksite.grid, added)
        opened = np.empty(len(cells), _OPENING)
        opened["cell"], opened["time"], opened["home"] = cells, times[indices], turtle.home
        self.recent, self.taken = np.concatenate([self.recent, opened]), self.taken + len(cells)
        turtle.clock = int(times.max(initial=turtle.clock))

    def _just_opened(self, turtle: _Turtle) -> CellList:
        """The cells that other turtles have opened lately, or will have by their own clocks."""
        cells: CellList = self.recent["cell"][self.recent["home"] != turtle.home]
        return cells

    def _must_wait(self, turtle: _Turtle) -> NDArray[np.bool_]:
        """Which of a turtle's blocks may depend on cells that others have just opened."""
        grid, opened = self.worksite.grid, self._just_opened(turtle)[:, None]
        beside = opened + grid.strides
        is_tied = (grid.rule[opened] | grid.rule[beside] | grid.dependents[beside]) > 0
        return np.isin(turtle.blocks, beside[is_tied])

    def _hand_over(self, turtle: _Turtle) -> None:
        """Leave blocks that others' blocks are in the way of to the turtles that work nearest."""
        others = [other for other in self.turtles if other is not turtle and len(other.blocks)]
        samples = turtle.blocks[:: -(-len(turtle.blocks) // 16)]
        takers = np.argmin(
            [
                [distances(self.worksite, other.blocks, cell).min() for other in others]
                for cell in samples
            ],
            axis=1,
        )
        offsets = positions(self.worksite, turtle.blocks)[:, None] - positions(
            self.worksite, samples
        )
        takers = takers[abs(offsets).sum(axis=2).argmin(axis=1)]
        for number, other in enumerate(others):
            other.blocks = np.concatenate([other.blocks, turtle.blocks[takers == number]])
        turtle.blocks, turtle.stuck_at = turtle.blocks[:0], self.taken
        turtle.clock += _IDLE_TICKS

    def _take_over(self, turtle: _Turtle) -> bool:
        """Take on part of the slowest turtle's blocks; return whether that has any point."""
        turtle.first_done = turtle.first_done or turtle.clock
        others = [other for other in self.turtles if len(other.blocks)]
        if others and turtle.stuck_at == self.taken:
            turtle.clock += _IDLE_TICKS
            return True
        shares = [self._share(turtle, other) for other in others]
        if not others or max(shares) < _FEWEST_TAKEN_OVER:
            return False
        share, other = max(shares), others[int(np.argmax(shares))]
        nearness = distances(self.worksite, other.blocks, self._cell(turtle))
        nearness -= 2 * distances(self.worksite, other.blocks, self._cell(other))
        blocks = other.blocks[np.argsort(nearness, kind="stable")]
        turtle.blocks, other.blocks = blocks[:share], blocks[share:]
        return True

    def _share(self, turtle: _Turtle, other: _Turtle) -> int:
        """How many of another turtle's blocks would let both finish at the same time."""
        spent = ACTION_TICKS * len(self.sequence) + PLACE_TICKS * self.taken
        ticks_a_block = min(spent / max(self.taken, 1), 3 * ACTION_TICKS)
        cell, moves = self._cell(turtle), 0
        if (
            self.worksite.slots_for(other.blocks[:0], turtle.cargo[:SLOTS_USED])
            >= self.worksite.grid.slots - 1
        ):
            cell, moves = turtle.home, int(distances(self.worksite, cell, turtle.home))
        moves += int(distances(self.worksite, other.blocks, cell).mean())
        lead = (other.clock - turtle.clock - ACTION_TICKS * moves) / ticks_a_block
        return min(int((len(other.blocks) + lead) / 2), len(other.blocks) - 1)

    def _cell(self, turtle: _Turtle) -> int:
        return int(cell_at(self.legs[turtle.leg][-1]))
