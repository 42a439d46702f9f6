"""Running `render_program`'s Lua on a plain turtle, in real Lua 5.1 and 5.2."""

from functools import cache, partial

from lupa import lua51, lua52

from support.interpreter import SIZE, OutOfStepsError, PlainTurtle
from turtlegp.world.commands import Command

VERSIONS = ("5.1", "5.2")

_NAMES = (
    *("forward", "back", "up", "down", "turnLeft", "turnRight"),
    *(verb + side for verb in ("place", "dig", "detect", "inspect") for side in ("", "Up", "Down")),
)

# The program sees no globals but these, and fails if it computes for long without calling `t`.
_SANDBOX = """
return function(source, functions)
  local globals = { math = math, table = table, assert = assert }
  local chunk
  if setfenv then
    chunk = setfenv(assert(loadstring("return " .. source)), globals)
  else
    chunk = assert(load("return " .. source, "program", "t", globals))
  end
  local t, silent = {}, 0
  for name, perform in pairs(functions) do
    t[name] = function(...)
      if name ~= "select" and name ~= "print" then silent = 0 end
      return perform(...)
    end
  end
  debug.sethook(function()
    silent = silent + 1
    assert(silent < 1000, "Too long without yielding")
  end, "", 1000)
  local ok, problem = pcall(chunk(), t)
  debug.sethook()
  if not ok then error(problem, 0) end
end
"""


@cache
def _sandbox(version):
    runtime = {"5.1": lua51, "5.2": lua52}[version].LuaRuntime()
    return runtime, runtime.execute(_SANDBOX)


def run_lua(source, version="5.2", *, calls=50_000, size=SIZE):
    """The turtle afterwards, and whether the program ended within that many calls on `t`."""
    turtle, made = PlainTurtle(size), iter(range(calls))

    def counted(function, *arguments):
        if next(made, None) is None:
            raise OutOfStepsError
        return function(*arguments)

    def note(value):
        assert repr(value) == str(int(value)), "a turtle would print a fraction or -0"
        turtle.printed.append(value)

    functions = {name: partial(turtle.do, Command(code)) for code, name in enumerate(_NAMES)}
    functions |= {"select": partial(setattr, turtle, "item"), "print": note, "breathe": int}
    runtime, sandbox = _sandbox(version)
    try:
        table = runtime.table_from({name: partial(counted, f) for name, f in functions.items()})
        sandbox(source, table)
    except OutOfStepsError:
        return turtle, False
    return turtle, True
