"""Turning an excavation into the turtle's commands."""

from collections.abc import Sequence

import numpy as np

from turtlegp.program import tree
from turtlegp.program.folding import fold
from turtlegp.route.excavation import PUT_BACK, TAKE, empty_cargo, shift_steps
from turtlegp.route.grid import NO_CELL, PENDING, SOLID, Site, State, Steps
from turtlegp.route.travel import NO_WAY, UNLIMITED, Frontier, seek
from turtlegp.route.worksite import Worksite
from turtlegp.world.commands import Command
from turtlegp.world.geometry import ABOVE, AHEAD, BELOW, DOWN, EAST, NORTH, SOUTH, UP, WEST

# A symbol below this is a command; from here on, it selects an item.
_SELECT = len(Command)
_SIDES_OF = [[side for side in (BELOW, ABOVE, AHEAD) if taken >> side & 1] for taken in range(8)]
_TOWARDS = Command.FORWARD, Command.UP, Command.DOWN


class Script:
    """A program being written. It begins by turning to the chest.

    Attributes:
        stops: After how many commands the turtle is at the chest with a leg ahead of it.
    """

    def __init__(self) -> None:
        self.symbols: list[int] = [Command.TURN_RIGHT, Command.TURN_RIGHT]
        self.stops: list[int] = []
        self._held = 0
        self._selects = 0

    def program(self, items: int) -> tree.Node:
        """The commands so far, folded."""
        leaves: list[tree.Node] = [*map(tree.Turtle, Command)]
        leaves += map(tree.Select, range(items))
        return fold(self.symbols, leaves)

    def dig(self, worksite: Worksite, legs: Sequence[Steps]) -> None:
        """Carry out an excavation as it was planned."""
        site = worksite.site
        for leg in legs:
            self._stop()
            steps = leg.tolist()
            for step, command in zip(steps, [*_moves(site, leg), None], strict=True):
                for side in _SIDES_OF[step & 7]:
                    self.symbols.append(Command.DIG + side)
                if command is not None:
                    self.symbols.append(command)

    def build(
        self, worksite: Worksite, legs: Sequence[Steps], scaffold_item: int, *, on_empty_site: bool
    ) -> None:
        """Play an excavation backwards."""
        site = worksite.site
        scaffolding = _Scaffolding(worksite, legs) if worksite.scaffolded else None
        for leg in reversed(legs):
            steps = leg[::-1]
            if leg is legs[-1] and on_empty_site:
                steps = _turning_early(site, steps)
            self._stop()
            for step, command in zip(steps.tolist(), [*_moves(site, steps), None], strict=True):
                for side, cell in self._in_order(site, step):
                    before, after = (
                        scaffolding.round(step >> 3, side, cell) if scaffolding else ([], [])
                    )
                    if before:
                        self._select(scaffold_item)
                    self.symbols += before
                    self._place(site, side, cell)
                    self.symbols += after
                if command is not None:
                    self.symbols.append(command)

    def _stop(self) -> None:
        self.stops.append(len(self.symbols) - self._selects)

    def _in_order(self, site: Site, step: int) -> list[tuple[int, int]]:
        """A step's sides and cells, with as few changes of item as their rules allow."""
        work = [(side, _beside(site, step >> 5, step >> 3, side)) for side in _SIDES_OF[step & 7]]
        # A bed changes what the next place would click.
        if len(work) > 1 and all(site.rules["partner"][site.rule[cell]] < 0 for _, cell in work):
            work.sort(key=lambda job: (site.item[job[1]] != self._held, site.item[job[1]]))
        return work

    def _select(self, item: int) -> None:
        if item != self._held:
            self.symbols.append(_SELECT + item)
            self._held = item
            self._selects += 1

    def _place(self, site: Site, side: int, cell: int) -> None:
        rule = site.rule[cell]
        count = int(site.rules["count"][rule]) if rule else 1
        if count:
            self._select(int(site.item[cell]))
        self.symbols += [Command.PLACE + side] * count or [Command.INSPECT + side]


def _beside(site: Site, cell: int, pose: int, side: int) -> int:
    return cell + site.strides[(pose & 3, UP, DOWN)[side]]


def _moves(site: Site, steps: Steps) -> list[int]:
    """The command between each step's pose and the next."""
    cells, headings = steps >> 5, steps >> 3 & 3
    shifts, ahead = np.diff(cells), np.array(site.strides)[headings[:-1]]
    cases = (
        shifts == ahead,
        shifts == -ahead,
        shifts == site.strides[UP],
        shifts == site.strides[DOWN],
    )
    turns = np.where(np.diff(headings) & 3 == 1, Command.TURN_RIGHT, Command.TURN_LEFT)
    return list(np.select(cases, list(Command)[:4], turns).tolist())


def _turning_early(site: Site, steps: Steps) -> Steps:
    """The same leg, with its way to the first block turning only in line with the chest.

    Until a block stands, the chest is the only landmark after a power cut in a turn.
    """
    first = int(np.argmax(steps & 7 > 0))
    goal, heading = int(steps[first] >> 5), int(steps[first] >> 3 & 3)
    x, rest = divmod(goal - site.home, site.strides[EAST])
    y, z = divmod(rest, site.strides[UP])
    # Each is a change of cell, and the heading afterwards.
    way = [(site.strides[EAST], heading if heading in (EAST, WEST) else WEST)] * x
    across = [(site.strides[SOUTH], heading if heading in (SOUTH, NORTH) else SOUTH)] * z
    if heading in (SOUTH, NORTH):
        way = [*way, (0, heading), *across]
    elif z or heading == EAST:
        way = [(0, SOUTH), *across, (0, heading), *way]
    shifts, headings = np.array([(0, WEST), *way, *[(site.strides[UP], heading)] * y]).T
    approach = (site.home + np.cumsum(shifts)) * 4 + headings << 3
    return np.concatenate([approach[:-1], steps[first:]])


class _Scaffolding:
    """Follows a build block by block, to find ways to place and dig temporary supports."""

    def __init__(self, worksite: Worksite, legs: Sequence[Steps]) -> None:
        self.worksite = worksite
        self.state, self.cargo = worksite.start.copy(), empty_cargo(worksite.site)
        self.frontier = Frontier.fresh(len(self.state))
        shift_steps(worksite.site, self.state, self.cargo, np.concatenate(legs), TAKE)

    def round(self, pose: int, side: int, cell: int) -> tuple[list[int], list[int]]:
        """The commands before and after placing a cell: none unless it needs a support."""
        site = self.worksite.site
        shift_steps(site, self.state, self.cargo, np.array([pose << 3 | 1 << side]), PUT_BACK)
        support = _beside(site, cell, pose, side)
        if cell not in self.worksite.scaffolded or self.state[support] & SOLID:
            return [], []
        way = self._way_to(pose, support)
        if way is None:
            return [], []
        last = int(way[-1])
        dig = next(
            s for s in (AHEAD, ABOVE, BELOW) if _beside(site, last >> 5, last >> 3, s) == support
        )
        there = _moves(site, way)
        before = [_TOWARDS[side], Command.PLACE + side, _TOWARDS[side] ^ 1]
        return before, [*there, Command.DIG + dig, *(command ^ 1 for command in reversed(there))]

    def _way_to(self, pose: int, support: int) -> Steps | None:
        site = self.worksite.site
        plain = site._replace(rule=np.zeros_like(site.rule), holds=np.zeros_like(site.holds))
        state: State = self.state & np.uint8(SOLID)
        state[support] = SOLID | PENDING
        way = np.empty(4 * len(state), np.int64)
        way[0] = pose << 3
        memory = empty_cargo(site), self.frontier
        length = seek(plain, state, *memory, pose, NO_CELL, True, UNLIMITED, way[1:])
        return None if length == NO_WAY else way[: length + 1]
