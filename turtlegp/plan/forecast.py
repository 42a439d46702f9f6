"""The blocks, with their states, that a program's commands leave in the real world."""

from collections.abc import Sequence

import numpy as np

from turtlegp.program.vm import Trace
from turtlegp.rules.buildability import partner_side, second_cell
from turtlegp.rules.clicks import SEQUENCES
from turtlegp.rules.families import family_of, is_double_slab, is_second_cell
from turtlegp.rules.items import material
from turtlegp.rules.orientation import against, is_plain, outcome
from turtlegp.rules.supports import GROUND, holds, is_clickable, support_side
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.commands import Command, Item
from turtlegp.world.geometry import DOWN, OFFSETS, UP
from turtlegp.world.structure import Structure


def forecast(
    trace: Trace, items: Sequence[Item], wanted: Structure, existing: Structure | None = None
) -> Structure:
    """Replay a trace's places and digs under the block rules.

    `wanted` tells which variant of an item is meant, such as a torch on a wall or on the floor.
    """
    world = _World(wanted, existing)
    commands = trace["command"]
    changes = trace[trace["ok"] & (commands >= Command.PLACE) & (commands <= Command.DIG_DOWN)]
    sides, headings = changes["command"] % 3, changes["heading"]
    directions = np.choose(sides, [headings, UP, DOWN])
    turtles = np.ravel_multi_index([changes[axis] + 1 for axis in "xyz"], world.shape)
    cells = turtles + np.array(world.steps)[directions]
    columns = cells, changes["command"] >= Command.DIG, changes["item"], sides, headings
    # By the wanted block's number and the item: the block meant, and its number if it is plain.
    meanings: dict[tuple[int, int], tuple[Block, int]] = {}
    for cell, digs, item, side, heading in zip(*(c.tolist() for c in columns), strict=True):
        if digs:
            world.cells[cell] = 0
            continue
        key = world.wanted[cell], item
        if key not in meanings:
            block = _meant(wanted.palette[key[0]], items[item])
            meanings[key] = block, world.number(block) if is_plain(block) else 0
        block, plain_number = meanings[key]
        if plain_number:
            world.cells[cell] = plain_number
        else:
            world.place(cell, block, side, heading)
    return world.structure()


def _meant(wanted: Block, item: Item) -> Block:
    needed = material(wanted, fluids=True)
    if needed is None or needed.item != item or is_second_cell(wanted):
        return Block(item.name)
    return Block.of(wanted.name, wanted.state | {"type": "bottom"}) if needed.count == 2 else wanted


class _World:
    """The work area in a shell of ground and air, as flat arrays of palette numbers."""

    def __init__(self, wanted: Structure, existing: Structure | None) -> None:
        self.palette = list(existing.palette) if existing else [AIR]
        self.numbers = {block: number for number, block in enumerate(self.palette)}
        start = existing.cells if existing else np.zeros_like(wanted.cells)
        self.grid = np.pad(start.astype(np.int32), 1)
        self.grid[:, 0] = self.number(GROUND)
        self.shape = self.grid.shape
        self.steps = [(x * self.shape[1] + y) * self.shape[2] + z for x, y, z in OFFSETS]
        # Memory views index several times faster than arrays do.
        self.cells = self.grid.ravel().data
        self.wanted = np.pad(wanted.cells, 1).ravel().data

    def number(self, block: Block) -> int:
        if block not in self.numbers:
            self.numbers[block] = len(self.palette)
            self.palette.append(block)
        return self.numbers[block]

    def beside(self, cell: int, direction: int) -> Block:
        return self.palette[int(self.cells[cell + self.steps[direction]])]

    def place(self, cell: int, block: Block, side: int, heading: int) -> None:
        present = self.palette[self.cells[cell]]
        if not present.is_air:
            if family_of(present.name).shape == "slab" and not is_double_slab(present):
                double = Block.of(present.name, present.state | {"type": "double"})
                self.cells[cell] = self.number(double)
            return
        support = support_side(block)
        if support is not None and not holds(self.beside(cell, support), block):
            return
        for click in SEQUENCES[side, heading]:
            if click.on is None or is_clickable(self.beside(cell, click.on), click.on, block):
                break
        if placed := outcome(block, click):
            if click.on is not None:
                placed = against(placed, self.beside(cell, click.on))
            self.cells[cell] = self.number(placed)
            if (partner := partner_side(placed)) is not None:
                self.cells[cell + self.steps[partner]] = self.number(second_cell(placed))

    def structure(self) -> Structure:
        palette = [AIR if block is GROUND else block for block in self.palette]
        return Structure.of(palette, self.grid[1:-1, 1:-1, 1:-1])
