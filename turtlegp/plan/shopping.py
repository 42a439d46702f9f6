"""What a target takes to build, in the terms of a player who has to gather it."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Self

from turtlegp.rules.buildability import limitations
from turtlegp.rules.items import shopping_list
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


@dataclass(frozen=True)
class Problem:
    """The cells of one block that fail for one reason. `placed` names what stands there instead."""

    block: str
    reason: str
    placed: str | None
    positions: list[Position]


@dataclass(frozen=True)
class Requirements:
    """A target's size, its shopping list and its problems, each with the most numerous first."""

    size: Position
    blocks: int
    purchases: list[Purchase]
    problems: list[Problem]

    @classmethod
    def of(cls, target: Target, *, fluids: bool = False) -> Self:
        """Apply the block rules. No route is planned."""
        groups: defaultdict[tuple[str, str, str | None], list[Position]] = defaultdict(list)
        for fault in limitations(target, fluids=fluids):
            placed = None if fault.placed.is_air else fault.placed.name
            groups[fault.wanted.name, fault.reason, placed].append(fault.position)
        problems = [Problem(*kind, positions) for kind, positions in groups.items()]
        problems.sort(key=lambda problem: -len(problem.positions))
        needed = shopping_list(target.area, fluids=fluids)
        purchases = [Purchase(item, count) for item, count in needed.items()]
        return cls(target.area.cropped().size, target.area.block_count, purchases, problems)

    @property
    def slots(self) -> int:
        """How many slots the materials take."""
        return sum(purchase.slots for purchase in self.purchases)

    @property
    def chests(self) -> int:
        """How many single chests the materials take."""
        return -(-self.slots // CHEST_SLOTS)
