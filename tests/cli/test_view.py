import re
import shutil
import tempfile
import webbrowser
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image

from support.huts import WALL, hut_plan
from support.shared import ROOT
from turtlegp.bridge.workspace import Workspace
from turtlegp.cli import main
from turtlegp.plan.storage import save_plan
from turtlegp.world.blocks import AIR


@pytest.fixture(autouse=True)
def opened(tmp_path, monkeypatch):
    """Works in a folder with a schematic and a plan, and notes what a browser is asked to open."""
    addresses = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("DISPLAY", ":0")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(webbrowser, "open", lambda address: not addresses.append(address))
    shutil.copy(ROOT / "examples" / "cottage.schem", "my hüt & co.schem")
    save_plan(hut_plan(), tmp_path / "hut" / "plan.json")
    return addresses


def view(*arguments):
    return CliRunner().invoke(main, ["view", *arguments])


def test_a_schematic_opens_in_the_browser(opened, tmp_path):
    result = view("my hüt & co.schem")
    (page,) = tmp_path.glob("turtlegp-*/view.html")
    assert (result.exit_code, opened) == (0, [page.as_uri()])
    assert "my hüt &amp; co" in page.read_text("utf-8")
    assert result.stdout.splitlines()[-1].startswith("Next: turtlegp build ")


def test_with_no_browser_it_says_where_the_page_is(monkeypatch):
    monkeypatch.setattr(webbrowser, "open", lambda address: False)
    assert "view.html; open it in a browser" in view("thesis:5").stdout


@pytest.mark.parametrize("source", ["my hüt & co.schem", "hut", "thesis:5"])
def test_a_picture_needs_no_browser(opened, source):
    assert view(source, "--png", "new/a.png", "--size", "90").exit_code == 0
    with Image.open("new/a.png") as image:
        assert (max(image.size), opened) == (90, [])


def test_a_plan_shows_what_its_own_turtle_found():
    Workspace.of(Path("hut"), emulated=True).save_sightings(hut_plan(), {}, {WALL: AIR})
    view("hut/plan.json", "-o", "real.html")
    view("hut/plan.json", "-o", "emulated.html", "--emulator")
    assert 'id="verdict"' not in Path("real.html").read_text("utf-8")
    assert "1 missing" in Path("emulated.html").read_text("utf-8")


def test_nothing_is_overwritten_unasked():
    Path("mine.png").write_text("mine")
    result = view("thesis:1", "--png", "mine.png")
    assert (result.exit_code, Path("mine.png").read_text()) == (1, "mine")
    assert "add --force" in result.stderr
    assert view("thesis:1", "--png", "mine.png", "--size", "64", "--force").exit_code == 0


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (["absent.schem"], 1, "does not exist"),
        (["absent.json"], 1, "does not exist"),
        (["hut", "--rotate", "90"], 2, "is a finished plan"),
        (["hut", "-o", "hut/plan.json", "--force"], 1, "named twice"),
        (["hut", "-o", "a", "--png", "a"], 1, "named twice"),
        (["hut", "--png", "hut/plan.json/a.png"], 1, "cannot write"),
    ],
)
def test_mistakes_get_one_line(arguments, code, words):
    result = view(*arguments)
    assert result.exit_code == code
    assert words in result.stderr.splitlines()[-1]


def test_the_manuals_picture_is_what_its_command_makes():
    manual = (ROOT / "docs" / "viewer.md").read_text("utf-8")
    source, *options = re.search(r"```sh\nturtlegp view (.*)", manual)[1].split()
    assert view(str(ROOT / source), *options).exit_code == 0
    with Image.open("cottage.png") as made, Image.open(ROOT / "docs" / "cottage.png") as shown:
        assert made.size == shown.size
        assert np.abs(np.asarray(made, int) - np.asarray(shown, int)).mean() < 1
