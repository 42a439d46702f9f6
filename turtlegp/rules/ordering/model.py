"""What the block rules ask of the order in which cells are filled."""

from collections.abc import Sequence
from dataclasses import dataclass

from turtlegp.world.blocks import Block
from turtlegp.world.geometry import Position

Pair = tuple[Position, Position]


@dataclass(frozen=True)
class Order:
    """Conditions that are together enough for something to come out right.

    Attributes:
        before: Pairs of cells, of which the first is filled before the second.
        avoided: Pairs of a cell and its guard. No turtle enters the cell once the guard is built.
    """

    before: Sequence[Pair] = ()
    avoided: Sequence[Pair] = ()


@dataclass(frozen=True)
class Requirement:
    """The orders that suit one cell, of which a route should keep to any one.

    Attributes:
        orders: The one that restricts a route least comes first. There may be none.
        fallback: What to build instead if no order can be kept; air, to leave the cell out.
        hazard: What happens if no order is kept, as the rest of a sentence about the block.
        needs_all: Whether it fails too if a cell that should come before it is left out.
        is_exact: Whether the block is better left out than placed in another state.
    """

    cell: Position
    orders: Sequence[Order]
    fallback: Block | None = None
    hazard: str | None = None
    needs_all: bool = False
    is_exact: bool = False
