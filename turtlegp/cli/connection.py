"""The options and the terminal output of every command that talks to a turtle."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from turtlegp.bridge.job import Status, Watcher
from turtlegp.bridge.listener import DEFAULT_PORT, Listener
from turtlegp.cli.terminal import Advance, notice, progress_bar, say

if TYPE_CHECKING:
    from turtlegp.bridge.emulator import Turtle
    from turtlegp.bridge.session import Session

_PEM = click.Path(dir_okay=False, path_type=Path)
_OPTIONS = (
    click.option("--emulator", is_flag=True, help="Use an emulated turtle instead of the game."),
    click.option(
        "--port",
        type=click.IntRange(0, 65_535),
        default=DEFAULT_PORT,
        help=f"The port to listen on; 0 picks a free one.  [default: {DEFAULT_PORT}]",
    ),
    click.option(
        "--host",
        default="127.0.0.1",
        metavar="ADDRESS",
        help="The address to listen on; 0.0.0.0 lets other computers in.  [default: 127.0.0.1]",
    ),
    click.option("--public-url", metavar="URL", help="The address of a tunnel to this port."),
    click.option("--tls-cert", type=_PEM, help="Speak TLS, with this PEM certificate."),
    click.option("--tls-key", type=_PEM, help="The certificate's key, if in a file of its own."),
    click.option(
        "--timeout",
        type=click.FloatRange(0, min_open=True),
        metavar="SECONDS",
        help="Give up after this long with no turtle connected.  [default: never]",
    ),
)

_LOCAL_ADDRESS_HELP = (
    'If it says "Domain not permitted", the mod is blocking local addresses. Close the world,',
    "open <world>/serverconfig/computercraft-server.toml (if it is not there, look in config/),",
    'and put this above the rule with host = "$private":',
    "    [[http.rules]]",
    '        host = "{host}"',
    '        action = "allow"',
)


@dataclass(frozen=True)
class Connection:
    """What the options ask for. With `quiet_stdout`, that stream is kept for the JSON."""

    listener: Listener
    emulator: bool
    quiet_stdout: bool

    def tell(self, *lines: str) -> None:
        """Print instructions for the player."""
        say(*lines, err=self.quiet_stdout)


def connection_options(function: Callable[..., None]) -> Callable[..., None]:
    """Add the flags for reaching a turtle, and pass them on as one argument, `connection`."""

    @functools.wraps(function)
    def with_connection(*, emulator: bool, port: int, **options: Any) -> None:
        source = click.get_current_context().get_parameter_source("port")
        listener = Listener(
            host=options.pop("host"),
            port=0 if emulator and source == ParameterSource.DEFAULT else port,
            public_url=options.pop("public_url"),
            certificate=options.pop("tls_cert"),
            key=options.pop("tls_key"),
            timeout=options.pop("timeout"),
        )
        function(connection=Connection(listener, emulator, bool(options.get("as_json"))), **options)

    command: Callable[..., None] = with_connection
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


@contextmanager
def open_session(connection: Connection, name: str, turtle: Turtle | None) -> Iterator[Session]:
    """A session that shows its progress, with an emulated turtle or else a real one."""
    from turtlegp.bridge.builds import make_session

    if turtle is not None and connection.listener.certificate:
        turtle.network.trust(connection.listener.certificate)
    with ExitStack() as bars:
        watcher = _TerminalWatcher(connection, bars)
        with make_session(name, connection.listener, turtle, watcher) as session:
            try:
                yield session
            except KeyboardInterrupt:
                bars.close()
                if turtle is None and session.status.computer is not None:
                    notice("The turtle works on. Run the same command again to pick the job up.")
                raise


class _TerminalWatcher(Watcher):
    def __init__(self, connection: Connection, bars: ExitStack) -> None:
        self._connection = connection
        self._bars = bars
        self._advance: Advance | None = None
        self._last = Status()

    def invite(self, line: str, *, resumed: bool) -> None:
        from urllib.parse import urlsplit

        tell = self._connection.tell
        if resumed:
            tell("Picking the job up. The turtle calls back by itself; if it does not, paste:")
        else:
            tell("Paste this into the turtle:")
        tell("", line, "")
        if not resumed and not self._connection.listener.public_url:
            host = urlsplit(line.split()[-1]).hostname
            tell(*(text.format(host=host) for text in _LOCAL_ADDRESS_HELP), "")
        notice("Waiting for the turtle. Ctrl+C stops waiting.")

    def warn(self, text: str) -> None:
        notice(text)

    def update(self, status: Status) -> None:
        last, self._last = self._last, status
        # An emulated turtle is looked after, so its news would only mislead.
        if not self._connection.emulator:
            self._pass_on_news(last, status)
        if status.title != last.title:
            self._bars.close()
            self._advance = None
        # Until a turtle comes, a moving bar would make the line hard to copy.
        if self._advance is None and status.connected:
            self._advance = self._bars.enter_context(progress_bar(status.title))
        if self._advance and status.total:
            x, y, z, _ = status.pose
            detail = f"{min(status.done / status.total, 1):.0%}, at {x} {y} {z}"
            self._advance(status.done, status.total, detail)

    def _pass_on_news(self, last: Status, status: Status) -> None:
        if status.connected != last.connected:
            away = "is out of touch. It works on while its chunk is loaded"
            notice(f"Turtle {status.computer} {'is connected' if status.connected else away}.")
        if status.waiting_for and status.waiting_for != last.waiting_for:
            notice(f"The turtle says: {status.waiting_for}")
