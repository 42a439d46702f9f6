"""The pages' links lead somewhere, and their examples do what they show."""

import ast
import graphlib
import re
import runpy
import shlex
import shutil
from collections import defaultdict

import pytest
from click.testing import CliRunner

from support.shared import ROOT
from turtlegp.cli import main

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
PYTHON_AND_OUTPUT = re.compile(r"```python\n(.*?)```\n\n```text\n(.*?)```", re.DOTALL)


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def anchors(path):
    headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.fixture
def beside_the_example(tmp_path, monkeypatch):
    (tmp_path / "examples").mkdir()
    shutil.copy(ROOT / "examples" / "cottage.schem", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    prose = re.sub(r"```.*?```", "", path.read_text("utf-8"), flags=re.DOTALL)
    broken = []
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
        target = path.parent / file if file else path
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{file}#{anchor}")
    assert broken == []


def test_the_readme_leads_to_every_page():
    readme = PAGES[0].read_text("utf-8")
    links = [path.relative_to(ROOT).as_posix() for path in PAGES[1:]]
    assert [link for link in links if f"({link})" not in readme] == []


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_the_files_that_a_page_names_exist(path):
    folders = "benchmarks|bridge|codegen|docs|examples|lua|tests|tools|turtlegp"
    prose = re.sub(r"\[`[^`]*`\]\(https:[^)]*\)", "", path.read_text("utf-8"))
    names = re.findall(rf"[` ]((?:{folders})/[\w./-]*\w)", prose)
    assert [name for name in names if not (ROOT / name).exists()] == []


@pytest.mark.parametrize(("name", "number"), [("library", 0), ("library", 1), ("emulator", 0)])
def test_python_prints_what_is_shown(name, number, beside_the_example, capsys):
    python, output = PYTHON_AND_OUTPUT.findall(page(f"{name}.md"))[number]
    exec(python, {})
    assert capsys.readouterr().out == output


def test_the_emulators_commands_build_spoil_and_repair(beside_the_example):
    commands = re.findall(r"^turtlegp (.*)", page("emulator.md"), re.MULTILINE)
    results = [CliRunner().invoke(main, shlex.split(command)) for command in commands]
    assert [result.exit_code for result in results] == [0, 0, 0, 0]
    assert "1 dig" in results[-1].output
    assert "423 of 423 correct" in results[-1].stdout


def test_the_command_reference_is_current():
    reference = runpy.run_path(str(ROOT / "docs" / "make_commands.py"))["reference"]
    assert page("commands.md") == reference(), "run: python docs/make_commands.py"


def package_of(module):
    """The name below `turtlegp`. The emulator counts apart from the rest of the bridge."""
    first, *rest = module.split(".")[1:] or ["__init__"]
    return "emulator" if [first, *rest[:1]] == ["bridge", "emulator"] else first


def imports_between_packages():
    """Imports inside functions and for type checks count too."""
    imported = defaultdict(set)
    for folder in "turtlegp", "bridge", "codegen":
        for path in (ROOT / folder).rglob("*.py"):
            parts = path.relative_to(ROOT).with_suffix("").parts
            importer = package_of(".".join(parts if folder == "turtlegp" else ("turtlegp", *parts)))
            for node in ast.walk(ast.parse(path.read_bytes())):
                if isinstance(node, ast.Import | ast.ImportFrom):
                    prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                    names = [prefix + alias.name for alias in node.names]
                    packages = {package_of(name) for name in names if name.startswith("turtlegp.")}
                    imported[importer] |= packages - {importer}
    return imported


def test_no_packages_import_each_other_in_a_cycle():
    order = list(graphlib.TopologicalSorter(imports_between_packages()).static_order())
    assert order.index("world") < order.index("plan") < order.index("bridge") < order.index("cli")


def test_the_emulator_imports_no_search():
    # Of `rules` it reads only the table of minecraft-data, which tests/emulator checks.
    assert not imports_between_packages()["emulator"] & {"route", "gp", "program"}
