"""The part of a target that a turtle can build, in the terms that searches work in."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from turtlegp.errors import PlanError
from turtlegp.rules.buildability import Shortfall, limitations
from turtlegp.rules.comparison import Verdict, differences, judge
from turtlegp.rules.items import material
from turtlegp.world.commands import Item
from turtlegp.world.site import Target
from turtlegp.world.structure import Cells, Structure

MAX_ITEMS = 4096

_ROUTE_REASONS = {
    Verdict.MISSING: "the program finds no way to place it",
    Verdict.EXTRA: "the program leaves a block here",
    Verdict.WRONG_BLOCK: "the program leaves another block here",
    Verdict.WRONG_STATE: "its neighbours leave no pose or order that gives this state",
}


@dataclass(frozen=True)
class Blueprint:
    """A target without the blocks that no turtle can place.

    Attributes:
        limits: What is known to differ from the target, whatever the program.
        cells: The work area as 0 for air, or one more than an index into `items`.
    """

    target: Target
    limits: tuple[Shortfall, ...]
    buildable: Structure
    items: tuple[Item, ...]
    cells: Cells

    @classmethod
    def of(cls, target: Target, *, fluids: bool = False) -> Self:
        """Apply the block rules to a target."""
        limits = tuple(limitations(target, fluids=fluids))
        buildable = Structure(target.area.palette, target.area.cells.copy())
        for limit in limits:
            if limit.placed.is_air:
                buildable.cells[limit.position] = 0
        made_of = {
            block: needed.item
            for block in sorted(buildable.counts())
            if (needed := material(block, fluids=fluids))
        }
        numbers = {item: number for number, item in enumerate(dict.fromkeys(made_of.values()), 1)}
        if len(numbers) > MAX_ITEMS:
            raise PlanError(f"{target.name} has over {MAX_ITEMS:,} materials; use --replace")
        lookup = [numbers[made_of[block]] if block in made_of else 0 for block in buildable.palette]
        cells = np.array(lookup, np.uint16)[buildable.cells]
        return cls(target, limits, buildable, tuple(numbers), cells)

    def dice(self, built: Structure) -> float:
        """The Dice overlap with what was built, counting cells made of the right item."""
        numbers = {item: number for number, item in enumerate(self.items, 1)}
        materials = (material(block, fluids=True) for block in built.palette)
        lookup = np.array([numbers.get(m.item, -1) if m else -1 for m in materials], np.int16)
        shared = np.count_nonzero(lookup[built.cells] == self.cells)
        total = self.buildable.block_count + built.block_count
        return float(2 * shared / total) if total else 1.0

    def shortfalls(self, built: Structure) -> tuple[Shortfall, ...]:
        """Every difference between the target and what was built, with its reason."""
        area = self.target.area
        found = {limit.position: limit for limit in self.limits}
        for position, verdict in differences(area, built).items():
            limit, placed = found.get(position), built[position]
            foreseen = limit and judge(limit.wanted, limit.placed) == verdict
            reason = limit.reason if limit and foreseen else _ROUTE_REASONS[verdict]
            found[position] = Shortfall(position, area[position], placed, reason)
        # Stored data is lost regardless, but a repair may find the rest already in place.
        return tuple(
            found[at]
            for at in sorted(found)
            if at in area.block_entities or judge(area[at], built[at]) != Verdict.CORRECT
        )
