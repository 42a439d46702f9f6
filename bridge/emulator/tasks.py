"""Calls that run on the game's thread, beside the turtle's own queue: chests and commands."""

from itertools import product

from turtlegp.bridge.emulator.body import Body
from turtlegp.bridge.emulator.details import Table, block_details, item_details
from turtlegp.bridge.emulator.geometry import OPPOSITE, Cell
from turtlegp.bridge.emulator.grid import HIGHEST, LOWEST
from turtlegp.bridge.emulator.inventory import TRANSFERS, Inventory
from turtlegp.bridge.emulator.refusal import Refusal
from turtlegp.bridge.emulator.settings import Settings
from turtlegp.bridge.emulator.states import state

SIDES = ("bottom", "top", "back", "front", "right", "left")
# Where home is in the game's own coordinates.
ORIGIN: Cell = (100, 64, -200)
_MOST_BLOCKS = 4096


class Tasks:
    """Each public method is a task, which returns one value."""

    def __init__(self, body: Body, settings: Settings) -> None:
        self._body, self._settings = body, settings

    def peripheral_type(self, side: str) -> str | None:
        if self._chest(side) is None:
            return None
        return self._body.world[self._body.neighbour(side)].name

    def size(self, side: str) -> int:
        return len(self._named(side, "Source").slots)

    def list(self, side: str) -> Table:
        slots = enumerate(self._named(side, "Source").slots, start=1)
        return {number: item_details(stack) for number, stack in slots if stack}

    def chest_item(self, side: str, slot: int) -> Table | None:
        chest = self._named(side, "Source")
        return item_details(chest.slots[_index(chest, slot, "Slot")], detailed=True)

    def own_item(self, slot: int) -> Table | None:
        return item_details(self._body.inventory.slots[slot], detailed=True)

    def move_items(self, start: str, end: str, slot: int, limit: int, to_slot: int | None) -> int:
        source, sink = self._named(start, "Source"), self._named(end, "Target")
        sources = [_index(source, slot, "From slot")]
        sinks = sink.order() if to_slot is None else [_index(sink, to_slot, "To slot")]
        if limit <= 0:
            return 0
        return max(0, TRANSFERS[self._settings.loader](source, sources, sink, sinks, limit))

    def block_infos(self, *corners: int) -> Table:
        x, y, z = (
            range(min(ends) - origin, max(ends) - origin + 1)
            for *ends, origin in zip(corners[:3], corners[3:], ORIGIN, strict=True)
        )
        if y[0] < LOWEST or y[-1] > HIGHEST:
            raise Refusal("Co-ordinates out of range")
        if len(x) * len(y) * len(z) > _MOST_BLOCKS:
            raise Refusal("Too many blocks")
        computer = state("computercraft:computer_command", {"facing": OPPOSITE[self._body.heading]})
        cells = ((east, up, south) for up, south, east in product(y, z, x))
        blocks = (
            computer if at == self._body.cell else self._body.world.observe(at) for at in cells
        )
        return dict(enumerate(map(block_details, blocks), start=1))

    def _chest(self, side: str) -> Inventory | None:
        if side not in SIDES or not self._settings.chest_peripheral:
            return None
        return self._body.world.container(self._body.neighbour(side))

    def _named(self, side: str, role: str) -> Inventory:
        if (chest := self._chest(side)) is None:
            raise Refusal(f"{role} '{side}' does not exist")
        return chest


def _index(chest: Inventory, slot: int, role: str) -> int:
    if not 1 <= slot <= len(chest.slots):
        raise Refusal(f"{role} out of range (between 1 and {len(chest.slots)})")
    return slot - 1
