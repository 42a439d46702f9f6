"""Block rules as conditions on when, and from where, each cell may be taken.

Each block starts with the clicks that give its state, no support but the one that it hangs on, and
the first of the orders that its rules offer. Where that leaves no way to take it, the conditions
are relaxed a step at a time: another order; a neighbour to click that stays until the block is
gone; a temporary block to click, if digging is allowed; the next best state; and at last the block
is left out.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from turtlegp.plan.blueprint import Blueprint
from turtlegp.plan.supply import TURTLE_SLOTS
from turtlegp.route.excavation import ANY_CLICK, BEYOND, FLOOR, TURTLE
from turtlegp.route.feasibility import check_feasibility
from turtlegp.route.grid import FIXED, MARGIN, MOST_GUARDS, PENDING
from turtlegp.route.worksite import Constraints, Rule, Worksite, plain_worksite
from turtlegp.rules.buildability import best_placement, ranked_clicks
from turtlegp.rules.circuit import gives_power
from turtlegp.rules.clicks import CLICKS, SEQUENCES, Click
from turtlegp.rules.families import family_of, is_second_cell, partner_side
from turtlegp.rules.items import material_for
from turtlegp.rules.ordering.selection import Choice, Selection
from turtlegp.rules.orientation import is_plain, outcome
from turtlegp.rules.ruleset import Ruleset
from turtlegp.rules.supports import GROUND, holds, is_clickable, support_side
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import DOWN, OPPOSITE, Position
from turtlegp.world.structure import Structure

# How far away, by the kind of rule, another block's place in the order can change a block's state.
_SENSITIVE_WITHIN = {"hinge": 2, "rail": 3, "chest": 2, "faces": 1, "rod": 1, "bell": 1}


@dataclass
class _Concession:
    """What has been granted to a cell that could not be taken.

    Attributes:
        rank: How many groups of clicks it may use besides the best.
        support: The side of a neighbour that is placed before it, to be clicked.
        trusts_land: Whether land beside it may be counted on to be solid.
        tried: The supports that it has had at this rank.
    """

    rank: int = 0
    support: int | None = None
    scaffolded: bool = False
    trusts_land: bool = False
    tried: set[int] = field(default_factory=set)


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


class _Relaxation:
    """The conditions so far. Cells index the route's grid, and blocks are numbers in `palette`."""

    def __init__(
        self,
        blueprint: Blueprint,
        to_place: NDArray[np.bool_],
        standing: Structure | None,
        scaffolds: bool,
    ) -> None:
        area, target = blueprint.buildable, blueprint.target
        land = np.zeros_like(to_place) if target.land is None else target.land
        fixed = land | (standing.cells > 0) if standing else land
        self.base = plain_worksite(to_place, fixed, home=target.home)
        self.strides, self.contents = self.base.strides, self.base.contents.copy()
        self.blueprint, self.scaffolds = blueprint, scaffolds
        self.palette = [*area.palette, *(standing.palette if standing else ()), GROUND, GROUND]
        # The second of these is land that may prove to be a dip.
        self.ground, self.unsure_ground = len(self.palette) - 2, len(self.palette) - 1
        blocks = np.where(to_place, area.cells, 0).astype(np.int32)
        if standing:
            blocks += np.where(
                standing.cells, standing.cells.astype(np.int32) + len(area.palette), 0
            )
        blocks[land] = self.unsure_ground
        grid = np.pad(blocks, MARGIN)
        grid[:, :MARGIN] = self.ground if target.has_sure_floor else self.unsure_ground
        self.blocks = grid.ravel()
        self.items = np.pad(np.maximum(blueprint.cells, 1).astype(np.int16) - 1, MARGIN).ravel()
        self.stack_sizes = np.array([item.stack_size for item in blueprint.items] or [1], np.int32)
        self.concessions: dict[int, _Concession] = {}
        self.rules: dict[Rule, int] = {Rule(): 0}
        self.rule_numbers: dict[tuple[int, int, int, int, bool], int] = {}
        self.clickable = self._clickable()
        self.selection = Selection(
            blueprint.requirements, self._foot, self._is_pending, self._stands
        )
        self.exact = {self._foot(each.cell) for each in blueprint.requirements if each.is_exact}
        for choice in self.selection.choices:
            if not choice.orders:
                self._fall_back(choice)
        if standing:
            self.leave_out([c for c in self._particular_cells().tolist() if self._is_hopeless(c)])
            self.leave_out([*self._triggers()])

    def _block(self, cell: int) -> Block:
        return self.palette[self.blocks.item(cell)]

    def _is_pending(self, cell: int) -> bool:
        return bool(self.contents.item(cell) & PENDING)

    def _stands(self, cell: int) -> bool:
        return bool(self.contents.item(cell) & FIXED) and 0 < self.blocks.item(cell) < self.ground

    def _foot(self, index: Position) -> int:
        """The cell at an index or, if that is part of a door or a bed, the one that is placed."""
        cell = self.base.cell(index)
        side = partner_side(block := self._block(cell))
        return cell + self.strides[side] if side is not None and is_second_cell(block) else cell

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

    def _particular_cells(self) -> NDArray[np.intp]:
        particular = np.array([not is_plain(block) for block in self.palette])
        return np.flatnonzero(particular[self.blocks] & (self.contents & PENDING > 0))

    def _clickable(self) -> NDArray[np.uint8]:
        clickable, cells = np.zeros_like(self.contents), self._particular_cells()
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

    def _sides_with(self, cells: NDArray[np.intp], ground: int) -> NDArray[np.int64]:
        """For each cell, a bit for each side on which there is one kind of ground."""
        beside = self.blocks[cells[:, None] + np.array(self.strides)] == ground
        return np.asarray(beside @ (1 << np.arange(6)))

    def _rule_number(self, number: int, ground: int, unsure: int, granted: _Concession) -> int:
        unsure *= not granted.trusts_land
        key = number, ground >> DOWN & 1, unsure, granted.rank, granted.scaffolded
        if key not in self.rule_numbers:
            rule = _rule(self.palette[number], bool(key[1]), unsure, granted, self.blueprint.rules)
            self.rule_numbers[key] = self.rules.setdefault(rule, len(self.rules))
        return self.rule_numbers[key]

    def worksite(self) -> Worksite:
        """The conditions as they stand."""
        cells = self._particular_cells()
        unsure = self._sides_with(cells, self.unsure_ground)
        ground = unsure | self._sides_with(cells, self.ground)
        keys = self.blocks[cells].astype(np.int64) << 12 | ground << 6 | unsure
        distinct, kinds = np.unique(keys, return_inverse=True)
        settings = [(key >> 12, key >> 6 & 63, key & 63) for key in distinct.tolist()]
        rule, dependents = np.zeros(len(self.contents), np.int32), np.zeros_like(self.contents)
        rule[cells] = np.array([self._rule_number(*s, _Concession()) for s in settings], int)[kinds]
        blocks = [self.palette[number] for number, _, _ in settings]
        sides = np.array([_needed_side(block) for block in blocks], int)[kinds]
        for side, stride in enumerate(self.strides):
            dependents[cells[sides == side] + stride] |= 1 << OPPOSITE[side]
        for cell, granted in self.concessions.items():
            if rule[cell]:
                setting = settings[int(kinds[cells.searchsorted(cell)])]
                rule[cell] = self._rule_number(*setting, granted)
            if granted.support is not None:
                dependents[cell + self.strides[granted.support]] |= 1 << OPPOSITE[granted.support]
        radii = np.array(
            [_SENSITIVE_WITHIN.get(family_of(b).neighbours or "", 0) for b in blocks], int
        )[kinds]
        scaffolded = frozenset(cell for cell, given in self.concessions.items() if given.scaffolded)
        before, avoided = self.selection.pairs(MOST_GUARDS)
        constraints = Constraints(
            slots=TURTLE_SLOTS - len(self.blueprint.tools) - bool(scaffolded),
            item=self.items,
            rule=rule,
            dependents=dependents,
            clickable=self.clickable,
            rules=list(self.rules),
            stack_sizes=self.stack_sizes,
            scaffolded=scaffolded,
            before=before,
            avoided=avoided,
            sensitive=dict(zip(cells[radii > 0].tolist(), radii[radii > 0].tolist(), strict=True)),
        )
        return self.base.constrained(self.contents, constraints)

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
            self.concessions.setdefault(cell, _Concession()).support = None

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
        sides = _needed_side(self._block(cell)), granted.support if granted else None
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
        could_click = any(_click_bit(click) == BEYOND for click in self._ranks(cell)[0])
        # A temporary block is done without where the turtle finds no way round to dig it out.
        is_sure = all(outcome(block, click, self.blueprint.rules) for click in CLICKS)
        could_scaffold = self.scaffolds and could_click and is_sure
        if not granted.trusts_land and self._sides_with(np.array([cell]), self.unsure_ground)[0]:
            self.concessions[cell] = _Concession(granted.rank, trusts_land=True)
        elif choice := self._hindrance(cell):
            granted.tried.clear()
            self._advance(choice)
        elif could_scaffold and not (granted.rank or granted.scaffolded or self._is_wired(cell)):
            granted.scaffolded = True
        elif granted.rank + 1 < len(self._ranks(cell)) and cell not in self.exact:
            self.concessions[cell] = _Concession(granted.rank + 1, trusts_land=granted.trusts_land)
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
                if _needed_side(self._block(cell + stride)) == OPPOSITE[side]:
                    cells.append(cell + stride)


def _may_be_clicked(neighbour: Block, side: int, block: Block) -> bool:
    # The head of a bed comes with its foot, not before it.
    return side != partner_side(block) and is_clickable(neighbour, side, block)


def _needed_side(block: Block) -> int:
    """Where the cell is that must be placed before this one, or -1."""
    side = partner_side(block) if is_second_cell(block) else support_side(block)
    return -1 if side is None else side


def _click_bit(click: Click) -> int:
    return TURTLE if click.on is None else FLOOR if click.unless else BEYOND


def _rule(block: Block, on_ground: bool, unsure: int, granted: _Concession, rules: Ruleset) -> Rule:
    """How a block may be placed. `unsure` has a bit for each side with land that may be a dip."""
    needed, partner = material_for(block, rules), partner_side(block)
    assert needed, "a blueprint holds only blocks that some item makes"
    if is_second_cell(block):
        return Rule(items=0)
    good, unless_on_ground = (
        {click for group in ranked_clicks(block, low, rules)[: granted.rank + 1] for click in group}
        for low in (on_ground, False)
    )
    clicks = [0] * len(SEQUENCES)
    for (side, heading), sequence in SEQUENCES.items():
        for place, click in enumerate(sequence):
            is_unsure = (
                click.on is not None and unsure >> click.on & 1 and click.on != support_side(block)
            )
            if click in good and not (is_unsure and set(sequence[place:]) - unless_on_ground):
                lent = granted.scaffolded and _click_bit(click) == BEYOND
                clicks[side * 4 + heading] |= ANY_CLICK if lent else _click_bit(click)
    finish = best_placement(block, on_ground, rules).finish
    return Rule(
        tuple(clicks),
        needed.count,
        -1 if partner is None else partner,
        repeats=finish.repeats if finish else 0,
        extra_slots=len(finish.other_items) if finish else 0,
    )
