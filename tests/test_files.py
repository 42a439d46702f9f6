from pathlib import Path

import pytest

from turtlegp import TurtleGPError, files


def test_a_file_may_be_as_large_as_its_limit_and_no_larger(tmp_path):
    (path := tmp_path / "file").write_bytes(b"12345")
    assert files.read_bytes(path, limit=5) == b"12345"
    with pytest.raises(TurtleGPError, match="limit of 4 bytes"):
        files.read_bytes(path, limit=4)


def test_a_file_that_is_held_for_a_moment_is_still_replaced(tmp_path, monkeypatch):
    replace, refusals = Path.replace, [PermissionError(13, "in use")] * 2

    def held(draft, target):
        if refusals:
            raise refusals.pop()
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", held)
    files.write_atomically(tmp_path / "file", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["new"]


@pytest.mark.parametrize(
    ("typed", "remedy"),
    [
        ("house", r"did you mean \S*House.schem or \S*house-build\?"),
        ("Huose.schem", r"did you mean \S*House.schem\?"),
        ("castle.schem", "check the name"),
    ],
)
def test_a_missing_file_gets_the_nearest_names(tmp_path, monkeypatch, typed, remedy):
    monkeypatch.chdir(tmp_path)
    Path("House.schem").touch()
    Path("house-build").mkdir()
    with pytest.raises(TurtleGPError, match=f"does not exist; {remedy}"):
        files.read_bytes(Path(typed), limit=1)
