import ast
import json
import subprocess
import sys

import pytest

import turtlegp
from support.shared import ROOT
from turtlegp import evolution

EXAMPLES = ROOT / "examples"
PUBLIC = {module.__name__: module.__all__ for module in (turtlegp, evolution, evolution.trees)}


@pytest.mark.parametrize("name", ["sun_tree", "walker"])
def test_runs_as_a_folder_from_anywhere(name, tmp_path):
    command = [sys.executable, EXAMPLES / name, "--json", "--seed", "1", "--evaluations", "1000"]
    finished = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=300)
    assert (finished.returncode, finished.stderr) == (0, b"")
    summary = json.loads(finished.stdout)
    assert summary["best"] > summary["first"] > 0
    assert (tmp_path / summary["output"] / "population.zip").exists()


def test_only_the_public_api_is_imported():
    paths = [*EXAMPLES.glob("*/*.py"), EXAMPLES / "command_line.py", EXAMPLES / "target_number.py"]
    imported = {
        (node.module, alias.name)
        for path in paths
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("turtlegp")
        for alias in node.names
    }
    assert ("turtlegp.evolution", "run") in imported
    assert {
        (module, name) for module, name in imported if name not in PUBLIC.get(module, ())
    } == set()
