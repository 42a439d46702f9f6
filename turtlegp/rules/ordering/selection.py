"""Choosing one order for each requirement, and moving on to the next when it cannot be kept."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from turtlegp.rules.ordering.model import Order, Requirement
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import Position

CellPair = tuple[int, int]


class _CellOrder(NamedTuple):
    before: list[CellPair]
    avoided: list[CellPair]


@dataclass(eq=False)
class Choice:
    """A requirement over numbered cells. The first of its remaining orders is the one in force."""

    cell: int
    orders: list[_CellOrder]
    fallback: Block | None
    needs_all: bool

    @property
    def before(self) -> list[CellPair]:
        """The pairs of cells that the order in force has filled one before the other."""
        return self.orders[0].before if self.orders else []

    @property
    def avoided(self) -> list[CellPair]:
        """The cells that it keeps turtles out of, each with its guard."""
        return self.orders[0].avoided if self.orders else []


class Selection:
    """The orders in force.

    Args:
        requirements: What is asked.
        cell_of: Numbers a position, giving both cells of a door the number of its foot.
        is_pending: Whether a cell is still to be filled.
        is_standing: Whether a cell was filled before the build.
    """

    def __init__(
        self,
        requirements: Iterable[Requirement],
        cell_of: Callable[[Position], int],
        is_pending: Callable[[int], bool],
        is_standing: Callable[[int], bool],
    ) -> None:
        def numbered(order: Order) -> _CellOrder | None:
            before = [(cell_of(first), cell_of(second)) for first, second in order.before]
            if any(is_pending(first) and is_standing(second) for first, second in before):
                return None
            return _CellOrder(
                [(a, b) for a, b in before if a != b and is_pending(a) and is_pending(b)],
                [(cell_of(cell), cell_of(guard)) for cell, guard in order.avoided],
            )

        self.choices = [
            Choice(
                cell_of(each.cell),
                [*filter(None, map(numbered, each.orders))],
                each.fallback,
                each.needs_all,
            )
            for each in requirements
        ]
        self._by_cell: defaultdict[int, list[Choice]] = defaultdict(list)
        for choice in self.choices:
            pairs = (pair for order in choice.orders for pair in (*order.before, *order.avoided))
            for cell in {choice.cell}.union(*pairs):
                self._by_cell[cell].append(choice)

    def involving(self, cell: int) -> Iterator[Choice]:
        """The choices that have an order left, and have ever had to do with a cell."""
        return (choice for choice in self._by_cell.get(cell, ()) if choice.orders)

    def successors(self) -> dict[int, list[tuple[int, Choice]]]:
        """For each cell, those that are to be filled after it, and the choices that say so."""
        successors = defaultdict(list)
        for choice in self.choices:
            for first, second in choice.before:
                successors[first].append((second, choice))
        return dict(successors)

    def pairs(self, most_guards: int) -> tuple[list[CellPair], list[CellPair]]:
        """All pairs in force: those in order, and cells with their guards."""
        before = [pair for choice in self.choices for pair in choice.before]
        guards: defaultdict[int, dict[int, None]] = defaultdict(dict)
        for choice in self.choices:
            for cell, guard in choice.avoided:
                guards[cell][guard] = None
        return before, [(c, g) for c, each in guards.items() for g in [*each][:most_guards]]
