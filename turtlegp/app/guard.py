"""Who may talk to the app: a browser on this computer that has the secret, from the app's page."""

import hmac
from collections.abc import Iterable
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.wrappers import Response

_OWN_NAMES = ("127.0.0.1", "localhost")
_HEADERS = [
    (
        "Content-Security-Policy",
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline';"
        " img-src 'self' data:; connect-src 'self'; form-action 'self'; base-uri 'none';"
        " frame-ancestors 'none'",
    ),
    # The secret is in the address, which other sites must not be told.
    ("Referrer-Policy", "same-origin"),
    ("X-Content-Type-Options", "nosniff"),
    ("Cache-Control", "no-store"),
]


def guarded(app: WSGIApplication, secret: str) -> WSGIApplication:
    """Serve an application under `/secret/`, and refuse every other request."""

    def serve(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        def with_headers(status: str, headers: list[tuple[str, str]], *rest: Any) -> Any:
            return start_response(status, [*headers, *_HEADERS], *rest)

        given, _, rest = environ["PATH_INFO"].removeprefix("/").partition("/")
        refusal = _foreign(environ)
        if not hmac.compare_digest(given.encode("utf-8", "replace"), secret.encode()):
            refusal = "Open the whole address that `turtlegp app` printed."
        if refusal:
            return Response(refusal, 403)(environ, with_headers)
        return app(environ | {"SCRIPT_NAME": f"/{secret}", "PATH_INFO": f"/{rest}"}, with_headers)

    return serve


def _foreign(environ: WSGIEnvironment) -> str:
    """Why a request cannot be from the app's own page, or ""."""
    host, port = environ.get("HTTP_HOST", ""), environ["SERVER_PORT"]
    # A site can point a name of its own at this computer, but its requests then carry that name.
    if (host if ":" in host else f"{host}:80") not in [f"{name}:{port}" for name in _OWN_NAMES]:
        return "The app answers only at 127.0.0.1 and localhost."
    only_reads = environ["REQUEST_METHOD"] in ("GET", "HEAD")
    own = f"http://{host}"
    if environ.get("HTTP_ORIGIN", own if only_reads else "") != own:
        return "The app takes requests only from its own page."
    return ""
