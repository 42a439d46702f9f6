"""The player's part in tests: a host in one thread, and an emulated turtle to type into."""

import socket
from contextlib import contextmanager

from support.caller import Recorder, in_background
from turtlegp.bridge import Listener, Session

# Shortens the client's waits, which are made for people, tenfold.
HASTE = """
local epoch, start_timer = os.epoch, os.startTimer
function os.epoch(kind) return 10 * epoch(kind) end
function os.startTimer(seconds) return start_timer(seconds / 10) end
"""


def hurried(turtle):
    turtle.disk.write("startup/0-haste.lua", HASTE)
    return turtle


def shown(turtle):
    """Everything that has been on the turtle's screen, as one line."""
    return " ".join(turtle.screen.text.split())


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def hosting(job, listener=None, name=None):
    """Yields the line to paste, and a future of the job's outcome."""
    session = Session(listener or Listener(port=0), name=name, watcher=Recorder())

    def run():
        with session:
            return session.run(job)

    outcome = in_background(run)
    yield session.line, outcome
    outcome.exception(30)
