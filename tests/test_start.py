"""start.py, and the files to double-click. Nothing here installs anything."""

import importlib.util
import os
import re
import shutil
import subprocess
import sys

import pytest

from support.shared import ROOT

needs_sh = pytest.mark.skipif(sys.platform == "win32", reason="uses shell scripts")


@pytest.fixture
def start(tmp_path, monkeypatch):
    monkeypatch.setenv("TURTLEGP_VENV", str(tmp_path / "venv"))
    spec = importlib.util.spec_from_file_location("start", ROOT / "start.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def script(path, body):
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return str(path)


def test_the_running_python_is_used_if_it_suits(start):
    assert start.suitable_python() == [sys.executable]


@needs_sh
@pytest.mark.parametrize("unsuitable", ["3.15 64", "3.10 64", "3.13 32"])
def test_another_python_is_found_or_else_asked_for(start, unsuitable, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(sys, "executable", script(tmp_path / "python3", f"echo {unsuitable}"))
    script(tmp_path / "python3.14", "exit 127")
    with pytest.raises(SystemExit, match=r"needs a 64-bit Python from 3\.11 to 3\.14"):
        start.main([])
    assert not (tmp_path / "venv").exists()

    script(tmp_path / "python3.12", "echo 3.12 64")
    assert start.suitable_python() == ["python3.12"]


@needs_sh
@pytest.mark.parametrize("code", [0, 1])
def test_the_file_for_macos_opens_the_app_and_waits_after_an_error(code, tmp_path):
    (folder := tmp_path / "my games (1)").mkdir()
    opener = shutil.copy(ROOT / "turtlegp-app.command", folder)
    (folder / "start.py").write_text(f"import sys; print(sys.argv); sys.exit({code})")
    script(tmp_path / "python3", f'exec "{sys.executable}" "$@"')
    variables = {**os.environ, "PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"}
    result = subprocess.run([opener], input="\n", capture_output=True, text=True, env=variables)
    assert result.stdout.startswith("['start.py', 'app']")
    assert (result.returncode, "Press Enter" in result.stdout) == (code, bool(code))


def test_the_file_for_windows_has_the_line_ends_and_the_labels_that_cmd_needs():
    text = (ROOT / "turtlegp-app.bat").read_bytes().decode("ascii")
    assert text.count("\n") == text.count("\r\n")
    assert set(re.findall(r"goto (\w+)", text)) == set(re.findall(r"^:(\w+)", text, re.MULTILINE))
