"""HTTP and websockets over real sockets. What they bring waits in an inbox, as events."""

import ipaddress
import math
import socket
import ssl
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from pathlib import Path
from queue import Empty, SimpleQueue
from urllib.parse import urlsplit

from websockets.exceptions import ConnectionClosed, InvalidStatus, WebSocketException
from websockets.sync.client import ClientConnection, connect
from websockets.typing import Origin

from turtlegp.bridge.emulator.refusal import Refusal
from turtlegp.bridge.emulator.scheduler import TICKS_PER_SECOND, Clock, Event
from turtlegp.bridge.emulator.settings import Settings

_BYTES = "latin-1"
_LARGEST_MESSAGE = 131_072
_LARGEST_DOWNLOAD = 16 << 20
_MOST_SOCKETS = 4
_CONNECT_SECONDS = 30
# How long the clock stands still for a reply. One that takes longer is being held back on purpose.
_REPLY_SECONDS = 1.0
_FAILURES = (Refusal, OSError, ValueError, HTTPException, WebSocketException)


class Network:
    """A computer's connections.

    Attributes:
        offline: While set, every attempt to connect fails.
        round_trip: As in `Settings`. It may be changed at any time.
        is_unanswered: Whether the last attempt to open a websocket found no server.
    """

    def __init__(self, settings: Settings, clock: Clock, wake: Callable[[], None]) -> None:
        self.offline = self.is_unanswered = False
        self.round_trip = settings.round_trip
        self.inbox: SimpleQueue[tuple[int, Event]] = SimpleQueue()
        self._settings, self._clock, self._wake = settings, clock, wake
        self._certificate: Path | None = None
        # None stands for a connection that is still being made.
        self._sockets: dict[int, ClientConnection | None] = {}
        self._requests: set[int] = set()
        # For each connection that owes a reply: the tick in which that is due, and since when.
        self._awaited: dict[int, tuple[int, float]] = {}
        self._last_number = self._last_arrival = 0
        self._is_slow = False
        self._lock = threading.Lock()

    def trust(self, certificate: Path) -> None:
        """Accept servers that show this PEM certificate, whatever name they go by."""
        self._certificate = certificate

    def drop(self) -> None:
        """Cut every websocket without a word to either end."""
        for connection in filter(None, list(self._sockets.values())):
            with suppress(OSError):
                connection.socket.shutdown(socket.SHUT_RDWR)

    def reset(self) -> None:
        """Forget everything under way, as the computer has gone off."""
        with self._lock:
            self.drop()
            self._sockets, self._requests, self.inbox = {}, set(), SimpleQueue()
            self._awaited.clear()
            self.is_unanswered = self._is_slow = False

    @property
    def is_busy(self) -> bool:
        """Whether an event may yet come."""
        with self._lock:
            return bool(self._sockets or self._requests) or not self.inbox.empty()

    @property
    def is_awaiting(self) -> bool:
        """Whether a reply is outstanding, so that time cannot be skipped."""
        return bool(self._awaited)

    def await_reply(self, number: int) -> None:
        """Note that the program has asked something on a connection, or is listening to it."""
        if number not in self._awaited:
            # Rounded first, as 0.15 * 20 is a little more than 3.
            delay = math.ceil(round((self.round_trip or 0) * TICKS_PER_SECOND, 6))
            self._awaited[number] = self._clock.now + delay, time.monotonic()

    def take_event(self) -> tuple[int, Event] | None:
        """The next event from outside, and the tick in which it arrives.

        With a `round_trip`, this waits for an outstanding reply, unless the last was slow too.
        """
        seconds = 0.0
        if self._awaited and self.round_trip is not None and not self._is_slow:
            asked_at = min(asked_at for _, asked_at in self._awaited.values())
            seconds = max(asked_at + _REPLY_SECONDS - time.monotonic(), 0)
        if not seconds and self.inbox.empty():
            return None
        try:
            number, event = self.inbox.get(timeout=seconds)
        except Empty:
            return None
        due = 0
        if number in self._awaited:
            due, asked_at = self._awaited.pop(number)
            self._is_slow = time.monotonic() - asked_at > _REPLY_SECONDS
        if event[0] in ("websocket_success", "websocket_failure"):
            self.is_unanswered = event[0] == "websocket_failure" and not self.offline
        self._last_arrival = max(self._last_arrival, due, self._clock.now)
        return self._last_arrival, event

    def request(self, url: str, body: str | None) -> None:
        """Start an HTTP request, which ends in `http_success` or `http_failure`."""
        _check_url(url, ("http", "https"))
        self._requests.add(self._next_number())
        _in_background(self._download, self._last_number, url, body)

    def open(self, url: str) -> None:
        """Start a websocket, which ends in `websocket_success` or `websocket_failure`."""
        _check_url(url, ("ws", "wss"))
        self._sockets[self._next_number()] = None
        _in_background(self._converse, self._last_number, url)

    def check_room(self) -> None:
        """Refuse if no further websocket may be opened."""
        if not self._settings.websockets:
            raise Refusal("Websocket connections are disabled")
        if len(self._sockets) >= _MOST_SOCKETS:
            raise Refusal("Too many websockets already open")

    def is_open(self, number: int) -> bool:
        """Whether a websocket is open."""
        return number in self._sockets

    def send(self, number: int, message: str, binary: bool) -> None:
        """Send one frame."""
        if not (connection := self._sockets.get(number)):
            raise Refusal("attempt to use a closed file")
        if len(message) > _LARGEST_MESSAGE:
            raise Refusal("Message is too large")
        data = message.encode(_BYTES)
        if self._settings.version.has_raw_text:
            message = data.decode("utf-8", "replace")
        self.await_reply(number)
        with suppress(ConnectionClosed):
            connection.send(data if binary else message)

    def close(self, number: int) -> None:
        """Close a websocket, which queues no event."""
        self._awaited.pop(number, None)
        if connection := self._sockets.pop(number, None):
            connection.close()

    def _next_number(self) -> int:
        self._last_number += 1
        self.await_reply(self._last_number)
        return self._last_number

    def _post(self, number: int, event: Event, *, is_last: bool) -> None:
        with self._lock:
            if number in self._sockets or number in self._requests:
                self.inbox.put((number, event))
            if is_last:
                self._sockets.pop(number, None)
                self._requests.discard(number)
        self._wake()

    def _tls(self, url: str) -> ssl.SSLContext | None:
        """Check that the address is allowed, and return what its scheme needs."""
        parts = urlsplit(url)
        if self.offline:
            raise Refusal("Could not connect")
        if not self._settings.allow_local:
            address = socket.getaddrinfo(parts.hostname, None)[0][4][0]
            if not ipaddress.ip_address(address).is_global:
                raise Refusal("Domain not permitted")
        if parts.scheme in ("http", "ws"):
            return None
        context = ssl.create_default_context(cafile=self._certificate)
        context.check_hostname = self._certificate is None
        return context

    def _download(self, number: int, url: str, body: str | None) -> None:
        parts = urlsplit(url)
        try:
            tls = self._tls(url)
            link = (
                HTTPSConnection(parts.netloc, context=tls) if tls else HTTPConnection(parts.netloc)
            )
            link.timeout = _CONNECT_SECONDS
            try:
                path = parts._replace(scheme="", netloc="").geturl() or "/"
                link.request("GET" if body is None else "POST", path, body)
                response = link.getresponse()
                content = response.read(_LARGEST_DOWNLOAD + 1).decode(_BYTES)
            finally:
                link.close()
            if len(content) > _LARGEST_DOWNLOAD:
                raise Refusal("Response is too large")
            event: Event = ("http_response", url, response.status, response.reason, content)
        except _FAILURES as error:
            event = ("http_failure", url, _in_the_mods_words(error))
        self._post(number, event, is_last=True)

    def _converse(self, number: int, url: str) -> None:
        origin = Origin(f"http://{urlsplit(url).netloc}")
        try:
            with connect(
                url,
                ssl=self._tls(url),
                origin=origin if self._settings.version.sends_origin else None,
                proxy=None,
                open_timeout=_CONNECT_SECONDS,
                close_timeout=1,
                ping_interval=None,
                max_size=_LARGEST_MESSAGE,
            ) as connection:
                with self._lock:
                    if number not in self._sockets:
                        return
                    self._sockets[number] = connection
                self._post(number, ("websocket_success", url, number), is_last=False)
                self._listen(number, url, connection)
        except _FAILURES as error:
            self._post(number, ("websocket_failure", url, _in_the_mods_words(error)), is_last=True)

    def _listen(self, number: int, url: str, connection: ClientConnection) -> None:
        encoding = "utf-8" if self._settings.version.has_raw_text else _BYTES
        try:
            while True:
                # The mod ignores every fragment but the first.
                first, *_ = connection.recv_streaming()
                data = first.encode(encoding, "replace") if isinstance(first, str) else first
                event = ("websocket_message", url, data.decode(_BYTES), data is first)
                self._post(number, event, is_last=False)
        except ConnectionClosed as closed:
            why = (closed.rcvd.reason or None, int(closed.rcvd.code)) if closed.rcvd else ()
            self._post(number, ("websocket_closed", url, *why), is_last=True)


def _in_background(function: Callable[..., None], *arguments: object) -> None:
    threading.Thread(target=function, args=arguments, daemon=True).start()


def _check_url(url: str, schemes: tuple[str, str]) -> None:
    try:
        parts = urlsplit(url)
    except ValueError:
        raise Refusal("URL malformed") from None
    if not parts.hostname:
        raise Refusal("URL malformed")
    if parts.scheme not in schemes:
        raise Refusal(f"Invalid {'scheme' if 'ws' in schemes else 'protocol'} '{parts.scheme}'")


def _in_the_mods_words(error: Exception) -> str:
    match error:
        case Refusal():
            return str(error)
        case InvalidStatus():
            status = f"{error.response.status_code} {error.response.reason_phrase}"
            return f"Invalid handshake response getStatus: {status}"
        case socket.gaierror():
            return "Unknown host"
        case ssl.SSLError():
            return "Could not create a secure connection"
        case TimeoutError():
            return "Timed out"
    return "Could not connect"
