"""Block rules as conditions on when, and from where, each cell may be taken.

Each block starts with the clicks that give its state, no support but the one that it hangs on, and
the first of the orders that its rules offer. `relaxation` gives way where that is too much to ask.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from turtlegp.plan.blueprint import Blueprint
from turtlegp.plan.supply import TURTLE_SLOTS
from turtlegp.route.excavation import ANY_CLICK, BEYOND, FLOOR, TURTLE
from turtlegp.route.grid import FIXED, MARGIN, MOST_GUARDS, PENDING
from turtlegp.route.worksite import Constraints, Rule, Worksite, plain_worksite
from turtlegp.rules.buildability import best_placement, ranked_clicks
from turtlegp.rules.clicks import SEQUENCES, Click
from turtlegp.rules.families import family_of, is_second_cell, partner_side
from turtlegp.rules.items import material_for
from turtlegp.rules.ordering.selection import Selection
from turtlegp.rules.orientation import is_plain
from turtlegp.rules.ruleset import Ruleset
from turtlegp.rules.supports import GROUND, is_clickable, support_side
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import DOWN, OPPOSITE, Position
from turtlegp.world.structure import Structure

# How far away, by the kind of rule, another block's place in the order can change a block's state.
_SENSITIVE_WITHIN = {"hinge": 2, "rail": 3, "chest": 2, "faces": 1, "rod": 1, "bell": 1}


@dataclass
class Concession:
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


class Conditions:
    """Those that hold so far. Cells index the route's grid, and blocks are numbers in `palette`."""

    def __init__(
        self,
        blueprint: Blueprint,
        to_place: NDArray[np.bool_],
        standing: Structure | None,
    ) -> None:
        area, target = blueprint.buildable, blueprint.target
        land = np.zeros_like(to_place) if target.land is None else target.land
        fixed = land | (standing.cells > 0) if standing else land
        self.base = plain_worksite(to_place, fixed, home=target.home)
        self.strides, self.contents = self.base.strides, self.base.contents.copy()
        self.blueprint = blueprint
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
        self.concessions: dict[int, Concession] = {}
        self.rules: dict[Rule, int] = {Rule(): 0}
        self.rule_numbers: dict[tuple[int, int, int, int, bool], int] = {}
        self.clickable = self._clickable()
        self.selection = Selection(
            blueprint.requirements, self._foot, self._is_pending, self._stands
        )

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

    def _rule_number(self, number: int, ground: int, unsure: int, granted: Concession) -> int:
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
        rule[cells] = np.array([self._rule_number(*s, Concession()) for s in settings], int)[kinds]
        blocks = [self.palette[number] for number, _, _ in settings]
        sides = np.array([needed_side(block) for block in blocks], int)[kinds]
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


def _may_be_clicked(neighbour: Block, side: int, block: Block) -> bool:
    # The head of a bed comes with its foot, not before it.
    return side != partner_side(block) and is_clickable(neighbour, side, block)


def needed_side(block: Block) -> int:
    """Where the cell is that must be placed before this one, or -1."""
    side = partner_side(block) if is_second_cell(block) else support_side(block)
    return -1 if side is None else side


def click_bit(click: Click) -> int:
    """The kind of a click, as the kernels know it."""
    return TURTLE if click.on is None else FLOOR if click.unless else BEYOND


def _rule(block: Block, on_ground: bool, unsure: int, granted: Concession, rules: Ruleset) -> Rule:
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
                lent = granted.scaffolded and click_bit(click) == BEYOND
                clicks[side * 4 + heading] |= ANY_CLICK if lent else click_bit(click)
    finish = best_placement(block, on_ground, rules).finish
    return Rule(
        tuple(clicks),
        needed.count,
        -1 if partner is None else partner,
        repeats=finish.repeats if finish else 0,
        extra_slots=len(finish.other_items) if finish else 0,
    )
