"""The options of every command that talks to a turtle."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from turtlegp.bridge.listener import DEFAULT_PORT, Listener
from turtlegp.cli.sections import section
from turtlegp.cli.terminal import say
from turtlegp.cli.watcher import TerminalWatcher

if TYPE_CHECKING:
    from turtlegp.bridge.rehearsal import Emulated
    from turtlegp.bridge.workflows import Access
    from turtlegp.plan.model import Plan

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

facing_option = click.option(
    "--facing",
    type=click.Choice(["north", "east", "south", "west"], case_sensitive=False),
    help="The way that the turtle faces at its start. F3 shows it when you look the same way.",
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

    @contextmanager
    def access(
        self,
        *,
        emulator: Emulated | None = None,
        watched: Plan | None = None,
        facing: str | None = None,
    ) -> Iterator[Access]:
        """What a workflow needs to reach its turtle and to show its progress here."""
        from turtlegp.bridge.workflows import Access

        watcher = TerminalWatcher(self.tell, is_local=not self.listener.public_url, watched=watched)
        try:
            yield Access(listener=self.listener, watcher=watcher, emulator=emulator, facing=facing)
        except KeyboardInterrupt:
            if watcher.has_real_turtle:
                watcher.inform(
                    "The turtle works on. Run the same command again to pick the job up."
                )
            raise
        finally:
            watcher.close_bar()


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

    return section("Reaching the turtle", *_OPTIONS)(with_connection)
