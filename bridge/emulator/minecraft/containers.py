"""The blocks that hold items."""

from functools import cache
from typing import NamedTuple

from turtlegp.bridge.emulator.inventory import Inventory
from turtlegp.bridge.emulator.minecraft.states import matches


class _Capacity(NamedTuple):
    slots: int
    stacks_per_slot: int = 1
    ignores_slot: bool = False


# The two mods stand for their kinds: deep slots, and slots that cannot be chosen.
_CAPACITIES = (
    (("chest", "trapped_chest", "*copper_chest", "barrel", "*shulker_box"), _Capacity(27)),
    (("dispenser", "dropper", "crafter"), _Capacity(9)),
    (("hopper", "brewing_stand"), _Capacity(5)),
    (("furnace", "blast_furnace", "smoker"), _Capacity(3)),
    (("storagedrawers:*",), _Capacity(4, stacks_per_slot=32)),
    (("sophisticatedstorage:*",), _Capacity(54, stacks_per_slot=4, ignores_slot=True)),
)


@cache
def _capacity(name: str) -> _Capacity | None:
    return next((capacity for names, capacity in _CAPACITIES if matches(name, names)), None)


def new_inventory(name: str) -> Inventory | None:
    """The empty slots of a block, if it has any."""
    if (capacity := _capacity(name)) is None:
        return None
    slots, stacks_per_slot, ignores_slot = capacity
    return Inventory(slots, stacks_per_slot=stacks_per_slot, ignores_slot=ignores_slot)
