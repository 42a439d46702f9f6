"""What is left to build, as a flat grid inside a solid wall, and the turtle's pose in it.

A cell is `AIR` if it is to stay empty, positive if that material is still missing there, and
negative if it is solid.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined, kernel
from turtlegp.world.commands import Footprint, Item
from turtlegp.world.geometry import DOWN, OFFSETS, UP

CellStates = NDArray[np.int16]
CellIndices = NDArray[np.int32]
DistanceField = NDArray[np.int32]

AIR = 0
SOLID = -1
SLAB = -2  # Solid, but one more place could double it.

UNREACHED = 1 << 20


class Residual(NamedTuple):
    """A moment of the build.

    Attributes:
        offsets: From a cell to its neighbour in each direction.
        reach: From the turtle to the cell that an action concerns, by heading and then action.
        footprints: By material; the first is unused.
        held: The material placed last.
    """

    grid: CellStates
    offsets: CellIndices
    reach: CellIndices
    footprints: NDArray[np.uint8]
    home: int
    position: int
    heading: int = 0
    held: int = 1

    @classmethod
    def start(cls, cells: NDArray[np.integer], items: Sequence[Item]) -> Self:
        """Nothing is built yet, and the turtle is at home."""
        walled = np.pad(cells.astype(np.int16), 1, constant_values=SOLID)
        _, height, length = walled.shape
        strides = height * length, length, 1
        offsets = np.dot(OFFSETS, strides).astype(np.int32)
        footprints = np.array([Footprint.SINGLE, *(item.footprint for item in items)], np.uint8)
        home, up, down = sum(strides), offsets[UP], offsets[DOWN]
        reach = [(ahead, -ahead, up, down, 0, 0, ahead, up, down) for ahead in offsets[:UP]]
        return cls(
            walled.ravel(), offsets, np.array(reach, np.int32).ravel(), footprints, home, home
        )

    @property
    def missing(self) -> int:
        """How many cells are still to be filled."""
        return int(np.count_nonzero(self.grid > AIR))

    def distances(self, sources: Sequence[int] | NDArray[np.intp]) -> DistanceField:
        """The moves from each cell to the nearest source, or `UNREACHED`."""
        distances, queue = np.empty((2, len(self.grid)), np.int32)
        queue[: len(sources)] = sources
        flood(self.grid, self.offsets, queue, len(sources), distances)
        return distances


@inlined
def unsigned(index: int) -> np.uintp:
    """An unsigned index spares the compiled code its check for counting from the end."""
    return np.uintp(index)


@kernel
def flood(
    grid: CellStates,
    offsets: CellIndices,
    queue: CellIndices,
    sources: int,
    distances: DistanceField,
) -> int:
    """Find the distances from the first cells of `queue`; return the missing cells reached."""
    for cell in range(len(distances)):
        distances[cell] = UNREACHED
    for index in range(sources):
        distances[queue[index]] = 0
    head, tail, missing = 0, sources, 0
    while head < tail:
        cell = queue[head]
        head += 1
        missing += grid[cell] > AIR
        for side in range(6):
            beside = unsigned(cell + offsets[side])
            if distances[beside] == UNREACHED and grid[beside] >= AIR:
                distances[beside] = distances[cell] + 1
                queue[tail] = beside
                tail += 1
    return missing
