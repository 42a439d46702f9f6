"""The blocks, and what follows when one changes: others pop off or fall."""

from __future__ import annotations

import heapq
from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import count
from typing import TYPE_CHECKING

from turtlegp.bridge.emulator.containers import new_inventory
from turtlegp.bridge.emulator.geometry import COMPASS, STEPS, Cell, Frame, beside, clockwise
from turtlegp.bridge.emulator.grid import Grid
from turtlegp.bridge.emulator.inventory import Inventory
from turtlegp.bridge.emulator.items import item_for, loot
from turtlegp.bridge.emulator.settings import Settings
from turtlegp.bridge.emulator.shapes import stair_shape
from turtlegp.bridge.emulator.states import AIR, WATER, State
from turtlegp.bridge.emulator.supports import is_supported, other_half
from turtlegp.bridge.emulator.wiring import MODEM, Wiring

if TYPE_CHECKING:
    from turtlegp.bridge.emulator.body import Body

_DOUBLE_CHEST_SLOTS = 54

Update = Callable[["World", Cell], object]


class World(Grid):
    """A grid that obeys the game. Assigning to a cell does not, like pasting a schematic.

    Attributes:
        litter: The items that lie about, by cell.
        texts: The four lines of each sign that has any.
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.frame = Frame(COMPASS.index(settings.facing))
        self.containers: dict[Cell, Inventory] = {}
        self.litter: defaultdict[Cell, Counter[str]] = defaultdict(Counter)
        self.texts: dict[Cell, tuple[str, ...]] = {}
        self.turtles: dict[Cell, Body] = {}
        self.wiring = Wiring(self)
        self._time = 0
        self._order = count()
        self._updates: list[tuple[int, int, Update, Cell]] = []
        self._scheduled: set[tuple[Update, Cell]] = set()

    def is_protected(self, cell: Cell) -> bool:
        """Whether a cell is under spawn protection."""
        if self.settings.protected is None:
            return False
        (x, _, z), (low_x, low_z, high_x, high_z) = (
            self.frame.to_site(cell),
            self.settings.protected,
        )
        return low_x <= x <= high_x and low_z <= z <= high_z

    def container(self, cell: Cell) -> Inventory | None:
        """The slots of the container or the turtle in a cell. Both halves of a chest have all."""
        if cell in self.turtles:
            return self.turtles[cell].inventory
        block = self[cell]
        if block["type"] == "left" and (right := self._right_half(cell, block)):
            return self.container(right)
        if cell not in self.containers and (inventory := new_inventory(block.name)):
            self.containers[cell] = inventory
        inventory = self.containers.get(cell)
        if inventory and block["type"] == "right" and len(inventory.slots) < _DOUBLE_CHEST_SLOTS:
            left = self.containers.pop(beside(cell, clockwise(block["facing"], -1)), None)
            inventory.slots += left.slots if left else [None] * len(inventory.slots)
        return inventory

    def _right_half(self, cell: Cell, left: State) -> Cell | None:
        right = beside(cell, clockwise(left["facing"] or "north"))
        return right if self[right]["type"] == "right" else None

    def peripheral_type(self, cell: Cell) -> str | None:
        """What a computer or a modem takes the block in a cell for, if it is a peripheral."""
        name = self[cell].name
        if cell in self.turtles or name == MODEM:
            return "modem" if name == MODEM else "turtle"
        is_known = self.settings.chest_peripheral and self.release.has_inventory_peripherals
        return name if is_known and self.container(cell) else None

    def schedule(self, ticks: int, update: Update, cell: Cell) -> None:
        """Have a cell updated after some ticks, unless it is waiting for that already."""
        if (update, cell) not in self._scheduled:
            self._scheduled.add((update, cell))
            heapq.heappush(self._updates, (self._time + ticks, next(self._order), update, cell))

    def pass_ticks(self, ticks: int) -> None:
        """Run the updates that fall due."""
        end = self._time + ticks
        while self._updates and self._updates[0][0] <= end:
            self._time, _, update, cell = heapq.heappop(self._updates)
            self._scheduled.remove((update, cell))
            update(self, cell)
        self._time = end

    def cancel_updates(self) -> None:
        """Forget what was scheduled."""
        self._updates.clear()
        self._scheduled.clear()

    def observe(self, cell: Cell) -> State:
        """A block, with the shape that its neighbours give it."""
        block = self[cell]
        if cell in self.turtles:
            return block.having(facing=self.turtles[cell].heading)
        return (
            block.having(shape=stair_shape(self, cell)) if block.kind.shape == "stairs" else block
        )

    def change(self, changes: dict[Cell, State]) -> None:
        """Set blocks, then let them and their neighbours react."""
        for cell, block in changes.items():
            if self[cell].name != block.name:
                self._clear_contents(cell)
            self[cell] = block
        disturbed = list(changes)
        while disturbed:
            x, y, z = disturbed.pop()
            for dx, dy, dz in ((0, 0, 0), *STEPS.values()):
                cell = (x + dx, y + dy, z + dz)
                found = self.cells.get(cell)
                if found and (found.kind.support or found.kind.falls):
                    disturbed += self._react(cell, found)
                elif found and found.name == MODEM:
                    self.schedule(1, _refresh_modem, cell)

    def _clear_contents(self, cell: Cell) -> None:
        """Spill the items of a block that is about to go."""
        self.texts.pop(cell, None)
        if self[cell].name == MODEM:
            self.schedule(1, _refresh_modem, cell)
        if container := self.containers.pop(cell, None):
            self.litter[cell].update(container.counts())
        if body := self.turtles.pop(cell, None):
            self.litter[cell].update(body.inventory.counts())
            body.inventory.clear()
            body.on_broken()

    def _react(self, cell: Cell, block: State) -> list[Cell]:
        """Let one block fall or pop off if it must. Returns the cells that changed."""
        if block.kind.falls:
            return self._fall(cell, block)
        partner = other_half(cell, block)
        is_whole = partner is None or self[partner].name == block.name
        if is_whole and is_supported(self, cell, block):
            return []
        self[cell] = left_by(block)
        if is_whole:
            item, count = loot(block)
            self.litter[cell][item] += count
        return [cell]

    def _fall(self, cell: Cell, block: State) -> list[Cell]:
        rest = cell
        while self.beside(rest, "down").kind.replaceable:
            rest = beside(rest, "down")
        if rest == cell:
            return []
        self[cell] = AIR
        below = self.beside(rest, "down")
        if below["type"] == "bottom" or not below.kind.solid:
            self.litter[rest][item_for(block.name)] += 1
        else:
            self[rest] = block
        return [cell, rest]


def _refresh_modem(world: World, cell: Cell) -> None:
    world.wiring.refresh(cell)


def left_by(block: State) -> State:
    """What remains in a cell when a block goes."""
    return WATER if block["waterlogged"] == "true" else AIR


def is_source(block: State, fluid: State) -> bool:
    """Whether a block is a still source of that fluid."""
    return block.name == fluid.name and block["level"] in ("", "0")


def waterlogged_in(block: State, present: State) -> State:
    """A block as it comes out in a cell that holds `present`."""
    if not block.kind.wet or present is AIR:
        return block
    is_wet = is_source(present, WATER) or present["waterlogged"] == "true"
    return block.having(waterlogged=str(is_wet and block["type"] != "double").lower())
