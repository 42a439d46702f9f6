import json

import pytest
from click.testing import CliRunner

from support.schematics import mcedit, nbt, spelt
from turtlegp.cli import main
from turtlegp.schematic.formats import decode


def convert(*arguments):
    return CliRunner().invoke(main, ["convert", *map(str, arguments)])


@pytest.fixture
def old(tmp_path):
    chest = {"x": 1, "y": 0, "z": 0, "Items": [{"id": 260}]}
    (tmp_path / "old.schematic").write_bytes(
        nbt(mcedit([(31, 1), (54, 5), 0], TileEntities=[chest]))
    )
    return tmp_path / "old.schematic"


@pytest.mark.parametrize(("name", "kind"), [("new.schem", "sponge-2"), ("new.nbt", "structure")])
def test_the_box_is_kept_the_flags_apply_and_lost_data_is_reported(old, tmp_path, name, kind):
    result = convert(old, tmp_path / name, "--mirror", "x", "--minecraft", "1.20.1", "--json")
    assert json.loads(result.stdout)["blocks"] == 2
    assert "of 1 block is not copied" in result.stderr
    written = decode((tmp_path / name).read_bytes())
    assert (written.format, written.data_version) == (kind, 3465)
    assert spelt(written.structure) == ["air", "chest[facing=west]", "grass"]


def test_a_file_is_overwritten_only_by_force(old, tmp_path):
    (output := tmp_path / "mine.schem").write_bytes(b"precious")
    refused = convert(old, output)
    assert (refused.exit_code, output.read_bytes()) == (1, b"precious")
    assert "--force" in refused.stderr
    assert "turtlegp inspect" in convert(old, output, "--force").stdout
    assert decode(output.read_bytes()).structure.block_count == 2


@pytest.mark.parametrize(
    ("name", "flags", "cause"),
    [("new.txt", [], ".schem or .nbt"), ("new.nbt", ["--replace", "*=air"], "no blocks left")],
)
def test_nothing_is_written_after_an_error(old, tmp_path, name, flags, cause):
    result = convert(old, tmp_path / name, *flags)
    assert (result.exit_code, (tmp_path / name).exists()) == (1, False)
    assert cause in result.stderr
