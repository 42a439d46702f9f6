import pytest


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """Keeps the bridge's jobs out of the user's own folder."""
    monkeypatch.setenv("TURTLEGP_HOME", str(tmp_path / "data"))
    return tmp_path / "data"
