"""The Lua that `wget run` fetches: the client, and a call that starts it."""

import json
from functools import cache

from turtlegp.codegen.bundle import bundle
from turtlegp.codegen.templating import bracketed

# The client knows its own file by this line, and overwrites no other.
_FIRST_LINE = "-- turtlegp's client. Run it to go on with a paused job."


@cache
def _quoted_client() -> str:
    return bracketed(f"{_FIRST_LINE}\nlocal client = {bundle('client.main')}\nclient(...)\n")


def bootstrap(socket_url: str, token: str, ticket: str) -> str:
    """The program that joins a session. It hands the client its own text, to keep for reboots."""
    arguments = ", ".join(json.dumps(text) for text in ("join", socket_url, token, ticket))
    return (
        f"local source = {_quoted_client()}\n"
        f'assert(load(source, "@turtlegp.lua", "t", _ENV))({arguments}, source)\n'
    )
