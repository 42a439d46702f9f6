"""Weakening the conditions on blocks until some order takes them all.

Where there is no way to take a block, its conditions are relaxed a step at a time: another order; a
neighbour to click that stays until the block is gone; a temporary block to click, if digging is
allowed; the next best state; and at last the block is left out.
"""

from collections import deque
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from turtlegp.plan.blueprint import Blueprint
from turtlegp.route.constraints import Concession, Conditions, click_bit, needed_side
from turtlegp.route.excavation import BEYOND
from turtlegp.route.feasibility import check_feasibility
from turtlegp.route.grid import PENDING
from turtlegp.route.worksite import Worksite
from turtlegp.rules.buildability import ranked_clicks
from turtlegp.rules.circuit import gives_power
from turtlegp.rules.clicks import CLICKS, Click
from turtlegp.rules.families import is_second_cell, partner_side
from turtlegp.rules.ordering.selection import Choice
from turtlegp.rules.orientation import outcome
from turtlegp.rules.supports import GROUND, holds, support_side
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import DOWN, OPPOSITE
from turtlegp.world.structure import Structure


def constrained_worksite(
    blueprint: Blueprint, to_place: NDArray[np.bool_], standing: Structure | None, scaffolds: bool
) -> Worksite:
    """The task of placing some of a blueprint's cells among blocks that are `standing` already."""
    relaxation = _Relaxation(blueprint, to_place, standing, scaffolds)
    while True:
        worksite = relaxation.worksite()
        culprits, unreachable, order = check_feasibility(worksite)
        if culprits:
            relaxation.concede(relaxation.reorder(culprits, order, worksite.constraints.dependents))
        elif not unreachable:
            return worksite
        elif not relaxation.open_a_way(unreachable):
            relaxation.leave_out(unreachable)


class _Relaxation(Conditions):
    """Conditions that can give way."""

    def __init__(
        self,
        blueprint: Blueprint,
        to_place: NDArray[np.bool_],
        standing: Structure | None,
        scaffolds: bool,
    ) -> None:
        super().__init__(blueprint, to_place, standing)
        self.scaffolds = scaffolds
        self.exact = {self._foot(each.cell) for each in blueprint.requirements if each.is_exact}
        for choice in self.selection.choices:
            if not choice.orders:
                self._fall_back(choice)
        if standing:
            self.leave_out([c for c in self._particular_cells().tolist() if self._is_hopeless(c)])
            self.leave_out([*self._triggers()])

    def _is_hopeless(self, cell: int) -> bool:
        """Whether a standing block is in the way of a cell's other half, or cannot hold it."""
        block = self._block(cell)
        partner, support = partner_side(block), support_side(block)
        if partner is not None and not self.contents[cell + self.strides[partner]] & PENDING:
            return True
        if support is None or is_second_cell(block):
            return False
        return not holds(self._block(cell + self.strides[support]), block)

    def _triggers(self) -> Iterator[int]:
        """The cells that could set off a piston or TNT that stands already, were they filled."""
        for each in self.blueprint.requirements:
            if each.is_exact and each.needs_all and self._stands(self._foot(each.cell)):
                for order in each.orders[:1]:
                    yield from (self._foot(first) for first, _ in order.before)

    def reorder(
        self, culprits: list[int], order: NDArray[np.int32], dependents: NDArray[np.uint8]
    ) -> list[int]:
        """Drop the orders that held some cells up, and return the cells that no order did."""
        successors = self.selection.successors()
        blamed = {cell: self._blame(cell, order, dependents, successors) for cell in culprits}
        for choice in dict.fromkeys(filter(None, blamed.values())):
            self._advance(choice)
        return [cell for cell, choice in blamed.items() if not choice and self._is_pending(cell)]

    def _blame(
        self,
        culprit: int,
        order: NDArray[np.int32],
        dependents: NDArray[np.uint8],
        successors: dict[int, list[tuple[int, Choice]]],
    ) -> Choice | None:
        """The nearest choice that made a cell wait for one that had not been taken yet."""

        def was_waiting(cell: int) -> bool:
            return self._is_pending(cell) and not 0 <= order[cell] < order[culprit]

        edge, seen = deque([culprit]), {culprit}
        while edge:
            cell = edge.popleft()
            if choices := [c for later, c in successors.get(cell, ()) if was_waiting(later)]:
                return min(choices, key=lambda c: (len(c.orders) == 1, c.fallback is not None))
            held = (
                cell + step for way, step in enumerate(self.strides) if dependents[cell] >> way & 1
            )
            edge += (new := [other for other in held if other not in seen and was_waiting(other)])
            seen.update(new)
        return None

    def open_a_way(self, unreachable: list[int]) -> bool:
        """Let turtles into cells that they were to avoid. Returns whether there were any."""
        stuck = set(unreachable)
        barring = [
            choice
            for choice in self.selection.choices
            if any(guard in stuck or self._stands(guard) for _, guard in choice.avoided)
            and (choice.fallback is None or self._is_pending(choice.cell))
        ]
        harmless = [choice for choice in barring if choice.fallback is None]
        # One cell of a field, given up, lets a turtle down to till the rest from the side.
        highest = sorted(barring, key=lambda choice: -self._height(choice.cell))[:1]
        for choice in harmless or highest:
            self._advance(choice)
        return bool(barring)

    def _height(self, cell: int) -> int:
        return int(np.unravel_index(cell, self.base.shape)[1])

    def _advance(self, choice: Choice) -> None:
        if choice.orders:
            del choice.orders[0]
            if not choice.orders:
                self._fall_back(choice)

    def _fall_back(self, choice: Choice) -> None:
        choice.orders.clear()
        if choice.fallback is None or not self._is_pending(choice.cell):
            return
        if choice.fallback.is_air:
            self.leave_out([choice.cell])
            return
        self.palette.append(choice.fallback)
        self.blocks[choice.cell] = len(self.palette) - 1
        self.concessions.pop(choice.cell, None)
        self._drop_unheld(choice.cell, [choice.fallback])

    def _drop_unheld(self, cell: int, outcomes: list[Block]) -> None:
        """Leave out what hangs on a cell, unless each of the blocks that it may get holds it."""
        for side, stride in enumerate(self.strides):
            other = self._block(cell + stride)
            hangs = support_side(other) == OPPOSITE[side] and not is_second_cell(other)
            if hangs and not all(holds(block, other) for block in outcomes):
                self.leave_out([cell + stride])

    def concede(self, culprits: Iterable[int]) -> None:
        """Give each of these cells its next best chance."""
        waiting = dict.fromkeys(culprits)
        for cell in waiting:
            self.concessions.setdefault(cell, Concession()).support = None

        def settle(settled: list[int]) -> None:
            while settled:
                if (cell := settled.pop()) in waiting:
                    del waiting[cell]
                    beside = (cell + stride for stride in self.strides)
                    settled += [
                        n for n in beside if n in waiting and self._grant_support(n, waiting)
                    ]

        # Supports are granted outwards from cells that need none, so that rows do not lean on
        # themselves. If no cell can lean on anything, one gives way and the rest lean on it.
        settle([cell for cell in waiting if self._grant_support(cell, waiting)])
        for cell in sorted(waiting, key=lambda cell: not self._has_another_order(cell)):
            if cell in waiting:
                if not self._grant_support(cell, waiting):
                    self._give_way(cell)
                settle([cell])

    def _ranks(self, cell: int) -> tuple[tuple[Click, ...], ...]:
        on_ground = self._block(cell + self.strides[DOWN]) is GROUND
        return ranked_clicks(self._block(cell), on_ground, self.blueprint.rules)

    def _grant_support(self, cell: int, waiting: dict[int, None]) -> bool:
        granted = self.concessions.get(cell)
        if granted is None or granted.support is not None:
            return True
        for click in self._ranks(cell)[granted.rank]:
            if (
                click.on is None
                or click.on in granted.tried
                or not self.clickable[cell] >> click.on & 1
            ):
                continue
            neighbour = cell + self.strides[click.on]
            if neighbour not in waiting and not self._leans_on(neighbour, cell):
                granted.support = click.on
                granted.tried.add(click.on)
                return True
        return False

    def _supports(self, cell: int) -> list[int]:
        granted = self.concessions.get(cell)
        sides = needed_side(self._block(cell)), granted.support if granted else None
        return [cell + self.strides[side] for side in sides if side is not None and side >= 0]

    def _leans_on(self, cell: int, other: int) -> bool:
        chain = [cell]
        while chain:
            link = chain.pop()
            if link == other:
                return True
            if self.contents[link] & PENDING:
                chain += self._supports(link)
        return False

    def _give_way(self, cell: int) -> None:
        granted, block = self.concessions[cell], self._block(cell)
        could_click = any(click_bit(click) == BEYOND for click in self._ranks(cell)[0])
        # A temporary block is done without where the turtle finds no way round to dig it out.
        is_sure = all(outcome(block, click, self.blueprint.rules) for click in CLICKS)
        could_scaffold = self.scaffolds and could_click and is_sure
        if not granted.trusts_land and self._sides_with(np.array([cell]), self.unsure_ground)[0]:
            self.concessions[cell] = Concession(granted.rank, trusts_land=True)
        elif choice := self._hindrance(cell):
            granted.tried.clear()
            self._advance(choice)
        elif could_scaffold and not (granted.rank or granted.scaffolded or self._is_wired(cell)):
            granted.scaffolded = True
        elif granted.rank + 1 < len(self._ranks(cell)) and cell not in self.exact:
            self.concessions[cell] = Concession(granted.rank + 1, trusts_land=granted.trusts_land)
            clicks = self._ranks(cell)[granted.rank + 1]
            outcomes = (outcome(block, click, self.blueprint.rules) for click in clicks)
            self._drop_unheld(cell, [*filter(None, outcomes)])
        else:
            self.leave_out([cell])

    def _has_another_order(self, cell: int) -> bool:
        choice = self._hindrance(cell)
        return choice is not None and len(choice.orders) > 1

    def _is_wired(self, cell: int) -> bool:
        """Whether a temporary block beside a cell could pass on power, or be observed."""
        near = {cell + first + second for first in (0, *self.strides) for second in self.strides}
        is_careful = not self.blueprint.rules.options.live_redstone
        return is_careful and any(gives_power(self._block(other)) for other in near)

    def _hindrance(self, cell: int) -> Choice | None:
        """A choice that may keep a cell from its state, and that is the lesser loss."""
        for choice in self.selection.involving(cell):
            is_guard = any(guard == cell for _, guard in choice.avoided)
            is_spare = len(choice.orders) > 1 and any(cell in pair for pair in choice.before)
            if is_spare or is_guard:
                return choice
        return None

    def leave_out(self, cells: list[int]) -> None:
        """Give up on some cells, and on whatever hangs on them."""
        while cells:
            cell = cells.pop()
            if not self.contents[cell] & PENDING:
                continue
            if (partner := partner_side(self._block(cell))) is not None:
                cells.append(cell + self.strides[partner])
            self.contents[cell] = self.blocks[cell] = 0
            self.concessions.pop(cell, None)
            for choice in self.selection.involving(cell):
                if choice.needs_all and choice.fallback and (cell, choice.cell) in choice.before:
                    cells.append(choice.cell)
            for side, stride in enumerate(self.strides):
                self.clickable[cell + stride] &= 63 ^ 1 << OPPOSITE[side]
                if needed_side(self._block(cell + stride)) == OPPOSITE[side]:
                    cells.append(cell + stride)
