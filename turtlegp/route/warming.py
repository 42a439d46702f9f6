"""Compiling the planner's kernels, or loading them, so that no search spends its time on that."""

import subprocess
import sys
from contextlib import ExitStack, suppress
from functools import cache

import numpy as np

from turtlegp.compiled import compile_notice
from turtlegp.program import tree, vm
from turtlegp.program.translate import translate
from turtlegp.route.cooling import climate
from turtlegp.route.decoder import Decoder
from turtlegp.route.draft import Annealer, Draft
from turtlegp.route.feasibility import peel
from turtlegp.route.priorities import Priorities
from turtlegp.route.travel import Frontier
from turtlegp.route.worksite import Worksite, plain_worksite


@cache
def warm_up() -> None:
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
            peel(worksite.site, worksite.start)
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
    staying_home = Draft.of([np.array([worksite.site.home * 4 << 3])], worksite, 1.0)
    Annealer(worksite, Frontier.fresh(len(worksite.start))).anneal(
        staying_home, climate(0, 1), 0, 0
    )


if __name__ == "__main__":
    _anneal(_one_block())
