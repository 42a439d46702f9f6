"""Calls that run on the game's thread, beside the turtle's own queue: chests and commands."""

from itertools import product

from turtlegp.bridge.emulator.body import Body
from turtlegp.bridge.emulator.details import Table, block_details, item_details
from turtlegp.bridge.emulator.geometry import OPPOSITE
from turtlegp.bridge.emulator.inventory import TRANSFERS, Inventory, Stack
from turtlegp.bridge.emulator.minecraft.items import stack_size
from turtlegp.bridge.emulator.minecraft.states import state
from turtlegp.bridge.emulator.peripherals import Peripherals
from turtlegp.bridge.emulator.refusal import Refusal

_MOST_BLOCKS = 4096


class Tasks:
    """Each public method is a task, which returns one value. `via` is as in `Peripherals`."""

    def __init__(self, body: Body, peripherals: Peripherals) -> None:
        self._body, self._peripherals = body, peripherals

    def size(self, via: str | None, name: str) -> int:
        return len(self._named(via, name, "Source").slots)

    def list(self, via: str | None, name: str) -> Table:
        slots = enumerate(self._named(via, name, "Source").slots, start=1)
        return {number: item_details(stack) for number, stack in slots if stack}

    def chest_item(self, via: str | None, name: str, slot: int) -> Table | None:
        chest = self._named(via, name, "Source")
        return item_details(chest.slots[_index(chest, slot, "Slot")], detailed=True)

    def slot_limit(self, via: str | None, name: str, slot: int) -> int:
        chest = self._named(via, name, "Source")
        _index(chest, slot, "Slot")
        return 64 * chest.stacks_per_slot

    def own_item(self, slot: int) -> Table | None:
        return item_details(self._body.inventory.slots[slot], detailed=True)

    def upgrade(self, side: str) -> Table | None:
        name = self._body.upgrades[side]
        return item_details(Stack(name, 1)) if name else None

    def move_items(
        self, via: str | None, start: str, end: str, slot: int, limit: int, to_slot: int | None
    ) -> int:
        source, sink = self._named(via, start, "Source"), self._named(via, end, "Target")
        index = _index(source, slot, "From slot")
        sinks = sink.order() if to_slot is None else [_index(sink, to_slot, "To slot")]
        if limit <= 0 or (stack := source.slots[index]) is None:
            return 0
        if sink.ignores_slot:
            sinks = sink.merging_order(stack.name)
        transfer = TRANSFERS[self._body.world.settings.loader]
        return max(0, transfer(source, [index], sink, sinks, min(limit, stack_size(stack.name))))

    def block_infos(self, *corners: int) -> Table:
        world = self._body.world
        x, y, z = (
            range(min(ends) - origin, max(ends) - origin + 1)
            for *ends, origin in zip(corners[:3], corners[3:], world.settings.home, strict=True)
        )
        if y[0] not in world.heights or y[-1] not in world.heights:
            raise Refusal("Co-ordinates out of range")
        if len(x) * len(y) * len(z) > _MOST_BLOCKS:
            raise Refusal("Too many blocks")
        computer = state("computercraft:computer_command", {"facing": OPPOSITE[self._body.heading]})
        cells = ((east, up, south) for up, south, east in product(y, z, x))
        blocks = (computer if at == self._body.cell else world.observe(at) for at in cells)
        return dict(enumerate(map(block_details, blocks), start=1))

    def _named(self, via: str | None, name: str, role: str) -> Inventory:
        if (cell := self._peripherals.find(via, name)) is None:
            raise Refusal(f"{role} '{name}' does not exist")
        if (inventory := self._body.world.container(cell)) is None:
            raise Refusal(f"{role} '{name}' is not an inventory")
        return inventory


def _index(chest: Inventory, slot: int, role: str) -> int:
    if not 1 <= slot <= len(chest.slots):
        raise Refusal(f"{role} out of range (between 1 and {len(chest.slots)})")
    return slot - 1
