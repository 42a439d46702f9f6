"""Turning an excavation into a turtle's commands."""

from collections.abc import Sequence

import numpy as np

from turtlegp.program import tree
from turtlegp.program.folding import fold
from turtlegp.route.excavation import toggle
from turtlegp.route.grid import (
    BLOCKED,
    GUARD,
    GUARDED,
    PENDING,
    SOLID,
    SUCCESSORS,
    CellStates,
    RouteGrid,
    coordinates,
    inverse,
    links_of,
    reached,
)
from turtlegp.route.packing import (
    HEADINGS,
    Steps,
    cell_at,
    heading_of,
    make_pose,
    make_step,
    pose_of,
    sides_of,
)
from turtlegp.route.scaffolding import path_to_scaffold
from turtlegp.route.worksite import Worksite
from turtlegp.world.commands import Command
from turtlegp.world.geometry import ABOVE, AHEAD, BELOW, DOWN, EAST, NORTH, SOUTH, UP, WEST

# A symbol below this is a command; from here on, it selects an item.
_SELECT = len(Command)
# By `sides_of` a step, in the reverse of the order in which they are taken.
_SIDES = [[side for side in (BELOW, ABOVE, AHEAD) if bits >> side & 1] for bits in range(8)]
_TOWARDS = Command.FORWARD, Command.UP, Command.DOWN


class CommandWriter:
    """A program being written.

    Attributes:
        stops: After how many commands the turtle is at home with a leg ahead of it.
        scaffold_item: The item for temporary supports.
    """

    def __init__(self, scaffold_item: int = 0) -> None:
        self.symbols: list[int] = []
        self.stops: list[int] = []
        self.scaffold_item = scaffold_item
        self._held = 0
        self._selects = 0

    def __len__(self) -> int:
        """How many commands there are so far."""
        return len(self.symbols) - self._selects

    def program(self, items: int) -> tree.Node:
        """The commands so far, folded."""
        leaves: list[tree.Node] = [*map(tree.Turtle, Command)]
        leaves += map(tree.Select, range(items))
        return fold(self.symbols, leaves)

    def turn_round(self) -> None:
        """Turn to the chest, as one turtle does before its first leg, or away from it."""
        self.symbols += [Command.TURN_RIGHT, Command.TURN_RIGHT]

    def stop(self) -> None:
        """Begin a leg."""
        self.stops.append(len(self))

    def dig(self, worksite: Worksite, legs: Sequence[Steps]) -> None:
        """Carry out an excavation as it was planned."""
        for leg in legs:
            self.stop()
            moves = [*moves_between(worksite.grid, leg), None]
            for step, command in zip(leg.tolist(), moves, strict=True):
                self.symbols += [Command.DIG + side for side in _SIDES[sides_of(step)]]
                if command is not None:
                    self.symbols.append(command)

    def build(self, worksite: Worksite, legs: Sequence[Steps], *, on_empty_site: bool) -> None:
        """Play an excavation backwards."""
        state = excavated(worksite)
        for leg in reversed(legs):
            steps = leg[::-1]
            if leg is legs[-1] and on_empty_site:
                steps = _turning_early(worksite.grid, state, steps)
            self.stop()
            moves = [*moves_between(worksite.grid, steps), None]
            for step, command in zip(steps.tolist(), moves, strict=True):
                self.place(worksite, state, step)
                if command is not None:
                    self.symbols.append(command)

    def place(self, worksite: Worksite, state: CellStates, step: int) -> None:
        """Place the blocks that a step takes. `state` follows the build, if scaffolds need it."""
        grid, scaffolded = worksite.grid, worksite.constraints.scaffolded
        for side, cell in self._in_order(worksite, step):
            if scaffolded:
                toggle(grid, state, cell)
            path = (
                path_to_scaffold(grid, state, pose_of(step), side) if cell in scaffolded else None
            )
            if path is None:
                self._place(grid, side, cell)
                continue
            self._select(self.scaffold_item)
            self.symbols += [_TOWARDS[side], Command.PLACE + side, inverse(_TOWARDS[side])]
            self._place(grid, side, cell)
            there = moves_between(grid, path)
            dig = Command.DIG + _SIDES[sides_of(int(path[-1]))][0]
            self.symbols += [*there, dig, *map(inverse, reversed(there))]

    def _in_order(self, worksite: Worksite, step: int) -> list[tuple[int, int]]:
        """A step's sides and cells, with as few changes of item as their rules allow."""
        grid = worksite.grid
        work = [(side, reached(grid, pose_of(step), side)) for side in _SIDES[sides_of(step)]]
        if len(work) > 1 and all(_fits_any_order(worksite, cell) for _, cell in work):
            work.sort(key=lambda job: (grid.item[job[1]] != self._held, grid.item[job[1]]))
        return work

    def _select(self, item: int) -> None:
        if item != self._held:
            self.symbols.append(_SELECT + item)
            self._held = item
            self._selects += 1

    def _place(self, grid: RouteGrid, side: int, cell: int) -> None:
        number, places = grid.rule[cell], 1
        if number:
            places = int(grid.rules["items"][number] - grid.rules["repeats"][number])
        if places:
            self._select(int(grid.item[cell]))
        self.symbols += [Command.PLACE + side] * places or [Command.INSPECT + side]


def _fits_any_order(worksite: Worksite, cell: int) -> bool:
    grid = worksite.grid
    if cell in worksite.constraints.scaffolded:
        return False
    if not grid.rule[cell]:
        return True
    # A bed changes what the next place would click.
    is_single = grid.rules["partner"][grid.rule[cell]] < 0
    return bool(is_single) and not len(grid.links[links_of(grid, cell, SUCCESSORS)])


def excavated(worksite: Worksite) -> CellStates:
    """The cells once every block is taken, as a build finds them."""
    grid, blocks = worksite.grid, worksite.blocks
    state = worksite.start.copy()
    state[blocks] ^= PENDING | SOLID
    for cell in blocks[grid.rule[blocks] >= len(worksite.constraints.rules)].tolist():
        state[grid.links[links_of(grid, cell, GUARDED)]] -= GUARD
    return state


def moves_between(grid: RouteGrid, steps: Steps) -> list[int]:
    """The command between each step's pose and the next."""
    headings = heading_of(pose_of(steps))
    shifts, ahead = np.diff(cell_at(steps)), np.array(grid.strides)[headings[:-1]]
    cases = [shifts == stride for stride in (ahead, -ahead, grid.strides[UP], grid.strides[DOWN])]
    turns = np.where(np.diff(headings) % HEADINGS == 1, Command.TURN_RIGHT, Command.TURN_LEFT)
    return list(np.select(cases, list(Command)[:4], turns).tolist())


def _turning_early(grid: RouteGrid, state: CellStates, steps: Steps) -> Steps:
    """The same leg, with its path to the first block turning only in line with the chest.

    Until a block stands, the chest is the only landmark after a power cut in a turn.
    """
    first = int(np.argmax(sides_of(steps) > 0))
    goal, heading = cell_at(int(steps[first])), heading_of(pose_of(int(steps[first])))
    x, y, z = np.subtract(coordinates(grid, goal), coordinates(grid, grid.home)).tolist()
    # Each is a change of cell, and the heading afterwards.
    path = [(grid.strides[EAST], heading if heading in (EAST, WEST) else WEST)] * x
    across = [(grid.strides[SOUTH], heading if heading in (SOUTH, NORTH) else SOUTH)] * z
    if heading in (SOUTH, NORTH):
        path = [*path, (0, heading), *across]
    elif z or heading == EAST:
        path = [(0, SOUTH), *across, (0, heading), *path]
    climb = [(grid.strides[UP if y > 0 else DOWN], heading)] * abs(y)
    shifts, headings = np.array([(0, WEST), *path, *climb]).T
    approach = make_step(make_pose(grid.home + np.cumsum(shifts), headings))
    if (state[cell_at(approach)] & BLOCKED).any():
        return steps
    return np.concatenate([approach[:-1], steps[first:]])
