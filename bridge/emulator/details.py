"""Blocks and items as the tables that Lua gets."""

from functools import cache
from typing import Any

from turtlegp.bridge.emulator.inventory import Stack
from turtlegp.bridge.emulator.minecraft.items import stack_size
from turtlegp.bridge.emulator.minecraft.states import State

Table = dict[Any, Any]


def _typed(value: str) -> bool | int | str:
    if value in ("true", "false"):
        return value == "true"
    return int(value) if value.isdecimal() else value


@cache
def block_details(block: State) -> Table:
    """What `inspect` returns. Of the tags, only `replaceable` is known."""
    return {
        "name": block.name,
        "state": {key: _typed(value) for key, value in block.properties.items()},
        "tags": {"minecraft:replaceable": True} if block.kind.replaceable else {},
    }


def item_details(stack: Stack | None, *, detailed: bool = False) -> Table | None:
    """What `getItemDetail` returns."""
    if stack is None:
        return None
    details: Table = {"name": stack.name, "count": stack.size}
    if stack.nbt:
        details["nbt"] = stack.nbt
    if detailed:
        title = stack.name.partition(":")[2].replace("_", " ").title()
        details |= {"displayName": title, "maxCount": stack_size(stack.name), "tags": {}}
    return details
