"""A part of a program that can be rewritten without the rest noticing."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from turtlegp.gp.draft import Draft
from turtlegp.gp.fitness import Goal
from turtlegp.gp.genome import Genes, statement_bounds
from turtlegp.gp.growing import IDLE_STEPS
from turtlegp.gp.interpreter import after
from turtlegp.gp.scene import AIR, UNREACHED, Scene


@dataclass(frozen=True, eq=False)
class Window:
    """A run of outermost statements, and the task of doing the same with fewer nodes.

    Attributes:
        scene: As the statements before leave it, with only the window's own blocks missing.
    """

    before: Genes
    genes: Genes
    rest: Genes
    scene: Scene
    goal: Goal

    @classmethod
    def at(cls, start: Scene, program: Genes, cursor: int, width: int) -> Self:
        """From the first statement at or after `cursor`: one, or as many as fit in `width`."""
        bounds = statement_bounds(program)
        first = min(int(np.searchsorted(bounds, cursor)), len(bounds) - 2)
        last = max(int(np.searchsorted(bounds, bounds[first] + width, "right")) - 1, first + 1)
        before, genes, rest = np.split(program, bounds[[first, last]])
        entry = after(start, before)
        outcome = after(entry, genes)
        scene = entry._replace(grid=np.where(outcome.grid > AIR, np.int16(AIR), entry.grid))
        distances = outcome.distances([outcome.position])
        # The gap between two pieces' blocks can be twice as long as any within one.
        goal = Goal(
            scene.missing, distances, 2 * IDLE_STEPS, shrinking=True, forfeit=float(len(genes))
        )
        if len(rest):
            goal = goal._replace(heading=outcome.heading, held=outcome.held)
        else:
            distances[distances != UNREACHED] = 0  # Anywhere with the same way home will do.
        return cls(before, genes, rest, scene, goal)

    @property
    def is_last(self) -> bool:
        """Whether the program ends with it."""
        return not len(self.rest)

    @property
    def middle(self) -> int:
        """Where in the program the next window, which overlaps this one, should begin."""
        return len(self.before) + (len(self.genes) + 1) // 2

    def replaced(self, genes: Genes) -> Genes:
        """The program with other genes in the window."""
        return np.concatenate([self.before, genes, self.rest])

    def nodes_saved(self, genes: Genes) -> int:
        """How much smaller the program's tree is with other genes that meet the goal."""
        return Draft.of(self.scene, self.genes).size - Draft.of(self.scene, genes).size
