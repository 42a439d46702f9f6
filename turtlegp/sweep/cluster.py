"""Workers of a dask.distributed cluster, which reruns the trials of any that it loses."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from turtlegp.errors import TurtleGPError
from turtlegp.sweep.workers import Workers

_CONNECT_SECONDS = 5
_RECOUNT_SECONDS = 2
_CONTINUE = "run the sweep again to continue"


@contextmanager
def cluster_workers(address: str, notify: Callable[[str], None]) -> Iterator[Workers]:
    """Connect to a scheduler. `notify` hears whenever its number of workers changes."""
    try:
        import distributed
    except ImportError:
        raise TurtleGPError(
            '--scheduler needs dask; in turtlegp\'s folder, run: pip install ".[cluster]"'
        ) from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError):
        raise TurtleGPError(
            f"no dask scheduler answers at {address!r:.80}; start one with `dask scheduler`, "
            "and give the address that it prints"
        ) from None
    executor = client.get_executor(pure=False)
    try:
        yield Workers(lambda trial: executor.submit(trial.run), _thread_counter(client, notify))
    except distributed.KilledWorker:
        raise TurtleGPError(
            f"several workers died on one run; see their logs, and {_CONTINUE}"
        ) from None
    except (CancelledError, OSError, RuntimeError, ImportError) as cause:
        raise TurtleGPError(_explained(cause, address, client)) from None
    finally:
        executor.shutdown(wait=False)
        client.close()


def _explained(cause: BaseException, address: str, client: Any) -> str:
    if isinstance(cause, ImportError | RuntimeError) and client.status == "running":
        return (
            f"the cluster cannot run turtlegp ({str(cause)[:80]}); "
            "install this version of it for the scheduler and every worker"
        )
    return f"lost the scheduler at {address}; start it, and {_CONTINUE}"


def _thread_counter(client: Any, notify: Callable[[str], None]) -> Callable[[], int]:
    """Workers come and go, so they are counted again every few seconds."""
    known = -1

    @lru_cache(maxsize=1)
    def count(_period: float) -> int:
        nonlocal known
        threads = client.nthreads()
        if len(threads) != known:
            known = len(threads)
            notify(f"Workers on the cluster: {known or 'none; waiting for a `dask worker`'}")
        return int(sum(threads.values()))

    return lambda: count(time.monotonic() // _RECOUNT_SECONDS)
