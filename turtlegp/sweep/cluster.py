"""Workers of a dask.distributed cluster, which reruns the trials of any that it loses."""

import pickle
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager
from functools import lru_cache, partial
from typing import Any

from turtlegp.errors import TurtleGPError
from turtlegp.sweep.trial import Score, Trial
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
        # A client that is given a malformed address cannot be closed.
        distributed.comm.get_address_host_port(address)
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError):
        raise TurtleGPError(
            f"no dask scheduler answers at {address!r:.80}; start one with `dask scheduler`, "
            "and give the address that it prints"
        ) from None
    executor = client.get_executor(pure=False)
    try:
        yield Workers(partial(_submit, executor), _thread_counter(client, notify))
    except distributed.KilledWorker:
        raise TurtleGPError(
            f"several workers died on one run; see their logs, and {_CONTINUE}"
        ) from None
    except ImportError as cause:
        raise TurtleGPError(
            f"a worker cannot import {cause.name or 'turtlegp'}; install turtlegp for every worker"
        ) from None
    except (CancelledError, OSError, RuntimeError) as cause:
        if client.status == "running" and isinstance(cause, RuntimeError):
            raise TurtleGPError(
                "the scheduler refused a run; give it the versions of Python and dask used here"
            ) from None
        raise TurtleGPError(f"lost the scheduler at {address}; start it, and {_CONTINUE}") from None
    finally:
        executor.shutdown(wait=False)
        client.close()


def _submit(executor: Executor, trial: Trial) -> Future[Score]:
    # Unpacked inside the task, so that a worker without turtlegp says so instead of dying.
    return executor.submit(lambda packed: pickle.loads(packed).run(), pickle.dumps(trial))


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
