"""What the benchmarks of `--method gp` share: one run, judged by the VM and not by the search."""

import math
import time
from typing import NamedTuple

import numpy as np
from gp_shapes import target

from turtlegp import gp
from turtlegp.plan.blueprint import Blueprint
from turtlegp.program import tree, vm
from turtlegp.program.translate import translate
from turtlegp.search import Budget, Solution


class Run(NamedTuple):
    dice: float
    size: int
    seconds: float
    seconds_to_exact: float
    evaluations_to_exact: float
    solution: Solution


def blueprint(name):
    return Blueprint.of(target(name))


def warm_up():
    measure(blueprint("thesis:1"), Budget(evaluations=1))


def measure(wanted, budget, settings=None, clock=time.perf_counter):
    first_exact = []

    def watch(progress):
        if progress.dice == 1 and not first_exact:
            first_exact.extend([clock() - started, progress.evaluations])

    started = clock()
    solution = gp.search(wanted.cells, wanted.items, budget, settings=settings, on_progress=watch)
    seconds = clock() - started
    built = vm.run(translate(solution.program), wanted.cells.shape, wanted.items).cells
    shared = np.count_nonzero((built == wanted.cells) & (built > 0))
    dice = 2 * shared / (np.count_nonzero(built) + np.count_nonzero(wanted.cells))
    to_exact = first_exact or [math.inf] * 2
    return Run(dice, tree.size(solution.program), seconds, *to_exact, solution)
