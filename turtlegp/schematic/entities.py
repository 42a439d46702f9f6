"""Block entities: where they are, and whether they hold anything that a player would miss."""

import re
from collections.abc import Iterator
from contextlib import suppress

from turtlegp.errors import SchematicError
from turtlegp.schematic import guard
from turtlegp.schematic.nbt import Tag
from turtlegp.world.geometry import Position

Entity = tuple[Position, Tag]

# Every bed, chest and sign has a block entity. Only these fields, filled, set one apart.
_CONTENT = re.compile(
    r"items?|loottable|patterns|sherds|(skull)?owner|profile|extratype|customname|custom_name"
    r"|book|recorditem|bees|occupants|command|spawndata|entityid(entifier)?|text[1-4]?|messages",
    re.IGNORECASE,
)
_WRAPPERS = frozenset({"Data", "front_text", "back_text", "FrontText", "BackText"})
_BOOKKEEPING = frozenset({"id", "Id", "x", "y", "z", "Pos", "keepPacked", "ContentVersion"})
_BLANK_TEXT = re.compile(r'|""|null|\{("extra":\[""\],)?"text": ?""\}')


def _is_filled(tag: Tag) -> bool:
    if tag.kind == guard.STRING:
        return not _BLANK_TEXT.fullmatch(tag.text().strip())
    if tag.kind == guard.LIST:
        return any(map(_is_filled, tag.items()))
    return tag.kind == guard.COMPOUND and len(tag) > 0


def _has_content(compound: Tag, modded: bool) -> bool:
    for field in compound.fields():
        if field.name in _WRAPPERS and field.kind == guard.COMPOUND:
            if _has_content(field, modded):
                return True
        elif modded:
            if field.name not in _BOOKKEEPING and (field.kind <= guard.DOUBLE or _is_filled(field)):
                return True
        elif _CONTENT.fullmatch(field.name) and _is_filled(field):
            # A legacy flower pot's `Item` is its plant, which goes into the block's name.
            return not (field.name == "Item" and field.kind == guard.STRING)
    return False


def holds_data(entity: Tag) -> bool:
    """Whether a block entity differs from a new one. What a mod stores is taken to matter."""
    if entity.kind != guard.COMPOUND:
        return False
    name = entity.get("id", "Id")
    namespace = name.text().rpartition(":")[0] if name and name.kind == guard.STRING else ""
    return _has_content(entity, modded=namespace not in ("", "minecraft"))


def located(entities: Tag | None) -> Iterator[Entity]:
    """Each entity of a list with its position. The game ignores those without one, too."""
    for entity in entities.items() if entities and entities.kind == guard.LIST else ():
        with suppress(SchematicError):
            yield (entity.get("Pos") or entity).triple(), entity


def number_in(entity: Tag, name: str) -> int | None:
    """A whole number that an entity may hold."""
    field = entity.get(name)
    return field.integer() if field and field.kind <= guard.LONG else None
