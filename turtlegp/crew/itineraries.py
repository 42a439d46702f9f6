"""A crew's route as each turtle's list of stops, and what a stop needs of the cells round it."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from turtlegp.route.excavation import (
    good_clicks,
    is_allowed,
    items_in,
    neighbours_with,
    possible_clicks,
    toggle,
)
from turtlegp.route.grid import FIXED, SOLID, CellStates, RouteGrid, direction_of, reached
from turtlegp.route.legs import Legs
from turtlegp.route.packing import SIDES, cell_at, pose_of, sides_of, takes
from turtlegp.route.scaffolding import path_to_scaffold, scaffold_cell
from turtlegp.route.worksite import Worksite
from turtlegp.world.geometry import AHEAD, DOWN


class Stop(NamedTuple):
    """A step at which a turtle takes blocks, or ends a leg.

    Attributes:
        rank: Its place among all the crew's steps. In that order, every stop can be made.
        path: The poses that lead to it from the turtle's last stop, its own included.
        supports: The cells that have to stand until it is made, for its blocks to be clicked.
    """

    rank: int
    step: int
    path: tuple[int, ...]
    supports: tuple[int, ...] = ()
    ends_leg: bool = False


def itineraries(worksite: Worksite, legs: Legs) -> list[list[Stop]]:
    """The stops of each turtle. Its last is at home."""
    grid, state, owners = worksite.grid, worksite.start.copy(), legs.owners(worksite.homes).tolist()
    stops: list[list[Stop]] = [[] for _ in worksite.homes]
    paths: list[list[int]] = [[] for _ in worksite.homes]
    made = [0] * len(legs.steps)
    for rank, (leg, step) in enumerate(
        zip(legs.sequence.tolist(), legs.in_order().tolist(), strict=True)
    ):
        path = paths[owners[leg]]
        if made[leg]:
            path.append(pose_of(step))
        made[leg] += 1
        ends_leg = made[leg] == len(legs.steps[leg])
        if sides_of(step) or ends_leg:
            supports: list[int] = []
            for side, cell in blocks_of(grid, step):
                supports += _clicked(grid, state, pose_of(step), side) if grid.rule[cell] else ()
                toggle(grid, state, cell)
            stops[owners[leg]].append(Stop(rank, step, tuple(path), tuple(supports), ends_leg))
            path.clear()
    return stops


def blocks_of(grid: RouteGrid, step: int) -> list[tuple[int, int]]:
    """The sides and the cells that a step takes, in order."""
    return [
        (side, reached(grid, pose_of(step), side)) for side in range(SIDES) if takes(step, side)
    ]


def _clicked(grid: RouteGrid, state: CellStates, pose: int, side: int) -> Iterator[int]:
    """The neighbour that is clicked for the block on a side, if its state depends on that."""
    cell = reached(grid, pose, side)
    present = neighbours_with(grid, state, cell, SOLID) & int(grid.clickable[cell])
    if possible_clicks(pose, side, present, 0) & ~good_clicks(grid, cell, pose, side):
        for direction in direction_of(pose, side), *[DOWN] * (side == AHEAD):
            if present >> direction & 1:
                yield cell + grid.strides[direction]
                return


def click_cells(grid: RouteGrid, state: CellStates, pose: int, side: int) -> list[int]:
    """The cells in which a block, or a turtle, decides what is clicked for the block on a side."""
    cell, direction = reached(grid, pose, side), direction_of(pose, side)
    beyond = cell + grid.strides[direction]
    # Land is fixed, and may turn out to be air.
    is_sure = state[beyond] & (SOLID | FIXED) == SOLID and grid.clickable[cell] >> direction & 1
    return [beyond] if is_sure or side != AHEAD else [beyond, cell + grid.strides[DOWN]]


class Excavation:
    """The cells as the crew makes its stops, in any order that the block rules allow."""

    def __init__(
        self, worksite: Worksite, oriented: NDArray[np.bool_], stops: list[list[Stop]]
    ) -> None:
        self.grid, self.state, self.oriented = worksite.grid, worksite.start.copy(), oriented
        self.scaffolded = worksite.constraints.scaffolded
        self.needed = Counter(cell for own in stops for stop in own for cell in stop.supports)

    def room_for(self, stop: Stop) -> list[int] | None:
        """The cells that a stop needs free of other turtles, or None if it has to wait."""
        grid, state, pose = self.grid, self.state, pose_of(stop.step)
        blocks = blocks_of(grid, stop.step)
        room, taken = [], []
        for side, cell in blocks:
            if self._is_needed(cell, stop) or not is_allowed(grid, state, cell, pose, side):
                break
            if self.oriented[cell]:
                room += click_cells(grid, state, pose, side)
            if cell in self.scaffolded:
                path = path_to_scaffold(grid, state, pose, side)
                if path is not None:
                    room += [scaffold_cell(grid, pose, side), *cell_at(path).tolist()]
            toggle(grid, state, cell)
            taken.append(cell)
        for cell in taken:
            toggle(grid, state, cell)
        return room if len(taken) == len(blocks) else None

    def _is_needed(self, cell: int, stop: Stop) -> bool:
        """Whether another stop is still to click the block in a cell, or its second half."""
        cells = [cell]
        if self.grid.rule[cell]:
            partner = self.grid.rules[self.grid.rule[cell]]["partner"]
            cells = cells * bool(items_in(self.grid, cell))
            cells += [cell + self.grid.strides[partner]] * bool(partner >= 0)
        return any(self.needed[part] > stop.supports.count(part) for part in cells)

    def make(self, stop: Stop) -> list[int]:
        """Take a stop's blocks, and return their cells."""
        cells = [cell for _, cell in blocks_of(self.grid, stop.step)]
        for cell in cells:
            toggle(self.grid, self.state, cell)
        self.needed.subtract(stop.supports)
        return cells
