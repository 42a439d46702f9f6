"""How each cell of a structure is drawn, in the picture and in the page alike."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from turtlegp.report.colours import Colour, colours_of
from turtlegp.report.shapes import CUBE, Cuboids, boxes_of, joins
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.geometry import OFFSETS
from turtlegp.world.structure import Structure

LookGrid = NDArray[np.uint32]


@dataclass(frozen=True)
class Look:
    """A block's name, colours and shape."""

    name: str
    side: Colour
    top: Colour
    boxes: Cuboids

    @property
    def solid(self) -> bool:
        """Whether it hides all that is behind its cell."""
        return self.boxes == CUBE and self.side[3] == 255


class Looks:
    """Numbers the looks that a view needs. Number 0 is air."""

    def __init__(self) -> None:
        self.all = [Look(AIR.name, (0, 0, 0, 0), (0, 0, 0, 0), ())]
        self._numbers = {(AIR, 0): 0}

    def number(self, block: Block, links: int = 0) -> int:
        """The number of a block's look, which is added if it is new."""
        key = (AIR, 0) if block.is_air else (block, links)
        if key not in self._numbers:
            self._numbers[key] = len(self.all)
            self.all.append(Look(str(block), *colours_of(block), boxes_of(block, links)))
        return self._numbers[key]

    def grid(self, structure: Structure) -> LookGrid:
        """The number of each cell's look. Fences and panes join their neighbours."""
        palette, cells = structure.palette, structure.cells
        grid: LookGrid = np.array([self.number(block) for block in palette], np.uint32)[cells]
        joining = np.array([joins(block) for block in palette])
        cubes = np.array([self.all[self.number(block)].boxes == CUBE for block in palette])
        gates = np.array([block.name.endswith("_gate") for block in palette])
        attracts = np.pad((joining | cubes | gates)[cells], 1)
        at = np.argwhere(joining[cells])
        keys = cells[tuple(at.T)].astype(np.int64) << 4
        for heading in range(4):
            keys |= attracts[tuple((at + 1 + OFFSETS[heading]).T)] << heading
        kinds, which = np.unique(keys, return_inverse=True)
        numbers = [self.number(palette[key >> 4], key & 15) for key in kinds.tolist()]
        grid[tuple(at.T)] = np.array(numbers, np.uint32)[which]
        return grid
