"""The blocks, with their states, that a program's commands leave in the real world."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from turtlegp.plan.blueprint import Blueprint
from turtlegp.program.vm import Trace
from turtlegp.rules import rails
from turtlegp.rules.cautions import cautions
from turtlegp.rules.circuit import is_held_shut
from turtlegp.rules.clicks import SEQUENCES, Click
from turtlegp.rules.families import (
    faces_of,
    family_of,
    is_double_slab,
    is_guessed,
    is_second_cell,
    partner_side,
    second_cell,
)
from turtlegp.rules.finishing import is_tilled, with_text
from turtlegp.rules.items import material_for
from turtlegp.rules.neighbours import placed_among
from turtlegp.rules.ordering import Order
from turtlegp.rules.ordering.basins import is_waterlogged, walls_of_waterlogged
from turtlegp.rules.ordering.redstone import may_change
from turtlegp.rules.orientation import Placement, is_plain, placement
from turtlegp.rules.supports import GROUND, holds, is_clickable, support_side
from turtlegp.rules.surroundings import Surroundings
from turtlegp.text import counted
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.commands import Command, Item
from turtlegp.world.finish import Finish
from turtlegp.world.geometry import DOWN, OFFSETS, UP, Position, beside
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure

_DIRT = Block("minecraft:dirt")
# Times count commands. These two come before the first.
_NEVER, _ALREADY = -2, -1


@dataclass(frozen=True)
class Forecast:
    """What a program comes to. Positions are indices of the work area.

    Attributes:
        expected: The work area as the program leaves it.
        finishes: What the turtle does to blocks right after placing them, to get that result.
        avoided: The cells that a turtle would do harm by entering, once the build stands.
        volatile: The blocks that redstone may work after they are placed.
        warnings: What the player should know beforehand, in whole sentences.
        guesses: The click that places each block whose rule is a guess.
    """

    expected: Structure
    finishes: Mapping[Position, Finish]
    avoided: frozenset[Position]
    volatile: frozenset[Position]
    warnings: tuple[str, ...]
    guesses: Mapping[Position, Click]


def predict(
    trace: Trace, items: Sequence[Item], blueprint: Blueprint, existing: Structure | None = None
) -> Forecast:
    """Replay a trace's places and digs under the block rules.

    The blueprint tells which variant of an item is meant, such as a torch on a wall or on the
    floor. Each record is read by itself, so a crew's turtles may take turns in the trace.
    """
    replay = _Replay(trace, blueprint, existing)
    replay.run(items)
    expected = replay.structure()
    avoided = frozenset(
        cell
        for requirement in blueprint.requirements
        for order in requirement.orders
        for cell, guard in order.avoided
        if replay(cell).is_air and not replay(guard).is_air
    )
    general = cautions(blueprint.target, blueprint.buildable, blueprint.buildable.counts())
    hazards = _unmet_hazards(replay, blueprint)
    warnings = *general, *_hazard_warnings(hazards, blueprint.target)
    volatile = frozenset(_volatile(hazards))
    return Forecast(expected, replay.finishes, avoided, volatile, warnings, replay.guesses)


def _unmet_hazards(replay: "_Replay", blueprint: Blueprint) -> list[tuple[Position, Block, str]]:
    """The blocks for which the program keeps to no safe order, and what may come of that."""
    return [
        (each.cell, block, each.hazard)
        for each in blueprint.requirements
        if each.hazard
        and not (block := replay(each.cell)).is_air
        and not any(map(replay.keeps_to, each.orders))
    ]


def _hazard_warnings(hazards: list[tuple[Position, Block, str]], target: Target) -> Iterator[str]:
    """A sentence for each kind of block."""
    kinds = defaultdict(set)
    for cell, block, hazard in hazards:
        kinds[block.name, hazard].add(target.position(cell))
    for (name, hazard), cells in sorted(kinds.items()):
        x, y, z = min(cells)
        others = f", like {counted(len(cells) - 1, 'other')}," if len(cells) > 1 else ""
        yield f"The {name} at {x},{y},{z}{others} {hazard}: the plan has no safe order for it."


def _volatile(hazards: list[tuple[Position, Block, str]]) -> Iterator[Position]:
    for cell, block, hazard in hazards:
        if may_change(block, hazard):
            yield cell
            if (side := partner_side(block)) is not None:
                yield beside(cell, side)


class _Replay:
    """The work area in a shell of ground and air, as flat arrays of palette numbers.

    Called with a position, it gives the block that is there by now.
    """

    def __init__(self, trace: Trace, blueprint: Blueprint, existing: Structure | None) -> None:
        self.blueprint, self.rules, self.trace = blueprint, blueprint.rules, trace
        self.palette = list(existing.palette) if existing else [AIR]
        self.numbers = {block: number for number, block in enumerate(self.palette)}
        start = existing.cells if existing else np.zeros_like(blueprint.cells)
        self.grid = np.pad(start.astype(np.int32), 1)
        self.grid[:, 0] = self._number(GROUND)
        if (land := blueprint.target.land) is not None:
            self.grid[1:-1, 1:-1, 1:-1][land] = self._number(GROUND)
        self.height: int = self.grid.shape[1]
        self.length: int = self.grid.shape[2]
        self.steps = [(x * self.height + y) * self.length + z for x, y, z in OFFSETS]
        # Memory views index several times faster than arrays do.
        self.cells = self.grid.ravel().data
        self.filled_at: dict[int, int] = {}
        self.visited_at: dict[int, int] = {}
        self.finishes: dict[Position, Finish] = {}
        self.guesses: dict[Position, Click] = {}
        self.laid_rails: list[tuple[Position, Block, int]] = []
        self.standing = Surroundings(existing) if existing else None

    def __call__(self, position: Position) -> Block:
        x, y, z = position
        if not (-1 <= x < len(self.grid) - 1 and y < self.height - 1 and -1 <= z < self.length - 1):
            return AIR
        return GROUND if y < 0 else self.palette[self.cells[self._cell(position)]]

    def _cell(self, position: Position) -> int:
        return ((position[0] + 1) * self.height + position[1] + 1) * self.length + position[2] + 1

    def _position(self, cell: int) -> Position:
        column, z = divmod(cell, self.length)
        x, y = divmod(column, self.height)
        return x - 1, y - 1, z - 1

    def _number(self, block: Block) -> int:
        if block not in self.numbers:
            self.numbers[block] = len(self.palette)
            self.palette.append(block)
        return self.numbers[block]

    def _beside(self, cell: int, direction: int) -> Block:
        return self.palette[int(self.cells[cell + self.steps[direction]])]

    def _set(self, blocks: Mapping[Position, Block]) -> None:
        for position, block in blocks.items():
            self.cells[self._cell(position)] = self._number(block)

    def run(self, items: Sequence[Item]) -> None:
        trace, commands = self.trace, self.trace["command"]
        turtles = np.ravel_multi_index([trace[axis] + 1 for axis in "xyz"], self.grid.shape)
        times = np.flatnonzero(
            trace["ok"] & (commands >= Command.PLACE) & (commands <= Command.DIG_DOWN)
        )
        sides, headings = commands[times] % 3, trace["heading"][times]
        cells = turtles[times] + np.array(self.steps)[np.choose(sides, [headings, UP, DOWN])]
        digs = commands[times] >= Command.DIG
        if self.blueprint.requirements:
            # A cell that is dug has held a temporary block, which disturbs as a turtle does.
            visits = turtles.copy()
            visits[times[digs]] = cells[digs]
            self.visited_at = dict(zip(visits.tolist(), range(len(trace)), strict=True))
            self.filled_at = dict(zip(cells[~digs].tolist(), times[~digs].tolist(), strict=True))
        wanted = np.pad(self.blueprint.buildable.cells, 1).ravel()[cells]
        columns = times, cells, digs, wanted, trace["item"][times], sides, headings
        # By the wanted block's number and the item: the block meant, and its number if it is plain.
        meanings: dict[tuple[int, int], tuple[Block, int]] = {}
        for time, cell, is_dig, *key, side, heading in zip(
            *(c.tolist() for c in columns), strict=True
        ):
            if is_dig:
                self.cells[cell] = 0
                continue
            if (meaning := (key[0], key[1])) not in meanings:
                block = self._meant(self.blueprint.buildable.palette[key[0]], items[key[1]])
                meanings[meaning] = block, self._number(block) if is_plain(block) else 0
            block, plain_number = meanings[meaning]
            if plain_number:
                self.cells[cell] = plain_number
            else:
                self._place(time, cell, block, SEQUENCES[side, heading])
        self._settle()

    def _meant(self, wanted: Block, item: Item) -> Block:
        needed = material_for(wanted, self.rules)
        if needed is None or needed.item != item or is_second_cell(wanted):
            return Block(item.name)
        return wanted.having(type="bottom") if is_double_slab(wanted) else wanted

    def _place(self, time: int, cell: int, block: Block, clicks: Sequence[Click]) -> None:
        present = self.palette[self.cells[cell]]
        if not present.is_air:
            if family_of(present).shape == "slab":
                self.cells[cell] = self._number(present.having(type="double"))
            return
        support = support_side(block)
        if support is not None and not holds(self._beside(cell, support), block):
            return
        for click in clicks:
            if click.on is None or is_clickable(self._beside(cell, click.on), click.on, block):
                break
        result = placement(block, click, self.rules, self._beside(cell, DOWN) is GROUND)
        if result and result.finish and is_tilled(block):
            above = cell + self.steps[UP]
            if self.cells[above] or self.visited_at.get(above, _NEVER) > time:
                result = Placement(Block(result.finish.item))
        if result:
            self._build(cell, result, click)

    def _build(self, cell: int, result: Placement, click: Click) -> None:
        (placed, finish), at = result, self._position(cell)
        kind = family_of(placed).neighbours
        changes = placed_among(self, at, placed, click, self.rules) if kind else {at: placed}
        if not changes:
            return
        placed = changes[at]
        if (partner := partner_side(placed)) is not None:
            changes[beside(at, partner)] = second_cell(placed)
        self._set(changes)
        if (
            finish
            and finish.use
            and is_waterlogged(placed)
            and walls_of_waterlogged(self, at) is None
        ):
            self._set({at: placed.having(waterlogged="false")})
            finish = replace(finish, use=None)
        if kind == "rail":
            self.laid_rails.append((at, placed, click.yaw))
        elif kind == "faces" and finish:
            finish = replace(finish, repeats=len(faces_of(placed)) - 1)
        text = self.blueprint.target.area.texts.get(at)
        if text and placed.name == self.blueprint.buildable[at].name:
            item = self.blueprint.items[self.blueprint.cells[at] - 1]
            finish = with_text(finish or Finish(item.name), text, self.rules)
        if finish and finish != Finish(finish.item):
            self.finishes[at] = finish
        if is_guessed(placed.name):
            self.guesses[at] = click

    def _settle(self) -> None:
        """Shape the rails, spoil old fields that were flown over, and open what has power."""
        track = {}
        if self.standing:
            laid = {at for at, _, _ in self.laid_rails}
            kept = (at for at in self.standing.find(rails.is_rail) if at not in laid)
            track = {at: self(at) for at in kept if rails.is_rail(self(at))}
            for at in self.standing.find(is_tilled):
                is_old = self._cell(at) not in self.filled_at and is_tilled(self(at))
                if is_old and self._cell(beside(at, UP)) in self.visited_at:
                    self._set({at: _DIRT})
        for at in Surroundings(self.blueprint.target.area).find(is_held_shut):
            if self._cell(at) in self.filled_at or is_second_cell(self(at)):
                self._set({at: self(at).having(open="true")} if "open" in self(at).state else {})
        if self.laid_rails:
            self._set(rails.track_after(track, self.laid_rails))

    def keeps_to(self, order: Order) -> bool:
        """Whether the program met an order's conditions, as far as their cells were built."""

        def filled_at(position: Position) -> int | None:
            block = self(position)
            if block.is_air:
                return None
            if is_second_cell(block):
                position = beside(position, partner_side(block) or 0)
            return self.filled_at.get(self._cell(position), _ALREADY)

        times = [(filled_at(first), filled_at(second)) for first, second in order.before]
        times += [
            (self.visited_at.get(self._cell(cell), _NEVER) + 1, filled_at(guard))
            for cell, guard in order.avoided
        ]
        return all(first is None or second is None or first <= second for first, second in times)

    def structure(self) -> Structure:
        palette = [AIR if block is GROUND else block for block in self.palette]
        return Structure.of(palette, self.grid[1:-1, 1:-1, 1:-1])
