"""What our ROM does. With TURTLEGP_CRAFTOS set, the same is asked of the mod's own."""

import zipfile
from functools import partial

import pytest

from support.craftos import CRAFTOS, needs_craftos
from support.emulated import call, ready
from turtlegp.errors import BridgeError


@pytest.fixture(params=[None, pytest.param(CRAFTOS, marks=needs_craftos)], ids=["ours", "craftos"])
def new(request):
    return partial(ready, rom=request.param)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ("{}", "{}"),
        ("textutils.empty_json_array", "[]"),
        ("{ 1, 2.5, 'a', false, textutils.json_null }", '[1,2.5,"a",false,null]'),
        ("{ [1] = 1, [3] = 3 }", "[1,null,3]"),
        ("{ 1, 2, key = 3 }", '{"key":3}'),
        (r"'\195\169\n\"'", r'"\u00C3\u00A9\n\""'),
        ("1e15", "1000000000000000"),
    ],
)
def test_writing_json(new, value, text):
    assert call(new(), f"textutils.serializeJSON({value})") == (text,)


def test_json_refuses_the_same_table_twice(new):
    lua = "local t = { 1 } return textutils.serialiseJSON({ t, t }, { allow_repetitions = %s })"
    assert new().evaluate(lua % "true") == ("[[1],[1]]",)
    with pytest.raises(BridgeError, match="repeated entries"):
        new().evaluate(lua % "false")


def test_reading_json(new):
    text = r' {"a": [1, -2.5e1, true], "b": null, "c": "\u00e9\/\t", "d": {}} '
    expected = {"a": [1, -25, True], "c": "\xc3\xa9/\t", "d": {}}
    assert call(new(), f"textutils.unserialiseJSON([==[{text}]==])") == (expected,)
    with pytest.raises(BridgeError, match="attempt to mutate"):
        new().evaluate("textutils.unserialiseJSON('[]')[1] = 1")


@pytest.mark.parametrize("text", ["", "{", '{"a" 1}', "[1,]", '"open', "1 2"])
def test_bad_json_gives_nil_and_a_position(new, text):
    value, problem = call(new(), f"textutils.unserialiseJSON([==[{text}]==])")
    assert value is None
    assert problem.startswith("Malformed JSON at position")


def test_lua_values_survive_as_text(new):
    lua = "textutils.unserialize(textutils.serialize({ a = { 1, 'x\\ny' }, [5] = true }))"
    assert call(new(), lua) == ({"a": [1, "x\ny"], 5: True},)


def test_the_language_is_the_mods_and_nothing_leads_out(new):
    absent = "collectgarbage, string.dump, os.exit, os.execute, os.getenv, math.type, python"
    assert set(call(new(), f"{absent}, debug.sethook, package and package.loadlib")) == {None}
    present = "unpack({ 6 / 2 .. '' }), loadstring('return 1')(), table.move({ 1 }, 1, 1, 2)"
    assert call(new(), present) == ("3", 1, [1, 1])
    assert call(new(), r"(load('\27Lua')), (load('return 1 // 1'))") == (None, None)


def test_printing_wraps_at_39_columns_and_scrolls_at_13_rows(new):
    turtle = new()
    turtle.evaluate("for n = 1, 20 do print(n) end print(('word '):rep(9) .. ('x'):rep(45))")
    words = " ".join(["word"] * 8)
    assert turtle.screen.lines()[8:] == ["20", words, "word " + "x" * 34, "x" * 11, ""]
    assert "1\n2\n3\n" in turtle.screen.text


def test_startup_files_run_in_order_at_every_boot(new):
    turtle = new()
    for path in ("startup/b.lua", "startup/a.lua", "other.lua"):
        turtle.disk.write(path, "write(shell.getRunningProgram() .. ' ')")
    turtle.disk.write("startup.lua", "write('first ') error('oops', 0)")
    turtle.resume()
    turtle.run_lua("os.reboot()")
    assert " ".join(turtle.screen.text.split()).count("first oops startup/a.lua startup/b.lua") == 2
    assert "other" not in turtle.screen.text


def test_the_shell_passes_words_and_reports_errors(new):
    turtle = new()
    turtle.disk.write("greeting.lua", "return 'hello'")
    lua = "error(require('greeting') .. ':' .. table.concat({ ... }, '|'), 0)"
    assert turtle.run_lua(lua, "a", '"b c"').error == "hello:a|b c"
    assert turtle.run("nonsense").error == "No such program"
    assert turtle.run_lua("print('fine')").kind == "finished"


@needs_craftos
def test_the_rom_boots_from_a_jar(tmp_path):
    jar = CRAFTOS if CRAFTOS.is_file() else tmp_path / "mod.jar"
    if CRAFTOS.is_dir():
        with zipfile.ZipFile(jar, "w") as archive:
            for file in CRAFTOS.rglob("*"):
                archive.write(file, f"data/computercraft/lua/{file.relative_to(CRAFTOS)}")
    assert call(ready(rom=jar), "type(window.create)") == ("function",)


def test_a_file_that_is_not_the_mod_is_refused(tmp_path):
    (tmp_path / "mod.jar").write_text("no")
    zipfile.ZipFile(tmp_path / "empty.jar", "w").close()
    for path in (tmp_path / "mod.jar", tmp_path / "empty.jar", tmp_path / "absent", tmp_path):
        with pytest.raises(BridgeError, match="holds no CraftOS"):
            ready(rom=path)
