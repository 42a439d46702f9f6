"""Where a structure stands relative to the turtle's home, (0, 0, 0)."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.errors import SchematicError
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.geometry import Position, contains
from turtlegp.world.rule_options import RuleOptions
from turtlegp.world.structure import Structure

Mask = NDArray[np.bool_]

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


@dataclass(frozen=True, eq=False)
class Target:
    """What is to be built, and where.

    A *position* is in the turtle's frame, and an *index* counts from the area's low corner. The
    two differ only in a target that is sunk into the ground.

    Attributes:
        area: The whole work area.
        depth: How many of the area's layers lie below the turtle's home.
        land: The area's cells that are left alone: never entered, filled, dug or judged. Each
            may or may not hold a block.
        level: Whether the land is dug away, so that the area's air is part of the target.
        foundation: The block that fills from the area's lowest blocks down to the land.
        minecraft: The version of the game that it is meant for.
        rules: What the block rules may assume and do.
    """

    name: str
    area: Structure
    depth: int = 0
    land: Mask | None = None
    level: bool = False
    foundation: Block | None = None
    minecraft: str | None = None
    rules: RuleOptions = field(default_factory=RuleOptions)

    @property
    def origin(self) -> Position:
        """The position of the area's low corner."""
        return 0, -self.depth, 0

    @property
    def home(self) -> Position:
        """The index of the turtle's home."""
        return 0, self.depth, 0

    @property
    def has_sure_floor(self) -> bool:
        """Whether there is known to be ground under the area's lowest blocks."""
        return self.foundation is not None or not (self.level or self.depth)

    def position(self, index: Position) -> Position:
        """Where a cell of the area is, in the turtle's frame."""
        return index[0], index[1] - self.depth, index[2]

    def index(self, position: Position) -> Position:
        """Which cell of the area is at a position in the turtle's frame."""
        return position[0], position[1] + self.depth, position[2]

    def covers(self, position: Position) -> bool:
        """Whether a position lies in the work area and is not left to the land."""
        index = self.index(position)
        return contains(self.area.size, index) and (self.land is None or not self.land[index])

    def left_alone(self) -> Mask:
        """A new mask of the land, which is all false where there is none."""
        return np.zeros(self.area.size, bool) if self.land is None else self.land.copy()

    def filled_at_first(self, existing: Structure | None = None) -> Mask:
        """The cells that a program takes for filled when it begins.

        Those are the land, and `existing`. Where that is None, they include each cell that the
        ground work has to dig, since any of them may hold a block.
        """
        filled = self.left_alone()
        if existing is not None:
            filled |= existing.cells > 0
        else:
            filled[:, : None if self.level else self.depth] = True
            filled[self.home] = False
        return filled

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Target):
            return NotImplemented
        mine, theirs = (vars(target) | {"land": None} for target in (self, other))
        if self.land is None or other.land is None:
            return mine == theirs and self.land is other.land
        return mine == theirs and np.array_equal(self.land, other.land)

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
