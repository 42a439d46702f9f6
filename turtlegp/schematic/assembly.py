"""From a reader's palette, cells and block entities to a structure of whole, modern blocks."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

import numpy as np

from turtlegp.schematic import legacy
from turtlegp.schematic.contents import Indices
from turtlegp.schematic.entities import Entity, holds_data
from turtlegp.schematic.entity_states import with_entity
from turtlegp.schematic.limits import MAX_STATES, require_at_most
from turtlegp.schematic.nbt import Tag
from turtlegp.schematic.signs import text_of
from turtlegp.world.blocks import Block
from turtlegp.world.structure import Cells, Structure


class _Palette:
    """A palette that grows."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        self.blocks = list(blocks)
        self._numbers = {block: number for number, block in enumerate(blocks)}

    def number(self, block: Block) -> int:
        if block not in self._numbers:
            require_at_most(len(self.blocks), MAX_STATES, "block states")
            self._numbers[block] = len(self.blocks)
            self.blocks.append(block)
        return self._numbers[block]


@cache
def _tall_plants() -> frozenset[str]:
    return frozenset(legacy.from_data("minecraft:double_plant", data).name for data in range(8))


def _joined(lower: Block, upper: Block) -> tuple[Block, Block]:
    """Only the lower half knows what it is and where it faces; only the upper knows the hinge."""
    if lower.name != upper.name and not {lower.name, upper.name} <= _tall_plants():
        return lower, upper
    state = lower.state | {key: value for key, value in upper.properties if key == "hinge"}
    return Block.of(lower.name, state), Block.of(lower.name, state | {"half": "upper"})


def _join_halves(palette: _Palette, cells: Cells) -> None:
    blocks = palette.blocks
    is_upper = np.array([block.state.get("half") == "upper" for block in blocks])
    if not is_upper.any():
        return
    x, y, z = np.nonzero(is_upper[cells[:, 1:]])
    on_lower = ~is_upper[cells[x, y, z]]
    x, y, z = x[on_lower], y[on_lower], z[on_lower]
    pairs = cells[x, y, z].astype(np.uint32) << 16 | cells[x, y + 1, z]
    distinct, kinds = np.unique(pairs, return_inverse=True)
    require_at_most(distinct.size, MAX_STATES, "block states")
    joined = [_joined(blocks[pair >> 16], blocks[pair & 0xFFFF]) for pair in distinct.tolist()]
    numbers = np.array([[*map(palette.number, pair)] for pair in joined], np.uint16).reshape(-1, 2)
    cells[x, y, z], cells[x, y + 1, z] = numbers[kinds].T


def assembled(
    blocks: Sequence[Block],
    indices: Indices,
    entities: Iterable[Entity],
    complete: Callable[[Block, Tag], Block] | None = None,
) -> Structure:
    """Make a structure, and mark the cells whose block entities hold something.

    Formats that keep part of a block's state elsewhere pass `complete`, which takes it from the
    block's entity. The halves of their doors and tall plants are then made to agree, too.
    """
    plain = Structure.of(blocks, indices)
    palette, cells, stored = _Palette(plain.palette), plain.cells, set()
    texts = {}
    for at, entity in entities:
        if all(0 <= at[axis] < cells.shape[axis] for axis in range(3)) and cells[at]:
            if complete:
                cells[at] = palette.number(complete(palette.blocks[cells[at]], entity))
            if holds_data(entity):
                stored.add(at)
                if palette.blocks[cells[at]].name.endswith("sign") and (text := text_of(entity)):
                    texts[at] = text
    if complete:
        _join_halves(palette, cells)
    return Structure(tuple(palette.blocks), cells, frozenset(stored), plain.voids, texts)


def from_states(
    blocks: Sequence[Block], indices: Indices, entities: Iterable[Entity], data_version: int | None
) -> Structure:
    """Make a structure of Java Edition's named states, which may be from before 1.13."""
    old = legacy.has_old_names(blocks, data_version)
    modern = [legacy.from_state(b) if old or legacy.is_surely_old(b) else b for b in blocks]
    return assembled(modern, indices, entities, with_entity if old else None)
