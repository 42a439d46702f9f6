"""A loopback relay between a turtle and its host, which misbehaves on request."""

import socket
import threading
import time
from contextlib import suppress


class Relay:
    """Passes bytes to `port`.

    Attributes:
        meddle: Takes each piece that the host sends, and returns what the turtle gets.
        delay: Seconds by which each piece is late, both ways.
    """

    def __init__(self):
        self._server = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self._server.getsockname()[1]}"
        self.port = None
        self.meddle = lambda data: data
        self.delay = 0
        self.connections = 0
        self._sockets, self._stalled = [], set()
        threading.Thread(target=self._accept, daemon=True).start()

    def drop(self):
        """End the present connections, with no goodbye."""
        for end in self._sockets:
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)

    def stall(self):
        """Leave the present connections half open: they stay up, and carry nothing."""
        self._stalled.update(self._sockets)

    def close(self):
        self.drop()
        for end in self._server, *self._sockets:
            end.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                turtle, _ = self._server.accept()
                host = socket.create_connection(("127.0.0.1", self.port))
                self._sockets += turtle, host
                self.connections += 1
                for arguments in (turtle, host, False), (host, turtle, True):
                    threading.Thread(target=self._carry, args=arguments, daemon=True).start()

    def _carry(self, source, sink, is_from_host):
        with suppress(OSError):
            while data := source.recv(1 << 20):
                time.sleep(self.delay)
                if source not in self._stalled:
                    sink.sendall(self.meddle(data) if is_from_host else data)
            if source not in self._stalled:
                sink.shutdown(socket.SHUT_WR)
