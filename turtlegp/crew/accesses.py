"""What each command of a crew's build changes, and what it relies on.

Two commands of different turtles may come in either order unless one *writes* what the other reads
or writes. Each cell has two things to access: its *space*, which a turtle fills as much as a block
does, and its *block*.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product

import numpy as np
from numpy.typing import NDArray

from turtlegp.crew.itineraries import click_cells
from turtlegp.program.vm import Trace
from turtlegp.route.commands import excavated
from turtlegp.route.grid import (
    BLOCKED,
    GUARD,
    GUARDED,
    MARGIN,
    PENDING,
    PREDECESSORS,
    SOLID,
    links_of,
    reached,
)
from turtlegp.route.packing import cell_of, make_pose
from turtlegp.route.worksite import Worksite
from turtlegp.world.commands import Command
from turtlegp.world.geometry import OPPOSITE


@dataclass
class Access:
    """What one command reads and writes. A cell stands for its space, and `~cell` for its block.

    Attributes:
        number: How many commands its turtle has done before it.
        fault: What is wrong with it in the order given, if anything.
    """

    turtle: int
    number: int
    reads: list[int] = field(default_factory=list)
    writes: list[int] = field(default_factory=list)
    fault: str | None = None


def accesses(
    worksite: Worksite, oriented: NDArray[np.bool_], trace: Trace, turtles: NDArray[np.intp]
) -> Iterator[Access]:
    """Follow the commands of some turtles in one order. Turns access nothing, and are left out.

    Args:
        oriented: By cell, whether its block's state may depend on what is clicked.
        turtles: Whose each record of the trace is.
    """
    build, done = _Build(worksite, oriented), [0] * len(worksite.homes)
    cells = np.ravel_multi_index([trace[axis] + MARGIN for axis in "xyz"], worksite.shape)
    columns = (
        turtles,
        trace["command"],
        trace["item"],
        make_pose(cells, trace["heading"]),
        trace["ok"],
    )
    for turtle, command, item, pose, ok in zip(
        *(column.tolist() for column in columns), strict=True
    ):
        access = Access(turtle, done[turtle])
        done[turtle] += 1
        if command <= Command.DOWN:
            build.move(access, cell_of(pose))
        elif command <= Command.TURN_RIGHT:
            continue
        elif command <= Command.PLACE_DOWN:
            build.place(access, pose, command - Command.PLACE, item)
        elif command <= Command.DIG_DOWN:
            build.dig(access, reached(worksite.grid, pose, command - Command.DIG))
        else:
            access.reads.append(reached(worksite.grid, pose, command % 3))
        if not ok and command <= Command.DIG_DOWN:
            access.fault = "is refused"
        yield access


class _Build:
    """The blocks and the turtles, as commands are carried out."""

    def __init__(self, worksite: Worksite, oriented: NDArray[np.bool_]) -> None:
        self.grid, self.oriented = worksite.grid, oriented
        self.state, self.is_wanted = excavated(worksite), worksite.contents & PENDING > 0
        self.sensitive = worksite.constraints.sensitive
        self.cells = list(worksite.homes)
        self.last_placed = [0] * len(self.cells)

    def move(self, access: Access, cell: int) -> None:
        if self.state[cell] & BLOCKED or cell in self.cells:
            access.fault = "enters a cell that is not free"
        access.writes += self.cells[access.turtle], cell
        self.cells[access.turtle] = cell

    def dig(self, access: Access, cell: int) -> None:
        if cell in self.cells:
            access.fault = "digs a turtle"
        access.writes += cell, ~cell
        self.state[cell] &= ~np.uint8(SOLID)

    def place(self, access: Access, pose: int, side: int, item: int) -> None:
        grid, state, cell = self.grid, self.state, reached(self.grid, pose, side)
        if state[cell] & SOLID and cell == self.last_placed[access.turtle]:
            access.writes += cell, ~cell  # The second half of a double slab.
            return
        self.last_placed[access.turtle] = cell
        filled, empty = [cell], []
        # Any other place is a temporary support, which is the same however it is placed.
        if self.is_wanted[cell] and grid.item[cell] == item:
            if self.oriented[cell]:
                empty += click_cells(grid, state, pose, side)
            if grid.rule[cell]:
                empty += self._place_ruled(cell, filled)
            if grid.rule[cell] or self.oriented[cell] or cell in self.sensitive:
                access.reads += [~other for other in self._relied_on(cell)]
        if any(state[part] & SOLID or part in self.cells for part in filled):
            access.fault = "places a block into a cell that is not free"
        elif any(other in self.cells for other in empty):
            access.fault = "places a block that another turtle would spoil"
        for part in filled:
            state[part] |= SOLID
            access.writes += part, ~part
        access.reads += empty

    def _place_ruled(self, cell: int, filled: list[int]) -> list[int]:
        """Add a block's second cell to those filled, and close and return the cells it guards."""
        grid = self.grid
        if (partner := grid.rules[grid.rule[cell]]["partner"]) >= 0:
            filled.append(cell + grid.strides[partner])
        guarded: list[int] = grid.links[links_of(grid, cell, GUARDED)].tolist()
        self.state[guarded] += GUARD
        return guarded

    def _relied_on(self, cell: int) -> Iterator[int]:
        """The cells whose blocks a place must find as it did in this order."""
        grid = self.grid
        yield from grid.links[links_of(grid, cell, PREDECESSORS)].tolist()
        for direction, stride in enumerate(grid.strides):
            if grid.dependents[cell + stride] >> OPPOSITE[direction] & 1:
                yield cell + stride
        if radius := self.sensitive.get(cell):
            east, south, *_, up, _ = grid.strides
            for x, y, z in product(range(-radius, radius + 1), repeat=3):
                yield cell + x * east + y * up + z * south
