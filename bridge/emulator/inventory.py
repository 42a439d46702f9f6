"""Slots of items, and the two ways in which mod loaders move items between them."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from turtlegp.bridge.emulator.minecraft.items import data_when_new, stack_size
from turtlegp.world.blocks import full_name

NO_ITEMS, NO_SPACE = -1, -2


class Stack(NamedTuple):
    """Items in one slot. Those with different `nbt`, a digest of their data, do not mix."""

    name: str
    size: int
    nbt: str | None = None

    def mixes_with(self, other: "Stack") -> bool:
        """Whether both are of the same item."""
        return self.name == other.name and self.nbt == other.nbt


class Inventory:
    """A turtle's or a container's slots, numbered from 0.

    Attributes:
        ignores_slot: Whether it puts items where it likes, whichever slot they are pushed to.
    """

    def __init__(self, size: int, *, stacks_per_slot: int = 1, ignores_slot: bool = False) -> None:
        self.slots: list[Stack | None] = [None] * size
        self.stacks_per_slot, self.ignores_slot = stacks_per_slot, ignores_slot

    def add(
        self, name: str, count: int = 1, nbt: str | None = None, *, slots: Sequence[int] = ()
    ) -> int:
        """Put items in, as a player would. Returns how many did not fit."""
        name = full_name(name)
        return self.store(Stack(name, count, nbt or data_when_new(name)), slots or self.order())

    def remove(self, name: str, count: int | None = None) -> int:
        """Take out some of an item, or all. Returns how many that was."""
        taken = 0
        for slot, stack in enumerate(self.slots):
            if stack and stack.name == full_name(name):
                amount = stack.size if count is None else min(stack.size, count - taken)
                self.take(slot, amount)
                taken += amount
        return taken

    def clear(self) -> None:
        """Empty every slot."""
        self.slots = [None] * len(self.slots)

    def counts(self) -> dict[str, int]:
        """How many there are of each item."""
        totals: Counter[str] = Counter()
        for stack in filter(None, self.slots):
            totals[stack.name] += stack.size
        return dict(totals)

    def order(self, first: int = 0) -> list[int]:
        """Every slot, starting at one and wrapping round."""
        return [*range(first, len(self.slots)), *range(first)]

    def merging_order(self, name: str) -> list[int]:
        """The slots that have an item already, and then the empty ones."""
        started = [slot for slot, stack in enumerate(self.slots) if stack and stack.name == name]
        return started + [slot for slot, stack in enumerate(self.slots) if not stack]

    def take(self, slot: int, count: int) -> None:
        """Remove items from a slot that has at least as many."""
        if stack := self.slots[slot]:
            left = stack.size - count
            self.slots[slot] = Stack(stack.name, left, stack.nbt) if left else None

    def store(self, stack: Stack, slots: Sequence[int]) -> int:
        """Fill the slots in order, empty or not. Returns how many items are left over."""
        left, limit = stack.size, self.stacks_per_slot * stack_size(stack.name)
        for slot in slots:
            if not left:
                break
            present = self.slots[slot]
            if present is None or present.mixes_with(stack):
                held = present.size if present else 0
                moved = min(left, limit - held)
                self.slots[slot] = Stack(stack.name, held + moved, stack.nbt)
                left -= moved
        return left


def transfer_as_forge(
    source: Inventory, sources: Sequence[int], sink: Inventory, sinks: Sequence[int], limit: int
) -> int:
    """Move the first item there is, topping up from later slots, perhaps beyond the limit."""
    first: Stack | None = None
    moved = passed = 0
    for slot in sources:
        stack = source.slots[slot]
        if not stack or (first and not stack.mixes_with(first)):
            continue
        first = first or stack
        limit = min(limit, stack_size(stack.name))
        offered = min(stack.size, limit)
        while passed < len(sinks):
            left = sink.store(stack._replace(size=offered), [sinks[passed]])
            source.take(slot, offered - left)
            moved, offered = moved + offered - left, left
            if moved >= limit:
                return moved
            if not left:
                break
            passed += 1
    return moved or (NO_SPACE if first else NO_ITEMS)


def transfer_as_fabric(
    source: Inventory, sources: Sequence[int], sink: Inventory, sinks: Sequence[int], limit: int
) -> int:
    """Move items from one slot only: the first whose item fits."""
    result = NO_ITEMS
    for slot in sources:
        if stack := source.slots[slot]:
            offered = min(stack.size, limit)
            if moved := offered - sink.store(stack._replace(size=offered), sinks):
                source.take(slot, moved)
                return moved
            result = NO_SPACE
    return result


TRANSFERS = {"forge": transfer_as_forge, "fabric": transfer_as_fabric}
