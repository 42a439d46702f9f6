"""The blocks with what they hold, and the updates that follow when one changes."""

from __future__ import annotations

import heapq
import itertools
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from turtlegp.bridge.emulator.geometry import COMPASS, OPPOSITE, STEPS, Cell, Frame, beside
from turtlegp.bridge.emulator.inventory import Inventory
from turtlegp.bridge.emulator.minecraft.containers import new_inventory
from turtlegp.bridge.emulator.minecraft.fluids import left_by
from turtlegp.bridge.emulator.minecraft.grid import Grid
from turtlegp.bridge.emulator.minecraft.loot import loot
from turtlegp.bridge.emulator.minecraft.reactions import chest_partner, react
from turtlegp.bridge.emulator.minecraft.redstone import OBSERVER, observe
from turtlegp.bridge.emulator.minecraft.shapes import stair_shape
from turtlegp.bridge.emulator.minecraft.states import State
from turtlegp.bridge.emulator.minecraft.wiring import MODEM, Wiring
from turtlegp.bridge.emulator.settings import Settings

if TYPE_CHECKING:
    from turtlegp.bridge.emulator.body import Body

_DOUBLE_CHEST_SLOTS, _HALVES = 54, ("left", "right")
_AROUND = ((0, 0, 0), *STEPS.values())
# A digging turtle catches what drops this many cells away.
_CATCH = 2

Update = Callable[["World", Cell], object]


class World(Grid):
    """A grid that obeys the game. Assigning to a cell does not, like pasting a schematic.

    Attributes:
        litter: The items that lie about, by cell.
        texts: The four lines of each sign that has any.
        incidents: How often an `observer`, a `piston`, `tnt` or a `golem` has been set off.
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.frame = Frame(COMPASS.index(settings.facing))
        self.containers: dict[Cell, Inventory] = {}
        self.litter: defaultdict[Cell, Counter[str]] = defaultdict(Counter)
        self.texts: dict[Cell, tuple[str, ...]] = {}
        self.turtles: dict[Cell, Body] = {}
        self.wiring = Wiring(self)
        self.incidents: Counter[str] = Counter()
        self._disturbed: deque[Cell] = deque()
        self._catch: tuple[Cell, Counter[str]] | None = None
        self._time = 0
        self._order = itertools.count()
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
        partner = beside(cell, chest_partner(block)) if block["type"] in _HALVES else cell
        if block["type"] == "left" and self[partner]["type"] == "right":
            return self.container(partner)
        if cell not in self.containers and (inventory := new_inventory(block.name)):
            self.containers[cell] = inventory
        inventory = self.containers.get(cell)
        if inventory and block["type"] == "right" and len(inventory.slots) < _DOUBLE_CHEST_SLOTS:
            left = self.containers.pop(partner, None)
            inventory.slots += left.slots if left else [None] * len(inventory.slots)
        return inventory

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

    def is_scheduled(self, update: Update, cell: Cell) -> bool:
        """Whether a cell is waiting for an update."""
        return (update, cell) in self._scheduled

    def pending(self) -> list[tuple[int, Update, Cell]]:
        """The updates to come, each with the ticks until it is due."""
        return [(due - self._time, update, cell) for due, _, update, cell in sorted(self._updates)]

    def cancel_updates(self) -> None:
        """Forget what was scheduled."""
        self._updates.clear()
        self._scheduled.clear()

    def observe(self, cell: Cell) -> State:
        """A block as `inspect` shows it."""
        block = self[cell]
        if cell in self.turtles:
            return block.having(facing=self.turtles[cell].heading)
        is_stairs = block.kind.response == "stairs"
        return block.having(shape=stair_shape(self, cell)) if is_stairs else block

    def drop(self, cell: Cell, item: str, count: int) -> None:
        """Let items fall."""
        if self._catch and all(
            abs(a - b) <= _CATCH for a, b in zip(cell, self._catch[0], strict=True)
        ):
            self._catch[1][item] += count
        else:
            self.litter[cell][item] += count

    def drop_loot(self, cell: Cell, block: State) -> None:
        """Let fall what a block gives."""
        for item, count in loot(block, cell).items():
            self.drop(cell, self.item_for(item) if item in self.mods else item, count)

    @contextmanager
    def catching(self, cell: Cell) -> Iterator[Counter[str]]:
        """Collect what falls near a cell, as a turtle does while it digs there."""
        self._catch = cell, Counter()
        try:
            yield self._catch[1]
        finally:
            self._catch = None

    def break_block(self, cell: Cell) -> None:
        """Turn a block into its loot."""
        self.drop_loot(cell, block := self[cell])
        self.change({cell: left_by(block)})

    def change(self, changes: dict[Cell, State]) -> None:
        """Set blocks, then let them and their neighbours react."""
        is_outermost = not self._disturbed
        for cell, block in changes.items():
            old = self[cell]
            if old.name != block.name:
                self._clear_contents(cell, old)
            self[cell] = block
            self._disturbed.append(cell)
            if self.has_power:
                self.alert_observers(cell)
            # Power passes through a block, so it concerns the neighbours' neighbours.
            if old.gives_power or block.gives_power:
                self._disturbed.extend(beside(cell, direction) for direction in STEPS)
        # A cell leaves the queue only when done, so a reaction's own changes just add to it.
        while is_outermost and self._disturbed:
            x, y, z = self._disturbed[0]
            for dx, dy, dz in _AROUND:
                if found := self.cells.get(cell := (x + dx, y + dy, z + dz)):
                    if found.reacts:
                        react(self, cell, found)
                    elif found.name == MODEM:
                        self.schedule(1, _refresh_modem, cell)
            self._disturbed.popleft()

    def alert_observers(self, cell: Cell) -> None:
        """Tell the observers that face a cell that it has changed."""
        for direction in STEPS:
            block = self.beside(cell, direction)
            if block.name == OBSERVER and block["facing"] == OPPOSITE[direction]:
                observe(self, beside(cell, direction))

    def _clear_contents(self, cell: Cell, block: State) -> None:
        """Spill the items of a block that is about to go."""
        self.texts.pop(cell, None)
        if block.name == MODEM:
            self.schedule(1, _refresh_modem, cell)
        inventory = self.containers.pop(cell, None)
        if body := self.turtles.pop(cell, None):
            inventory = body.inventory
            body.on_broken()
        if inventory:
            for item, count in inventory.counts().items():
                self.drop(cell, item, count)
            inventory.clear()


def _refresh_modem(world: World, cell: Cell) -> None:
    world.wiring.refresh(cell)
