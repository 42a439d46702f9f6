"""Modules joined into one expression, and string literals."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lupa import lua51, lua52

from turtlegp.codegen.bundle import bundle, quote

VERSIONS = pytest.mark.parametrize("lua", [lua51, lua52], ids=["5.1", "5.2"])


@VERSIONS
@given(text=st.text())
def test_any_text_is_quoted_as_itself(lua, text):
    literal = quote(text)
    assert literal.isascii()
    assert lua.LuaRuntime(encoding=None).eval(literal) == text.encode()


@VERSIONS
def test_a_bundle_brings_the_modules_that_it_needs_and_no_others(lua):
    text = bundle("runtime.path")
    runtime = lua.LuaRuntime()
    runtime.execute("require = nil")
    way = runtime.eval(
        f"({text}).between({{x=0, y=0, z=0, heading=0}}, {{x=0, y=1, z=1, heading=1}}, "
        "function() return true end)"
    )
    assert sorted(way.values()) == ["forward", "turnRight", "up"]
    assert "runtime.chest" not in text
