"""Lua text that stands alone: modules joined into one expression, and string literals."""

import re
from functools import cache
from importlib.resources import files

_REQUIRE = re.compile(r'\brequire\("([\w.]+)"\)')
_COMMENT_OR_BLANK_LINE = re.compile(r"^[ \t]*(?:--.*)?\n", re.MULTILINE)
_INDENT = re.compile(r"^ +", re.MULTILINE)
_LONG_BRACKET = re.compile(r"\[=*\[")
_PLAIN_BYTES = frozenset(range(0x20, 0x7F)) - set(b'"\\')

_LOADER = """\
(function()
local modules, loaded = {}, {}
local function require(name)
    if loaded[name] == nil then loaded[name] = modules[name]() end
    return loaded[name]
end
"""


def quote(text: str) -> str:
    """A Lua literal in plain ASCII for the UTF-8 bytes of any text."""
    return quote_bytes(text.encode("utf-8", "replace"))


def quote_bytes(data: bytes) -> str:
    """A Lua literal in plain ASCII for any bytes."""
    return '"' + "".join(chr(b) if b in _PLAIN_BYTES else f"\\{b:03}" for b in data) + '"'


@cache
def bundle(entry: str, *others: str) -> str:
    """A Lua expression whose value is that of a module under lua/, such as `runtime.build`.

    It holds every module that the entry or the others require, and leaves out their comments.
    """
    sources: dict[str, str] = {}
    wanted = [*others, entry]
    while wanted:
        name = wanted.pop()
        if name not in sources:
            sources[name] = _source(name)
            wanted += _REQUIRE.findall(sources[name])
    modules = (f"modules[{quote(name)}] = function()\n{sources[name]}end\n" for name in sources)
    return f"{_LOADER}{''.join(modules)}return require({quote(entry)})\nend)()"


def _source(name: str) -> str:
    path = files("turtlegp.lua").joinpath(*f"{name.replace('.', '/')}.lua".split("/"))
    text = path.read_text(encoding="utf-8").rstrip() + "\n"
    # Within a long string, a line that looks like a comment is none.
    if _LONG_BRACKET.search(text):
        return text
    text = _COMMENT_OR_BLANK_LINE.sub("", text)
    return _INDENT.sub(lambda spaces: "\t" * (len(spaces[0]) // 4), text)
