"""What a target takes to build, in the terms of a player who has to gather it."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Self

from turtlegp.rules.buildability import best_possible, finishes_for, limitations
from turtlegp.rules.cautions import cautions
from turtlegp.rules.items import look_alike, material_for, stack_size
from turtlegp.rules.ruleset import Ruleset
from turtlegp.world.commands import Item
from turtlegp.world.geometry import Position
from turtlegp.world.site import Target

CHEST_SLOTS = 27


@dataclass(frozen=True)
class Purchase:
    """One line of the shopping list."""

    item: Item
    count: int

    @property
    def stacks(self) -> tuple[int, int]:
        """The full stacks, and the items left over."""
        return divmod(self.count, self.item.stack_size)

    @property
    def slots(self) -> int:
        """How many slots of a chest it takes."""
        return -(-self.count // self.item.stack_size)

    @property
    def look_alike(self) -> str | None:
        """If survival mode does not supply the item, the block that can stand in for it."""
        return look_alike(self.item.name)


@dataclass(frozen=True)
class Problem:
    """The cells of one block that fail for one reason. `placed` names what stands there instead."""

    block: str
    reason: str
    placed: str | None
    positions: list[Position]


@dataclass(frozen=True)
class Requirements:
    """A target's size, its shopping list and its problems, each with the most numerous first.

    Attributes:
        purchases: What is used up. It has nothing for the blocks that are left out.
        tools: The items of which one is needed, and kept.
        warnings: What else the player should know, in whole sentences.
    """

    size: Position
    blocks: int
    purchases: list[Purchase]
    problems: list[Problem]
    tools: list[str]
    warnings: list[str]

    @classmethod
    def of(cls, target: Target, *, fluids: bool = False) -> Self:
        """Apply the block rules. No route is planned."""
        rules, limits = Ruleset.of(target, fluids=fluids), limitations(target, fluids=fluids)
        groups: defaultdict[tuple[str, str, str | None], list[Position]] = defaultdict(list)
        for fault in limits:
            placed = None if fault.placed.is_air else fault.placed.name
            groups[fault.wanted.name, fault.reason, placed].append(target.position(fault.position))
        problems = [Problem(*kind, positions) for kind, positions in groups.items()]
        problems.sort(key=lambda problem: -len(problem.positions))
        buildable = best_possible(target.area, limits)
        counts = buildable.counts()
        items: dict[str, Item] = {}
        totals: Counter[str] = Counter()
        for block, cells in counts.items():
            if (needed := material_for(block, rules)) and needed.count:
                items[needed.item.name] = needed.item
                totals[needed.item.name] += cells * needed.count
        finishes = finishes_for(target, buildable, counts, rules)
        for finish, cells in finishes.items():
            totals.update(dict.fromkeys(finish.other_items, cells))
        tools = {finish.tool for finish in finishes if finish.tool}
        purchases = [
            Purchase(items.get(name) or Item(name, stack_size(name)), count)
            for name, count in totals.most_common()
        ]
        warnings = cautions(target, buildable, counts)
        size, blocks = target.area.cropped().size, target.area.block_count
        return cls(size, blocks, purchases, problems, sorted(tools), warnings)

    @property
    def slots(self) -> int:
        """How many slots the materials take."""
        return sum(purchase.slots for purchase in self.purchases)

    @property
    def chests(self) -> int:
        """How many single chests the materials take."""
        return -(-self.slots // CHEST_SLOTS)
