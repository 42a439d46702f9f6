"""A build that the release began is finished after an upgrade, with no block placed twice."""

import json
import re
import shutil
from pathlib import Path

import pytest
from released.scenarios import HUT, POWER_CUTS, bookmark_name

from support.caller import Recorder, in_background
from support.commands import run
from support.players import free_port, hurried, shown
from turtlegp import emit, load_plan, push
from turtlegp.bridge import Listener
from turtlegp.bridge.emulator import load_world

CLIENT_STATE = ".turtlegp-client/state"


def assert_finishes(turtle, line=None):
    """Switch the turtle on, or type a line, and compare the world with the plan."""
    wanted = dict(load_plan("bridged/plan.json").expected.blocks())
    left = len(wanted) - len(turtle.blocks())
    options = {"restart": True, "patience": 120}
    ending = turtle.run(line, **options) if line else turtle.resume(**options)
    assert ending.kind == "finished", shown(turtle)
    built = turtle.blocks()
    assert built.keys() == wanted.keys(), shown(turtle)
    for position, block in wanted.items():
        assert built[position].name == block.name
        assert block.state.items() <= built[position].state.items()
    assert (turtle.counters.digs, turtle.pose) == (0, (0, 0, 0, 0))
    # The double slab takes two places.
    assert left <= turtle.counters.places <= left + 1


@pytest.mark.parametrize("cut", POWER_CUTS)
def test_a_new_build_lua_goes_on_from_the_old_progress(cut):
    turtle = load_world(Path(f"standalone/{cut}.json"))
    turtle.disk.write("build.lua", emit(load_plan("bridged/plan.json")))
    assert_finishes(turtle)
    assert turtle.disk.paths() == ["build.lua"]


@pytest.fixture
def port():
    return free_port()


@pytest.fixture
def turtle(port):
    """The turtle of the unfinished job, calling a port that is free today."""
    shutil.copytree("bridged/jobs", "data/jobs")
    bookmark = bookmark_name(Path("bridged/bookmark-options.txt").read_text())
    shutil.copy("bridged/bookmark.json", Path("data/jobs", bookmark))
    Path("hut-build").mkdir()
    shutil.copy("bridged/plan.json", "hut-build")
    turtle = load_world(Path("bridged/world.json"))
    state = re.sub(r"(?<=127\.0\.0\.1:)\d+", str(port), turtle.disk.read(CLIENT_STATE))
    turtle.disk.write(CLIENT_STATE, state)
    return hurried(turtle)


def assert_host_finishes(turtle, port, *words, line=None):
    host = in_background(run, "build", *words, "--port", port, "--timeout", "60", "--json")
    try:
        assert_finishes(turtle, line)
    finally:
        result = host.result(90)
    assert result.exit_code == 0, result.output
    assert json.loads(result.stdout)["correct"] == 28
    assert not Path("hut-build-2").exists()
    assert not any(path.startswith(".turtlegp") for path in turtle.disk.paths())


def test_the_same_command_picks_up_the_old_job_with_the_old_client(turtle, port):
    assert_host_finishes(turtle, port, *HUT)


def test_a_new_flag_puts_a_new_program_under_the_old_client(turtle, port):
    old_program = turtle.disk.read(".turtlegp-client/task/program")
    programs = set()

    def hold_until_replaced(step):
        # The old program could otherwise finish before the host has answered.
        if turtle.counters.boots == 1:
            turtle.pause(0.05)
        elif step.name.startswith("place"):
            programs.add(turtle.disk.read(".turtlegp-client/task/program"))

    turtle.on_step = hold_until_replaced
    assert_host_finishes(turtle, port, "hut-build", "--skip-missing")
    assert programs - {old_program}


def test_pasting_the_line_again_puts_a_new_client_over_the_old_files(turtle, port):
    token = json.loads(turtle.disk.read(CLIENT_STATE))["token"]
    turtle.disk.write("startup/turtlegp.lua", "")
    watcher = Recorder()
    listener = Listener(port=port, timeout=60)
    host = in_background(push, load_plan("hut-build"), listener=listener, watcher=watcher)
    while not (watcher.lines or host.done()):
        turtle.pause(0.01)
    ((line, _),) = watcher.lines
    assert line.endswith(token)
    assert_finishes(turtle, line)
    assert host.result(90).exact
