import json
import subprocess
import sys
from pathlib import Path

import pytest

from support.commands import assert_refused, own_folder, run, run_json  # noqa: F401
from support.huts import hut_plan
from support.players import hosting
from turtlegp import emit, save_plan
from turtlegp.bridge.workflows import build_job
from turtlegp.plan.verification import compare


def test_as_its_own_process_it_builds_from_the_pasted_line():
    plan = hut_plan()
    save_plan(plan, "plan.json")
    with hosting(build_job(plan)) as (line, outcome):
        words = ["emulate", "--json", "--plan", "plan.json", "--facing", "south", *line.split()]
        ran = subprocess.run(
            [sys.executable, "-m", "turtlegp", *words], capture_output=True, timeout=120
        )
    assert (ran.returncode, json.loads(ran.stdout)["blocks"]) == (0, plan.expected.block_count)
    assert compare(plan, at_placement=outcome.result().sightings).exact


def test_a_build_that_runs_short_goes_on_in_the_saved_world():
    Path("build.lua").write_text(emit(hut_plan()))
    first = run(
        "emulate", "--world", "w.json", "--copy", "build.lua", "--give", "stone=26", "build"
    )
    assert first.exit_code == 1
    assert "coal" in first.stdout
    assert "waiting" in first.stderr
    gifts = [f"--give={gift}" for gift in ("coal=3", "oak_planks=1", "oak_stairs=1")]
    code, result = run_json("emulate", "--world", "w.json", *gifts, "")
    assert (code, result["blocks"], result["pose"]) == (0, 28, [0, 0, 0, 0])


def test_lines_come_from_standard_input():
    result = run("emulate", "--unlimited-fuel", typed="lua turtle.up()\n\nlua print('\\27[2J')\n")
    assert "1 move" in result.stdout
    assert "\x1b" not in result.stdout


def test_a_crew_shows_every_screen_and_leaves_a_trace():
    words = "--turtles", 2, "--unlimited-fuel", "--minecraft", "1.16.5", "--trace", "trace.jsonl"
    result = run("emulate", *words, "lua turtle.up() print(_HOST:match('%(.*'))")
    assert result.stdout.splitlines()[:2] == [f"[{k}] (Minecraft 1.16.5)" for k in (0, 1)]
    actions = map(json.loads, Path("trace.jsonl").read_text().splitlines())
    assert [(one["turtle"], one["at"]) for one in actions] == [(0, [0, 1, 0]), (1, [0, 1, 1])]


def test_a_landscape_stays_in_its_world():
    _, made = run_json("emulate", "--world", "hills.json", "--landscape", 7, "")
    _, loaded = run_json("emulate", "--world", "hills.json", "")
    assert made["blocks"] == loaded["blocks"] > 500
    assert_refused(run("emulate", "--world", "hills.json", "--turtles", 2), 2, "set up already")


def test_keys_are_pressed_one_at_each_wait():
    result = run("emulate", "--press", "d", "--press", "enter", "lua print('got ' .. read())")
    assert (result.exit_code, result.stdout.splitlines()[0]) == (0, "got d")


def test_a_lua_error_is_exit_1():
    result = run("emulate", "lua error('oops', 0)")
    assert (result.exit_code, result.stderr.split()[-1]) == (1, "oops")


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        ("--give coal", 2, "coal=8"),
        ("--give coal=99999", 1, "no room"),
        ("--set 1,2=air", 2, "3,0,2=air"),
        ("--set 0,0,0=stone", 1, "choose another"),
        ("--release newest", 1, "not a version"),
        ("--trace mine.txt/trace", 1, "cannot write"),
        ("--round-trip nan", 1, "from 0 to"),
        ("--copy absent.lua", 1, "does not exist"),
        ("--world mine.txt", 1, "not an emulated world"),
        ("--rom mine.txt", 1, "holds no CraftOS"),
    ],
)
def test_mistakes_get_one_line(words, code, message):
    Path("mine.txt").write_text("mine")
    assert_refused(run("emulate", *words.split()), code, message)
    assert Path("mine.txt").read_text() == "mine"
