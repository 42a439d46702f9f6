import csv
import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from support.schematics import mcedit, nbt, row, sponge
from support.shared import ROOT
from turtlegp.cli import main

COTTAGE = ROOT / "examples" / "cottage.schem"


def inspect(*arguments):
    return CliRunner().invoke(main, ["inspect", *map(str, arguments)])


@pytest.fixture
def saved(tmp_path):
    def save(*states):
        (tmp_path / "row.schem").write_bytes(nbt(sponge(row(*states))))
        return tmp_path / "row.schem"

    return save


def test_the_list_has_items_and_not_blocks(saved):
    path = saved("air", "stone", "wall_torch[facing=east]", "oak_slab[type=double]", "water")
    result = json.loads(inspect(path, "--json").stdout)
    assert (result["size"], result["declared_size"], result["blocks"]) == ([4, 1, 1], [5, 1, 1], 4)
    assert result["materials"] == {
        "minecraft:oak_slab": 2,
        "minecraft:stone": 1,
        "minecraft:torch": 1,
    }
    [water] = result["unbuildable"]
    assert (water["block"], water["positions"]) == ("minecraft:water", [[4, 0, 1]])
    assert "water_bucket" in inspect(path, "--fluids").stdout


def test_chests_are_counted_by_real_stack_sizes(saved):
    path = saved(*["stone"] * 65, *["oak_sign"] * 17, *["shulker_box"] * 24)
    text = inspect(path).stdout
    assert "3 materials in 28 slots" in text
    assert "1 x 64 + 1" in text
    assert "2 chests" in text
    assert inspect(path, "--csv").stdout.splitlines() == [
        "item,count,stack_size,full_stacks,remainder,slots",
        "minecraft:stone,65,64,1,1,2",
        "minecraft:shulker_box,24,1,24,0,24",
        "minecraft:oak_sign,17,16,1,1,2",
    ]


def test_what_cannot_be_built_has_a_position_a_reason_and_an_outcome(saved):
    path = saved("fire", "fire", "potted_poppy")
    text = inspect(path).stdout
    assert "2 x minecraft:fire at 1,0,1, ...\n      no block item makes it; it is left out" in text
    assert "it gets minecraft:flower_pot" in text
    assert "at 1,0,1 2,0,1\n" in inspect(path, "--all").stdout


def test_names_stay_text_in_a_spreadsheet_and_a_terminal(saved):
    path = saved("+cmd|'/c calc'!a0:x", '@sum(1):"x"', "-1:x;+2", "a:\x1bc\nb")
    names = [line[0] for line in csv.reader(inspect(path, "--csv").stdout.splitlines())]
    assert names[1:] == ["'+cmd|'/c calc'!a0:x", '\'@sum(1):"x"', r"'-1:x\x3b+2", r"a:\x1bc\nb"]
    assert "\x1b" not in inspect(path).stdout


def test_the_next_command_repeats_the_changes():
    result = inspect(COTTAGE, "--skip", "glass", "--rotate", "90", "--skip", "lantern")
    assert "Size: 10 ahead (x), 11 high (y), 13 to the right (z)" in result.stdout
    assert result.stdout.endswith(" --rotate 90 --skip glass --skip lantern --emulator\n")


def test_errors_are_one_line(tmp_path):
    result = inspect(tmp_path / "gone.schem")
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (1, "", 1)
    assert inspect(COTTAGE, "--csv", "--json").exit_code == 2


def test_notes_go_to_stderr_and_the_compiler_is_not_loaded(tmp_path):
    (tmp_path / "modded.schematic").write_bytes(nbt(mcedit([253])))
    command = [sys.executable, "-X", "importtime", "-m", "turtlegp", "inspect", "--json"]
    done = subprocess.run([*command, tmp_path / "modded.schematic"], capture_output=True, text=True)
    assert json.loads(done.stdout)["blocks"] == 1
    assert "Note: the file does not name the modded blocks unknown:id_253" in done.stderr
    assert "nbtlib" in done.stderr
    assert "numba" not in done.stderr
