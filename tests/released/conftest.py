import shutil

import pytest
from released.scenarios import FROZEN


@pytest.fixture(autouse=True)
def frozen_files(tmp_path, monkeypatch):
    """Each test runs in its own copy of the frozen files."""
    shutil.copytree(FROZEN, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TURTLEGP_HOME", str(tmp_path / "data"))
