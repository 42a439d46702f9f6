import csv
from dataclasses import replace

import numpy as np
import pytest

from support.sweeps import SMALL, contents, sweep_here, written
from turtlegp import thesis
from turtlegp.errors import TurtleGPError
from turtlegp.evolution import Budget, Checkpoint
from turtlegp.schematic import write_schematic
from turtlegp.sweep.config import read_sweep
from turtlegp.sweep.trial import Shape, trials
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.structure import Structure


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def write_box(path, size):
    write_schematic(Structure((AIR, Block("minecraft:stone")), np.ones(size, np.uint16)), path)


def test_every_run_has_a_line_and_a_seed_of_its_own(tmp_path):
    sweep_here(tmp_path)
    rows = rows_of(tmp_path / "results" / "runs.csv")
    assert len({row["seed"] for row in rows}) == len(rows) == 2 * 6 * 2
    on_three = [
        row for row in rows if row["target"] == "thesis:3" and row["tournament_size"] == "4"
    ]
    *_, mean = rows_of(tmp_path / "results" / "parameters.csv")
    assert (mean["target"], mean["parameter"], mean["value"]) == (
        "thesis:3",
        "tournament_size",
        "4",
    )
    assert float(mean["dice"]) == pytest.approx(np.mean([float(r["dice"]) for r in on_three]), 1e-5)


def test_a_file_cut_anywhere_is_completed(tmp_path):
    text = SMALL.replace("runs = 2", "runs = 1").replace("300", "50")
    sweep_here(tmp_path, text)
    whole = contents(tmp_path / "results")
    for length in range(0, len(whole["runs.csv"]), 53):
        kept = whole["runs.csv"][:length]
        (tmp_path / "results" / "runs.csv").write_bytes(kept)
        assert sweep_here(tmp_path, text).resumed == max(kept.count(b"\n") - 1, 0)
        assert contents(tmp_path / "results") == whole


def test_a_sweep_can_grow(tmp_path):
    sweep_here(tmp_path, SMALL.replace("runs = 2", "runs = 1").replace("0.01, ", ""))
    assert sweep_here(tmp_path).resumed == 6
    grown = contents(tmp_path / "results")
    assert sweep_here(tmp_path, force=True).resumed == 0
    assert contents(tmp_path / "results") == grown


def test_results_saved_again_by_a_spreadsheet_are_continued(tmp_path):
    sweep_here(tmp_path)
    path = tmp_path / "results" / "runs.csv"
    text = path.read_text().replace("00000,", ",").replace("\n", "\r\n")
    path.write_bytes(text.encode("utf-8-sig"))
    assert sweep_here(tmp_path).resumed == 24


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SMALL.replace("300", "301"), "differs from this one in evaluations"),
        ("seed = 1\n" + SMALL, "in seed"),
        ('material = "dirt"\n' + SMALL, "in thesis:2"),
        (SMALL + "population = 60", "in parameters"),
        (SMALL.replace("runs = 2", "runs = 1"), "line 14 .* no longer has"),
        (SMALL.replace("0.01, ", ""), "line 2 .* no longer has"),
    ],
    ids=range(6),
)
def test_the_results_of_another_sweep_are_left_alone(tmp_path, text, message):
    sweep_here(tmp_path)
    before = contents(tmp_path / "results")
    with pytest.raises(TurtleGPError, match=f"{message}.*--force"):
        sweep_here(tmp_path, text)
    assert contents(tmp_path / "results") == before


@pytest.mark.parametrize("name", ["runs.csv", "best.svg", "sweep.json"])
def test_files_that_no_sweep_wrote_are_left_alone(tmp_path, name):
    (tmp_path / "results").mkdir()
    (tmp_path / "results" / name).write_text("mine")
    with pytest.raises(TurtleGPError, match="--force"):
        sweep_here(tmp_path)
    assert contents(tmp_path / "results") == {name: b"mine"}


def test_a_schematic_is_found_beside_the_file_and_its_name_is_no_formula(tmp_path):
    write_box(tmp_path / "=é,1.schem", (1, 1, 2))
    text = 'method = "gp"\ntargets = "=é,1.schem"\nruns = 1\nevaluations = 20_000'
    sweep_here(tmp_path, text)
    (row,) = rows_of(tmp_path / "results" / "runs.csv")
    assert (row["target"], float(row["dice"])) == ("'=é,1.schem", 1)
    assert sweep_here(tmp_path, text).resumed == 1


def test_a_target_that_is_too_large_is_refused_before_any_run(tmp_path):
    write_box(tmp_path / "big.schem", (64, 64, 64))
    with pytest.raises(TurtleGPError, match=r"big\.schem: the work area"):
        sweep_here(tmp_path, 'targets = ["thesis:1", "big.schem"]')
    assert not (tmp_path / "results").exists()


def test_runs_can_start_from_a_checkpoint_as_long_as_it_stays_the_same(tmp_path):
    text = 'targets = "thesis:1"\nruns = 1\nevaluations = 1\ngrid.start_from = [[], "earlier"]'
    shape = Shape.load("thesis:1", read_sweep(written(tmp_path, text)))
    checkpoint = Checkpoint(tmp_path / "earlier", force=True)
    thesis.search(shape.cells, shape.items, Budget(evaluations=5000), checkpoint=checkpoint)
    assert [score.dice for score in sweep_here(tmp_path, text).scores.values()] == [0, 1]
    thesis.search(shape.cells, shape.items, Budget(evaluations=100), checkpoint=checkpoint)
    with pytest.raises(TurtleGPError, match="in earlier"):
        sweep_here(tmp_path, text)


def test_a_worker_of_another_version_refuses_the_run(tmp_path):
    sweep = read_sweep(written(tmp_path))
    trial = next(trials(sweep, {"thesis:2": Shape.load("thesis:2", sweep)}, {}))
    with pytest.raises(TurtleGPError, match="the same version"):
        replace(trial, release="0.0").run()
