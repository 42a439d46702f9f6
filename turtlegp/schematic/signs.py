"""What a sign says, in each way that the game has stored it."""

import json
import re

from turtlegp.schematic import guard
from turtlegp.schematic.nbt import Tag

_LINES = 4
_DEEPEST = 16
_FORMATTING = re.compile("§.")


def _flattened(component: object, depth: int = 0) -> str:
    """The words of one of the game's text components, without their styles."""
    if depth > _DEEPEST:
        return ""
    if isinstance(component, dict):
        component = [component.get("text", component.get("")), component.get("extra")]
    if isinstance(component, list):
        return "".join(_flattened(part, depth + 1) for part in component)
    return "" if component is None else str(component)


def _plain(tag: Tag, depth: int = 0) -> object:
    """A text component that is stored as tags, as it is from 1.21.5 on."""
    if tag.kind == guard.STRING:
        return tag.text()
    if depth <= _DEEPEST and tag.kind == guard.COMPOUND:
        return {field.name: _plain(field, depth + 1) for field in tag.fields()}
    if depth <= _DEEPEST and tag.kind == guard.LIST:
        return [_plain(item, depth + 1) for item in tag.items()]
    return None


def _line(tag: Tag | None) -> str:
    component = _plain(tag) if tag else None
    if isinstance(component, str) and component.startswith(('"', "{", "[", "null")):
        try:
            parsed = json.loads(component)
        except (ValueError, RecursionError):
            parsed = component
        # A line such as [1] is valid JSON, but no component.
        is_literal = isinstance(parsed, list) and not all(isinstance(p, str | dict) for p in parsed)
        component = component if is_literal else parsed
    return _flattened(component).replace("\n", " ")


def _side(holder: Tag | None) -> list[str]:
    lines: list[str] = []
    if holder is None or holder.kind != guard.COMPOUND:
        pass
    elif (messages := holder.get("messages")) and messages.kind == guard.LIST:
        lines = [_line(message) for message in messages.items()]
    elif (text := holder.get("Text")) and text.kind == guard.STRING:
        lines = text.text().split("\n")
    else:
        lines = [_line(holder.get(f"Text{number + 1}")) for number in range(_LINES)]
    return [_FORMATTING.sub("", line) for line in [*lines, *[""] * _LINES][:_LINES]]


def text_of(entity: Tag) -> str | None:
    """A sign's text as `Structure.texts` holds it, or None if it is blank."""
    entity = entity.get("Data") or entity
    front = _side(entity.get("front_text", "FrontText") or entity)
    back = _side(entity.get("back_text", "BackText"))
    lines = front + (back if "".join(back).strip() else [])
    return "\n".join(lines) if "".join(lines).strip() else None
