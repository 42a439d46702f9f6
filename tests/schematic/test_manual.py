import re
import shlex
import shutil

from click.testing import CliRunner

from support.shared import ROOT
from turtlegp.cli import main
from turtlegp.schematic import limits

PAGE = (ROOT / "docs" / "schematics.md").read_text("utf-8")


def test_the_commands_run_and_print_what_the_page_shows(tmp_path, monkeypatch):
    (tmp_path / "examples").mkdir()
    shutil.copy(ROOT / "examples" / "cottage.schem", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"^turtlegp (.*)", PAGE, re.MULTILINE)
    results = [CliRunner().invoke(main, shlex.split(command)) for command in commands]
    assert {result.exit_code for result in results} == {0}
    assert results[0].stdout.startswith(re.search(r"```text\n(.*?)```", PAGE, re.DOTALL)[1])


def test_every_limit_is_stated():
    values = [value for name, value in vars(limits).items() if name.startswith("MAX_")]
    stated = re.findall(r"\| ([\d,]+) \|$", PAGE, re.MULTILINE)
    assert sorted(stated) == sorted(f"{value:,}" for value in values)
