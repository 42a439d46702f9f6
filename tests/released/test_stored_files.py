"""What the release stored opens whole."""

import hashlib
import json
import shutil
from pathlib import Path

import pytest
from released.scenarios import EVALUATIONS, FROZEN, ONE_MAX, SEARCHES

from support.commands import run_json
from turtlegp import Budget, emit, evolution, load_plan, save_plan
from turtlegp.bridge.emulator import load_world, stocked_turtle

PLANS = "plan-route.json", "plan-gp.json", "plan-thesis.json", "plan-repair.json"


def document(path):
    return json.loads(Path(path).read_text())


def test_the_frozen_files_are_as_the_release_wrote_them():
    for name, digest in document(FROZEN / "digests.json").items():
        assert hashlib.sha256((FROZEN / name).read_bytes()).hexdigest().startswith(digest), name


@pytest.mark.parametrize("name", PLANS)
def test_a_plan_keeps_every_field_and_its_id(name):
    save_plan(load_plan(name), "again.json")
    assert document("again.json") == document(name)


@pytest.mark.parametrize("name", PLANS)
def test_a_plan_builds_what_it_predicted(name):
    plan = load_plan(name)
    turtle = stocked_turtle(plan)
    assert turtle.run_lua(emit(plan)).kind == "finished"
    built = {position: block.name for position, block in turtle.blocks().items()}
    assert built == {position: block.name for position, block in plan.expected.blocks()}


def test_an_emulated_world_keeps_its_blocks_and_its_turtle():
    turtle, saved = load_world(Path("rehearsed/emulated-world.json")), "rehearsed/plan.json"
    wanted = {position: block.name for position, block in load_plan(saved).expected.blocks()}
    del wanted[1, 1, 1]
    assert {position: block.name for position, block in turtle.blocks().items()} == wanted
    fuel = document("rehearsed/emulated-world.json")["fuel"]
    assert (turtle.pose, turtle.fuel) == ((0, 0, 0, 0), fuel)


def test_sightings_still_speak_for_the_sealed_cell_and_lead_to_a_repair():
    code, surveyed = run_json("verify", "rehearsed", "--emulator")
    assert (code, surveyed["missing"], surveyed["unseen"]) == (3, 1, 0)
    assert surveyed["seen_at_placement"] > 0

    shutil.copytree(FROZEN / "rehearsed", "rehearsed", dirs_exist_ok=True)
    code, repaired = run_json("repair", "rehearsed", "--emulator", "--seconds", "0")
    assert (code, repaired["correct"], repaired["emulator"]["places"]) == (0, 28, 1)


@pytest.mark.parametrize("method", SEARCHES)
def test_a_checkpoint_is_resumed_with_its_best_program(method):
    """Its budget is spent, so a search that started afresh would stop after one evaluation."""
    words = *SEARCHES[method], "--checkpoint", f"checkpoint-{method}.zip", "--resume", "--force"
    old = document(f"plan-{method}.json")
    _, resumed = run_json("evolve", *words, "--evaluations", "1")
    assert resumed["evaluations"] >= old["evaluations"]
    assert resumed["dice"] >= old["dice"]

    _, longer = run_json("evolve", *words, "--evaluations", 2 * EVALUATIONS[method])
    assert longer["evaluations"] > old["evaluations"]
    assert longer["dice"] >= old["dice"]


def test_a_checkpoint_of_the_thesis_method_starts_another_run():
    words = *SEARCHES["thesis"], "--start-from", "checkpoint-thesis.zip", "--seed", "5"
    _, result = run_json("evolve", *words, "--evaluations", "10")
    assert result["dice"] >= document("plan-thesis.json")["dice"]


def test_a_run_of_the_toolbox_goes_on_as_if_it_had_never_stopped():
    def search(**options):
        strategy = evolution.Evolution(ONE_MAX, evolution.Scheme(population=10))
        return evolution.run(strategy, Budget(evaluations=200), **options)

    best = evolution.load_best("checkpoint-toolbox.zip", ONE_MAX)
    population = evolution.load_population("population.zip", ONE_MAX)
    assert (len(population), max(bits.sum() for bits in population)) == (10, best.sum())
    resumed = search(checkpoint=evolution.Checkpoint("checkpoint-toolbox.zip", resume=True))
    assert resumed.best.tolist() == search().best.tolist()


def test_a_sweep_keeps_its_runs_and_adds_to_them():
    old = Path("sweep/runs.csv").read_text().splitlines()
    # A run that was made again would give the same line, so one line gets a mark.
    old[1] += "000"
    Path("sweep/runs.csv").write_text("\n".join(old) + "\n")
    code, _ = run_json("sweep", "grid.toml", "-o", "sweep", "--runs", "2", "--workers", "1")
    new = Path("sweep/runs.csv").read_text().splitlines()
    assert (code, new[:3], len(new)) == (0, old, 5)
