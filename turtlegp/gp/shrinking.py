"""Making an exact program smaller: the windows in which it evolves, and cutting out dead code."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from turtlegp.compiled import inlined, kernel
from turtlegp.gp.fitness import Objective, is_met
from turtlegp.gp.genome import (
    LOOP,
    USED,
    Genes,
    copy,
    cut,
    is_fixed_loop,
    is_loop,
    prune,
    span_end,
    statement_bounds,
    unwrap,
)
from turtlegp.gp.grid import AIR, UNREACHED, Residual
from turtlegp.gp.interpreter import LONG_IDLE, RunMemory, RunRules, after, execute, undo
from turtlegp.gp.partial import PartialProgram

_TRIMMING_GENES = 400  # The time to trim a window grows with the square of this.
_DROP_ONE, _DROP_TWO, _UNWRAP, _COUNT_DOWN, _CUTS = range(5)


@dataclass(frozen=True, eq=False)
class Window:
    """A run of outermost statements, and the task of doing the same with fewer nodes.

    Attributes:
        residual: As the statements before leave it, with only the window's own blocks missing.
    """

    before: Genes
    genes: Genes
    rest: Genes
    residual: Residual
    objective: Objective

    @classmethod
    def at(cls, start: Residual, program: Genes, cursor: int, width: int, rules: RunRules) -> Self:
        """From the first statement at or after `cursor`: one, or as many as fit in `width`."""
        bounds = statement_bounds(program)
        first = min(int(np.searchsorted(bounds, cursor)), len(bounds) - 2)
        last = max(int(np.searchsorted(bounds, bounds[first] + width, "right")) - 1, first + 1)
        before, genes, rest = np.split(program, bounds[[first, last]])
        entry = after(start, before)
        outcome = after(entry, genes)
        residual = entry._replace(grid=np.where(outcome.grid > AIR, np.int16(AIR), entry.grid))
        distances = outcome.distances([outcome.position])
        objective = Objective(
            residual.missing,
            distances,
            rules,
            shrinking=True,
            missing_penalty=float(len(genes)),
        )
        if len(rest):
            objective = objective._replace(heading=outcome.heading, held=outcome.held)
        else:
            distances[distances != UNREACHED] = 0  # Anywhere with the same way home will do.
        return cls(before, genes, rest, residual, objective)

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
        """How much smaller the program's tree is with other genes that meet the objective."""
        old, new = (PartialProgram.of(self.residual, each) for each in (self.genes, genes))
        return old.size - new.size


def trim(start: Residual, program: Genes, rules: RunRules) -> Genes:
    """Drop each statement, pair of statements, loop and round that the build can do without."""
    cursor = 0
    while cursor < len(program):
        window = Window.at(
            start, program, cursor, _TRIMMING_GENES, rules._replace(idle_steps=LONG_IDLE)
        )
        genes, trial = window.genes.copy(), window.genes.copy()
        memory = RunMemory.on(window.residual, len(genes))
        length = _trim(genes, trial, window.residual, window.objective, memory)
        program = window.replaced(genes[:length])
        cursor = len(program) - len(window.rest)
    return program


@inlined
def _cut_down(genes: Genes, length: int, at: int, kind: int) -> int:
    """Make one of the `_CUTS`, and return the new length; -1 if it does not apply here."""
    if kind <= _DROP_TWO:
        end = span_end(genes, length, at, kind + 1)
        return cut(genes, length, at, end) if end > at else -1
    if kind == _UNWRAP:
        return unwrap(genes, length, at) if is_loop(genes[at]) else -1
    if not is_fixed_loop(genes[at]) or genes[at] == LOOP + 1:
        return -1
    genes[at] -= 1
    return length


@kernel
def _trim(
    genes: Genes, trial: Genes, residual: Residual, objective: Objective, memory: RunMemory
) -> int:
    length = len(genes)
    number = failures = 0
    while failures < length * _CUTS:
        number = (number + 1) % (length * _CUTS)
        failures += 1
        copy(genes, 0, length, trial, 0)
        shorter = _cut_down(trial, length, number // _CUTS, number % _CUTS)
        if shorter < 0:
            continue
        end = execute(trial, shorter, residual, memory, objective.rules)
        undo(residual, memory, end.filled)
        if is_met(objective, end):
            length, _ = prune(trial, shorter, memory.effects, int(np.int64(USED)))
            copy(trial, 0, length, genes, 0)
            number, failures = number - 1, 0
    return length
