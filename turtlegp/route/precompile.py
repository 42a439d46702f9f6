"""Compiling the planner's kernels, or loading them, so that no search spends its time on that."""

import subprocess
import sys
from contextlib import ExitStack, suppress
from functools import cache

import numpy as np

from turtlegp.compiled import compile_notice
from turtlegp.program import tree, vm
from turtlegp.program.translate import translate
from turtlegp.route.anneal.annealer import Annealer, RelaxedRoute
from turtlegp.route.anneal.schedule import schedule
from turtlegp.route.construct.decoder import Decoder
from turtlegp.route.construct.priorities import Priorities
from turtlegp.route.feasibility import check_feasibility
from turtlegp.route.legs import Legs
from turtlegp.route.packing import make_pose, make_step
from turtlegp.route.parameters import RouteParams
from turtlegp.route.pathfinding import Frontier
from turtlegp.route.worksite import Worksite, plain_worksite


@cache
def precompile() -> None:
    """Make every kernel ready. Where they are not cached, a second process compiles half."""
    worksite, helpers = _one_block(), []
    with ExitStack() as stack:

        def start_helper() -> None:
            # Should it fail, its share is merely compiled here.
            with suppress(OSError):
                quiet = subprocess.DEVNULL
                command = [sys.executable, "-P", "-m", __name__]
                helpers.append(subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet))
                stack.enter_context(helpers[0])
                stack.callback(helpers[0].kill)

        with compile_notice(start_helper):
            check_feasibility(worksite)
            Decoder(worksite).decode(Priorities(), 1)
        vm.run(translate(tree.Null()), (1, 1, 1))
        for helper in helpers:
            helper.wait()
    _anneal(worksite)


def _one_block() -> Worksite:
    block = np.zeros((3, 2, 3), bool)
    block[1, 0, 1] = True
    return plain_worksite(block, np.zeros_like(block))


def _anneal(worksite: Worksite) -> None:
    staying_home = np.array([make_step(make_pose(worksite.grid.home, 0))])
    annealer = Annealer(worksite, Frontier.fresh(len(worksite.start)))
    annealer.anneal(
        RelaxedRoute.of(Legs.serial([staying_home]), worksite, 1.0),
        schedule(RouteParams(), 0, 1),
        0,
        0,
    )


if __name__ == "__main__":
    _anneal(_one_block())
