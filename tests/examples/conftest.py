import pytest
from click.testing import CliRunner


@pytest.fixture
def invoke(tmp_path, monkeypatch):
    """Run an example's command in an empty folder, and expect an exit code."""
    monkeypatch.chdir(tmp_path)

    def invoke(command, line="", *, exits=0):
        result = CliRunner().invoke(command, line, catch_exceptions=False)
        assert result.exit_code == exits, result.output
        return result

    return invoke
