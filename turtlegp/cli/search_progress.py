"""A search's progress on the terminal."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from turtlegp.cli.terminal import notice, progress_bar
from turtlegp.compiled import compile_notice
from turtlegp.search import Budget, OnProgress, Progress
from turtlegp.text import counted, game_time


def announce_compiling() -> None:
    """Explain the wait on a first run."""
    notice("Compiling the search for this computer. That takes up to a minute, and only once.")


@contextmanager
def search_progress(name: str, budget: Budget) -> Iterator[OnProgress]:
    """Show the best program so far, the rate and the time left."""
    with compile_notice(announce_compiling), progress_bar(f"Planning {name}") as advance:
        first: tuple[float, int] | None = None

        def show(progress: Progress) -> None:
            nonlocal first
            now = time.monotonic()
            if first is None or progress.evaluations < first[1]:
                first = now, progress.evaluations
            elapsed = now - first[0]
            rate = (progress.evaluations - first[1]) / elapsed if elapsed else 0
            advance(_share_spent(budget, progress, elapsed), 1.0, _best_so_far(progress, rate))

        yield show


def _best_so_far(progress: Progress, rate: float) -> str:
    """Only the route search knows its game time. The others are run for research."""
    if progress.ticks is not None:
        return f"best so far: {game_time(progress.ticks)} of game time"
    return f"Dice {progress.dice:.3f}, {counted(progress.size, 'node')}, {rate:,.0f} evaluations/s"


def _share_spent(budget: Budget, progress: Progress, elapsed: float) -> float:
    by_time = elapsed / budget.seconds if budget.seconds else 0.0
    by_count = progress.evaluations / budget.evaluations if budget.evaluations else 0.0
    return min(max(by_time, by_count, progress.spent), 1.0)
