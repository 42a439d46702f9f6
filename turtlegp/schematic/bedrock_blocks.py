"""Bedrock Edition's blocks as Java Edition's."""

from collections.abc import Mapping
from functools import cache

from turtlegp.rules.tables import VANILLA, look_up, matches, renamed
from turtlegp.schematic.legacy import UNKNOWN
from turtlegp.schematic.templates import Field, Table
from turtlegp.world.blocks import Block


@cache
def _table() -> Table:
    return Table("bedrock")


@cache
def _template(name: str) -> str:
    if matches(name, _table().data["only_here"]):
        return UNKNOWN + name.removeprefix(VANILLA)
    return renamed(name, _table().data["names"])


@cache
def _state_templates(java_name: str) -> Mapping[str, str]:
    data = _table().data
    particular = look_up(java_name, data["states_of"]) or {}
    return {**dict.fromkeys(data["ignored"], ""), **data["states"], **particular}


def translated(block: Block) -> tuple[Block, list[str]]:
    """The Java block, and the properties that were dropped because they are not understood."""
    if not block.name.startswith(VANILLA):
        return Block(block.name), [key for key, _ in block.properties]
    state, used = block.state, set()

    def choose(field: Field) -> str:
        used.add(field.key)
        value = state.get(field.key, "")
        return field.numbered(int(value)) if value.isdecimal() else field.named(state)

    named = _table().block(_template(block.name), choose)
    if named.name.startswith(UNKNOWN):
        return named, []
    templates, left = _state_templates(named.name), [key for key in state if key not in used]
    parts = ",".join(filter(None, (templates.get(key) for key in left)))
    properties = _table().block(f"{named.name}[{parts}]", choose).state | named.state
    return Block.of(named.name, properties), [key for key in left if key not in templates]
