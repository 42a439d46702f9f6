import pytest

from support.sweeps import SMALL, written
from turtlegp.sweep.config import read_sweep
from turtlegp.sweep.means import Mean, Means
from turtlegp.sweep.trial import Key, Score


def score(dice, depth=1):
    return Score(dice, depth, size=3, found_at=0, evaluations=300)


def test_a_mean_has_its_standard_error():
    mean = Mean.of([score(1.0, 2), score(0.5, 6)])
    assert mean == pytest.approx(Mean(2, 1, 0.75, 0.25, 4, 2, 3))


def test_means_are_by_parameter_within_a_selection_method(tmp_path):
    runs = {
        ("fitness-proportionate", "0.01", ""): score(0.9),
        ("tournament", "0.01", "2"): score(0.2),
        ("tournament", "0.01", "4"): score(0.6, depth=3),
        ("tournament", "0.1", "2"): score(0.4),
        ("tournament", "0.1", "4"): score(0.6, depth=2),
    }
    scores = {Key("thesis:2", labels, 1): made for labels, made in runs.items()}
    means = Means.of(read_sweep(written(tmp_path, SMALL)), scores)
    assert [(one.selection[0], one.name, one.mean.dice) for one in means.parameters] == [
        ("f", "all runs", 0.9),
        ("f", "node_mutation = 0.01", 0.9),
        ("t", "all runs", 0.45),
        ("t", "node_mutation = 0.01", 0.4),
        ("t", "node_mutation = 0.1", 0.5),
        ("t", "tournament_size = 2", 0.3),
        ("t", "tournament_size = 4", 0.6),
    ]
    best = [("fitness-proportionate", "0.01", ""), ("tournament", "0.1", "4")]
    assert [one.labels for one in means.best] == best
