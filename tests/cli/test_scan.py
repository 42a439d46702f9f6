from pathlib import Path

import pytest

from support.commands import assert_refused, own_folder, run, run_json  # noqa: F401
from support.huts import hut_blocks, structure_of
from turtlegp.rules.comparison import differences
from turtlegp.schematic import read_schematic, write_schematic

SCAN = "scan", "copy.schem", "--emulator", "--site", "hut.schem"


@pytest.fixture
def hut():
    write_schematic(structure := structure_of(hut_blocks()), "hut.schem")
    return structure


def test_it_copies_what_is_visible_and_says_what_is_not(hut):
    result = run(*SCAN, "--facing", "west")
    assert set(differences(hut, read_schematic("copy.schem"))) == {(1, y, 1) for y in range(3)}
    assert "3 cells" in result.stdout
    assert result.stdout.splitlines()[-1].endswith("turtlegp build copy.schem")


def test_digging_gives_a_copy_that_builds(hut):
    code, result = run_json(*SCAN, "--dig", "--facing", "south", "--size", 4, 5, 3)
    assert (code, result["blocks"], result["unseen"]) == (0, hut.block_count, 0)
    assert not differences(hut, read_schematic("copy.schem").cropped())
    code, built = run_json("build", "copy.schem", "--emulator", "--method", "route", "--seconds", 0)
    assert (code, built["correct"]) == (0, hut.block_count)


def test_it_overwrites_nothing_unasked(hut):
    Path("copy.schem").write_text("mine")
    assert_refused(run(*SCAN), 1, "--force")
    assert Path("copy.schem").read_text() == "mine"


def test_an_empty_box_writes_no_file():
    write_schematic(structure_of({(0, 0, 3): "stone", (3, 0, 0): "stone"}), "hut.schem")
    assert_refused(run(*SCAN, "--size", 1, 1, 1), 1, "the box is empty")
    assert not Path("copy.schem").exists()


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        ("a.schem", 2, "--size"),
        ("a.schem --size 3 3 3", 2, "--facing"),
        ("a.schem --emulator", 2, "--site"),
        ("a.txt --size 3 3 3 --facing east", 1, ".schem"),
        ("a.schem --size 999 99 999 --facing east", 1, "in pieces"),
    ],
)
def test_mistakes_are_named_before_any_turtle_is_called(words, code, message):
    assert_refused(run("scan", *words.split()), code, message)
