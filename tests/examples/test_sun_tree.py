import json
from pathlib import Path

import pytest

import turtlegp
from sun_tree.cli import main
from turtlegp.cli import main as turtlegp_main

SMALL = "--branches 4 --leaves 30 --population 20"


@pytest.fixture
def grow(invoke):
    return lambda options: json.loads(invoke(main, f"--json {SMALL} {options}").stdout)


def test_the_emulated_turtle_builds_the_winner(invoke):
    summary = json.loads(invoke(main, "--json").stdout)
    assert summary["best"] > 1.3 * summary["first"]
    assert (summary["branches"], summary["leaves"]) == (10, 120)
    build = ["build", summary["schematic"], "--emulator", "--json", "--method", "route"]
    verdict = json.loads(invoke(turtlegp_main, [*build, "--evaluations", "1"]).stdout)
    counts = turtlegp.load(summary["schematic"]).area.counts()
    assert {block.name: count for block, count in counts.items()}["minecraft:oak_leaves"] == 120
    assert verdict["correct"] == sum(counts.values())
    faults = ("missing", "extra", "wrong_block", "wrong_state", "unseen")
    assert [verdict[fault] for fault in faults] == [0] * 5


def test_the_seed_decides(grow):
    first, again, other = (grow(f"--evaluations 200 --seed {seed}")["mean"] for seed in (1, 1, 2))
    assert first == again != other


def test_a_tree_grows_out_of_the_shade(grow):
    roof = "--sun 0,90 --obstacle -2,20,-9:9,20,9"
    summary = grow(f"{roof} --evaluations 3000")
    assert summary["best"] > 1.5 * summary["first"]
    assert grow("--sun 0,90 --obstacle -9,20,-9:9,20,9 --evaluations 100")["best"] == 0


def test_a_saved_population_carries_on(grow):
    earlier = grow("--evaluations 500 -o earlier")
    later = grow("--evaluations 20 --load earlier/population.zip")
    assert later["first"] == earlier["best"]
    assert later["mean"] == pytest.approx(earlier["mean"])


def test_breeding_is_compared_over_20_seeds(grow, invoke):
    result = grow("--compare --evaluations 400")
    sexual, asexual = result["sexual"], result["asexual"]
    assert len(sexual["runs"]) == 20
    assert [run["first"] for run in sexual["runs"]] == [run["first"] for run in asexual["runs"]]
    assert sexual["mean_best"] > asexual["mean_best"]
    alone = grow("--evaluations 400 --seed 7 --breeding asexual")
    assert asexual["runs"][7] == {"first": alone["first"], "best": alone["best"]}
    table = invoke(main, f"{SMALL} --compare --evaluations 20").stdout
    assert table.count("0 of 20") == 2  # With one generation, every seed is a draw.


def test_the_summary_shows_the_tree_and_the_next_command(invoke):
    text = invoke(main, f"{SMALL} --evaluations 50 -o run").stdout
    assert "From the south" in text
    assert text.endswith(f'Next: turtlegp build "{Path("run/tree.schem")}" --emulator\n')


def test_earlier_output_is_replaced_only_by_force(grow, invoke):
    grow("--evaluations 1 -o run")
    assert "run is not empty" in invoke(main, "-o run", exits=1).stderr
    assert grow("--evaluations 2 -o run --force")["evaluations"] == 2


@pytest.mark.parametrize(
    ("options", "exits", "message"),
    [
        ("--sun south", 2, "not two numbers, such as 180,45"),
        ("--sun 180,0", 2, "an elevation above 0"),
        ("--sun nan,45", 2, "needs an azimuth"),
        ("--obstacle 1,2:3,4", 2, "not two corners"),
        ("--obstacle 1,1,1:1,1,99999", 2, "within 10,000 blocks"),
        ("--obstacle -1,0,-1:1,1,1", 1, "covers the stem's foot"),
        ("--compare -o run", 2, "reads and writes no files"),
        ("--load nowhere.zip", 1, "does not exist"),
        ("--load earlier/fitness.csv", 1, "is not a population"),
        ("--load earlier/population.zip", 1, "give the --branches and --leaves"),
        ("-o earlier/fitness.csv/below", 1, "cannot write"),
    ],
)
def test_bad_input_is_explained(grow, invoke, options, exits, message):
    grow("--evaluations 1 -o earlier")
    assert message in invoke(main, options, exits=exits).stderr.splitlines()[-1]
    assert not Path("out").exists()
