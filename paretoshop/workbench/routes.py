"""The desk over HTTP."""

from __future__ import annotations

import asyncio
import json
from collections.abc import AsyncIterator, Awaitable, Callable
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, HTMLResponse, JSONResponse, Response, StreamingResponse
from starlette.routing import Route

from ..io import MAX_BYTES, template_workbook
from ..model import InputError
from ..views import render_page
from .desk import Desk

MOST_BODY = 1 << 20  # bytes of JSON
UPDATE_SECONDS = 0.2


async def _body(request: Request) -> dict[str, Any]:
    data = b""
    async for chunk in request.stream():
        if len(data := data + chunk) > MOST_BODY:
            raise InputError("the request is too long")
    try:
        body = json.loads(data or "{}")
    except (ValueError, RecursionError):
        body = None
    if not isinstance(body, dict):
        raise InputError("the request is no JSON object")
    return body


def _calling(action: Callable[[str, dict[str, Any]], Any]) -> Callable[[Request], Awaitable[Response]]:
    async def endpoint(request: Request) -> Response:
        return JSONResponse(await run_in_threadpool(action, request.path_params.get("key", ""), await _body(request)))

    return endpoint


async def _refuse(request: Request, error: Exception) -> Response:
    return JSONResponse({"error": str(error)}, 400)


def build_app(desk: Desk) -> Starlette:
    page = render_page("workbench.html", Path(__file__).parent / "page")

    async def changes() -> AsyncIterator[str]:
        sent = ""
        while not desk.engine.is_closing:
            if (state := json.dumps(desk.state())) != sent:
                yield f"data: {(sent := state)}\n\n"
            await asyncio.sleep(UPDATE_SECONDS)

    async def receive(request: Request) -> Response:
        name, length = request.query_params.get("name", ""), request.headers.get("content-length", "")
        if length.isdecimal() and int(length) > MAX_BYTES:
            raise InputError(f"{name[:80]}: larger than {MAX_BYTES >> 20} MB; split the plan")
        await desk.uploads.receive(request.path_params["key"], name, request.stream())
        return JSONResponse({})

    def workbook(request: Request) -> Response:
        return FileResponse(desk.workbook(key := request.path_params["key"]), filename=f"{key}-plan.xlsx")

    def template(request: Request) -> Response:
        return Response(template_workbook(), headers={"content-disposition": 'attachment; filename="orders.xlsx"'})

    actions = {
        "uploads": lambda *_: {"key": desk.uploads.new()},
        "sample": lambda *_: {"key": desk.uploads.sample()},
        **{f"uploads/{{key}}/{action.__name__}": action for action in (desk.reading, desk.answer, desk.plan)},
        **{f"runs/{{key}}/{action.__name__}": action for action in (desk.result, desk.search, desk.stop)},
        **{f"runs/{{key}}/{action.__name__}": action for action in (desk.scenario, desk.choose, desk.replan)},
    }
    routes = [
        Route("/", lambda _: HTMLResponse(page)),
        Route("/api/events", lambda _: StreamingResponse(changes(), media_type="text/event-stream")),
        Route("/api/template", template),
        Route("/api/runs/{key}/workbook", workbook),
        Route("/api/uploads/{key}/file", receive, methods=["POST"]),
        *(Route(f"/api/{path}", _calling(action), methods=["POST"]) for path, action in actions.items()),
    ]
    return Starlette(routes=routes, exception_handlers={InputError: _refuse, ClientDisconnect: _refuse})
