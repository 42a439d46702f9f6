"""Running the command line in a folder of the test's own."""

import json

import pytest
from click.testing import CliRunner

from turtlegp.cli import main


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TURTLEGP_HOME", str(tmp_path / "data"))


def run(*words, typed=None):
    return CliRunner().invoke(main, [str(word) for word in words], typed, catch_exceptions=False)


def run_json(*words):
    """The exit code, and the result."""
    result = run(*words, "--json")
    return result.exit_code, json.loads(result.stdout)


def assert_refused(result, code, words):
    assert (result.exit_code, result.stdout) == (code, ""), result.output
    assert words in result.stderr.splitlines()[-1]
