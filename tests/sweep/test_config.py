import re
from collections import Counter
from pathlib import Path

import pytest

from support.sweeps import written
from turtlegp import gp, thesis
from turtlegp.errors import TurtleGPError
from turtlegp.sweep.config import read_sweep

ROOT = Path(__file__).parents[2]
TARGET = 'targets = "thesis:1"\n'


def settings_of(tmp_path, text):
    return [one.settings for one in read_sweep(written(tmp_path, TARGET + text)).combinations]


def test_the_example_is_the_sweep_of_the_thesis():
    sweep = read_sweep(ROOT / "examples" / "thesis_sweep.toml")
    selections = Counter(one.settings.selection for one in sweep.combinations)
    assert selections == {"fitness-proportionate": 675, "tournament": 1350}
    assert sweep.total_runs * sweep.evaluations == 2025 * 5 * 30 * 50_000


def test_the_examples_in_the_manual_load(tmp_path):
    manual = (ROOT / "docs" / "sweeps.md").read_text(encoding="utf-8")
    examples = re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)
    assert [len(read_sweep(written(tmp_path, text)).combinations) for text in examples] == [6, 5]


def test_keys_may_be_typed_as_flags_and_values_loosely(tmp_path):
    text = '[Grid]\nnode-mutation = 1\nPopulation = 1e2\nselection = " Tournament"'
    expected = thesis.Settings(node_mutation=1, population=100, selection="tournament")
    assert settings_of(tmp_path, text) == [expected]


def test_several_grids_are_joined(tmp_path):
    text = "[[grid]]\npopulation = [50, 60]\n[[grid]]\nrestart_at_zero = [false, true]"
    expected = [{}, {"population": 60}, {"restart_at_zero": True}]
    assert settings_of(tmp_path, text) == [thesis.Settings(**given) for given in expected]


def test_a_setting_is_not_passed_to_runs_on_which_it_has_no_effect(tmp_path):
    text = '[grid]\nstrategy = ["evolution", "annealing"]\ngenerations = [5, 9]'
    assert [one.generations for one in settings_of(tmp_path, text)] == [5, 9, None]


def test_gp_can_be_swept(tmp_path):
    text = 'method = "gp"\n[grid]\nwithout = [[], "loops", ["loops", "crossover"]]'
    expected = [(), ("loops",), ("loops", "crossover")]
    assert settings_of(tmp_path, text) == [gp.Settings(without=names) for names in expected]


def test_generations_lift_the_default_limit(tmp_path):
    assert read_sweep(written(tmp_path, TARGET + "grid.generations = 5000")).evaluations is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "[grid]\nturnament_size = 2",
            "'turnament_size'; the nearest valid key is tournament_size",
        ),
        ("rnus = 2", "'rnus'; the nearest valid key is runs"),
        ("population = 2", "move it below"),
        ("[grid]\nruns = 2", "move it above"),
        ("[grid]\nislands = 2", 'needs method = "gp"'),
        ("seconds = 2", "limit them with evaluations"),
        ("version = 2", "version 2, and this release reads up to 1"),
        ('method = "route"', "use thesis or gp"),
        ("runs = 0", "runs must be from 1"),
        ("runs = true", "runs must be a number"),
        ("runs = 1\nRuns = 2", "given twice"),
        ("grid = 3", "must be a table"),
        ("[grid]\npopulation = []", "lists no values"),
        ("[grid]\npopulation = 2.5", "whole number"),
        ('[grid]\npressure = "2"', "without quotes"),
        ("[grid]\npressure = nan", "finite"),
        ("[grid]\npressure = [[1]]", "must be a number"),
        ("[grid]\npressure = [0,2, 0,5]", "decimals take a point"),
        ("[grid]\nnode_mutation = [0, 2]", "from 0 to 1"),
        ("[grid]\nrestart_at_zero = 1", "true or false"),
        ('[grid]\nselection = "turnament"', "did you mean tournament"),
        ("[grid]\ntournament_size = [2, 4]", 'no effect without selection = "tournament"'),
        ('[grid]\nstart_from = "runs\\new"', "single quotes"),
        (f"[grid]\npressure = {[*range(400)]}\npopulation = {[*range(400)]}", "100,000 comb"),
        ("runs = 4e6\n[grid]\npressure = [1, 2]", "split it up"),
    ],
    ids=lambda text: text[:30],
)
def test_a_mistake_is_named_with_its_remedy(tmp_path, text, message):
    with pytest.raises(TurtleGPError, match=f"grid.toml.*{re.escape(message)}"):
        settings_of(tmp_path, text)


@pytest.mark.parametrize(
    ("data", "message"),
    [(b"runs = 1", "names no target"), ('targets = "é.schem"'.encode("cp1252"), "as UTF-8")],
)
def test_targets_must_be_named_in_unicode(tmp_path, data, message):
    with pytest.raises(TurtleGPError, match=message):
        read_sweep(written(tmp_path, data))
