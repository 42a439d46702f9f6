"""Handing trials to workers, and the default workers: processes on this computer."""

import itertools
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from multiprocessing.connection import Connection

from turtlegp.errors import TurtleGPError
from turtlegp.sweep.trial import Score, Trial

_QUEUED_PER_WORKER = 3
_POLL_SECONDS = 0.5  # Windows delivers Ctrl+C only between waits.
_MAX_WINDOWS_WORKERS = 61


@dataclass(frozen=True)
class Workers:
    """Somewhere to run trials. `count` says how many can run at once just now."""

    submit: Callable[[Trial], Future[Score]]
    count: Callable[[], int]

    def scores(self, trials: Iterable[Trial]) -> Iterator[tuple[Trial, Score]]:
        """Run trials, and yield each as it ends. Only a few wait at a time, however many follow."""
        waiting = iter(trials)
        running: dict[Future[Score], Trial] = {}
        while True:
            room = _QUEUED_PER_WORKER * max(self.count(), 1) - len(running)
            running |= {self.submit(one): one for one in itertools.islice(waiting, max(room, 0))}
            if not running:
                return
            for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                yield running.pop(future), future.result()


@contextmanager
def local_workers(count: int) -> Iterator[Workers]:
    """Processes that end with the block, or with this process, even in the middle of a trial."""
    count = min(count, _MAX_WINDOWS_WORKERS) if os.name == "nt" else count
    context = multiprocessing.get_context("spawn")
    lifeline, held_end = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(count, context, _start_worker, (lifeline,))
    try:
        yield Workers(partial(_submit, pool), lambda: count)
    except BrokenExecutor:
        raise TurtleGPError(
            "a worker process died, perhaps for lack of memory; "
            "run the sweep again to continue, with fewer --workers if need be"
        ) from None
    finally:
        held_end.close()
        pool.shutdown(cancel_futures=True)
        lifeline.close()


def _submit(pool: ProcessPoolExecutor, trial: Trial) -> Future[Score]:
    if sys.platform == "win32":
        return pool.submit(trial.run)
    # This may start a worker, which inherits the mask: Ctrl+C cannot break into its imports.
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        return pool.submit(trial.run)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


def _start_worker(lifeline: Connection) -> None:
    def exit_when_cut() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(0)

    # Ctrl+C reaches every process of a terminal, and would cut a run short. It is the parent's.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_when_cut, daemon=True).start()
