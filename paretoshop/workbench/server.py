"""Listen on this computer only, until Ctrl-C."""

from __future__ import annotations

import secrets
import signal
import socket
import threading
from collections.abc import Callable
from pathlib import Path

import uvicorn
from filelock import FileLock, Timeout

from ..io import Answers
from ..model import InputError
from .desk import Desk
from .guard import Guard
from .routes import build_app

LOOPBACK = "127.0.0.1"
SAVING_SECONDS = 2.5


def serve(
    home: Path, announce: Callable[[str], None], port: int = 0, shop: Path | None = None, answers: Answers | None = None
) -> None:
    """Keep runs under ``home``, and call ``announce`` with the address. Port 0 is any free one."""
    try:
        home.mkdir(parents=True, exist_ok=True)
        with FileLock(home / ".lock", timeout=0), socket.create_server((LOOPBACK, port)) as listener:
            desk = Desk(home)
            opening = f"#file={desk.uploads.adopt(shop, answers or Answers())}" if shop else ""
            host, token = f"{LOOPBACK}:{listener.getsockname()[1]}", secrets.token_urlsafe(24)
            _run(
                desk,
                Guard(build_app(desk), host, token),
                listener,
                lambda: announce(f"http://{host}/?token={token}{opening}"),
            )
    except Timeout:
        raise InputError(f"another workbench uses {home}; stop it, or give another folder with --out") from None
    except OSError as error:
        raise InputError(
            f"cannot serve from {home} on port {port}: {error.strerror}; give another --port or --out"
        ) from None


def _run(desk: Desk, app: Guard, listener: socket.socket, announce: Callable[[], None]) -> None:
    """The server has a thread of its own, so that a signal reaches this one at once."""
    server = uvicorn.Server(uvicorn.Config(app, log_level="warning", lifespan="off", ws="none", proxy_headers=False))
    thread, ends = threading.Thread(target=server.run, args=([listener],), daemon=True), threading.Event()
    usual = {number: signal.signal(number, lambda *_: ends.set()) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        thread.start()
        announce()
        while thread.is_alive() and not ends.wait(0.1):
            pass
    finally:
        server.should_exit = True
        desk.engine.close(SAVING_SECONDS)
        for number, handler in usual.items():
            signal.signal(number, handler)
