import json
import shlex

import pytest
from click.testing import CliRunner

import turtlegp
from support.huts import hut_blocks, structure_of
from turtlegp.cli import main


@pytest.fixture(autouse=True)
def hut(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    turtlegp.save(structure_of(hut_blocks()), "my hut.schem")


def evolve(*arguments, source="my hut.schem"):
    words = ["evolve", source, "--method", "route", "--evaluations", "20", *arguments]
    return CliRunner().invoke(main, words)


def test_json_has_the_figures_of_the_files_written(tmp_path):
    result = evolve("-o", "out", "--material", "stone", "--json")
    figures, plan = json.loads(result.stdout), turtlegp.load_plan("out")
    assert result.exit_code == 0
    assert (figures["blocks"], figures["materials"]) == (28, {"minecraft:stone": 28})
    assert (figures["method"], figures["dice"], figures["evaluations"]) == ("route", 1, 20)
    cost = plan.cost
    expected = [cost.moves, cost.turns, 28, cost.ticks, cost.moves]
    assert [figures[key] for key in ("moves", "turns", "places", "ticks", "fuel")] == expected
    assert figures["lua_bytes"] == (tmp_path / "out" / "build.lua").stat().st_size
    assert (tmp_path / "out" / "report.html").exists()


def test_the_summary_ends_with_a_command_that_builds_it():
    output = evolve().stdout
    assert "T: the turtle" in output
    assert not {"Dice", "nodes", "evaluations"} & set(output.replace(",", " ").split())
    assert "26  stone" in output
    _, _, *words = shlex.split(output.splitlines()[-1])
    assert "28 of 28 correct" in CliRunner().invoke(main, [*words, "--emulator"]).stdout


def test_what_will_differ_is_listed_and_exits_3():
    turtlegp.save(structure_of({(0, 0, 0): "stone", (1, 0, 0): "water[level=0]"}), "pond.schem")
    result = evolve(source="pond.schem")
    assert result.exit_code == 3
    assert "water at 2,0,1: fluids are placed only with --fluids; left out" in result.stdout


def test_an_inexact_program_says_so_and_exits_3():
    result = evolve("--method", "thesis", "--evaluations", "50", source="thesis:5")
    assert result.exit_code == 3
    assert "NOT EXACT" in result.stdout


def test_earlier_output_is_kept_unless_forced(tmp_path):
    (tmp_path / "build.lua").write_text("mine")
    refused = evolve("-o", ".")
    assert (refused.exit_code, (tmp_path / "build.lua").read_text()) == (1, "mine")
    assert "--force" in refused.stderr
    assert evolve("-o", ".", "--force").exit_code == 0
    assert (tmp_path / "build.lua").read_text() != "mine"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["-o", "my hut.schem/out"], "is a file"),
        (["-o", "x" * 300], "cannot use"),
        (["--seconds", "nan"], "finite"),
    ],
)
def test_bad_arguments_get_one_line(arguments, cause):
    result = evolve(*arguments)
    assert result.exit_code == 1
    assert len(result.stderr.splitlines()) == 1
    assert cause in result.stderr


def test_a_program_too_large_for_the_disk_is_written_in_parts_too(tmp_path, monkeypatch):
    monkeypatch.setattr("turtlegp.codegen.build.MAX_PART_BYTES", 100)
    assert "too large" in evolve("-o", "out").stdout
    assert (tmp_path / "out" / "build-part-01.lua").exists()


def test_the_shell_completes_commands_and_flags():
    def completions(line):
        words = {"COMP_WORDS": line, "COMP_CWORD": str(line.count(" "))}
        variables = {"_TURTLEGP_COMPLETE": "bash_complete", **words}
        return CliRunner().invoke(main, env=variables, prog_name="turtlegp").stdout.split()

    assert completions("turtlegp ev") == ["plain,evolve"]
    assert completions("turtlegp evolve --method r") == ["plain,route"]


def test_resuming_replaces_its_own_plan_and_no_other():
    evolve("-o", "other", "--seed", "1")
    evolve("-o", "own", "--checkpoint", "run")
    assert evolve("-o", "own", "--checkpoint", "run", "--resume").exit_code == 0
    assert "--force" in evolve("-o", "other", "--checkpoint", "run", "--resume").stderr
    assert turtlegp.load_plan("other").seed == 1


@pytest.mark.parametrize("command", ["evolve", "build", "verify", "inspect", "view"])
def test_a_name_too_long_for_the_disk_gets_one_line(command):
    result = CliRunner().invoke(main, [command, "x" * 300])
    assert (result.exit_code, len(result.stderr.splitlines())) == (1, 1)
    assert "too long" in result.stderr


def test_the_list_marks_what_survival_lacks_and_names_the_tools():
    blocks = {(0, 0, 0): "infested_stone", (2, 0, 0): "dirt_path"}
    turtlegp.save(structure_of(blocks), "path.schem")
    output = evolve("--clear", source="path.schem").stdout
    assert "infested_stone  (not to be had in survival" in output
    assert "not used up: diamond_shovel" in output
    assert "diamond pickaxe" in output


def test_a_crew_gets_a_store_a_row_and_estimates_for_other_crews():
    figures = json.loads(evolve("--turtles", "2", "--json").stdout)
    assert (figures["turtles"], len(turtlegp.load_plan(figures["folder"]).crew)) == (2, 2)
    assert list(figures["estimated_ticks"]) == ["1", "2", "4", "8", "16"]
    assert figures["estimated_ticks"]["2"] == figures["ticks"]
    output = evolve("--turtles", "2", "--force").stdout
    for text in "Put into the store", "2 turtles in a row", "16 turtles", "would save little":
        assert text in output


def test_the_flags_for_the_ground_reach_the_plan():
    assert "--clear" in evolve("--sink", "1").stderr
    result = evolve("-o", "out", "--clear", "--level", "--sink", "1", "--foundation", "cobblestone")
    plan = turtlegp.load_plan("out")
    assert (result.exit_code, plan.target.depth > 0, bool(plan.groundwork)) == (0, True, True)
    assert "minecraft:cobblestone" in plan.materials


def test_plain_also_writes_a_program_with_no_runtime(tmp_path):
    flags = "--method", "gp", "--evaluations", "20000", "--workers", "1", "--plain", "-o", "out"
    result = evolve(*flags, source="thesis:1")
    assert (result.exit_code, "plain.lua" in result.stdout) == (0, True)
    assert "turtle.place" in (tmp_path / "out" / "plain.lua").read_text()
