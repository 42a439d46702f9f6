import os
import signal
from functools import partial
from types import SimpleNamespace

import pytest

from support.sweeps import LONGER, LONGER_RUNS, contents, runs_in, start_sweep, wait_until, written
from turtlegp.errors import TurtleGPError
from turtlegp.sweep.workers import local_workers


def test_a_killed_sweep_leaves_no_worker_and_ends_as_an_undisturbed_one(tmp_path, undisturbed):
    config, folder = written(tmp_path, LONGER), tmp_path / "results"
    with start_sweep(config, folder, "--workers", "1") as first:
        wait_until(lambda: runs_in(folder) >= 3)
        first.kill()
        first.communicate(timeout=60)  # The workers share its pipes, so this waits for them too.
    assert runs_in(folder) < LONGER_RUNS
    with start_sweep(config, folder, "--workers", "2") as second:
        out, err = second.communicate(timeout=120)
    assert (second.returncode, err) == (0, "")
    assert "already held" in out
    assert contents(folder) == undisturbed


@pytest.mark.skipif(os.name == "nt", reason="needs process groups")
def test_ctrl_c_sums_up_the_finished_runs(tmp_path, undisturbed):
    config, folder = written(tmp_path, LONGER), tmp_path / "results"

    def as_in_a_terminal():
        os.setsid()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with start_sweep(config, folder, "--workers", "1", preexec_fn=as_in_a_terminal) as sweep:
        wait_until(lambda: runs_in(folder) >= 3)
        os.killpg(sweep.pid, signal.SIGINT)
        _, err = sweep.communicate(timeout=60)
    assert sweep.returncode == 1
    assert err.startswith(f"Error: stopped after {runs_in(folder)} of 72 runs")
    assert err.count("\n") == 1
    assert contents(folder).keys() == undisturbed.keys()
    assert set(contents(folder)["runs.csv"].split()) < set(undisturbed["runs.csv"].split())


def test_a_worker_that_dies_is_reported():
    fatal = SimpleNamespace(run=partial(os._exit, 1))
    with pytest.raises(TurtleGPError, match="worker process died"), local_workers(1) as workers:
        list(workers.scores([fatal]))
