"""Taillard's acceleration: the makespan at all places of one job, in the time of three evaluations or less."""

from __future__ import annotations

import numpy as np

from ..jit import helper, inlined
from ..scoring import NEVER
from .line import Line, setup_at, setup_between, update_heads


@inlined
def _job_at(line: Line, place: int, count: int) -> np.uint64:
    return np.uint64(line.order[place] if place < count else len(line.order))


@helper
def _update_tails(line: Line, count: int) -> None:
    """The tails of the first jobs, from the last that has changed."""
    tails, durations, timed, kept = line.tails, line.durations, line.timed[1], 0
    while kept < count and timed[kept] == line.order[count - 1 - kept]:
        kept += 1
    for row in range(kept, count):
        job, following, tail = _job_at(line, count - 1 - row, count), _job_at(line, count - row, count), 0
        for machine in range(durations.shape[1] - 1, -1, -1):
            column = np.uint64(machine)
            behind = tails[np.uint64(row), column] + setup_between(line, job, following, column)
            tail = tails[np.uint64(row + 1), column] = max(tail, behind) + durations[job, column]
        timed[row] = job
    if kept < count:
        timed[count] = -1


@inlined
def _rank(line: Line, count: int, place: int, worst: int) -> tuple[int, int]:
    """The makespan with the job at a place, and the sum of the paths through it. It gives up beyond ``worst``."""
    job, following = np.uint64(line.order[count]), _job_at(line, place, count)
    row, back, end, makespan, total = np.uint64(place), np.uint64(count - place), 0, 0, 0
    for machine in range(line.durations.shape[1]):
        end = max(end, line.heads[row, machine] + setup_at(line, row, machine, job)) + line.durations[job, machine]
        through = end + setup_between(line, job, following, machine) + line.tails[back, machine]
        if through > worst:
            return through, total
        makespan, total = max(makespan, through), total + through
    return makespan, total


@helper
def best_for_makespan(line: Line, count: int, hint: int) -> tuple[int, float]:
    """The best place for the job behind the first ``count``. Ties go to the least idle time.

    ``hint`` is a place that is likely to be good, which lets the others be given up early.
    """
    update_heads(line, count)
    _update_tails(line, count)
    best, lowest = hint, _rank(line, count, hint, NEVER)
    for place in range(count + 1):
        rank = _rank(line, count, place, lowest[0])
        if rank < lowest:
            best, lowest = place, rank
    return best, float(lowest[0])
