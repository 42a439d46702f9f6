"""The part of a target that a turtle can build, in the terms that searches work in."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from turtlegp.errors import PlanError
from turtlegp.rules.buildability import (
    Shortfall,
    best_possible,
    finishes_for,
    limitations,
    lost_data,
)
from turtlegp.rules.comparison import Verdict, differences, judge
from turtlegp.rules.items import material_for, stack_size
from turtlegp.rules.ordering import Requirement, requirements
from turtlegp.rules.ruleset import Ruleset
from turtlegp.rules.surroundings import Surroundings
from turtlegp.world.blocks import AIR
from turtlegp.world.commands import Item
from turtlegp.world.site import Target
from turtlegp.world.structure import Cells, Structure

MAX_ITEMS = 4096

_ROUTE_REASONS = {
    Verdict.MISSING: "no order of building was found that places it",
    Verdict.EXTRA: "the program leaves a block here",
    Verdict.WRONG_BLOCK: "the program leaves another block here",
    Verdict.WRONG_STATE: "no order of building was found that gives it this state",
}


@dataclass(frozen=True)
class Blueprint:
    """A target as a turtle can build it at best. Positions are indices of the work area.

    Attributes:
        limits: What is known to differ from the target, whatever the program.
        buildable: The target with those differences.
        items: What is placed, followed by what only finishes use up.
        cells: The work area as 0 for air, or one more than an index into `items`.
        tools: What its finishes need at hand.
    """

    target: Target
    limits: tuple[Shortfall, ...]
    buildable: Structure
    items: tuple[Item, ...]
    cells: Cells
    rules: Ruleset
    tools: frozenset[str]

    @classmethod
    def of(cls, target: Target, *, fluids: bool = False) -> Self:
        """Apply the block rules to a target."""
        rules, limits = Ruleset.of(target, fluids=fluids), tuple(limitations(target, fluids=fluids))
        buildable = best_possible(target.area, limits)
        counts = buildable.counts()
        made_of = {
            block: needed.item for block in sorted(counts) if (needed := material_for(block, rules))
        }
        numbers = {item: number for number, item in enumerate(dict.fromkeys(made_of.values()), 1)}
        if len(numbers) > MAX_ITEMS:
            raise PlanError(f"{target.name} has over {MAX_ITEMS:,} materials; use --replace")
        lookup = [numbers[made_of[block]] if block in made_of else 0 for block in buildable.palette]
        cells = np.array(lookup, np.uint16)[buildable.cells]
        finishes = finishes_for(target, buildable, counts, rules)
        used = {name for each in finishes for name in each.other_items}
        used -= {item.name for item in numbers}
        items = *numbers, *(Item(name, stack_size(name)) for name in sorted(used))
        tools = frozenset(finish.tool for finish in finishes if finish.tool)
        return cls(target, limits, buildable, items, cells, rules, tools)

    @cached_property
    def requirements(self) -> list[Requirement]:
        """What the order of a build must see to."""
        wanted, built = (
            Surroundings(s, self.target.land) for s in (self.target.area, self.buildable)
        )
        return requirements(
            wanted, built, {limit.position: limit.placed for limit in self.limits}, self.rules
        )

    def dice(self, built: Structure) -> float:
        """The Dice overlap with what was built, counting cells made of the right item."""
        numbers = {item: number for number, item in enumerate(self.items, 1)}
        materials = (material_for(block, self.rules) for block in built.palette)
        lookup = np.array([numbers.get(m.item, -1) if m else -1 for m in materials], np.int16)
        shared = np.count_nonzero(lookup[built.cells] == self.cells)
        total = self.buildable.block_count + built.block_count
        return float(2 * shared / total) if total else 1.0

    def shortfalls(self, built: Structure) -> tuple[Shortfall, ...]:
        """Every difference between the target and what was built, with its reason."""
        area, limits = self.target.area, {limit.position: limit for limit in self.limits}
        # Stored data is lost regardless, but a repair may find the rest already in place.
        found = {at: Shortfall(at, area[at], area[at], why) for at, why in lost_data(area).items()}
        hazards = {r.cell: r.hazard for r in self.requirements if r.hazard and r.fallback == AIR}
        for position, verdict in differences(area, built).items():
            limit, placed = limits.get(position), built[position]
            foreseen = limit and judge(limit.wanted, limit.placed) == verdict
            reason = limit.reason if limit and foreseen else _ROUTE_REASONS[verdict]
            if placed.is_air and not foreseen and position in hazards:
                reason = f"it {hazards[position]}, and no safe order was found; place it by hand"
            found[position] = Shortfall(position, area[position], placed, reason)
        return tuple(found[at] for at in sorted(found))
