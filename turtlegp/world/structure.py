"""A box of blocks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.errors import SchematicError
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.geometry import Position

Cells = NDArray[np.uint16]

MAX_PALETTE = 65_535
_COUNTING_CHUNK = 1 << 20


@dataclass(frozen=True, eq=False)
class Structure:
    """Blocks in a box, with y up, +x east and +z south.

    Attributes:
        palette: Distinct blocks, of which the first, and only the first, is air.
        cells: Indices into the palette, indexed `[x, y, z]`.
        block_entities: Cells that also hold data, such as a chest's content or a sign's text.
    """

    palette: tuple[Block, ...]
    cells: Cells
    block_entities: frozenset[Position] = frozenset()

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
        return cls(tuple(numbers), np.ascontiguousarray(lookup[cells]), block_entities)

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
        kept = frozenset(at for at in self.block_entities if changed.cells[at])
        return type(self)(changed.palette, changed.cells, kept)

    def region(self, low: Position, size: Position) -> Self:
        """The box of `size` whose low corner is `low`; what lies outside this one is air."""
        cells = np.zeros(size, np.uint16)
        starts = [max(corner, 0) for corner in low]
        stops = [max(min(low[i] + size[i], self.size[i]), starts[i]) for i in range(3)]
        inside = self.cells[tuple(map(slice, starts, stops))]
        if inside.size:
            cells[tuple(slice(starts[i] - low[i], stops[i] - low[i]) for i in range(3))] = inside
        moved = ((x - low[0], y - low[1], z - low[2]) for x, y, z in self.block_entities)
        kept = frozenset(at for at in moved if all(0 <= at[i] < size[i] for i in range(3)))
        return type(self)(self.palette, cells, kept)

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
        return self.block_entities == other.block_entities and np.array_equal(
            self.cells, lookup[other.cells]
        )
