import json
import shlex

import pytest
from click.testing import CliRunner

from support.sweeps import SMALL, sweep_here, written
from turtlegp.cli import main


def turtlegp(*words):
    return CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


@pytest.fixture
def finished(tmp_path):
    """The arguments of a sweep that has nothing left to run, and its outcome."""
    outcome = sweep_here(tmp_path, SMALL + "restart_at_zero = true")
    return ("sweep", tmp_path / "grid.toml", "-o", tmp_path / "results"), outcome


def test_a_dry_run_counts_and_writes_nothing(tmp_path):
    result = turtlegp("sweep", written(tmp_path), "--dry-run", "--runs", 5, "-o", tmp_path / "out")
    assert result.stdout.startswith("6 combinations x 2 targets x 5 runs = 60 runs")
    assert not (tmp_path / "out").exists()


def test_json_gives_the_best_combinations_and_the_means(finished):
    arguments, outcome = finished
    printed = json.loads(turtlegp(*arguments, "--json").stdout)
    assert (printed["runs"], printed["resumed"]) == (24, 24)
    assert [one["dice"] for one in printed["best"]] == [one.mean.dice for one in outcome.means.best]
    assert len(printed["parameters"]) == len(outcome.means.parameters)


def test_the_next_command_repeats_the_best_run(tmp_path, finished):
    arguments, outcome = finished
    _, _, *words = shlex.split(turtlegp(*arguments).stdout.splitlines()[-1])
    plan = json.loads(turtlegp(*words, "-o", tmp_path / "plan", "--json").stdout)
    best = max(score.dice for key, score in outcome.scores.items() if key.target == "thesis:3")
    assert plan["dice"] == pytest.approx(best, abs=1e-4)
    assert plan["evaluations"] == 300


def test_a_mistake_in_the_file_is_one_line(tmp_path):
    result = turtlegp("sweep", written(tmp_path, SMALL + "presure = 2"))
    assert (result.exit_code, result.stdout) == (1, "")
    assert result.stderr.endswith("unknown key 'presure'; the nearest valid key is pressure\n")
