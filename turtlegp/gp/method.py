"""The search as its callers see it: limits, progress, and the identity of a checkpoint."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from turtlegp.errors import TurtleGPError
from turtlegp.evolution import Checkpoint, run
from turtlegp.gp.settings import MAX_BLOCKS, MAX_CELLS, Settings
from turtlegp.search import Budget, OnProgress, Progress, Solution, identified
from turtlegp.world.commands import Item
from turtlegp.world.structure import Cells

DEFAULT_SECONDS = 60.0


def search(
    cells: Cells,
    items: Sequence[Item],
    budget: Budget | None = None,
    *,
    settings: Settings | None = None,
    on_progress: OnProgress | None = None,
    checkpoint: Checkpoint | None = None,
) -> Solution:
    """Evolve a program for `cells`: 0 for air, or one more than an index into `items`.

    The search ends soon after it has an exact program, or with its budget, by default a minute.
    A program that is not exact leaves blocks out, but places no wrong one.

    Raises:
        TurtleGPError: If the target is too large, or a checkpoint cannot be used.
    """
    # Imported late, so that the command line can read the settings without loading the compiler.
    from turtlegp.gp.grid import Residual
    from turtlegp.gp.strategy import Piecewise

    _check(cells, items)
    settings, budget = settings or Settings(), budget or Budget()
    if budget.seconds is None and budget.evaluations is None:
        budget = replace(budget, seconds=DEFAULT_SECONDS)
    strategy = Piecewise(Residual.start(cells, items), settings)
    strategy.warm_up()
    result = run(
        strategy,
        budget,
        on_step=(lambda record: on_progress(Progress.of(record))) if on_progress else None,
        checkpoint=checkpoint and identified(checkpoint, "gp", cells, items, settings),
    )
    history = tuple(map(Progress.of, result.history))
    return Solution(result.best, result.evaluations, history, interrupted=result.interrupted)


def _check(cells: Cells, items: Sequence[Item]) -> None:
    blocks = np.count_nonzero(cells)
    if not blocks:
        raise TurtleGPError("the target has no block that a turtle can place; see turtlegp inspect")
    if cells.size > MAX_CELLS or blocks > MAX_BLOCKS:
        raise TurtleGPError(
            f"the target has {blocks:,} blocks in {cells.size:,} cells, and gp takes up to "
            f"{MAX_BLOCKS:,} in {MAX_CELLS:,}; use --method route"
        )
    if cells.ndim != 3 or cells.min() < 0 or cells.max() > len(items):
        raise TurtleGPError(f"cells must be a 3D array of numbers from 0 to {len(items)}")
