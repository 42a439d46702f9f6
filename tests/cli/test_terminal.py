"""What all commands share: help, suggestions, quoting and notices."""

import io
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from support.commands import own_folder, run  # noqa: F401
from turtlegp.cli.shell import command_line, quoted_for_windows
from turtlegp.cli.terminal import notice, progress_bar


def headings(command):
    lines = run(command, "--help").stdout.splitlines()
    return [line for line in lines if line.endswith(":") and not line.startswith(" ")]


def test_help_has_the_flags_for_research_last():
    is_research = [heading.startswith("Research") for heading in headings("evolve")]
    assert is_research == sorted(is_research)
    assert is_research.count(False) > 3
    for_players, _, for_research = run("evolve", "--help").stdout.partition("\nResearch")
    assert ("--sink" in for_players, "--population" in for_players) == (True, False)
    assert "--population" in for_research


def test_help_loads_neither_the_compiler_nor_lua():
    program = """
import sys, click
from turtlegp.cli import main
for name in main.list_commands(click.Context(main)):
    main([name, "--help"], standalone_mode=False)
print(sorted({"numba", "lupa", "rich"} & sys.modules.keys()), file=sys.stderr)
"""
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert result.stderr == "[]\n"


@pytest.mark.parametrize(
    ("word", "remedy"),
    [
        ("biuld", "Did you mean 'build'?"),
        ("Build", "Did you mean 'build'?"),
        ("plan", "Did you mean 'evolve'?"),
        ("help", "Did you mean '--help'?"),
        ("house.schem", "turtlegp build house.schem"),
        ("xyzzy", "inspect, view"),
    ],
)
def test_an_unknown_command_gets_a_suggestion(word, remedy, monkeypatch):
    monkeypatch.delenv("TURTLEGP_START", raising=False)
    result = run(word)
    assert result.exit_code == 2
    assert remedy in result.stderr.splitlines()[-1]


@pytest.mark.parametrize(
    ("word", "quoted"),
    [
        (r"C:\houses\château-2.schem", r"C:\houses\château-2.schem"),
        ("oak_log=spruce_log", "oak_log=spruce_log"),
        ("house(1).schem", '"house(1).schem"'),
        ("Tom & Jerry's.schem", '"Tom & Jerry\'s.schem"'),
        ("0,0,0:9,9,9", '"0,0,0:9,9,9"'),
        ("a;b^c{d}@e#f", '"a;b^c{d}@e#f"'),
        ("my houses\\", '"my houses\\\\"'),
        ("", '""'),
    ],
)
def test_one_quoting_suits_both_shells_of_windows(word, quoted):
    assert {quoted_for_windows(word, in_cmd=in_cmd) for in_cmd in (True, False)} == {quoted}


def test_a_dollar_is_kept_from_powershell():
    assert quoted_for_windows("Tom's $5.schem", in_cmd=False) == "'Tom''s $5.schem'"
    assert quoted_for_windows("Tom's $5.schem", in_cmd=True) == '"Tom\'s $5.schem"'


@pytest.mark.skipif(sys.platform == "win32", reason="quotes for a POSIX shell")
def test_a_path_that_starts_with_a_hyphen_is_not_taken_for_a_flag():
    words = shlex.split(command_line("build", Path("-my (1)"), "--emulator"))
    assert words[-3:] == ["build", "./-my (1)", "--emulator"]


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_a_notice_erases_the_bar_and_gets_a_line_of_its_own(monkeypatch):
    monkeypatch.setattr(sys, "stderr", screen := Terminal())
    monkeypatch.setenv("TERM", "xterm")
    with progress_bar("Building hut") as advance:
        advance(1, 2, "halfway")
        notice("Turtle 1 is connected.")
    before, after = screen.getvalue().split("Turtle 1 is connected.\n")
    erase_line = "\x1b[2K"
    assert "halfway" in before
    assert before.endswith(erase_line)
    assert "halfway" in after
