"""Trials on this computer. Each process has a pipe of its own, so that one that dies takes only its trial with it."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
from collections.abc import Generator, Sequence
from contextlib import suppress
from multiprocessing.connection import wait
from typing import Any

from .trials import Record, Trial, crash, perform

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Windows waits on at most 63 handles, and one of those is for Ctrl-C.
MOST_PROCESSES = 60 if sys.platform == "win32" else sys.maxsize


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the study stops its workers itself
    with suppress(EOFError, OSError):  # the study is gone
        while True:
            pipe.send(perform(pipe.recv()))


class _Worker:
    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(far_end,), daemon=True)
        unset = {name: value for name, value in _ONE_THREAD.items() if name not in os.environ}
        os.environ.update(unset)
        try:
            self.process.start()
        finally:
            for name in unset:
                del os.environ[name]
        far_end.close()

    def begin(self, trial: Trial) -> None:
        self.trial = trial
        with suppress(OSError):  # a dead process is noticed when its record is due
            self.pipe.send(trial)

    def record(self) -> Record:
        try:
            return self.pipe.recv()
        except (EOFError, OSError):
            self.process.join()
            return crash(f"its process died with exit code {self.process.exitcode}")

    def close(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


def run_locally(trials: Sequence[Trial], processes: int) -> Generator[tuple[Trial, Record], None, None]:
    """Each trial with its record, as they finish."""
    waiting, busy = list(reversed(trials)), dict[Any, _Worker]()

    def employ(worker: _Worker) -> None:
        busy[worker.pipe] = worker
        worker.begin(waiting.pop())

    try:
        while waiting or busy:
            while waiting and len(busy) < min(processes, MOST_PROCESSES):
                employ(_Worker())
            worker = busy[wait(list(busy))[0]]
            yield worker.trial, worker.record()
            if waiting and worker.process.is_alive():
                employ(worker)
            else:
                busy.pop(worker.pipe).close()
    finally:
        for worker in busy.values():
            worker.close()
