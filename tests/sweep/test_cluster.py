"""Against a real dask scheduler and real workers, each its own process, on loopback."""

import json
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest

from support.sweeps import LONGER, LONGER_RUNS, contents, runs_in, start_sweep, wait_until, written
from turtlegp.errors import TurtleGPError
from turtlegp.sweep import cluster

distributed = pytest.importorskip("distributed")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Cluster:
    def __init__(self, folder, stack):
        self.folder, self.stack = folder, stack
        card = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", card)
        wait_until(lambda: card.exists() and card.read_text().endswith("}"))
        self.address = json.loads(card.read_text())["address"]

    def add_worker(self, name):
        # Without a nanny, nothing restarts a worker that is killed.
        flags = "--no-nanny", "--nthreads", "1", "--name", name, "--local-directory", self.folder
        return self._start("worker", self.address, *flags)

    def _start(self, role, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *arguments, *LOOPBACK]
        process = self.stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
        self.stack.callback(process.kill)
        return process


@pytest.fixture
def dask(tmp_path):
    with ExitStack() as stack:
        yield Cluster(tmp_path, stack)


def test_a_worker_killed_midway_changes_nothing(tmp_path, dask, undisturbed):
    doomed, _ = dask.add_worker("doomed"), dask.add_worker("survivor")
    config, folder = written(tmp_path, LONGER), tmp_path / "results"
    with distributed.Client(dask.address, set_as_default=False) as watcher:
        watcher.wait_for_workers(2, timeout=120)
        with start_sweep(config, folder, "--scheduler", dask.address) as sweep:
            wait_until(lambda: runs_in(folder) >= 5 and all(watcher.processing().values()))
            doomed.kill()
            assert runs_in(folder) < LONGER_RUNS
            _, err = sweep.communicate(timeout=120)
        assert len(watcher.nthreads()) == 1
    assert sweep.returncode == 0, err
    assert contents(folder) == undisturbed


def test_losing_the_scheduler_is_one_line(tmp_path, dask):
    with start_sweep(written(tmp_path), tmp_path / "results", "--scheduler", dask.address) as sweep:
        assert "waiting for a `dask worker`" in sweep.stderr.readline()
        dask.scheduler.kill()
        _, err = sweep.communicate(timeout=120)
    assert sweep.returncode == 1
    assert err.startswith("Error: lost the scheduler")
    assert err.count("\n") == 1


def test_an_address_without_a_scheduler_is_reported(monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        workers = cluster.cluster_workers(f"127.0.0.1:{deaf.getsockname()[1]}", print)
        with pytest.raises(TurtleGPError, match="no dask scheduler answers"), workers:
            pass


@pytest.mark.parametrize("address", ["", "127.0.0.1", "bogus://127.0.0.1:1"])
def test_a_malformed_address_is_refused_before_connecting(monkeypatch, address):
    monkeypatch.delattr(distributed, "Client")
    workers = cluster.cluster_workers(address, print)
    with pytest.raises(TurtleGPError, match="give the address that it prints"), workers:
        pass


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(TurtleGPError, match=r"\[cluster\]"), cluster.cluster_workers("", print):
        pass
