"""A program in the making: it places no wrong block, but may lack some."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from turtlegp.gp.decoding import decode
from turtlegp.gp.genome import NO_GENES, Genes, check_genes
from turtlegp.gp.interpreter import VETOED, after, play
from turtlegp.gp.scene import Scene
from turtlegp.program import tree


@dataclass(frozen=True, eq=False)
class Draft:
    """A clean genome, the scene that it leaves, and the size of its tree."""

    genes: Genes
    scene: Scene
    size: int

    @classmethod
    def of(cls, start: Scene, genes: Genes = NO_GENES) -> Self:
        """Run a genome from the start."""
        return cls(genes, after(start, genes), tree.size(decode(start, genes)))

    @classmethod
    def read(cls, start: Scene, genes: Genes) -> Self:
        """Like `of`, for genes from a file; raises `ValueError` if they are unfit."""
        check_genes(genes)
        space, end = play(start, genes)
        if not end.clean or (space.effects == VETOED).any():
            raise ValueError("the program places a wrong block")
        return cls.of(start, genes)

    def rewritten(self, genes: Genes, nodes_saved: int) -> "Draft":
        """Another program that builds the same."""
        return Draft(genes, self.scene, self.size - nodes_saved)

    def extended(self, piece: Genes) -> "Draft":
        """This program followed by another."""
        rest = Draft.of(self.scene, piece)
        return Draft(np.concatenate([self.genes, piece]), rest.scene, self.size + rest.size)

    @property
    def is_exact(self) -> bool:
        """Whether no block is missing."""
        return not self.scene.missing

    @property
    def faults(self) -> tuple[int, int]:
        """Missing blocks, then nodes: the better draft has the lower pair."""
        return self.scene.missing, self.size
