"""The turtle as a block in the world: its pose, its load, and the commands that it carries out."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from turtlegp.bridge.emulator.details import block_details
from turtlegp.bridge.emulator.geometry import OPPOSITE, Cell, beside, clockwise
from turtlegp.bridge.emulator.inventory import NO_ITEMS, NO_SPACE, TRANSFERS, Inventory, Stack
from turtlegp.bridge.emulator.minecraft.fluids import left_by, waterlogged_in
from turtlegp.bridge.emulator.minecraft.items import BUCKET, data_when_new, fuel_in
from turtlegp.bridge.emulator.minecraft.placing import use_item
from turtlegp.bridge.emulator.minecraft.states import AIR, TURTLE, matches
from turtlegp.bridge.emulator.minecraft.tools import PICKAXE, TOOLS, dig
from turtlegp.bridge.emulator.minecraft.world import World

ANIMATION_TICKS = 8
_OTHER_UPGRADES = ("crafting_table", "computercraft:wireless_modem_*")

# The ticks until the next command can run, and then what Lua gets.
Reply = tuple[Any, ...]
_ANIMATED: Reply = (ANIMATION_TICKS, True)


def _failure(message: str) -> Reply:
    return 1, False, message


@dataclass
class Counters:
    """What a turtle has done. Actions count when they succeed.

    Attributes:
        fuel: What moves have burnt.
        commands: Every turtle call that waits for a tick, whatever came of it.
        writes: Operations that change the disk.
        ticks: The game time from the start of the first command to the end of the last.
    """

    moves: int = 0
    turns: int = 0
    places: int = 0
    digs: int = 0
    fuel: int = 0
    commands: int = 0
    writes: int = 0
    boots: int = 0
    ticks: int = 0


class Body:
    """Each public method is a command. `way` is `front`, `back`, `top` or `bottom`.

    Attributes:
        obstructions: How many more moves and placings a creature will be in the way of.
        item_used: What the last `place` held, or the tool of the last `dig`.
        on_broken: Called when its block is dug or blown up.
    """

    def __init__(self, world: World, home: Cell, counters: Counters) -> None:
        self.world, self._counters = world, counters
        self._settings = settings = world.settings
        self._transfer = TRANSFERS[settings.loader]
        self.home = self.cell = home
        self.heading = settings.facing
        self.inventory = Inventory(16)
        self.selected = self.fuel = self.obstructions = 0
        self.upgrades = {"left": "", "right": PICKAXE if settings.pickaxe else ""}
        self.item_used = ""
        self.on_broken: Callable[[], None] = lambda: None
        world[home], world.turtles[home] = TURTLE, self

    @property
    def is_placed(self) -> bool:
        """Whether it stands in the world."""
        return self.world.turtles.get(self.cell) is self

    def direction(self, way: str) -> str:
        """The compass direction of one of the turtle's sides."""
        if way == "front":
            return self.heading
        if way in ("top", "bottom"):
            return "up" if way == "top" else "down"
        if way == "back":
            return OPPOSITE[self.heading]
        return clockwise(self.heading, 1 if way == "right" else -1)

    def neighbour(self, way: str) -> Cell:
        """The cell on one of the turtle's sides."""
        return beside(self.cell, self.direction(way))

    def enter(self, cell: Cell) -> None:
        """Leave the present cell for another, overwriting what is there."""
        world, changes = self.world, {}
        if self.is_placed:
            del world.turtles[self.cell]
            changes[self.cell] = left_by(world[self.cell])
        world.change(changes | {cell: waterlogged_in(TURTLE, world[cell])})
        self.cell, world.turtles[cell] = cell, self

    def move(self, way: str) -> Reply:
        cell = self.neighbour(way)
        if cell[1] not in self.world.heights:
            return _failure("Too low to move" if cell[1] < 0 else "Too high to move")
        if self.world.is_protected(cell):
            return _failure("Cannot enter protected area")
        if not self.world[cell].kind.replaceable or self._is_obstructed():
            return _failure("Movement obstructed")
        if not self._settings.unlimited_fuel:
            if self.fuel < 1:
                return _failure("Out of fuel")
            self.fuel -= 1
            self._counters.fuel += 1
        self.enter(cell)
        self._counters.moves += 1
        return _ANIMATED

    def turn(self, way: str) -> Reply:
        self.heading = self.direction(way)
        if self.world.has_power:
            self.world.alert_observers(self.cell)
        self._counters.turns += 1
        return _ANIMATED

    def place(self, way: str, text: str | None = None) -> Reply:
        if not (held := self._held):
            return _failure("No items to place")
        world, target = self.world, self.neighbour(way)
        if world.is_protected(target):
            return _failure("Cannot place in protected area")
        becomes = None
        if target[1] in world.heights and not self._is_obstructed():
            becomes = use_item(world, held.name, self.cell, self.heading, self.direction(way), text)
        if becomes is None:
            return _failure(
                f"Cannot place {'block' if world.block_for(held.name) else 'item'} here"
            )
        if becomes != held.name:
            self.inventory.take(self.selected, 1)
            if becomes:
                self._receive(becomes, 1)
        self._counters.places += 1
        self.item_used = held.name
        return _ANIMATED

    def dig(self, way: str, side: str | None = None) -> Reply:
        failures = []
        for tool in (self.upgrades[one] for one in ("left", "right") if side in (None, one)):
            if tool not in TOOLS:
                continue
            with self.world.catching(self.neighbour(way)) as drops:
                failure = dig(self.world, tool, self.cell, self.heading, self.direction(way))
            if failure is None:
                for item, count in drops.items():
                    self._receive(item, count)
                self._counters.digs += 1
                self.item_used = tool
                return _ANIMATED
            failures.append(failure)
        return _failure(failures[0] if failures else "No tool to dig with")

    def detect(self, way: str) -> Reply:
        block = self.world[self.neighbour(way)]
        return 1, block is not AIR and not block.kind.liquid

    def inspect(self, way: str) -> Reply:
        block = self.world.observe(self.neighbour(way))
        return _failure("No block to inspect") if block is AIR else (1, True, block_details(block))

    def compare(self, way: str) -> Reply:
        held = self._held.name if self._held else AIR.name
        return 1, held == self.world.item_for(self.world[self.neighbour(way)].name)

    def compare_to(self, slot: int) -> Reply:
        held, other = self._held, self.inventory.slots[slot]
        return 1, held.mixes_with(other) if held and other else held == other

    def select(self, slot: int) -> Reply:
        self.selected = slot
        return 1, True

    def suck(self, way: str, limit: int) -> Reply:
        if not limit:
            return _ANIMATED
        cell, slots = self.neighbour(way), self.inventory.order(self.selected)
        if chest := self.world.container(cell):
            moved = self._transfer(chest, chest.order(), self.inventory, slots, limit)
            return _moved(moved, "No items to take")
        moved = NO_ITEMS
        for item, lying in (+self.world.litter[cell]).items():
            offered = min(lying, limit)
            moved = offered - self.inventory.store(Stack(item, offered), slots) or NO_SPACE
            if moved > 0:
                self.world.litter[cell][item] -= moved
                break
        return _moved(moved, "No items to take")

    def drop(self, way: str, limit: int) -> Reply:
        if not limit:
            return _ANIMATED
        cell, moved = self.neighbour(way), NO_ITEMS
        if chest := self.world.container(cell):
            moved = self._transfer(self.inventory, [self.selected], chest, chest.order(), limit)
        elif held := self._held:
            moved = min(held.size, limit)
            self.inventory.take(self.selected, moved)
            self.world.litter[cell][held.name] += moved
        return _moved(moved, "No items to drop")

    def transfer_to(self, slot: int, limit: int) -> Reply:
        if not (held := self._held):
            return _ANIMATED
        offered = held._replace(size=min(held.size, limit))
        self.inventory.take(self.selected, offered.size)
        left = self.inventory.store(offered, [slot])
        self.inventory.store(held._replace(size=left), [self.selected])
        # Like the mod, this calls a merge that moved only some of the items a failure.
        return _failure("No space for items") if left else _ANIMATED

    def refuel(self, limit: int) -> Reply:
        if not (held := self._held):
            return _failure("No items to combust")
        if not (worth := fuel_in(held.name)) or not self.world.release.can_refuel:
            return _failure("Items not combustible")
        room = self._settings.fuel_limit - self.fuel
        burnt = min(limit, held.size, -(-room // worth))
        if burnt <= 0:
            return 1, True
        self.inventory.take(self.selected, burnt)
        self.fuel += min(room, burnt * worth)
        if held.name.endswith("_bucket"):
            self._receive(BUCKET, 1)
        return _ANIMATED

    def equip(self, way: str) -> Reply:
        held, old = self._held, self.upgrades[way]
        if held and not _is_upgrade(held):
            return _failure("Not a valid upgrade")
        self.upgrades[way] = held.name if held else ""
        self.inventory.take(self.selected, 1)
        if old:
            self._receive(old, 1)
        return _ANIMATED if held or old else (1, True)

    @property
    def _held(self) -> Stack | None:
        return self.inventory.slots[self.selected]

    def _is_obstructed(self) -> bool:
        was_obstructed = self.obstructions > 0
        self.obstructions -= was_obstructed
        return was_obstructed

    def _receive(self, item: str, count: int) -> None:
        stack = Stack(item, count, data_when_new(item))
        if left := self.inventory.store(stack, self.inventory.order(self.selected)):
            self.world.litter[self.neighbour("back")][item] += left


def _is_upgrade(stack: Stack) -> bool:
    """A tool that is worn or enchanted is none."""
    is_known = stack.name in TOOLS or matches(stack.name, _OTHER_UPGRADES)
    return is_known and stack.nbt == data_when_new(stack.name)


def _moved(count: int, if_none: str) -> Reply:
    if count == NO_SPACE:
        return _failure("No space for items")
    return _failure(if_none) if count == NO_ITEMS else _ANIMATED
