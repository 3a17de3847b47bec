"""Refuse every request that is not the user's own page's."""

from __future__ import annotations

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

# Plotly compiles its parallel coordinates at run time. The page can load nothing, and talk only to this server.
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:; "
    "connect-src 'self'; frame-ancestors 'none'; form-action 'none'; base-uri 'none'"
)
_HEADERS = {
    "content-security-policy": _POLICY,
    "referrer-policy": "same-origin",
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
}


class Guard:
    def __init__(self, app: ASGIApp, host: str, token: str) -> None:
        self.app, self.host, self.token = app, host, token

    def _admits(self, request: HTTPConnection) -> bool:
        is_own = request.headers.getlist("host") == [self.host]
        is_own &= set(request.headers.getlist("origin")) <= {f"http://{self.host}"}
        return is_own and secrets.compare_digest(request.query_params.get("token", "").encode(), self.token.encode())

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def marked(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        if scope["type"] == "http":
            refusal = PlainTextResponse("Open the address that `paretoshop serve` printed, with its token.", 403)
            await (self.app if self._admits(HTTPConnection(scope)) else refusal)(scope, receive, marked)
