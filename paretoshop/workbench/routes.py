"""The desk over HTTP."""

from __future__ import annotations

import asyncio
import json
import re
from collections.abc import AsyncIterator, Callable
from functools import cache
from pathlib import Path
from typing import Any, get_type_hints

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, Response, StreamingResponse
from starlette.routing import Route

from ..io import MAX_BYTES, template_workbook
from ..model import InputError, NoSolutionError
from ..views import render_page
from .desk import Desk
from .downloads import Download
from .notes import taking_notes
from .refusals import Gone, NotSaved, Stale
from .requests import parsed
from .words import Json, message

PAGE = Path(__file__).parent / "page"
MOST_BODY = 1 << 20  # bytes of JSON
UPDATE_SECONDS = 0.2
_STATUS: dict[type, int] = {Gone: 404, Stale: 409, NotSaved: 507}
_OF_RUNS = re.compile(r"/api/(runs/|uploads/[^/]+/plan$)")
Action = Callable[..., Any]


def _actions(desk: Desk) -> dict[str, Action]:
    """An action takes the parts of its path, and then any request, as the type of its parameter ``asked``."""
    shops, proposals, runs = desk.shops, desk.proposals, desk.runs
    shop, plan = "shops/{id:int}", "shops/{id:int}/plans/{number:int}"
    proposal, schedule = "proposals/{id:int}", "proposals/{id:int}/schedules/{schedule}"
    return {
        "GET state": desk.state,
        "GET template": lambda: Download("orders.xlsx", template_workbook()),
        "POST uploads": lambda: {"key": desk.uploads.new()},
        "POST sample": lambda: {"key": desk.uploads.sample()},
        "POST uploads/{key}/reading": desk.reading,
        "POST uploads/{key}/answer": desk.answer,
        "POST shops": shops.create,
        f"GET {shop}": shops.today,
        f"POST {shop}/rename": shops.rename,
        f"POST {shop}/delete": shops.delete,
        f"POST {shop}/now": shops.set_now,
        f"GET {shop}/orders": shops.orders,
        f"GET {shop}/order": shops.order,
        f"GET {shop}/chart": shops.chart,
        f"POST {shop}/events": shops.add_events,
        f"POST {shop}/events/describe": shops.describe_events,
        f"POST {shop}/events/{{event:int}}/withdraw": shops.withdraw,
        f"POST {shop}/file/difference": shops.difference,
        f"POST {shop}/file": shops.take_file,
        f"GET {shop}/plans": shops.plans,
        f"GET {shop}/compare": shops.compare,
        f"GET {plan}": shops.plan,
        f"GET {plan}/workbook": shops.workbook,
        f"GET {plan}/page": shops.page,
        f"POST {plan}/restore": shops.go_back,
        f"POST {shop}/proposals": proposals.create,
        f"GET {proposal}": proposals.show,
        f"POST {proposal}/ask": proposals.ask,
        f"POST {proposal}/search": proposals.search,
        f"POST {proposal}/wishes": proposals.wish,
        f"POST {proposal}/stop": proposals.stop,
        f"POST {proposal}/rename": proposals.rename,
        f"POST {proposal}/delete": proposals.delete,
        f"POST {proposal}/again": proposals.again,
        f"POST {proposal}/adopt": proposals.adopt,
        f"GET {schedule}": proposals.schedule,
        f"GET {schedule}/order": proposals.order,
        f"GET {schedule}/workbook": proposals.workbook,
        "POST uploads/{key}/plan": runs.plan,
        "POST runs/{key}/result": runs.result,
        "POST runs/{key}/search": runs.search,
        "POST runs/{key}/stop": runs.stop,
        "POST runs/{key}/scenario": runs.scenario,
        "POST runs/{key}/choose": runs.choose,
        "POST runs/{key}/replan": runs.replan,
        "GET runs/{key}/workbook": runs.workbook,
    }


async def _given(request: Request) -> Json:
    if request.method != "POST":
        return dict(request.query_params)
    data = b""
    async for chunk in request.stream():
        if len(data := data + chunk) > MOST_BODY:
            raise InputError("the request is too long")
    try:
        body = json.loads(data or "{}")
        json.dumps(body, ensure_ascii=False).encode()  # half a surrogate pair could not be stored
    except (ValueError, RecursionError):
        body = None
    if not isinstance(body, dict):
        raise InputError("the request is no JSON object")
    return body


def _route(address: str, action: Action) -> Route:
    method, path = address.split()
    kind = get_type_hints(action).get("asked")

    def respond(parts: list[Any], given: Json) -> Response:
        if any(isinstance(part, int) and part >= 2**63 for part in parts):
            raise Gone("that is not here")
        asked = [] if kind is None else [given if kind == Json else parsed(kind, given)]
        with taking_notes():
            answer = action(*parts, *asked)
        if isinstance(answer, Download):
            return Response(
                answer.content, media_type=answer.media_type, headers={"content-disposition": answer.disposition}
            )
        return JSONResponse(answer)

    async def endpoint(request: Request) -> Response:
        return await run_in_threadpool(respond, list(request.path_params.values()), await _given(request))

    return Route(f"/api/{path}", endpoint, methods=[method])


def build_app(desk: Desk) -> Starlette:
    @cache
    def page() -> str:
        return render_page("index.html" if (PAGE / "index.html").exists() else "workbench.html", PAGE)

    async def changes_of_runs() -> AsyncIterator[str]:
        sent = ""
        while not desk.worker.is_closing:
            if (state := json.dumps(desk.runs.state())) != sent:
                yield f"data: {(sent := state)}\n\n"
            await asyncio.sleep(UPDATE_SECONDS)

    async def receive(request: Request) -> Response:
        name, length = request.query_params.get("name", ""), request.headers.get("content-length", "")
        if length.isdecimal() and int(length) > MAX_BYTES:
            raise InputError(f"{name[:80]}: larger than {MAX_BYTES >> 20} MB; split the plan")
        await desk.uploads.receive(request.path_params["key"], name, request.stream())
        return JSONResponse({})

    async def refuse(request: Request, error: Exception) -> Response:
        """Programs that use the routes of runs get the texts and the status that they always did."""
        if _OF_RUNS.match(request.url.path):
            return JSONResponse({"error": str(error)}, 400)
        text = message(desk.uploads.without_paths(str(error)))
        field = {"field": error.field} if hasattr(error, "field") else {}
        return JSONResponse({"error": text} | field, _STATUS.get(type(error), 400))

    routes = [
        Route("/", lambda _: HTMLResponse(page())),
        Route("/api/events", lambda _: StreamingResponse(changes_of_runs(), media_type="text/event-stream")),
        Route("/api/uploads/{key}/file", receive, methods=["POST"]),
        *(_route(address, action) for address, action in _actions(desk).items()),
    ]
    handlers: dict[Any, Any] = dict.fromkeys((InputError, NoSolutionError, ClientDisconnect), refuse)
    handlers |= {HTTPException: _not_offered, Exception: _fail}
    return Starlette(routes=routes, exception_handlers=handlers)


async def _not_offered(request: Request, error: HTTPException) -> Response:
    return JSONResponse({"error": "The workbench offers nothing at this address."}, error.status_code, error.headers)


async def _fail(request: Request, error: Exception) -> Response:
    """The server logs it too."""
    text = f"That failed ({type(error).__name__}). It is a fault of paretoshop, and its terminal has the details."
    return JSONResponse({"error": text}, 500)
