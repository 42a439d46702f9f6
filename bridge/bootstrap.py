"""The Lua that `wget run` fetches: the client, and a call that starts it."""

import json
from functools import cache

from turtlegp.codegen.bundle import bundle

# The client knows its own file by this line, and overwrites no other.
_FIRST_LINE = "-- turtlegp's client. Run it to go on with a paused job."


@cache
def _quoted_client() -> str:
    source = f"{_FIRST_LINE}\nlocal client = {bundle('client.main')}\nclient(...)\n"
    fence = "="
    while f"]{fence}]" in source:
        fence += "="
    return f"[{fence}[{source}]{fence}]"


def bootstrap(socket_url: str, token: str, ticket: str) -> str:
    """The program that joins a session. It hands the client its own text, to keep for reboots."""
    arguments = ", ".join(json.dumps(text) for text in ("join", socket_url, token, ticket))
    return (
        f"local source = {_quoted_client()}\n"
        f'assert(load(source, "@turtlegp.lua", "t", _ENV))({arguments}, source)\n'
    )
