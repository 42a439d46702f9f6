"""Plays the player's part for an emulated turtle: pastes the line, and looks at the screen."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager

from turtlegp.bridge.emulator import Turtle
from turtlegp.errors import BridgeError

# Nobody will bring this turtle what it lacks.
_PATIENCE_SECONDS = 60
_EXIT_SECONDS = 3


@contextmanager
def paste_into(turtle: Turtle, line: str) -> Iterator[Callable[[], None]]:
    """Run a line on a turtle in the background. Yields a check that raises if it has given up."""
    ended: Future[object] = Future()

    def run() -> None:
        try:
            ended.set_result(turtle.run(line, restart=True, patience=_PATIENCE_SECONDS))
        except Exception as error:
            ended.set_exception(error)

    def check() -> None:
        if ended.done():
            ended.result()
            screen = " ".join(" ".join(turtle.screen.lines()).split())
            raise BridgeError(f"the emulated turtle stopped, showing: {screen}")

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    try:
        yield check
        thread.join(_EXIT_SECONDS)
    finally:
        if thread.is_alive():
            turtle.stop()
            thread.join()
