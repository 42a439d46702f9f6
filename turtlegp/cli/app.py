"""`turtlegp app`."""

import logging
import threading

import click

from turtlegp.bridge.listener import DEFAULT_PORT
from turtlegp.cli.terminal import notice, say
from turtlegp.cli.view import open_in_browser

_PORT = click.IntRange(0, 65_535)


@click.command("app")
@click.option("--no-browser", is_flag=True, help="Print the page's address, and open no browser.")
@click.option(
    "--port", type=_PORT, help="The page's port; 0 picks a free one.  [default: the last one used]"
)
@click.option(
    "--turtle-port",
    type=_PORT,
    default=DEFAULT_PORT,
    show_default=True,
    help="The port that turtles connect to.",
)
def command(no_browser: bool, port: int | None, turtle_port: int) -> None:
    """Open a page that takes you from a schematic to a verified build.

    The page works offline, and only on this computer. Your builds are kept, so you can close the
    page or end this command at any time, and go on later.
    """
    from turtlegp.app.server import AlreadyRunningError, AppServer
    from turtlegp.app.tasks import Runner
    from turtlegp.bridge.store import data_folder

    def announce(url: str) -> None:
        say(url)
        if not no_browser:
            # Some browsers are waited for until they close.
            threading.Thread(target=open_in_browser, args=(url,)).start()

    # It warns whenever a request has to wait for another.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        server = AppServer(data_folder() / "app", Runner(turtle_port), port)
    except AlreadyRunningError as running:
        notice("The app is running already, at:")
        return announce(running.url)
    notice("The app is at this address. Leave this window open; Ctrl+C ends it.")
    announce(server.url)
    try:
        return server.run()
    except KeyboardInterrupt:
        return notice("Your builds are saved, and turtles that are building work on.")
