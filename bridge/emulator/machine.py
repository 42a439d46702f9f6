"""A Lua 5.2 state, from one boot until the power goes."""

import time
from collections.abc import Callable, Mapping
from functools import cache
from importlib.resources import files
from typing import Any

from lupa.lua52 import LuaRuntime, lua_type

from turtlegp.bridge.emulator.scheduler import Event

# The game allows this much longer than its limit before it stops the computer outright.
_GRACE = 1.5 / 7


@cache
def _source(name: str) -> str:
    return files(__package__).joinpath("rom", f"{name}.lua").read_text("ascii")


class Machine:
    """Lua that is reached only through events, and reaches out only through `natives`.

    Strings cross as Latin-1, which keeps every byte.
    """

    def __init__(self, natives: Mapping[str, Any], yield_seconds: float) -> None:
        self.is_halted = False
        self._yield_seconds = yield_seconds
        self._deliveries = 0
        self._watched = (-1, 0.0)
        self._lua = LuaRuntime(
            encoding="latin-1",
            register_eval=False,
            register_builtins=False,
            unpack_returned_tuples=True,
        )
        own = {"source": _source, "table": self._table, "patience": self._patience}
        start = self._lua.compile(_source("start"), name="=start")
        self._deliver: Callable[..., bool] = start(self._lua.table_from({**natives, **own}))

    def deliver(self, event: Event) -> bool:
        """Run Lua until it waits again. Returns whether it is still running."""
        self._deliveries += 1
        if isinstance(event[-1], dict):
            event = (*event[:-1], self._table(event[-1]))
        return self._deliver(*event)

    def _table(self, value: object) -> object:
        # Not lupa's own recursion, which confuses a dictionary that occurs twice with its parent.
        if isinstance(value, dict):
            return self._lua.table_from({key: self._table(item) for key, item in value.items()})
        return self._lua.table_from(value) if isinstance(value, list) else value

    def _patience(self) -> str:
        """Asked every few instructions whether Lua may go on: "yes", "warn" or "no"."""
        now = time.thread_time()
        if self._watched[0] != self._deliveries:
            self._watched = (self._deliveries, now)
        share = (now - self._watched[1]) / self._yield_seconds
        if self.is_halted or share > 1 + _GRACE:
            return "no"
        return "warn" if share > 1 else "yes"


def to_python(value: Any) -> Any:
    """A Lua value as plain data. A table with the keys 1 to n becomes a list."""
    if lua_type(value) != "table":
        return value
    table = {key: to_python(item) for key, item in value.items()}
    if table and set(table) == set(range(1, len(table) + 1)):
        return [table[key] for key in sorted(table)]
    return table
