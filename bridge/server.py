"""One port for the bootstrap program, the websocket and pages, served from a thread of its own."""

import asyncio
import contextlib
import hashlib
import hmac
import logging
import queue
import re
import secrets
import sqlite3
import threading
from collections.abc import Callable
from concurrent.futures import Future
from http import HTTPStatus

from websockets.asyncio.server import ServerConnection, serve
from websockets.exceptions import ConnectionClosed
from websockets.frames import CloseCode
from websockets.http11 import Request, Response

from turtlegp.bridge import protocol
from turtlegp.bridge.bootstrap import bootstrap
from turtlegp.bridge.dispatcher import Dispatcher, Peer
from turtlegp.bridge.listener import Listener
from turtlegp.bridge.protocol import Message, ProtocolError
from turtlegp.bridge.store import kept_job

MAX_CONNECTIONS = 64
_HELLO_SECONDS = 30
_PING_SECONDS = 20
_PONG_SECONDS = 60
_HOLD_SECONDS = 1
_RETRY_SECONDS = 0.02
_MOST_COMPLAINTS = 100
_TOKEN = re.compile(r"[0-9a-f]{32}")

# Returns a content type and a text.
Page = Callable[[], tuple[str, str]]

# The library logs a traceback for each port scan, unless the application asks for none.
_logger = logging.getLogger("turtlegp.bridge")
_logger.addHandler(logging.NullHandler())


class Server:
    """Lets turtles talk to a dispatcher.

    Attributes:
        changed: Guards the dispatcher, and is notified after each message.
        complaints: Why clients were turned away, each reason once.
        pages: Extra things to serve, by their path after the token or the viewing key.
        viewing_key: A secret that opens the pages and nothing else.
    """

    def __init__(self, listener: Listener, dispatcher: Dispatcher, token: str, port: int) -> None:
        self.changed = threading.Condition()
        self.complaints: queue.SimpleQueue[str] = queue.SimpleQueue()
        self.pages: dict[str, Page] = {}
        self.viewing_key = hashlib.sha256(f"view {token}".encode()).hexdigest()[:32]
        self._listener = listener
        self._dispatcher = dispatcher
        self._token = token
        self._complained: set[str] = set()
        self._wrong_tokens: set[str] = set()
        self._connections: dict[Peer, ServerConnection] = {}
        self._tls = listener.tls()
        self._socket = listener.bind(port)
        self.address: tuple[str, int] = self._socket.getsockname()[:2]
        self._stop: Future[None] = Future()
        self._thread = threading.Thread(target=self._run, daemon=True)

    def start(self) -> None:
        """Answer requests, which have queued up since the port was bound."""
        self._thread.start()

    def close(self) -> None:
        """Drop every connection and free the port."""
        self._stop.set_result(None)
        if self._thread.is_alive():
            self._thread.join()
        self._socket.close()

    def _run(self) -> None:
        # Windows' default loop closes the listening socket for good after one failed accept.
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            runner.run(self._serve())

    async def _serve(self) -> None:
        server = await serve(
            self._converse,
            sock=self._socket,
            ssl=self._tls,
            process_request=self._route,
            # Releases of the mod up to 1.113 have bugs in compression.
            compression=None,
            max_size=protocol.MAX_MESSAGE_BYTES,
            max_queue=4,
            ping_interval=_PING_SECONDS,
            ping_timeout=_PONG_SECONDS,
            close_timeout=1,
            server_header=None,
            logger=_logger,
        )
        await asyncio.wrap_future(self._stop)
        server.close()
        # A client that connected and never spoke would hold this up.
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(server.wait_closed(), 2)

    def _route(self, connection: ServerConnection, request: Request) -> Response | None:
        path = request.path.partition("?")[0].removeprefix(f"{self._listener.path_prefix}/")
        token, _, rest = path.strip("/").partition("/")
        given = token.encode("utf-8", "replace")
        may_view = rest in self.pages and hmac.compare_digest(given, self.viewing_key.encode())
        if not (may_view or hmac.compare_digest(given, self._token.encode())):
            self._complain_of_token(token)
            return connection.respond(HTTPStatus.FORBIDDEN, "wrong token\n")
        # Browsers name the page that makes a request, and the mod does not.
        if "Origin" in request.headers:
            self._complain("a request from a web page, or from a CC: Tweaked older than 1.101")
            return connection.respond(HTTPStatus.FORBIDDEN, "web pages may not connect\n")
        if rest in self.pages:
            kind, text = self.pages[rest]()
        elif rest == "socket":
            return None
        elif rest == "":
            asked_for = "".join(request.headers.get_all("Host")[:1])
            base = self._listener.base_url(self.address, asked_for)
            url = f"ws{base.removeprefix('http')}/{self._token}/socket"
            kind, text = "text/plain", bootstrap(url, self._token, secrets.token_hex(16))
        else:
            return connection.respond(HTTPStatus.NOT_FOUND, "no such page\n")
        response = connection.respond(HTTPStatus.OK, text)
        del response.headers["Content-Type"]
        response.headers["Content-Type"] = f"{kind}; charset=utf-8"
        response.headers["Cache-Control"] = "no-store"
        return response

    async def _converse(self, connection: ServerConnection) -> None:
        peer = Peer()
        self._connections[peer] = connection
        try:
            with contextlib.suppress(ConnectionClosed, TimeoutError):
                await self._answer_until_dropped(peer, connection)
        finally:
            del self._connections[peer]
            with self.changed:
                self._dispatcher.leave(peer)
                self.changed.notify_all()

    async def _answer_until_dropped(self, peer: Peer, connection: ServerConnection) -> None:
        try:
            while True:
                # Once it has said hello, a turtle may be silent for as long as the game is paused.
                async with asyncio.timeout(None if peer.ticket else _HELLO_SECONDS):
                    frame = await connection.recv()
                reply = await self._answer_when_ready(peer, protocol.decode(frame))
                if reply is None:
                    return
                await connection.send(protocol.encode(reply))
                if reply.type == "bye":
                    return
        except ProtocolError as error:
            self._complain(f"a client: {error}")
            await connection.send(protocol.encode(Message("refusal", {"reason": str(error)})))
            await connection.close(CloseCode.POLICY_VIOLATION)

    async def _answer_when_ready(self, peer: Peer, request: Message) -> Message | None:
        """Hold a `wait` back for a while, so that an idle turtle hears of new work at once."""
        for _ in range(round(_HOLD_SECONDS / _RETRY_SECONDS)):
            reply = self._answer(peer, request)
            if reply is None or reply != Message("wait") or request.type != "next":
                break
            await asyncio.sleep(_RETRY_SECONDS)
        return reply

    def _answer(self, peer: Peer, request: Message) -> Message | None:
        with self.changed:
            self.changed.notify_all()
            if self._dispatcher.is_superseded(peer):
                return None
            try:
                reply = self._dispatcher.reply(peer, request)
            except sqlite3.Error as cause:
                self._complain(f"a report, which could not be saved: {cause}")
                return None
            self._make_room()
            return reply

    def _make_room(self) -> None:
        """Drop the oldest idlers, so that a crowd of them cannot keep the turtle out."""
        idlers = [peer for peer in self._connections if not self._dispatcher.is_working(peer)]
        for peer in idlers[:-MAX_CONNECTIONS]:
            self._connections[peer].transport.abort()

    def _complain_of_token(self, token: str) -> None:
        is_new = token not in self._wrong_tokens and len(self._wrong_tokens) < _MOST_COMPLAINTS
        if token == "favicon.ico" or not is_new:
            return
        self._wrong_tokens.add(token)
        if job := _TOKEN.fullmatch(token) and kept_job(token):
            where = f" ({job.plan_folder})" if job.plan_folder else ""
            self._complain(
                f'the turtle of an earlier job, "{job.title}"{where}. That job is kept;'
                " run its command again to pick it up"
            )
        else:
            self._complain("a wrong token; paste the whole line, as this run prints it")

    def _complain(self, what: str) -> None:
        if what not in self._complained and len(self._complained) < _MOST_COMPLAINTS:
            self._complained.add(what)
            self.complaints.put(f"Refused {what}.")
