"""Removing dead code: whatever can be cut out of a program without changing what it builds."""

import numpy as np

from turtlegp.compiled import inlined, kernel
from turtlegp.gp.fitness import Goal, is_met
from turtlegp.gp.genome import LOOP, Genes, copy, cut, span_end, unwrap
from turtlegp.gp.interpreter import LONG_IDLE, USED, Workspace, execute, prune, undo
from turtlegp.gp.scene import Scene
from turtlegp.gp.window import Window

_WINDOW_GENES = 400  # The time for a window grows with the square of this.
_DROP_ONE, _DROP_TWO, _UNWRAP, _COUNT_DOWN, _CUTS = range(5)


def trim(start: Scene, program: Genes) -> Genes:
    """Drop each statement, pair of statements, loop and round that the build can do without."""
    cursor = 0
    while cursor < len(program):
        window = Window.at(start, program, cursor, _WINDOW_GENES)
        genes, trial = window.genes.copy(), window.genes.copy()
        space = Workspace.on(window.scene, len(genes))
        goal = window.goal._replace(idle_steps=LONG_IDLE)
        program = window.replaced(genes[: _trim(genes, trial, window.scene, goal, space)])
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
        end = execute(trial, shorter, scene, space, goal.idle_steps)
        undo(scene, space, end.filled)
        if is_met(goal, end):
            length, _ = prune(trial, shorter, space.effects, int(np.int64(USED)))
            copy(trial, 0, length, genes, 0)
            number, failures = number - 1, 0
    return length
