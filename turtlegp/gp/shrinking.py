"""Making a program smaller: windows to evolve, and a last check for dead code."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from turtlegp.compiled import inlined, kernel
from turtlegp.gp.fitness import ANY_HEADING, K, Goal, errors
from turtlegp.gp.genome import LOOP, Genes, copy, cut, span_end, statement_bounds, unwrap
from turtlegp.gp.interpreter import LONG_IDLE, USED, Workspace, after, execute, prune, undo
from turtlegp.gp.scene import AIR, UNREACHED, Scene

S = dict(width=40, idle=256)
_TRIM_WIDTH = 400  # Trimming takes time in the square of this.
_DROP_ONE, _DROP_TWO, _UNWRAP, _COUNT_DOWN, _CUTS = range(5)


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
        # The rest relies on the turtle's pose. After the last window it only has to get home.
        distances = outcome.distances([outcome.position])
        if not len(rest):
            distances[distances != UNREACHED] = 0
        goal = Goal(
            shrinking=True,
            missing=scene.missing,
            distances=distances,
            heading=outcome.heading if len(rest) else ANY_HEADING,
            step_limit=S["idle"],
            overhead=0.0,
            tidiness=0.0,
            keep_open=False,
            k=K,
        )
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


def trim(start: Scene, program: Genes) -> Genes:
    """Drop each statement, pair of statements, loop and round that the build can do without."""
    cursor = 0
    while cursor < len(program):
        window = Window.at(start, program, cursor, _TRIM_WIDTH)
        genes, trial = window.genes.copy(), window.genes.copy()
        space = Workspace.on(window.scene, len(genes))
        program = window.replaced(genes[: _trim(genes, trial, window.scene, window.goal, space)])
        cursor = len(program) - len(window.rest)
    return program


@inlined
def _cut_down(genes: Genes, length: int, at: int, kind: int) -> int:
    """Make one of the `_CUTS`, and return the new length; -1 if it does not apply here."""
    if kind <= _DROP_TWO:
        end = span_end(genes, length, at, kind + 1)
        return cut(genes, length, at, end) if end > at else -1
    if genes[at] <= LOOP:
        return -1
    if kind == _UNWRAP:
        return unwrap(genes, length, at)
    genes[at] -= 1
    return length if genes[at] > LOOP else -1


@kernel
def _trim(genes: Genes, trial: Genes, scene: Scene, goal: Goal, space: Workspace) -> int:
    length = len(genes)
    number = failures = 0
    while failures < length * _CUTS:
        number = (number + 1) % (length * _CUTS)
        failures += 1
        copy(genes, 0, length, trial, 0)
        shorter = _cut_down(trial, length, number // _CUTS, number % _CUTS)
        if shorter < 0:
            continue
        end = execute(trial, shorter, scene, space, goal.step_limit * 40)
        undo(scene, space, end.filled)
        if not errors(goal, end):
            length, _ = prune(trial, shorter, space.effects, np.int64(USED))
            copy(trial, 0, length, genes, 0)
            number, failures = number - 1, 0
    return length
