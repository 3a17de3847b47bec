"""Refuse every request that is not the user's own page's."""

from __future__ import annotations

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LOOPBACK = "127.0.0.1"
# The page holds its modules as data. It can load nothing, and talk only to this server.
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'; img-src data: blob:; "
    "connect-src 'self'; frame-ancestors 'none'; form-action 'none'; base-uri 'none'"
)
_HEADERS = {
    "content-security-policy": _POLICY,
    "referrer-policy": "same-origin",
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
}


class Guard:
    def __init__(self, app: ASGIApp, port: int, token: str) -> None:
        self.app, self.hosts, self.token = app, (f"{LOOPBACK}:{port}", f"localhost:{port}"), token

    def _objection(self, request: HTTPConnection) -> str:
        hosts = request.headers.getlist("host")
        if len(hosts) != 1 or hosts[0].lower() not in self.hosts:
            return f"The workbench answers only as {' or '.join(self.hosts)}."
        if not set(request.headers.getlist("origin")) <= {f"http://{hosts[0].lower()}"}:
            return "The workbench answers only its own page."
        if not secrets.compare_digest(request.query_params.get("token", "").encode(), self.token.encode()):
            return "Open the address that `paretoshop serve` printed, with its token. Each start has a new one."
        return ""

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def marked(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        if scope["type"] == "http":
            objection = self._objection(HTTPConnection(scope))
            await (PlainTextResponse(objection, 403) if objection else self.app)(scope, receive, marked)
