"""Everything that a route search knows about its job."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.route.grid import FIXED, MARGIN, PENDING, RULE, SOLID, Site, State
from turtlegp.world.geometry import OFFSETS, Position


class Rule(NamedTuple):
    """How a cell's block is placed."""

    clicks: tuple[int, ...] = (7,) * 12
    items: int = 1
    partner: int = -1


@dataclass(frozen=True, kw_only=True)
class Constraints:
    """What block rules ask of a route. Arrays are indexed by cell, unless they say otherwise."""

    item: NDArray[np.int16]
    stack_sizes: NDArray[np.int32]
    slots: int
    rule: NDArray[np.int32]
    rules: Sequence[Rule]
    dependents: NDArray[np.uint8]
    clickable: NDArray[np.uint8]
    scaffolded: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Worksite:
    """A site, and the state of its cells before anything is taken.

    Attributes:
        scaffolded: Cells that get a temporary block beyond them to be clicked.
    """

    site: Site
    start: State
    shape: Position
    scaffolded: frozenset[int] = frozenset()

    @property
    def strides(self) -> tuple[int, int, int, int, int, int]:
        """The distance to the next cell in each direction."""
        return self.site.strides

    def constrained(self, start: State, constraints: Constraints) -> Self:
        """The same place, with other cells to take and rules for them."""
        site = self.site._replace(
            slots=constraints.slots,
            item=constraints.item,
            rule=constraints.rule,
            holds=constraints.dependents,
            clickable=constraints.clickable,
            rules=np.array([tuple(rule) for rule in constraints.rules], RULE),
            stack_sizes=constraints.stack_sizes,
        )
        return replace(self, site=site, start=start, scaffolded=constraints.scaffolded)

    @cached_property
    def jobs(self) -> NDArray[np.intp]:
        """The cells to take."""
        return np.flatnonzero(self.start & PENDING)

    @cached_property
    def stock(self) -> NDArray[np.int64]:
        """How many of each item they hold."""
        return self.items_of(self.jobs)

    def items_of(self, cells: NDArray[np.intp]) -> NDArray[np.int64]:
        """How many of each item some cells hold."""
        counts, items = self.site.rules["count"][self.site.rule[cells]], self.site.item[cells]
        return np.bincount(items, counts, len(self.site.stack_sizes)).astype(np.int64)

    @cached_property
    def traits(self) -> NDArray[np.float32]:
        """Each job's height, remoteness, awkwardness and scarcity, on scales of about 1."""
        x, y, z = (axis - MARGIN for axis in np.unravel_index(self.jobs, self.shape))
        usable_poses = (self.site.rules["clicks"] > 0).mean(axis=1)[self.site.rule[self.jobs]]
        scarcity = 1 / np.sqrt(np.maximum(self.stock[self.site.item[self.jobs]], 1))
        span = sum(self.shape)
        columns = 3 * y / span, 3 * (x + y + z) / span, 1 - usable_poses, scarcity
        return np.stack(columns, axis=1).astype(np.float32)


def plain_worksite(to_take: NDArray[np.bool_], fixed: NDArray[np.bool_]) -> Worksite:
    """A job whose blocks are of one item, need no room, and can be taken from any pose."""
    inside = np.select([fixed, to_take], [SOLID | FIXED, SOLID | PENDING]).astype(np.uint8)
    start = np.pad(inside, MARGIN, constant_values=SOLID | FIXED)
    width, height, length = start.shape
    east, south, west, north, up, down = ((x * height + y) * length + z for x, y, z in OFFSETS)
    site = Site(
        strides=(east, south, west, north, up, down),
        home=MARGIN * (east + south + up),
        slots=start.size,
        item=np.zeros(start.size, np.int16),
        rule=np.zeros(start.size, np.int32),
        holds=np.zeros(start.size, np.uint8),
        clickable=np.zeros(start.size, np.uint8),
        rules=np.array([([7] * 12, 1, -1)], RULE),
        stack_sizes=np.array([64], np.int32),
    )
    return Worksite(site, start.ravel(), (width, height, length))
