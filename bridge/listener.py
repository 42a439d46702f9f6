"""Where the host listens, and the address by which a turtle reaches it."""

import errno
import ipaddress
import os
import re
import socket
import ssl
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from turtlegp.errors import BridgeError

DEFAULT_PORT = 8642
_AUTHORITY = r"(?:[A-Za-z0-9._-]{1,253}|\[[0-9A-Fa-f:.]{2,45}\])(?::[0-9]{1,5})?"
_PUBLIC_URL = re.compile(rf"(?:http|ws)s?://{_AUTHORITY}(?:/[A-Za-z0-9._~-]*)*")


@dataclass(frozen=True, kw_only=True)
class Listener:
    """How the host waits for a turtle.

    Attributes:
        port: 0 picks a free one.
        public_url: The address that the game sees, if a tunnel or a proxy is in between.
        certificate: A PEM file, to speak TLS. It holds the key too, unless `key` names one.
        timeout: After how many seconds without a turtle to give up; by default, never. A turtle
            that is connected may be silent for any time, as in a paused game.
    """

    host: str = "127.0.0.1"
    port: int = DEFAULT_PORT
    public_url: str | None = None
    certificate: Path | None = None
    key: Path | None = None
    timeout: float | None = None

    def __post_init__(self) -> None:
        if not 0 <= self.port <= 65_535:
            raise BridgeError(f"the port must be from 0 to 65535, not {self.port}")
        if self.public_url is not None and not _PUBLIC_URL.fullmatch(self.public_url):
            raise BridgeError(
                f"{self.public_url[:80]!r} is no public URL; write it like https://example.com:8443"
            )
        if self.key and not self.certificate:
            raise BridgeError("a TLS key needs its certificate; add --tls-cert")
        if self.timeout is not None and not self.timeout > 0:
            raise BridgeError(f"the timeout must be more than 0 seconds, not {self.timeout}")

    def check(self) -> None:
        """Fail now, and not after a long search, if the port or the certificate is unusable."""
        self.tls()
        self.bind().close()

    def bind(self, earlier_port: int = 0) -> socket.socket:
        """Start listening. If any port will do, the one that a turtle already knows comes first."""
        if self.port == 0 and earlier_port:
            try:
                return self._bind(earlier_port)
            except BridgeError:
                pass
        return self._bind(self.port)

    def _bind(self, port: int) -> socket.socket:
        family = socket.AF_INET6 if ":" in self.host else socket.AF_INET
        try:
            return socket.create_server((self.host, port), family=family)
        except (OSError, TypeError, ValueError) as cause:
            code = getattr(cause, "errno", None)
            if code == errno.EADDRINUSE:
                problem = f"port {port} is already in use; choose another with --port"
            elif code == errno.EACCES:
                problem = f"port {port} is reserved; choose another with --port"
            else:
                problem = f"cannot listen on {self.host}; give --host an address of this computer"
            raise BridgeError(problem) from None

    def tls(self) -> ssl.SSLContext | None:
        """The TLS settings, if there is a certificate."""
        if self.certificate is None:
            return None
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        try:
            context.load_cert_chain(self.certificate, self.key, password="")
        except OSError as cause:
            files = " and ".join(str(path) for path in (self.certificate, self.key) if path)
            why = "" if isinstance(cause, ssl.SSLError) else f" ({os.strerror(cause.errno or 0)})"
            raise BridgeError(
                f"cannot use {files} for TLS{why}; give a PEM certificate and its unencrypted key"
            ) from None
        return context

    @property
    def path_prefix(self) -> str:
        """The folder that a proxy may leave at the start of each path."""
        return urlsplit(self.public_url or "").path.rstrip("/")

    def base_url(self, bound: tuple[str, int], asked_for: str = "") -> str:
        """The host's address for a turtle. `asked_for` is a request's Host header, if any."""
        if self.public_url:
            return re.sub("^ws", "http", self.public_url).rstrip("/")
        if not re.fullmatch(_AUTHORITY, asked_for):
            address, port = bound
            name = _own_address() if ipaddress.ip_address(address).is_unspecified else self.host
            asked_for = f"[{name}]:{port}" if ":" in name else f"{name}:{port}"
        return f"{'https' if self.certificate else 'http'}://{asked_for}"

    def warning(self, bound_address: str) -> str | None:
        """What the user risks by listening there."""
        if ipaddress.ip_address(bound_address).is_loopback:
            return None
        exposed = "" if self.certificate else " Without --tls-cert it travels unencrypted."
        return (
            f"Warning: listening on {bound_address}, so other computers can connect."
            f" Whoever has the line to paste can take the job.{exposed}"
        )


def _own_address() -> str:
    """This computer's likeliest address on its network."""
    try:
        addresses = socket.gethostbyname_ex(socket.gethostname())[2]
    except OSError:
        addresses = []
    return next((a for a in addresses if not ipaddress.ip_address(a).is_loopback), "127.0.0.1")
