"""The state that the operators of one run share: budget, threads and archive."""

from __future__ import annotations

import os
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np

from ...model import Schedule
from ...search.scoring import Array
from .archive import Archive

T = TypeVar("T")
POLL_SECONDS = 0.1
MOVES_A_CALL = 50  # a schedule that is scored by a Python function counts as so many compiled moves
_COUNTING = threading.Lock()


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass
class Run:
    """A budget in seconds, moves or calls, and what has been found within it. It holds no thread, so it can be copied.

    A progress callback is given the run. It may read `elapsed`, `progress`, ``moves``, `evaluations` and `points`,
    and call `finish`.
    """

    archive: Archive
    time_limit: float | None = None
    iterations: int | None = None
    workers: int = field(default_factory=available_cores)
    on_progress: Callable[[Run], None] | None = None
    moves: int = 0
    started: float = field(default_factory=time.perf_counter)
    stop: Array = field(default_factory=lambda: np.zeros(1, np.int64))
    history: list[tuple[float, Array]] = field(default_factory=list)  # the front each time that it changed
    notes: dict[str, Any] = field(default_factory=dict)
    is_ranked: bool = False  # each objective only breaks the ties of those before it
    earlier: Sequence[Schedule] = ()  # to start from
    is_finished: bool = False  # before its budget was spent
    calls: int = 0  # of each criterion that is written in Python
    most_calls: int | None = None

    @property
    def evaluations(self) -> int:
        """The schedules that were scored on all criteria: one a call if a criterion is in Python, else one a move."""
        return self.calls or self.moves

    def count_call(self) -> None:
        with _COUNTING:
            self.calls += 1

    @property
    def points(self) -> list[tuple[float, ...]]:
        """The objective values of the front so far."""
        return list(map(tuple, self.archive.front.tolist()))

    def finish(self) -> None:
        """End the search now. It returns the front so far."""
        self.is_finished, self.stop[0] = True, 1

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.started

    @property
    def deadline(self) -> float:
        return self.started + (self.time_limit or np.inf)

    @property
    def has_budget(self) -> bool:
        return any(budget is not None for budget in (self.time_limit, self.iterations, self.most_calls))

    @property
    def progress(self) -> float:
        """The share of the budget that is spent; 0 if there is no budget."""
        if self.stop[0] or self.is_finished:
            return 1.0
        if self.most_calls is not None:
            return min(1.0, self.calls / self.most_calls)
        if self.iterations is not None:
            return min(1.0, self.moves / self.iterations)
        return min(1.0, self.elapsed / self.time_limit) if self.time_limit else 0.0

    def allowance(self, moves: int, searches: int) -> int:
        """The moves that each of so many searches may make."""
        if self.most_calls is not None:
            return max(0, min(moves, MOVES_A_CALL * ((self.most_calls - self.calls) // searches)))
        if self.iterations is None:
            return moves
        return max(0, min(moves, -((self.moves - self.iterations) // searches)))

    def map(self, work: Sequence[Callable[[], T]], collect: Callable[[T], None]) -> None:
        """Do work on threads, and collect results in order as they come. The deadline and Ctrl-C stop the kernels."""
        with ThreadPoolExecutor(self.workers) as pool:
            futures: deque[Future[T]] = deque()
            try:
                futures += [pool.submit(item) for item in work]
                while wait(futures, self._patience()).not_done:
                    while futures and futures[0].done():
                        collect(futures.popleft().result())
                    self.report()
            except BaseException:
                self.stop[0] = 1
                raise
            finally:
                for future in futures:
                    collect(future.result())

    def report(self) -> None:
        if self.time_limit is not None and self.elapsed >= self.time_limit:
            self.stop[0] = 1
        front = self.archive.front
        if len(front) and not (self.history and np.array_equal(front, self.history[-1][1])):
            self.history.append((self.elapsed, front))
        if self.on_progress:
            self.on_progress(self)

    def _patience(self) -> float:
        if self.time_limit is None or self.stop[0]:
            return POLL_SECONDS
        return max(0.0, min(POLL_SECONDS, self.time_limit - self.elapsed))
