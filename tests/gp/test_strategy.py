"""Saving and restoring the search, through real checkpoint files."""

import numpy as np
import pytest

from support.pieces import ITEMS, genome, line, noise
from turtlegp import gp
from turtlegp.errors import TurtleGPError
from turtlegp.evolution import Checkpoint
from turtlegp.evolution.checkpoint import KIND
from turtlegp.evolution.storage import read_state, write_state
from turtlegp.search import Budget


def search(cells, evaluations, checkpoint=None, settings=None):
    budget = Budget(evaluations=evaluations, workers=1)
    return gp.search(cells, ITEMS, budget, checkpoint=checkpoint, settings=settings)


def test_a_run_resumed_in_any_phase_ends_as_an_unbroken_one(tmp_path):
    cells, path = noise(0), tmp_path / "run.zip"
    search(cells, 100, Checkpoint(path))
    for evaluations in range(15_000, 700_001, 68_500):
        resumed = search(cells, evaluations, Checkpoint(path, resume=True))
    assert read_state(path, KIND)["strategy"]["attempt"] > 0
    assert resumed == search(cells, evaluations)


@pytest.mark.parametrize(
    ("cells", "settings", "word"),
    [(line(1, 2), None, "target"), (line(1, 1), gp.Settings(islands=2), "islands")],
)
def test_another_run_is_not_resumed(tmp_path, cells, settings, word):
    search(line(1, 1), 4000, Checkpoint(tmp_path / "run.zip"))
    with pytest.raises(TurtleGPError, match=word):
        search(cells, 8000, Checkpoint(tmp_path / "run.zip", resume=True), settings)


@pytest.mark.parametrize(
    "damage",
    [
        {"draft": genome(") u")},
        {"draft": genome("2( u")},
        {"best": genome("0( u )")},
        {"best": np.uint8([255])},
        {"best": genome("3( u F )")},
        {"best": genome("p")},
        {"best": genome("n( u )")},
        {"best": genome("1( " * 2000 + "u " + ") " * 2000)},
        {"best": np.zeros(3)},
        {"best": [7]},
        {"pieces": -1},
        {"stalls": "many"},
    ],
)
def test_a_damaged_state_never_reaches_the_kernels(tmp_path, damage):
    path = tmp_path / "run.zip"
    search(line(1, 1), 4000, Checkpoint(path))
    state = read_state(path, KIND)
    write_state(path, KIND, {**state, "strategy": {**state["strategy"], **damage}})
    with pytest.raises(TurtleGPError, match="damaged"):
        search(line(1, 1), 8000, Checkpoint(path, resume=True))


def test_a_run_from_before_a_setting_existed_resumes_with_its_default(tmp_path):
    path = tmp_path / "run.zip"
    search(noise(0), 4000, Checkpoint(path))
    state = read_state(path, KIND)
    del state["identity"]["islands"]
    write_state(path, KIND, state)
    with pytest.raises(TurtleGPError, match="islands was 8, not 2"):
        search(noise(0), 8000, Checkpoint(path, resume=True), gp.Settings(islands=2))
    assert search(noise(0), 8000, Checkpoint(path, resume=True)) == search(noise(0), 8000)
