"""Skipping and replacing the blocks that a user names."""

import dataclasses
import difflib
import re
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase

import numpy as np

from turtlegp.errors import SchematicError
from turtlegp.rules.catalogue import BlockType, Version, block_names, block_type
from turtlegp.rules.families import PLAIN, family_of, is_second_cell
from turtlegp.rules.items import look_alike, material, missing_from
from turtlegp.rules.tables import VANILLA
from turtlegp.schematic.versions import block_for, parse_version
from turtlegp.world.blocks import AIR, VOID, Block
from turtlegp.world.structure import Structure

_NAME = re.compile(r"[a-z0-9_.-]+:[a-z0-9_./-]+")
_PROPERTY = re.compile(r"[a-z0-9_]+")
# From this version on, properties are spelt as in the table of blocks.
_MODERN_STATES = (1, 17)
_WALL_FORM = re.compile(r"(hanging_sign|sign|torch|banner|head|skull|fan)$")


def _typed(text: str, version: Version) -> Block:
    block = Block.parse(text)
    # People type `Oak Planks` as the game shows it.
    return block_for(version, Block("_".join(block.name.split()), block.properties))


def new_block(text: str, minecraft: str | None) -> Block:
    """A block that the user wants placed, which must be spelt as the game allows."""
    version = parse_version(minecraft)
    block = _typed(text, version)
    words = (word for pair in block.properties for word in pair)
    if not _NAME.fullmatch(block.name) or not all(map(_PROPERTY.fullmatch, words)):
        raise SchematicError(
            f"{text[:80]!r} is not the name of a block; write one such as minecraft:stone_bricks"
        )
    known, cause = block_type(block.name), missing_from(block.name, minecraft)
    namespace, _, path = block.name.partition(":")
    is_slip = block_type(VANILLA + path) and difflib.get_close_matches(
        namespace, ["minecraft"], 1, 0.88
    )
    if not known and (cause or (is_slip and not block.name.startswith(VANILLA))):
        names = [name.removeprefix(VANILLA) for name in block_names(version)]
        advice = _nearest(path, names) or "write a mod's block with its mod's name, as create:shaft"
        raise SchematicError(f"there is no block {block.name[:80]}; {advice}")
    if cause and minecraft:
        raise SchematicError(f"Minecraft {minecraft} lacks {block.name}: {cause}; choose another")
    if known and version >= _MODERN_STATES:
        _check_state(block, known)
    return block


def _check_state(block: Block, known: BlockType) -> None:
    for key, value in block.properties:
        if key not in known.properties:
            has = ", ".join(known.properties) or "none"
            raise SchematicError(f"{block.name} has no property {key[:80]}; it has {has}")
        if value not in (values := known.properties[key].values):
            raise SchematicError(f"{block.name} has no {key}={value[:80]}; use {', '.join(values)}")


def _nearest(typed: str, names: Iterable[str]) -> str | None:
    names = list(names)
    close = difflib.get_close_matches(typed[:80], names, n=3) or sorted(
        n for n in names if typed in n
    )
    return f"did you mean {' or '.join(close[:3])}?" if close else None


def _item_name(block: Block) -> str:
    made_from = material(block, fluids=True)
    return made_from.item.name if made_from else block.name


def _fits(pattern: Block, block: Block) -> bool:
    named = any(fnmatchcase(name, pattern.name) for name in (block.name, _item_name(block)))
    return named and set(pattern.properties) <= set(block.properties)


def _suggestion(pattern: Block, present: Sequence[Block]) -> str:
    for block in present:
        if block.name == pattern.name:
            return f"did you mean {block}?"
    names = {block.name.partition(":")[2]: block.name for block in present}
    typed = pattern.name.partition(":")[2]
    close = difflib.get_close_matches(typed, names, n=3) or sorted(n for n in names if typed in n)
    if not close:
        return "`turtlegp inspect` lists the blocks that it has"
    return f"did you mean {' or '.join(names[name] for name in close[:3])}?"


def _matching(text: str, present: Sequence[Block], version: Version) -> list[Block]:
    pattern = _typed(text, version)
    found = [block for block in present if _fits(pattern, block)]
    if not found:
        raise SchematicError(f"the target has no {pattern}; {_suggestion(pattern, present)}")
    return found


def _replacement(old: Block, new: Block) -> Block:
    """The new block, turned like the old one if they are of a kind."""
    on_wall = Block(_WALL_FORM.sub(r"wall_\1", new.name), new.properties)
    if "wall_" in old.name and _item_name(on_wall) == new.name:
        new = on_wall
    was, becomes = family_of(old), family_of(new.name)
    same_ending = re.split("[:_]", old.name)[-1] == re.split("[:_]", new.name)[-1]
    if old.name == new.name or (was is becomes and same_ending and was is not PLAIN):
        return Block.of(new.name, old.state | new.state)
    alike = {key for key, rule in becomes.turns.items() if was.turns.get(key) == rule}
    if was.cells == becomes.cells == "tall":
        alike.add("half")
    elif becomes.cells and is_second_cell(old):
        return AIR
    return Block.of(new.name, {k: v for k, v in old.properties if k in alike} | new.state)


def split_replacement(text: str) -> tuple[str, str]:
    """The two sides of `OLD=NEW`, either of which may have `[key=value]`."""
    match = re.fullmatch(r"([^=\[]+(?:\[[^\]]*\])?)\s*=(.+)", text.strip())
    if not match:
        raise SchematicError(f"{text[:80]!r} is not OLD=NEW; write, say, oak_log=spruce_log")
    return match[1], match[2]


def substituted(
    structure: Structure, replace: Iterable[str], skip: Iterable[str], minecraft: str | None
) -> Structure:
    """Apply all changes at once, so that two blocks can be swapped. Skipping wins."""
    present, version = list(structure.counts()), parse_version(minecraft)
    present += [] if structure.voids is None else [VOID]
    changes: dict[Block, Block] = {}
    for old, new in map(split_replacement, replace):
        block = new_block(new, minecraft)
        changes |= {found: _replacement(found, block) for found in _matching(old, present, version)}
    for name in skip:
        changes |= dict.fromkeys(_matching(name, present, version), AIR)
    return _with_changes(structure, changes)


def _with_changes(structure: Structure, changes: dict[Block, Block]) -> Structure:
    changed = structure.mapped(lambda block: changes.get(block, block))
    if VOID in changes and structure.voids is not None:
        cells = np.where(structure.voids, len(changed.palette), changed.cells)
        filled = Structure.of([*changed.palette, changes[VOID]], cells)
        changed = dataclasses.replace(
            filled, block_entities=changed.block_entities, texts=changed.texts
        )
    # Another kind of block cannot hold the old one's data, but any sign can hold a text.
    texts = {at: text for at, text in changed.texts.items() if changed[at].name.endswith("sign")}
    kept = (at for at in changed.block_entities if changed[at].name == structure[at].name)
    return dataclasses.replace(changed, block_entities=frozenset({*kept, *texts}), texts=texts)


def with_look_alikes(structure: Structure, version: Version) -> Structure:
    """Replace each block that survival mode does not supply by one that it does."""
    changes = {}
    for block in structure.palette:
        if name := look_alike(_item_name(block)):
            new = block_for(version, Block(name))
            changes[block] = AIR if is_second_cell(block) else _replacement(block, new)
    return _with_changes(structure, changes)


def in_one_material(structure: Structure, name: str, minecraft: str | None) -> Structure:
    """Make every cell that is not air the same block."""
    block = new_block(name, minecraft)
    if block.is_air:
        raise SchematicError(f"nothing can be built of {block.name}; name a block such as stone")
    return Structure((AIR, block), structure.cells.clip(max=1), voids=structure.voids)
