"""Cutting the dead code out of a program, one window at a time."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined, kernel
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
from turtlegp.gp.interpreter import RunMemory, RunRules, RunSummary, after, execute, undo

_WINDOW_GENES = 400  # The time to trim a window grows with the square of this.
_DROP_ONE, _DROP_TWO, _UNWRAP, _COUNT_DOWN, _CUTS = range(5)

_ANY = -1


class _Goal(NamedTuple):
    """How the run of a window has to end, for the rest of the program to go on as it did.

    Attributes:
        filled: How many cells it has to fill.
        ends: By cell, whether the turtle may be there.
        heading, held: The way that it faces, and the material that it placed last, or `_ANY`.
    """

    filled: int
    ends: NDArray[np.bool_]
    heading: int
    held: int


@dataclass(frozen=True, eq=False)
class Window:
    """A run of outermost statements.

    Attributes:
        residual: As the statements before leave it, with only the window's own blocks missing.
    """

    before: Genes
    genes: Genes
    rest: Genes
    residual: Residual
    goal: _Goal

    @classmethod
    def at(cls, start: Residual, program: Genes, cursor: int, width: int) -> Self:
        """From the first statement at or after `cursor`: one, or as many as fit in `width`."""
        bounds = statement_bounds(program)
        first = min(int(np.searchsorted(bounds, cursor)), len(bounds) - 2)
        last = max(int(np.searchsorted(bounds, bounds[first] + width, "right")) - 1, first + 1)
        before, genes, rest = np.split(program, bounds[[first, last]])
        entry = after(start, before)
        outcome = after(entry, genes)
        residual = entry._replace(grid=np.where(outcome.grid > AIR, np.int16(AIR), entry.grid))
        distances = outcome.distances([outcome.position])
        if len(rest):
            goal = _Goal(residual.missing, distances == 0, outcome.heading, outcome.held)
        else:  # Anywhere with the same way home will do.
            goal = _Goal(residual.missing, distances != UNREACHED, _ANY, _ANY)
        return cls(before, genes, rest, residual, goal)


def trim(start: Residual, program: Genes, rules: RunRules) -> Genes:
    """Drop each statement, pair of statements, loop and round that the build can do without."""
    cursor = 0
    while cursor < len(program):
        window = Window.at(start, program, cursor, _WINDOW_GENES)
        genes, trial = window.genes.copy(), window.genes.copy()
        memory = RunMemory.on(window.residual, len(genes))
        length = _trim(genes, trial, window.residual, window.goal, rules, memory)
        program = np.concatenate([window.before, genes[:length], window.rest])
        cursor = len(program) - len(window.rest)
    return program


@inlined
def _is_met(goal: _Goal, end: RunSummary) -> bool:
    is_turned = goal.heading != _ANY and goal.heading != end.heading
    has_switched = goal.held != _ANY and goal.held != end.held
    is_done = end.clean and end.filled == goal.filled and goal.ends[end.position]
    return bool(is_done) and not (is_turned or has_switched)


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
    genes: Genes, trial: Genes, residual: Residual, goal: _Goal, rules: RunRules, memory: RunMemory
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
        end = execute(trial, shorter, residual, memory, rules)
        undo(residual, memory, end.filled)
        if _is_met(goal, end):
            length, _ = prune(trial, shorter, memory.effects, int(np.int64(USED)))
            copy(trial, 0, length, genes, 0)
            number, failures = number - 1, 0
    return length
