"""Listen on this computer only, until Ctrl-C."""

from __future__ import annotations

import secrets
import signal
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import uvicorn
from filelock import FileLock, Timeout

from ..io import Answers
from ..model import InputError
from .desk import Desk
from .guard import LOOPBACK, Guard
from .routes import build_app

SAVING_SECONDS = 2.5


def serve(
    home: Path, announce: Callable[[str], None], port: int = 0, shop: Path | None = None, answers: Answers | None = None
) -> None:
    """Keep shops under ``home``, and call ``announce`` with the address. Port 0 is any free one."""
    ends = threading.Event()
    usual = {number: signal.signal(number, lambda *_: ends.set()) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        with _serving(home, port) as (desk, address, thread):
            opening = f"#file={desk.uploads.adopt(shop, answers or Answers())}" if shop else ""
            desk.start_compiling()
            announce(address + opening)
            while thread.is_alive() and not ends.wait(0.1):
                pass
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)


@contextmanager
def running(home: Path, port: int = 0, iterations: int | None = None) -> Iterator[str]:
    """A workbench beside the calling program, as its address. With ``iterations``, searches get moves, not seconds."""
    with _serving(Path(home), port, iterations) as (_, address, _):
        yield address


@contextmanager
def _serving(home: Path, port: int, iterations: int | None = None) -> Iterator[tuple[Desk, str, threading.Thread]]:
    """The server has a thread of its own, so that a signal reaches the caller's at once."""
    with ExitStack() as stack:
        try:
            home.mkdir(parents=True, exist_ok=True)
            stack.enter_context(FileLock(home / ".lock", timeout=0))
            listener = stack.enter_context(socket.create_server((LOOPBACK, port)))
        except Timeout:
            raise InputError(f"another workbench uses {home}; stop it, or give another folder with --out") from None
        except OSError as error:
            raise InputError(
                f"cannot serve from {home} on port {port}: {error.strerror}; give another --port or --out"
            ) from None
        desk, port, token = Desk(home, iterations), listener.getsockname()[1], secrets.token_urlsafe(24)
        app = Guard(build_app(desk), port, token)
        server = uvicorn.Server(
            uvicorn.Config(app, log_level="warning", lifespan="off", ws="none", proxy_headers=False)
        )
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            yield desk, f"http://{LOOPBACK}:{port}/?token={token}", thread
        finally:
            server.should_exit = True
            desk.close(SAVING_SECONDS)
            thread.join(SAVING_SECONDS / 5)
