import csv
import json
import subprocess
import sys
import zipfile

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


def test_the_list_has_tools_and_nothing_that_is_left_out(saved):
    half_a_bed, floating = "red_bed[facing=south,part=foot]", "wall_torch[facing=north]"
    path = saved("farmland", "campfire[lit=false]", half_a_bed, floating, "lava_cauldron")
    result = json.loads(inspect(path, "--json").stdout)
    assert result["materials"] == {
        f"minecraft:{name}": 1 for name in ("dirt", "campfire", "cauldron", "lava_bucket")
    }
    assert result["tools"] == ["minecraft:diamond_hoe", "minecraft:diamond_shovel"]


def test_what_survival_lacks_is_marked_and_one_flag_swaps_it(saved):
    path = saved("infested_stone_bricks", "infested_deepslate[axis=x]", "barrier", "stone")
    text = inspect(path).stdout
    assert (text.count("not to be had in survival"), "--look-alikes" in text) == (3, True)
    swapped = json.loads(inspect(path, "--look-alikes", "--json").stdout)
    assert swapped["materials"].keys() == {
        f"minecraft:{n}" for n in ("stone_bricks", "deepslate", "stone")
    }
    assert not swapped["not_in_survival"]


def test_a_block_that_the_version_lacks_is_named_with_the_one_that_has_it(saved):
    path = saved("stone", "tuff_bricks", "resin_block")
    result = json.loads(inspect(path, "--minecraft", "1.20.1", "--json").stdout)
    assert result["materials"] == {"minecraft:stone": 1}
    assert [each["reason"].split()[-1] for each in result["unbuildable"]] == ["1.21", "1.21.4"]
    assert "lacks minecraft:resin_block: it came in Minecraft 1.21.4" in inspect(path).stdout


@pytest.mark.parametrize(
    ("flags", "advice"),
    [
        (["--material", "stone_brikcs"], "did you mean stone_bricks"),
        (["--replace", "stone=oak_plank"], "did you mean oak_planks"),
        (["--material", "minecaft:stone"], "did you mean stone"),
        (["--material", "oak_log[axis=w]"], "use x, y, z"),
        (["--material", "cherry_log", "--minecraft", "1.19.2"], "came in Minecraft 1.20"),
        (["--data-pack", "--minecraft", "1.18.2"], "it works on 1.19.4"),
    ],
)
def test_a_choice_that_the_game_lacks_is_refused_with_advice(saved, flags, advice):
    result = inspect(saved("stone"), *flags)
    assert (result.exit_code, advice in result.stderr) == (1, True), result.output


def test_a_mods_item_is_a_guess_that_a_rules_file_corrects(saved, tmp_path):
    path = saved("gears:belt[part=start]")
    assert "--rules" in inspect(path).stdout
    (tmp_path / "mods.toml").write_text('["gears:belt"]\nitem = "gears:belt_kit"\n')
    result = inspect(path, "--rules", tmp_path / "mods.toml", "--json")
    assert json.loads(result.stdout)["materials"] == {"gears:belt_kit": 1}


def test_raising_is_suggested_for_a_floor_that_the_ground_spoils(saved):
    path = saved(*["oak_slab[type=top]"] * 3)
    assert "--sink -1" in inspect(path).stdout
    assert "A turtle can make every block." in inspect(path, "--sink", "-1").stdout


def test_the_data_pack_is_offered_and_written(saved, tmp_path):
    path = saved("oak_trapdoor[open=true]")
    assert "turtlegp data-pack" in inspect(path).stdout
    assert "minecraft:stick" in inspect(path, "--data-pack").stdout
    command = ["data-pack", str(tmp_path), "--minecraft", "1.20.1"]
    assert [CliRunner().invoke(main, command).exit_code for _ in range(2)] == [0, 1]
    with zipfile.ZipFile(tmp_path / "turtlegp-data-pack.zip") as pack:
        tag = json.loads(pack.read("data/computercraft/tags/blocks/turtle_can_use.json"))
        assert json.loads(pack.read("pack.mcmeta"))["pack"]["pack_format"] == 15
    assert ("#minecraft:trapdoors" in tag["values"], tag["replace"]) == (True, False)
