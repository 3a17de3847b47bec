"""Cut a long search into stages, so that its temperature can follow the clock."""

from __future__ import annotations

import time
from collections.abc import Iterator

from .scoring import Task


def stages(task: Task, moves: int, share: float = 1.0) -> Iterator[tuple[Task, float]]:
    """Tasks of so many moves, each with the progress before it, from 0 to 1. There is always one.

    They fill a share of the task's moves or of its time, whichever runs out first.
    """
    started, spent, done = time.perf_counter(), 0, 0.0
    while done < 1:
        stage = task._replace(moves=min(moves, task.moves - spent), seed=(task.seed + spent) % 2**31)
        yield stage, done
        spent += stage.moves
        on_the_clock = (time.perf_counter() - started) / max(1e-9, task.until - started)
        done = 1 if task.stop[0] or spent >= task.moves else max(spent / task.moves, on_the_clock) / share
