"""The app's web server, of which one runs for each data folder."""

import json
import secrets
import socket
import sqlite3
from contextlib import suppress
from pathlib import Path

from waitress import wasyncore
from waitress.server import create_server

from turtlegp.app.guard import guarded
from turtlegp.app.projects import Projects
from turtlegp.app.routes import MAX_REQUEST_BYTES, create_app
from turtlegp.app.tasks import Runner
from turtlegp.errors import TurtleGPError
from turtlegp.files import write_atomically
from turtlegp.formats import Format

DEFAULT_PORT = 8641

_ADDRESS = Format("app address", "turtlegp-app")
_ADDRESS_BYTES = 10_000
_LOOPBACK = "127.0.0.1"
# Short enough for Ctrl+C to get through on Windows, where it does not end a wait.
_POLL_SECONDS = 0.2


class AlreadyRunningError(TurtleGPError):
    """Another process serves the same builds, at `url`."""

    def __init__(self, url: str) -> None:
        super().__init__(f"the app is already running at {url}")
        self.url = url


class AppServer:
    """Listens on loopback from the start, and answers during `run`.

    Its address stays the same from one start to the next, so that an open tab goes on working.

    Args:
        folder: Where the builds are kept.
        port: 0 picks a free one. By default it is the last one, or a free one if that is taken.
    """

    def __init__(self, folder: Path, runner: Runner, port: int | None = None) -> None:
        address = folder / "address.json"
        secret, last_port = _read_address(address)
        self._lock = _lock(folder / "lock.sqlite", _url(secret, last_port))
        try:
            listening = _listen(last_port, or_any=True) if port is None else _listen(port)
        except TurtleGPError:
            self._lock.close()
            raise
        port = listening.getsockname()[1]
        self.url = _url(secret, port)
        _write_address(address, secret, port)
        self._runner, self._projects = runner, Projects(folder / "builds")
        self._stopping = False
        self._sockets: dict[int, socket.socket] = {}
        self._server = create_server(
            guarded(create_app(self._projects, runner), secret),
            self._sockets,
            sockets=[listening],
            max_request_body_size=MAX_REQUEST_BYTES,
            ident=None,
            threads=8,
        )

    def run(self) -> None:
        """Pick up the turtles' unfinished jobs, and serve until `stop` or Ctrl+C."""
        try:
            self._runner.resume(self._projects)
            while not self._stopping:
                wasyncore.loop(_POLL_SECONDS, map=self._sockets, count=1)
        finally:
            self._runner.close()
            self._server.task_dispatcher.shutdown()
            wasyncore.close_all(self._sockets)
            self._lock.close()

    def stop(self) -> None:
        """End `run`, from another thread."""
        self._stopping = True


def _url(secret: str, port: int) -> str:
    return f"http://{_LOOPBACK}:{port}/{secret}/"


def _read_address(path: Path) -> tuple[str, int]:
    if not path.exists():
        _write_address(path, secrets.token_hex(16), DEFAULT_PORT)
    document = _ADDRESS.read(path, limit=_ADDRESS_BYTES)
    with _ADDRESS.decoding(path):
        secret, port = bytes.fromhex(document["secret"]), int(document["port"])
        if len(secret) < 16 or not 0 < port < 2**16:
            raise ValueError("its secret or its port is not valid")
        return secret.hex(), port


def _write_address(path: Path, secret: str, port: int) -> None:
    document = _ADDRESS.header() | {"secret": secret, "port": port}
    write_atomically(path, json.dumps(document), private=True)


def _lock(path: Path, holder_url: str) -> sqlite3.Connection:
    """SQLite's lock works alike on every system, and ends with the process."""
    try:
        connection = sqlite3.connect(path, timeout=0, check_same_thread=False)
        connection.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as cause:
        if cause.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            raise AlreadyRunningError(holder_url) from None
        raise TurtleGPError(f"cannot use {path} ({cause}); delete it") from None
    return connection


def _listen(port: int, *, or_any: bool = False) -> socket.socket:
    for each in (port, 0) if or_any else (port,):
        with suppress(OSError):
            return socket.create_server((_LOOPBACK, each))
    raise TurtleGPError(f"port {port} is in use or reserved; choose another with --port")
