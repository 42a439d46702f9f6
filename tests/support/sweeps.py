"""Sweeps that are over in a moment, and the command run as a user runs it."""

import subprocess
import sys
import time
from concurrent.futures import Future
from contextlib import nullcontext

from turtlegp.sweep.config import read_sweep
from turtlegp.sweep.runner import run_sweep
from turtlegp.sweep.workers import Workers

SMALL = """\
targets = ["thesis:2", "thesis:3"]
runs = 2
evaluations = 300

[grid]
selection = ["fitness-proportionate", "tournament"]
node_mutation = [0.01, 0.1]
tournament_size = [2, 4]
"""

# Long enough to be caught in the middle.
LONGER = SMALL.replace("runs = 2", "runs = 6").replace("300", "2000")
LONGER_RUNS = 72


def written(folder, text=SMALL):
    path = folder / "grid.toml"
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def _run_at_once(trial):
    future = Future()
    future.set_result(trial.run())
    return future


def sweep_here(folder, text=SMALL, **options):
    """Run a sweep in this process, into `results`."""
    workers = nullcontext(Workers(_run_at_once, lambda: 1))
    return run_sweep(read_sweep(written(folder, text)), folder / "results", workers, **options)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def start_sweep(config, folder, *flags, **options):
    command = [sys.executable, "-m", "turtlegp", "sweep", config, "-o", folder, *flags]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, **pipes, **options)


def runs_in(folder):
    path = folder / "runs.csv"
    return path.read_bytes().count(b"\n") - 1 if path.exists() else 0


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.01)
    return found
