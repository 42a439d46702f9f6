"""Plays the player's part for an emulated turtle: pastes the line, and looks at the screen."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager

from turtlegp.bridge.emulator import Turtle
from turtlegp.errors import BridgeError

# A session checks about five times a second. Nobody will bring this turtle what it lacks.
_MOST_IDLE_CHECKS = 300
_EXIT_SECONDS = 3


@contextmanager
def paste_into(turtle: Turtle, line: str) -> Iterator[Callable[[], None]]:
    """Run a line on a turtle in the background. Yields a check that raises if it has given up."""
    ended: Future[object] = Future()
    idle_checks = last_activity = 0

    def run() -> None:
        try:
            ended.set_result(turtle.run(line, restart=True))
        except Exception as error:
            ended.set_exception(error)

    def check() -> None:
        nonlocal idle_checks, last_activity
        counters = turtle.counters
        activity = counters.moves + counters.places + counters.digs + counters.writes
        idle_checks = idle_checks + 1 if activity == last_activity else 0
        last_activity = activity
        if ended.done():
            ended.result()
        if ended.done() or idle_checks > _MOST_IDLE_CHECKS:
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
