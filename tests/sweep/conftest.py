import pytest

from support.sweeps import LONGER, contents, sweep_here


@pytest.fixture(scope="session")
def undisturbed(tmp_path_factory):
    """The files of the longer sweep, run in one process from start to end."""
    folder = tmp_path_factory.mktemp("undisturbed")
    sweep_here(folder, LONGER)
    return contents(folder / "results")
