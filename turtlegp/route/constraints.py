"""Block rules as conditions on when, and from where, each cell may be taken.

Each block starts with the clicks that give its state, and no support but the one it hangs on.
Where that leaves no way to take it, it is granted a neighbour to click that stays until it is gone;
failing that a temporary block, if digging is allowed; then the next best state; and at last it is
left out.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from turtlegp.plan.blueprint import Blueprint
from turtlegp.plan.supply import TURTLE_SLOTS
from turtlegp.route.excavation import BEYOND, FLOOR, TURTLE
from turtlegp.route.feasibility import find_stuck
from turtlegp.route.grid import MARGIN, PENDING
from turtlegp.route.worksite import Constraints, Rule, Worksite, plain_worksite
from turtlegp.rules.buildability import partner_side, ranked_clicks
from turtlegp.rules.clicks import Click
from turtlegp.rules.families import is_second_cell
from turtlegp.rules.items import material
from turtlegp.rules.orientation import is_plain
from turtlegp.rules.supports import GROUND, holds, is_clickable, is_in_doubt, support_side
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import DOWN, OPPOSITE
from turtlegp.world.structure import Structure

_ANY_CLICK = BEYOND | FLOOR | TURTLE


@dataclass
class _Concession:
    """What has been granted to a cell that could not be taken."""

    rank: int = 0
    support: int | None = None
    scaffolded: bool = False
    tried: set[int] = field(default_factory=set)


def constrained_worksite(
    blueprint: Blueprint, to_place: NDArray[np.bool_], standing: Structure | None, scaffolds: bool
) -> Worksite:
    """The job of placing some of a blueprint's cells among blocks that are `standing` already."""
    job = _Job(blueprint, to_place, standing, scaffolds)
    while True:
        worksite = job.worksite()
        culprits, unreachable = find_stuck(worksite)
        if not culprits and not unreachable:
            return worksite
        job.concede(culprits)
        if not culprits:
            job.leave_out(unreachable)


class _Job:
    """Cells are indices into the planner's grid, and blocks are numbers in `palette`."""

    def __init__(
        self,
        blueprint: Blueprint,
        to_place: NDArray[np.bool_],
        standing: Structure | None,
        scaffolds: bool,
    ) -> None:
        area = blueprint.buildable
        self.base = plain_worksite(
            to_place, standing.cells > 0 if standing else np.zeros_like(to_place)
        )
        self.strides = self.base.strides
        self.scaffolds = scaffolds
        self.palette = [*area.palette, *(standing.palette if standing else ()), GROUND]
        blocks = np.where(to_place, area.cells, 0).astype(np.int32)
        if standing:
            blocks += np.where(
                standing.cells, standing.cells.astype(np.int32) + len(area.palette), 0
            )
        grid = np.pad(blocks, MARGIN)
        grid[:, :MARGIN] = len(self.palette) - 1
        self.blocks = grid.ravel()
        self.items = np.pad(np.maximum(blueprint.cells, 1).astype(np.int16) - 1, MARGIN).ravel()
        self.stack_sizes = np.array([item.stack_size for item in blueprint.items] or [1], np.int32)
        self.start = self.base.start.copy()
        self.concessions: dict[int, _Concession] = {}
        self.rules: dict[Rule, int] = {Rule(): 0}
        self.rule_numbers: dict[tuple[int, bool, int, bool], int] = {}
        self.particular = np.array([not is_plain(block) for block in self.palette])
        self.clickable = self._clickable()
        if standing:
            self.leave_out(
                [cell for cell in self._particular_cells().tolist() if self._is_hopeless(cell)]
            )

    def _is_hopeless(self, cell: int) -> bool:
        """Whether a standing block is in the way of a cell's other half, or cannot hold it."""
        block = self.palette[self.blocks[cell]]
        partner, support = partner_side(block), support_side(block)
        if partner is not None and not self.start[cell + self.strides[partner]] & PENDING:
            return True
        if support is None or is_second_cell(block):
            return False
        return not holds(self.palette[self.blocks[cell + self.strides[support]]], block)

    def _particular_cells(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.particular[self.blocks] & (self.start & PENDING > 0))

    def _clickable(self) -> NDArray[np.uint8]:
        clickable, cells = np.zeros_like(self.start), self._particular_cells()
        for side, stride in enumerate(self.strides):
            pairs = self.blocks[cells].astype(np.int64) << 32 | self.blocks[cells + stride]
            distinct, kinds = np.unique(pairs, return_inverse=True)
            meetings = [
                (self.palette[pair & 0xFFFFFFFF], side, self.palette[pair >> 32])
                for pair in distinct.tolist()
            ]
            answers = [_may_be_clicked(*meeting) for meeting in meetings]
            clickable[cells] |= np.array(answers, np.uint8)[kinds] << side
        return clickable

    def _on_ground(self, cell: int) -> bool:
        return self.palette[self.blocks[cell + self.strides[DOWN]]] is GROUND

    def _rule_number(self, number: int, on_ground: bool, rank: int, scaffolded: bool) -> int:
        key = number, on_ground, rank, scaffolded
        if key not in self.rule_numbers:
            rule = _rule(self.palette[number], on_ground, rank, scaffolded)
            self.rule_numbers[key] = self.rules.setdefault(rule, len(self.rules))
        return self.rule_numbers[key]

    def worksite(self) -> Worksite:
        """The conditions as they stand."""
        cells = self._particular_cells()
        numbers = self.blocks[cells]
        on_ground = self.blocks[cells + self.strides[DOWN]] == len(self.palette) - 1
        distinct, kinds = np.unique(numbers * 2 + on_ground, return_inverse=True)
        rule, held = np.zeros(len(self.start), np.int32), np.zeros_like(self.start)
        first_rules = [
            self._rule_number(key >> 1, key & 1 > 0, 0, False) for key in distinct.tolist()
        ]
        rule[cells] = np.array(first_rules, np.int32)[kinds]
        sides = np.array([_needed_side(self.palette[key >> 1]) for key in distinct.tolist()])[kinds]
        for side, stride in enumerate(self.strides):
            held[cells[sides == side] + stride] |= 1 << OPPOSITE[side]
        for cell, granted in self.concessions.items():
            place = int(self.blocks[cell]), self._on_ground(cell)
            rule[cell] = self._rule_number(*place, granted.rank, granted.scaffolded)
            if granted.support is not None:
                held[cell + self.strides[granted.support]] |= 1 << OPPOSITE[granted.support]
        scaffolded = frozenset(cell for cell, given in self.concessions.items() if given.scaffolded)
        constraints = Constraints(
            slots=TURTLE_SLOTS - bool(scaffolded),
            item=self.items,
            rule=rule,
            dependents=held,
            clickable=self.clickable,
            rules=list(self.rules),
            stack_sizes=self.stack_sizes,
            scaffolded=scaffolded,
        )
        return self.base.constrained(self.start, constraints)

    def concede(self, culprits: Iterable[int]) -> None:
        """Give each of these cells its next best chance."""
        waiting = dict.fromkeys(culprits)
        for cell in waiting:
            self.concessions.setdefault(cell, _Concession()).support = None
        while waiting:
            # Supports are granted outwards from cells that need none, so that rows do not lean on
            # themselves. If no cell can lean on anything, one gives way and the rest lean on it.
            settled = [cell for cell in waiting if self._grant_support(cell, waiting)]
            if not settled:
                settled = [next(iter(waiting))]
                self._give_way(settled[0])
            while settled:
                cell = settled.pop()
                if cell in waiting:
                    del waiting[cell]
                    beside = (cell + stride for stride in self.strides)
                    settled += [
                        n for n in beside if n in waiting and self._grant_support(n, waiting)
                    ]

    def _ranks(self, cell: int) -> tuple[tuple[Click, ...], ...]:
        return ranked_clicks(self.palette[self.blocks[cell]], self._on_ground(cell))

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
        sides = _needed_side(self.palette[self.blocks[cell]]), granted.support if granted else None
        return [cell + self.strides[side] for side in sides if side is not None and side >= 0]

    def _leans_on(self, cell: int, other: int) -> bool:
        chain = [cell]
        while chain:
            link = chain.pop()
            if link == other:
                return True
            if self.start[link] & PENDING:
                chain += self._supports(link)
        return False

    def _give_way(self, cell: int) -> None:
        granted, block = self.concessions[cell], self.palette[self.blocks[cell]]
        could_click = any(_click_bit(click) == BEYOND for click in self._ranks(cell)[0])
        free_standing = support_side(block) is None
        if (
            self.scaffolds
            and could_click
            and free_standing
            and not granted.rank + granted.scaffolded
        ):
            granted.scaffolded = True
        elif granted.rank + 1 < len(self._ranks(cell)):
            self.concessions[cell] = _Concession(granted.rank + 1)
        else:
            self.leave_out([cell])

    def leave_out(self, cells: list[int]) -> None:
        """Give up on some cells, and on whatever hangs on them."""
        while cells:
            cell = cells.pop()
            if not self.start[cell] & PENDING:
                continue
            if (partner := partner_side(self.palette[self.blocks[cell]])) is not None:
                cells.append(cell + self.strides[partner])
            self.start[cell] = self.blocks[cell] = 0
            self.concessions.pop(cell, None)
            for side, stride in enumerate(self.strides):
                self.clickable[cell + stride] &= 63 ^ 1 << OPPOSITE[side]
                if _needed_side(self.palette[self.blocks[cell + stride]]) == OPPOSITE[side]:
                    cells.append(cell + stride)


def _may_be_clicked(neighbour: Block, side: int, block: Block) -> bool:
    if side == partner_side(block):
        return False  # The head of a bed comes with its foot, not before it.
    return is_clickable(neighbour, side, block) or is_in_doubt(neighbour, side, block)


def _needed_side(block: Block) -> int:
    """Where the cell is that must be placed before this one, or -1."""
    side = partner_side(block) if is_second_cell(block) else support_side(block)
    return -1 if side is None else side


def _click_bit(click: Click) -> int:
    return TURTLE if click.on is None else FLOOR if click.unless else BEYOND


def _rule(block: Block, on_ground: bool, rank: int, scaffolded: bool) -> Rule:
    needed, partner = material(block, fluids=True), partner_side(block)
    assert needed, "a blueprint holds only blocks that some item makes"
    if is_second_cell(block):
        return Rule(items=0)
    clicks = [0] * 12
    for group in ranked_clicks(block, on_ground)[: rank + 1]:
        for click in group:
            lent = scaffolded and _click_bit(click) == BEYOND
            clicks[click.side * 4 + click.heading] |= _ANY_CLICK if lent else _click_bit(click)
    return Rule(tuple(clicks), needed.count, -1 if partner is None else partner)
