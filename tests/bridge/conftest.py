import pytest


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """Keeps the bridge's jobs out of the user's own folder."""
    monkeypatch.setenv("TURTLEGP_HOME", str(tmp_path / "data"))
    return tmp_path / "data"


@pytest.fixture
def no_farewell(monkeypatch):
    """A hand-driven client does not come back to be dismissed, so the host need not wait."""
    monkeypatch.setattr("turtlegp.bridge.session._FAREWELL_SECONDS", 0)
