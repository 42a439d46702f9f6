"""Everything that a route search knows about its task, and how that becomes a grid."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from turtlegp.route.excavation import ANY_CLICK
from turtlegp.route.grid import (
    FIXED,
    GUARD,
    GUARDED,
    GUARDS,
    MARGIN,
    MOST_GUARDS,
    PENDING,
    PREDECESSORS,
    RULE,
    SOLID,
    SUCCESSORS,
    CellStates,
    RouteGrid,
)
from turtlegp.route.packing import HEADINGS, SIDES, CellList
from turtlegp.world.geometry import OFFSETS, Position

_Scalar = TypeVar("_Scalar", bound=np.generic)
_Strides = tuple[int, int, int, int, int, int]
# By cell, and then by the kind of link.
_Links = Mapping[int, Sequence[Sequence[int]]]


class Rule(NamedTuple):
    """How a cell's block is placed.

    Attributes:
        clicks: For each side and heading, a bit for each click that gives the right state.
        items: How many of its item it takes. With none, the cell is only looked at.
        partner: The direction of a second cell that the same item fills, or -1.
        repeats: How many of the items its finish places, with no command of their own.
        extra_slots: The slots for whatever else its finish uses up, such as a bucket.
    """

    clicks: tuple[int, ...] = (ANY_CLICK,) * (SIDES * HEADINGS)
    items: int = 1
    partner: int = -1
    repeats: int = 0
    extra_slots: int = 0


@dataclass(frozen=True, kw_only=True)
class Constraints:
    """What block rules ask of a route. Arrays are indexed by cell, but for `stack_sizes`.

    Attributes:
        slots: How many inventory slots a leg may fill.
        rule: An index into `rules`, of which the first must be `Rule()`.
        dependents: A bit for each neighbour that is placed after this cell.
        clickable: A bit for each neighbour that the turtle would click if it were there.
        scaffolded: Cells that get a temporary block beyond them to be clicked.
        before: Pairs of any two cells, of which the first is placed before the second.
        avoided: Pairs of a cell and its *guard*: it is not entered while that one is built.
        sensitive: Cells whose outcome depends on the order of all places within some radius.
    """

    item: NDArray[np.int16]
    stack_sizes: NDArray[np.int32]
    slots: int
    rule: NDArray[np.int32]
    rules: Sequence[Rule]
    dependents: NDArray[np.uint8]
    clickable: NDArray[np.uint8]
    scaffolded: frozenset[int] = frozenset()
    before: Sequence[tuple[int, int]] = ()
    avoided: Sequence[tuple[int, int]] = ()
    sensitive: Mapping[int, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Worksite:
    """The cells to take, and the conditions on taking them.

    Attributes:
        shape: The size of the grid, which is the work area within a margin of walls.
        contents: What is `SOLID`, `PENDING` and `FIXED` before anything is taken.
        homes: The cell of each turtle.
    """

    shape: Position
    contents: CellStates
    homes: tuple[int, ...]
    constraints: Constraints

    def constrained(self, contents: CellStates, constraints: Constraints) -> Self:
        """The same place, with other cells to take and rules for them."""
        return replace(self, contents=contents, constraints=constraints)

    def cell(self, index: Position) -> int:
        """The cell at an index of the work area."""
        return _cell(self.shape, index)

    def area(self, values: NDArray[_Scalar]) -> NDArray[_Scalar]:
        """A value for each cell, as an array of the work area's size."""
        return values.reshape(self.shape)[MARGIN:-MARGIN, MARGIN:-MARGIN, MARGIN:-MARGIN]

    @cached_property
    def strides(self) -> _Strides:
        """The distance to the next cell in each direction."""
        _, height, length = self.shape
        east, south, west, north, up, down = ((x * height + y) * length + z for x, y, z in OFFSETS)
        return east, south, west, north, up, down

    @cached_property
    def start(self) -> CellStates:
        """The state of each cell before anything is taken."""
        start = self.contents.copy()
        for cell, links in self._links.items():
            if len(links[GUARDS]) > MOST_GUARDS:
                raise ValueError(f"a cell may have {MOST_GUARDS} guards at most")
            start[cell] += GUARD * len(links[GUARDS])
        return start

    @cached_property
    def grid(self) -> RouteGrid:
        """The constraints as the kernels read them."""
        given = self.constraints
        rules = np.array([(*rule, (0,) * 5) for rule in given.rules], RULE)
        rule, dependents, cells = given.rule, given.dependents, list(self._links)
        own_rules = rules[rule[cells]]
        if cells:
            rule, dependents = rule.copy(), dependents.copy()
            rule[cells] = len(rules) + np.arange(len(cells))
        links: list[int] = []
        for cell, own_rule in zip(cells, own_rules, strict=True):
            for kind, others in enumerate(self._links[cell]):
                own_rule["links"][kind : kind + 2] = len(links), len(links) + len(others)
                links += others
            # Blocks that are sure to stand beside a cell can be counted on for its click.
            for direction, stride in enumerate(self.strides):
                dependents[cell] |= (cell + stride in self._links[cell][SUCCESSORS]) << direction
        return RouteGrid(
            strides=self.strides,
            home=self.homes[0],
            slots=given.slots,
            item=given.item,
            rule=rule,
            dependents=dependents,
            clickable=given.clickable,
            rules=np.concatenate([rules, own_rules]),
            links=np.array(links, np.intp),
            stack_sizes=given.stack_sizes,
        )

    @cached_property
    def _links(self) -> _Links:
        links: defaultdict[int, list[list[int]]] = defaultdict(lambda: [[], [], [], []])
        for first, second in dict.fromkeys(self.constraints.before):
            if self.contents[first] & self.contents[second] & PENDING:
                links[first][SUCCESSORS].append(second)
                links[second][PREDECESSORS].append(first)
        for cell, guard in dict.fromkeys(self.constraints.avoided):
            if self.contents[guard] & SOLID and cell not in self.homes:
                links[guard][GUARDED].append(cell)
                links[cell][GUARDS].append(guard)
        return dict(links)

    @cached_property
    def blocks(self) -> CellList:
        """The cells to take."""
        return np.flatnonzero(self.contents & PENDING)

    def items_of(self, cells: CellList) -> NDArray[np.int64]:
        """How many of each item some cells hold."""
        counts, items = self.grid.rules["items"][self.grid.rule[cells]], self.grid.item[cells]
        return np.bincount(items, counts, len(self.grid.stack_sizes)).astype(np.int64)

    def slots_for(self, cells: CellList, besides: NDArray[np.int32] | int = 0) -> int:
        """How many slots it takes to carry some cells' items, besides so many of each."""
        stacks = -(-(self.items_of(cells) + besides) // self.grid.stack_sizes)
        return int(stacks.sum() + self.grid.rules["extra_slots"][self.grid.rule[cells]].sum())

    @cached_property
    def traits(self) -> NDArray[np.float32]:
        """Each block's height, remoteness, awkwardness and scarcity, on scales of about 1."""
        grid, blocks = self.grid, self.blocks
        x, y, z = (axis - MARGIN for axis in np.unravel_index(blocks, self.shape))
        usable_poses = (grid.rules["clicks"] > 0).mean(axis=1)[grid.rule[blocks]]
        scarcity = 1 / np.sqrt(np.maximum(self.items_of(blocks)[grid.item[blocks]], 1))
        span = sum(self.shape)
        columns = 3 * y / span, 3 * (x + y + z) / span, 1 - usable_poses, scarcity
        return np.stack(columns, axis=1).astype(np.float32)


def plain_worksite(
    to_take: NDArray[np.bool_],
    fixed: NDArray[np.bool_],
    *,
    home: Position = (0, 0, 0),
    slots: int | None = None,
) -> Worksite:
    """A task whose blocks are of one item, and can be taken in any order and from any pose.

    Args:
        to_take: A mask of the work area, like `fixed`, the cells that are never entered or taken.
        home: The turtle's index in the work area.
        slots: How many stacks of 64 a leg may take. By default there is no limit.
    """
    inside = np.select([fixed, to_take], [SOLID | FIXED, SOLID | PENDING]).astype(np.uint8)
    contents = np.pad(inside, MARGIN, constant_values=SOLID | FIXED)
    width, height, length = contents.shape
    constraints = Constraints(
        item=np.zeros(contents.size, np.int16),
        stack_sizes=np.array([64], np.int32),
        slots=contents.size if slots is None else slots,
        rule=np.zeros(contents.size, np.int32),
        rules=[Rule()],
        dependents=np.zeros(contents.size, np.uint8),
        clickable=np.zeros(contents.size, np.uint8),
    )
    shape = width, height, length
    return Worksite(shape, contents.ravel(), (_cell(shape, home),), constraints)


def _cell(shape: Position, index: Position) -> int:
    x, y, z = (coordinate + MARGIN for coordinate in index)
    return (x * shape[1] + y) * shape[2] + z
