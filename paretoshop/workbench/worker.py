"""The one thread on which searches take turns."""

from __future__ import annotations

import logging
import queue
import threading
from collections.abc import Callable, Sequence
from typing import Any

from ..methods import EpsilonSweep, Memetic

log = logging.getLogger("paretoshop")
FRONT_SIZE = 40  # as many as a planner can look at, and few enough to save at once


class Worker:
    """With ``iterations``, each search gets so many moves in place of its seconds, and so can be repeated."""

    def __init__(self, iterations: int | None = None) -> None:
        self.iterations, self.is_closing = iterations, False
        self._tasks: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    def put(self, task: Callable[[], None]) -> None:
        self._tasks.put(task)

    def budget(self, seconds: float) -> dict[str, Any]:
        return {"iterations": self.iterations} if self.iterations else {"time_limit": seconds}

    def close(self, seconds: float) -> bool:
        """Whether it ended in time. A search that does not stays stored as asked for, and runs at the next start."""
        self.is_closing = True
        self._tasks.put(None)
        self._thread.join(seconds)
        return not self._thread.is_alive()

    def _work(self) -> None:
        while (task := self._tasks.get()) and not self.is_closing:
            try:
                task()
            except Exception:
                log.exception("A task of the workbench failed.")


def algorithm_for(goals: Sequence[str]) -> EpsilonSweep | Memetic:
    return (Memetic if len(goals) > 2 else EpsilonSweep)(archive_size=FRONT_SIZE)
