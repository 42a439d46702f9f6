import re
from pathlib import Path

from sun_tree.cli import main as sun_tree
from support.shared import ROOT
from turtlegp.cli import main as turtlegp
from walker.cli import main as walker

PAGE = (ROOT / "docs" / "examples.md").read_text("utf-8")
COMMANDS = {
    "python examples/sun_tree": (sun_tree, "--evaluations 20"),
    "python examples/walker": (walker, "--evaluations 20"),
    "turtlegp view": (turtlegp.get_command(None, "view"), ""),
    "turtlegp build": (turtlegp.get_command(None, "build"), "--evaluations 1 --method route"),
}


def test_the_commands_run_when_cut_short(invoke):
    for name, arguments in re.findall(f"^({'|'.join(COMMANDS)})(.*)", PAGE, re.MULTILINE):
        command, shortened = COMMANDS[name]
        invoke(command, f"{arguments} {shortened}")
    assert Path("out/tree.png").exists()
    assert Path("out/walker-2/gait.svg").exists()
