"""Where a structure stands relative to the turtle's home, (0, 0, 0)."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from turtlegp.errors import SchematicError
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.geometry import Position
from turtlegp.world.structure import Structure

HOME: Position = (0, 0, 0)
LOW_CORNER: Position = (1, 0, 1)

# The targets of Iacobescu's 2021 thesis, as x, y and z ranges in a 16 x 16 x 16 work area.
_THESIS_CASES = {
    "thesis:1": np.s_[0:1, 1:2, 0:1],
    "thesis:2": np.s_[0:2, 1:2, 0:1],
    "thesis:3": np.s_[0:4, 1:2, 0:1],
    "thesis:4": np.s_[0:8, 1:2, 0:1],
    "thesis:5": np.s_[4:12, 6:8, 2:4],
}


@dataclass(frozen=True)
class Target:
    """What is to be built. `area` spans the whole work area, so its positions are the turtle's."""

    name: str
    area: Structure

    @classmethod
    def on_site(cls, name: str, structure: Structure) -> Self:
        """Crop a structure and leave one free cell on each side and above."""
        tight = structure.cropped()
        if not tight.block_count:
            raise SchematicError(f"{name} has no blocks, so there is nothing to build")
        x, y, z = tight.size
        return cls(name, tight.region((-1, 0, -1), (x + 2, y + 1, z + 2)))

    @classmethod
    def thesis(cls, name: str) -> Self:
        """One of `thesis:1` to `thesis:5`, in stone."""
        if name not in _THESIS_CASES:
            raise SchematicError(f"there is no {name}; the cases are thesis:1 to thesis:5")
        cells = np.zeros((16, 16, 16), np.uint16)
        cells[_THESIS_CASES[name]] = 1
        return cls(name, Structure((AIR, Block("minecraft:stone")), cells))
