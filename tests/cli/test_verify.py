import json
from contextlib import contextmanager
from itertools import product
from pathlib import Path

import pytest
from click.testing import CliRunner

from support.huts import SEALED, STAIRS, WALL, doorway_plan, hut_plan, plan_of
from turtlegp import save_plan
from turtlegp.bridge.emulator import Turtle, load_world, save_world
from turtlegp.cli import main

WORLD = Path("emulated-world.json")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TURTLEGP_HOME", str(tmp_path / "data"))


def run(*words):
    return CliRunner().invoke(main, words, catch_exceptions=False)


def built(plan):
    save_plan(plan, "plan.json")
    run("build", ".", "--emulator")


def verify():
    result = run("verify", ".", "--emulator", "--json")
    return result.exit_code, json.loads(result.stdout)


@contextmanager
def tampering():
    turtle = load_world(WORLD)
    yield turtle
    save_world(turtle, WORLD)


def test_an_untouched_build_is_correct_and_its_inside_is_known_from_the_build():
    built(hut_plan())
    code, result = verify()
    assert (code, result["correct"], result["unseen"]) == (0, 28, 0)
    # The plank, and the blocks below and above it.
    assert (result["seen_now"], result["seen_at_placement"]) == (25, 3)


def test_verify_says_where_the_world_was_tampered_with():
    built(hut_plan())
    with tampering() as turtle:
        turtle.set_block((3, 2, 3), "air")
        turtle.set_block(WALL, "dirt")
        turtle.set_block(STAIRS, "oak_stairs[facing=west]")
        turtle.set_block((4, 3, 0), "glass")
    code, result = verify()
    assert {tuple(each["position"]): each["verdict"] for each in result["differences"]} == {
        (3, 2, 3): "missing",
        WALL: "wrong_block",
        STAIRS: "wrong_state",
        (4, 3, 0): "extra",
    }
    assert (code, result["correct"], result["faults"]) == (3, 25, 4)
    text = run("verify", "plan.json", "--emulator").stdout
    assert "3 2 3  missing: wanted minecraft:stone, found minecraft:air" in text
    assert "minecraft:glass" in Path("report.html").read_text(encoding="utf-8")


def test_a_fault_that_has_been_walled_in_since_is_still_a_fault():
    built(hut_plan())
    with tampering() as turtle:
        turtle.set_block(WALL, "air")
        turtle.set_block(SEALED, "dirt")
    verify()
    with tampering() as turtle:
        turtle.set_block(WALL, "stone")
    code, result = verify()
    assert (code, [each["position"] for each in result["differences"]]) == (3, [[*SEALED]])


def test_the_emulators_own_state_is_never_consulted():
    built(hut_plan())
    Path("emulated-sightings.json").unlink()
    with tampering() as turtle:
        turtle.set_block(SEALED, "dirt")
    code, result = verify()
    assert (code, result["correct"], result["wrong_block"]) == (0, 25, 0)
    assert [*SEALED] in result["unseen_positions"]


def test_predicted_shortfalls_are_told_apart_from_faults():
    built(doorway_plan())
    with tampering() as turtle:
        turtle.set_block((5, 0, 2), "air")
    code, result = verify()
    assert (code, result["missing"], result["predicted"], result["faults"]) == (3, 2, 1, 1)
    assert [each["predicted"] for each in result["differences"]] == [True, False]


def test_a_sunk_and_levelled_build_is_judged_with_its_air_and_without_the_land():
    land = Turtle()
    for position in (2, 0, 2), (3, 0, 1), (5, 0, 2):
        land.set_block(position, "dirt")
    save_world(land, Path("hill.json"))
    cellar = {at: "stone" for at in product(range(3), range(2), range(3)) if at[::2] != (1, 1)}
    save_plan(plan_of(cellar, level=True, sink=1, clear=True), "plan.json")
    building = run("build", ".", "--emulator", "--world", "hill.json", "--json")
    assert (building.exit_code, json.loads(building.stdout)["unseen_cleared"]) == (0, 0)
    with tampering() as turtle:
        turtle.set_block((2, -1, 2), "short_grass")
        turtle.set_block((1, 0, 1), "air")
        turtle.set_block((1, -1, 1), "air")
    code, result = verify()
    assert (code, [each["position"] for each in result["differences"]]) == (
        3,
        [[1, -1, 1], [1, 0, 1], [2, -1, 2]],
    )
    assert run("repair", ".", "--emulator", "--seconds", "0").exit_code == 0
    world = load_world(WORLD)
    names = [world.block(at).name for at in [(1, -1, 1), (2, -1, 2), (0, -1, 1), (5, 0, 2)]]
    assert names == [f"minecraft:{name}" for name in ("stone", "air", "grass_block", "dirt")]


def test_a_plan_that_was_never_built_on_the_emulator_gets_one_line():
    save_plan(hut_plan(), "plan.json")
    result = run("verify", "plan.json", "--emulator")
    (line,) = result.stderr.splitlines()
    assert (result.exit_code, "has not been built on the emulator" in line) == (1, True)


def test_a_schematic_is_no_plan():
    Path("hut.schem").write_bytes(b"\x1f\x8b")
    assert "is not a plan" in run("verify", "hut.schem").stderr
