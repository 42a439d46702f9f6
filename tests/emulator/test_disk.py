import pytest

from support.emulated import call, ready
from turtlegp.errors import BridgeError


def test_files_and_folders_count_at_least_500_bytes():
    turtle = ready()
    turtle.disk.write("a/b/small", "x")
    turtle.disk.write("large", "x" * 700)
    assert call(turtle, "fs.getFreeSpace('/')") == (1_000_000 - 2200,)
    turtle.evaluate("fs.move('a', 'c/d') fs.delete('c') fs.open('large', 'w').close()")
    assert (turtle.disk.used, turtle.disk.paths()) == (500, ["large"])


def test_the_quota_holds():
    turtle = ready(disk_bytes=1200)
    lua = """
        local file = fs.open("a", "w")
        file.write(("x"):rep(1000))
        return select(2, pcall(file.write, ("x"):rep(201))), fs.open("b", "w")
    """
    assert turtle.evaluate(lua) == ("Out of space", None, "/b: Out of space")


def test_handles_append_seek_and_keep_every_byte():
    lua = r"""
        local file = fs.open("a", "wb") file.write("one\n") file.write(255) file.close()
        file = fs.open("a", "a") file.write("\0two") file.close()
        file = fs.open("a", "r+") file.seek("set", 1) file.write("N") file.close()
        file = fs.open("a", "rb")
        return file.readLine(), file.read(), file.readAll(), file.read(1)
    """
    assert ready().evaluate(lua) == ("oNe", 255, "\0two", None)


@pytest.mark.parametrize(
    ("lua", "message"),
    [
        ("fs.move('a', 'b')", "File exists"),
        ("fs.move('c', 'd')", "No such file"),
        ("fs.list('a')", "/a: Not a directory"),
        ("fs.makeDir('a')", "/a: File exists"),
        ("fs.delete('rom')", "Access denied"),
        ("assert(fs.open('../out', 'w'))", "Access denied"),
        ("assert(fs.open('c', 'r'))", "/c: No such file"),
        ("local file = fs.open('a', 'r') file.close() file.readAll()", "closed file"),
        ("for _ = 1, 129 do assert(fs.open('a', 'r')) end", "Too many files already open"),
    ],
)
def test_mistakes_get_the_mods_words(lua, message):
    turtle = ready()
    turtle.disk.write("a", "")
    turtle.disk.write("b", "")
    with pytest.raises(BridgeError, match=message):
        turtle.evaluate(lua)
