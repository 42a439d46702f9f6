"""A box of blocks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from turtlegp.errors import SchematicError
from turtlegp.world.blocks import AIR, VOID, Block
from turtlegp.world.geometry import Position, contains

Cells = NDArray[np.uint16]
_Scalar = TypeVar("_Scalar", bound=np.generic)

MAX_PALETTE = 65_535
_COUNTING_CHUNK = 1 << 20


@dataclass(frozen=True, eq=False)
class Structure:
    """Blocks in a box, with y up, +x east and +z south.

    Attributes:
        palette: Distinct blocks, of which the first, and only the first, is air.
        cells: Indices into the palette, indexed `[x, y, z]`.
        block_entities: Cells that also hold data, such as a chest's content or a sign's text.
        voids: The empty cells that are to stay as the world has them, or None if there are none.
            They are empty like any other, so comparing two structures ignores them.
        texts: What signs say: the front's four lines, and then the back's if it is not blank.
    """

    palette: tuple[Block, ...]
    cells: Cells
    block_entities: frozenset[Position] = frozenset()
    voids: NDArray[np.bool_] | None = None
    texts: Mapping[Position, str] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        palette: Sequence[Block],
        cells: NDArray[np.integer[Any]],
        block_entities: frozenset[Position] = frozenset(),
    ) -> Self:
        """Make a structure from any palette, with repeats and air anywhere in it."""
        numbers = {AIR: 0}
        renumbered = [
            0 if block.is_air else numbers.setdefault(block, len(numbers)) for block in palette
        ]
        if len(numbers) > MAX_PALETTE:
            raise SchematicError(f"more than {MAX_PALETTE:,} different blocks")
        lookup = np.array(renumbered, np.uint16)
        is_void = np.array([block.name == VOID.name for block in palette])
        voids = _if_any(is_void[cells]) if is_void.any() else None
        return cls(tuple(numbers), np.ascontiguousarray(lookup[cells]), block_entities, voids)

    @classmethod
    def from_blocks(cls, blocks: Mapping[Position, Block], size: Position | None = None) -> Self:
        """Make a structure from blocks at non-negative positions."""
        if any(min(position) < 0 for position in blocks):
            raise SchematicError("block positions must not be negative")
        if size and any(at[axis] >= size[axis] for at in blocks for axis in range(3)):
            raise SchematicError(f"a block lies outside the box of size {size}")
        shape = size or [max((at[axis] + 1 for at in blocks), default=0) for axis in range(3)]
        cells = np.zeros(shape, np.int32)
        numbers = {AIR: 0}
        for position, block in blocks.items():
            cells[position] = numbers.setdefault(block, len(numbers))
        return cls.of(list(numbers), cells)

    @property
    def size(self) -> Position:
        """The box's extent along x, y and z."""
        x, y, z = self.cells.shape
        return x, y, z

    @property
    def block_count(self) -> int:
        """How many cells are not air."""
        return int(np.count_nonzero(self.cells))

    def counts(self) -> dict[Block, int]:
        """How many cells hold each block, air left out."""
        flat = self.cells.ravel()
        totals = np.zeros(len(self.palette), np.int64)
        # In chunks, because bincount widens its whole input to 64 bits.
        for start in range(0, flat.size, _COUNTING_CHUNK):
            totals += np.bincount(flat[start : start + _COUNTING_CHUNK], minlength=totals.size)
        return {block: int(n) for block, n in zip(self.palette[1:], totals[1:], strict=True) if n}

    def blocks(self) -> Iterator[tuple[Position, Block]]:
        """Every cell that is not air."""
        positions = np.argwhere(self.cells).tolist()
        for (x, y, z), number in zip(positions, self.cells[self.cells > 0].tolist(), strict=True):
            yield (x, y, z), self.palette[number]

    def mapped(self, change: Callable[[Block], Block]) -> Self:
        """Pass every block through `change`, which may return air."""
        changed = self.of([AIR, *map(change, self.palette[1:])], self.cells)
        voids = self.voids
        if changed.voids is not None:
            voids = changed.voids if voids is None else voids | changed.voids
        kept = self._data_moved(lambda at: at if changed.cells[at] else None)
        return replace(kept, palette=changed.palette, cells=changed.cells, voids=voids)

    def rearranged(
        self,
        arrange: Callable[[NDArray[Any]], NDArray[Any]],
        move: Callable[[Position], Position | None],
    ) -> Self:
        """Move the cells with all that they hold.

        Args:
            arrange: Makes the new box from an array that is indexed like `cells`.
            move: Does the same for one position, or gives None for a cell that is cut off.
        """
        voids = None if self.voids is None else _if_any(arrange(self.voids))
        cells = np.ascontiguousarray(arrange(self.cells))
        return replace(self._data_moved(move), cells=cells, voids=voids)

    def _data_moved(self, move: Callable[[Position], Position | None]) -> Self:
        return replace(
            self,
            block_entities=frozenset(to for at in self.block_entities if (to := move(at))),
            texts={to: text for at, text in self.texts.items() if (to := move(at))},
        )

    def region(self, low: Position, size: Position) -> Self:
        """The box of `size` whose low corner is `low`; what lies outside this one is air."""

        def move(at: Position) -> Position | None:
            to = at[0] - low[0], at[1] - low[1], at[2] - low[2]
            return to if contains(size, to) else None

        return self.rearranged(lambda cells: _cut(cells, low, size), move)

    def cropped(self) -> Self:
        """The smallest box that holds every block."""
        if not self.cells.any():
            return self.region((0, 0, 0), (0, 0, 0))
        used = [np.flatnonzero(self.cells.any(axis=others)) for others in ((1, 2), (0, 2), (0, 1))]
        x, y, z = (int(axis[0]) for axis in used)
        width, height, length = (int(axis[-1] - axis[0]) + 1 for axis in used)
        if (width, height, length) == self.size:
            return self
        return self.region((x, y, z), (width, height, length))

    def __getitem__(self, position: Position) -> Block:
        return self.palette[int(self.cells[position])]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Structure):
            return NotImplemented
        numbers = {block: number for number, block in enumerate(self.palette)}
        lookup = np.array([numbers.get(block, -1) for block in other.palette], np.int32)
        same_data = (self.block_entities, self.texts) == (other.block_entities, other.texts)
        return same_data and np.array_equal(self.cells, lookup[other.cells])


def _if_any(mask: NDArray[np.bool_]) -> NDArray[np.bool_] | None:
    return np.ascontiguousarray(mask) if mask.any() else None


def _cut(cells: NDArray[_Scalar], low: Position, size: Position) -> NDArray[_Scalar]:
    part = np.zeros(size, cells.dtype)
    starts = [max(corner, 0) for corner in low]
    stops = [max(min(low[i] + size[i], cells.shape[i]), starts[i]) for i in range(3)]
    inside = cells[tuple(map(slice, starts, stops))]
    if inside.size:
        part[tuple(slice(starts[i] - low[i], stops[i] - low[i]) for i in range(3))] = inside
    return part
