import json
import os
import subprocess
import sys
from dataclasses import replace

import pytest
from click.testing import CliRunner

from support.caller import Recorder, in_background
from support.huts import doorway_plan, hut_blocks, hut_plan, structure_of
from support.players import hurried
from support.shared import SCHEMATICS, needs_schematics
from turtlegp import load_plan, push, save, save_plan
from turtlegp.bridge import Listener
from turtlegp.bridge.emulator import (
    Moment,
    Settings,
    Turtle,
    load_world,
    save_world,
    stock,
    stocked_turtle,
)
from turtlegp.bridge.workspace import Workspace
from turtlegp.cli import main

QUICK = "--method", "route", "--evaluations", "1"
NOTHING_WRONG = {"missing": 0, "extra": 0, "wrong_block": 0, "wrong_state": 0, "unseen": 0}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TURTLEGP_HOME", str(tmp_path / "data"))
    save(structure_of(hut_blocks()), tmp_path / "hut.schem")
    return tmp_path


def build(*words):
    return CliRunner().invoke(main, ["build", *map(str, words)], catch_exceptions=False)


def counts(output):
    result = json.loads(output)
    return {key: result[key] for key in ("correct", *NOTHING_WRONG)}


class Host:
    """`turtlegp build` as its own process, waiting for a turtle."""

    def __init__(self, *words):
        self.process = subprocess.Popen(
            [sys.executable, "-m", "turtlegp", "build", "--port", "0", "--timeout", "60", *words],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=os.environ | {"PYTHONUTF8": "1"},
            encoding="utf-8",
        )
        self.said = self.notices = ""
        self._reader = in_background(self._read_notices)
        for line in self.process.stdout:
            self.said += line
            if line.startswith("wget run"):
                self.line = line.strip()
                return
        raise AssertionError(self.end(), self.notices)

    def _read_notices(self):
        for line in self.process.stderr:
            self.notices += line

    def end(self):
        with self.process:
            self.said += self.process.stdout.read()
            self._reader.result(60)
        return self.process.returncode


def run_until(turtle, is_there):
    for _ in range(200):
        if is_there():
            return
        turtle.resume(patience=0.3)
    raise AssertionError(turtle.screen.text)


@needs_schematics
def test_the_cottage_in_stone():
    cottage = SCHEMATICS / "green_cottage.schem"
    result = build(cottage, "--emulator", "--material", "minecraft:stone", *QUICK)
    assert "627 of 627 correct." in result.stdout
    assert result.exit_code == 0


def test_a_schematic_is_planned_built_and_verified(folder):
    result = build("hut.schem", "--emulator", "--json", *QUICK)
    assert (result.exit_code, counts(result.stdout)) == (0, NOTHING_WRONG | {"correct": 28})
    plan = load_plan(folder / "hut-build")
    assert json.loads(result.stdout)["emulator"]["moves"] == plan.cost.moves
    world = load_world(folder / "hut-build" / "emulated-world.json")
    assert world.blocks().keys() == dict(plan.target.area.blocks()).keys()


def test_the_summary_ends_with_the_next_command_and_a_pipe_gets_no_progress():
    save_plan(hut_plan(), "my hut/plan.json")
    result = build("my hut", "--emulator")
    assert "turtlegp build " in result.stdout.splitlines()[-1]
    assert result.stderr == ""


def test_an_earlier_plan_is_replaced_only_by_force(folder):
    save_plan(doorway_plan(), kept := folder / "hut-build" / "plan.json")
    assert "hut-build-2" in build("hut.schem", "--emulator", *QUICK).stdout
    assert "--force" in build("hut.schem", "--emulator", "-o", "hut-build").stderr
    assert load_plan(kept).target == doorway_plan().target
    assert build("hut.schem", "--emulator", "--force", *QUICK).exit_code == 0
    assert load_plan(kept).target == hut_plan().target


def test_the_folders_name_leads_to_what_was_rehearsed_last(folder):
    build("hut.schem", "--emulator", *QUICK)
    (folder / "hut-build" / "notes.txt").write_text("mine")
    result = build("hut.schem", "--emulator", "--material", "dirt", *QUICK)
    assert f"Plan's folder: {folder / 'hut-build'}\n" in result.stdout
    assert load_plan("hut-build").materials == {"minecraft:dirt": 28}
    assert load_plan("hut-build/earlier-1").target == hut_plan().target
    assert (folder / "hut-build" / "notes.txt").exists()


def test_a_rehearsal_touches_nothing_of_a_real_build(folder):
    build("hut.schem", "--emulator", *QUICK)
    real, plan = Workspace.of(folder / "hut-build", emulated=False), load_plan("hut-build")
    real.save_sightings(plan, dict(plan.expected.blocks()), {})
    real.report_path.write_text("the real verdict")
    rehearsal = build("hut-build", "--emulator").stdout
    assert "rehearsal on the emulator" in rehearsal
    assert "emulated-report.html" in rehearsal
    assert "hut-build-2" in build("hut.schem", "--emulator", *QUICK).stdout
    assert real.report_path.read_text() == "the real verdict"
    notices = build("hut-build", "--port", "0", "--timeout", "0.1").stderr
    assert "newer plan" in notices
    assert "turtlegp verify" in notices


def test_the_trace_is_the_emulated_worlds_record(folder):
    result = build("hut.schem", "--emulator", "--trace", "t.jsonl", "--json", *QUICK)
    lines = [json.loads(line) for line in (folder / "t.jsonl").read_text().splitlines()]
    counts = json.loads(result.stdout)["emulator"]
    assert len(lines) == sum(counts[kind] for kind in ("moves", "turns", "places", "digs"))
    assert sum(line.get("item") == "minecraft:stone" for line in lines) == 26


def test_a_rehearsal_starts_from_a_saved_world(folder):
    turtle = Turtle(Settings(facing="north", pickaxe=False))
    turtle.set_block((1, 0, 1), "dirt")
    save_world(turtle, folder / "w.json")
    save_plan(hut_plan(), "plan.json")
    assert build(".", "--emulator", "--world", "w.json").exit_code == 1
    result = build(".", "--emulator", "--world", "w.json", "--clear", "--json")
    assert (result.exit_code, json.loads(result.stdout)["emulator"]["digs"]) == (0, 1)


def test_a_build_on_a_finished_house_points_to_verify_and_repair(folder):
    save_plan(hut_plan(), "plan.json")
    build(".", "--emulator")
    seen = (folder / "emulated-sightings.json").read_bytes()
    result = build(".", "--emulator", "--world", "emulated-world.json")
    assert (result.exit_code, (folder / "emulated-sightings.json").read_bytes()) == (1, seen)
    assert "turtlegp verify plan.json --emulator" in result.stderr
    assert "turtlegp repair plan.json --emulator" in result.stderr


def test_a_crew_builds_and_its_first_turtle_surveys():
    built = build("hut.schem", "--emulator", "--turtles", "3", "--json", *QUICK)
    assert (built.exit_code, counts(built.stdout)) == (0, NOTHING_WRONG | {"correct": 28})
    surveyed = CliRunner().invoke(main, ["verify", "hut-build", "--emulator", "--json"])
    assert (surveyed.exit_code, counts(surveyed.stdout)) == (0, counts(built.stdout))


@pytest.mark.parametrize("flag", ["--world", "--trace"])
def test_flags_for_the_emulator_need_it(flag):
    result = build("hut.schem", flag, "hut.schem")
    assert (result.exit_code, f"{flag} needs --emulator" in result.stderr) == (2, True)


def test_a_real_build_imports_no_emulator():
    save_plan(hut_plan(), "plan.json")
    code = """
import sys, webbrowser
from turtlegp.cli import main
webbrowser.open = print
for words in ["build", ".", "--watch"], ["verify", "."], ["repair", "."]:
    try:
        main([*words, "--port", "0", "--timeout", "0.01"])
    except SystemExit:
        pass
sys.exit(any("lupa" in name or "emulator" in name for name in sys.modules))
"""
    ran = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (ran.returncode, ran.stderr.count("no turtle connected")) == (0, 3)


def test_a_job_that_was_finished_from_its_folder_is_not_gone_on_with(folder):
    waiting = "--port", "0", "--timeout", "0.01"
    build("hut.schem", *waiting, *QUICK)
    assert "Going on with" in build("hut.schem", *waiting, *QUICK).stderr
    plan = load_plan("hut-build")
    watcher = Recorder()
    watcher.invite = lambda line, resumed: in_background(stocked_turtle(plan).run, line)
    assert push(plan, listener=Listener(port=0), watcher=watcher).exact
    assert "Going on with" not in build("hut.schem", *waiting, *QUICK).stderr


def test_a_predicted_shortfall_exits_3_and_is_no_fault():
    save_plan(doorway_plan(), "plan.json")
    result = build("plan.json", "--emulator")
    assert result.exit_code == 3
    assert "5 of 6 correct, 1 left out on purpose." in result.stdout
    assert "As predicted, and so no fault" in result.stdout
    assert "repair" not in result.stdout


def test_the_verdict_comes_from_the_turtle_and_not_from_the_plan():
    plan = hut_plan()
    dirt = [replace(item, name=item.name.replace("oak_planks", "dirt")) for item in plan.items]
    save_plan(replace(plan, items=tuple(dirt)), "plan.json")
    result = build("plan.json", "--emulator")
    assert "2 1 2  wrong block: wanted minecraft:oak_planks, found minecraft:dirt" in result.stdout
    assert result.stdout.endswith("turtlegp repair plan.json --clear --emulator\n")
    assert result.exit_code == 3


@pytest.mark.parametrize("flags", [("--material", "dirt"), ("--seed", "0"), ("-o", "elsewhere")])
def test_flags_for_planning_do_not_go_with_a_plan(flags):
    save_plan(hut_plan(), "plan.json")
    result = build("plan.json", "--emulator", *flags)
    assert (result.exit_code, "is for making a plan" in result.stderr) == (2, True)


@pytest.mark.parametrize("name", ["bad.schem", "bad.json"])
@pytest.mark.parametrize("content", [None, b"", b"\x1f\x8b rubbish"])
def test_a_missing_empty_or_damaged_file_gets_one_line(folder, name, content):
    if content is not None:
        (folder / name).write_bytes(content)
    result = build(name, "--emulator")
    (line,) = result.stderr.splitlines()
    assert (result.exit_code, name in line) == (1, True)


def test_a_busy_port_gets_one_line_before_any_search(folder):
    with Listener(port=0).bind() as taken:
        port = taken.getsockname()[1]
        result = build("hut.schem", "--port", port)
    assert result.stderr == f"Error: port {port} is already in use; choose another with --port\n"
    assert (result.exit_code, (folder / "hut-build").exists()) == (1, False)


def test_the_player_is_told_where_to_stand_what_to_paste_and_how_to_be_let_in():
    result = build("hut.schem", "--port", "0", "--timeout", "0.1", *QUICK)
    for text in "T: the turtle", "26  stone", "wget run http://127.0.0.1:", "Domain not permitted":
        assert text in result.stdout
    assert (result.exit_code, "no turtle connected" in result.stderr) == (1, True)


def test_a_killed_host_picks_the_job_up_and_both_screens_name_what_is_missing(folder):
    first = Host("hut.schem", *QUICK)
    turtle = hurried(Turtle())
    turtle.run(first.line + "0")
    turtle.run(first.line, patience=1)
    run_until(turtle, lambda: "26 stone" in first.notices)
    assert "26 stone" in turtle.screen.text
    stock(turtle, load_plan("hut-build"))
    turtle.at(Moment.AFTER, turtle.counters.commands + 60, first.process.kill)
    run_until(turtle, lambda: "My work is done." in turtle.screen.text)
    first.end()
    assert first.notices.count("Refused a wrong token") == 1

    second = Host("hut.schem", *QUICK, "--skip-missing")
    assert turtle.resume(patience=60).kind == "finished"
    assert (second.line, second.end()) == (first.line, 0)
    assert "28 of 28 correct." in second.said
    assert turtle.counters.places == 28
    assert not (folder / "hut-build-2").exists()
    assert list((folder / "data" / "jobs").iterdir()) == []
