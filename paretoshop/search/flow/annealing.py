"""Annealing for tardiness, by shifts and swaps, most of them short. A move is as many trials as there are jobs.

A trial times only its own stretch of the order. What it does to the later jobs is estimated along their present
critical paths, and only a trial that passes on that estimate is evaluated.
"""

from __future__ import annotations

import numpy as np

from ..finds import Finds
from ..jit import below, helper, inlined, kernel
from ..permutations import copy_order, shift, swap
from ..scoring import FLOW_TIME, MAKESPAN, TARDINESS, WEIGHTED_TARDINESS, Array, Task, cost, is_unbeatable
from .line import Line, evaluate, setup_at, update_heads, visit

BACKWARD, SWAP, FORWARD = -1, 0, 1  # each is undone by its negative


@inlined
def _slope(criterion: np.record) -> float:
    return criterion.weight + criterion.penalty * (criterion.value > criterion.limit)


@inlined
def _late_slope(job: np.record, criteria: Array) -> float:
    return _slope(criteria[TARDINESS]) + _slope(criteria[WEIGHTED_TARDINESS]) * job.weight


@helper
def _trace_pulls(line: Line, criteria: Array, pulls: Array) -> None:
    """For each of the heads, what one tick of delay there costs along the critical paths that pass it."""
    size, machines = line.durations.shape
    pulls[size, :] = 0
    pulls[size, machines - 1] = _slope(criteria[MAKESPAN])
    for place in range(size - 1, -1, -1):
        index = line.order[place]
        job = line.jobs[index]
        carried = _slope(criteria[FLOW_TIME]) + _late_slope(job, criteria) * (job.end > job.due)
        for machine in range(machines - 1, -1, -1):
            duration, pull = line.durations[index, machine], pulls[place + 1, machine]
            if duration:
                unhindered = line.heads[place, machine] + setup_at(line, place, machine, index) + duration
                carried += pull
                pull = carried * (line.heads[place + 1, machine] == unhindered)
                carried -= pull
            pulls[place, machine] = pull


@inlined
def _price(line: Line, criteria: Array, pulls: Array, first: int, stop: int) -> float:
    """The cost of a stretch's jobs and of its pull on the later ones, up to a constant."""
    total = 0.0
    for place in range(first, stop):
        job = line.jobs[line.order[place]]
        total += _slope(criteria[FLOW_TIME]) * job.end + _late_slope(job, criteria) * max(0, job.end - job.due)
    for machine in range(pulls.shape[1]):
        total += pulls[stop, machine] * line.heads[stop, machine]
    return total


@inlined
def _change(order: Array, kind: int, first: int, last: int) -> None:
    if kind == SWAP:
        swap(order, first, last)
    else:
        shift(order, first if kind == FORWARD else last, last if kind == FORWARD else first)


@helper
def _try(line: Line, criteria: Array, finds: Finds, pulls: Array, allowed: float) -> bool:
    """Make one random change, and keep it if it costs no more than is allowed."""
    size, kind, distance = len(line.order), below(3) - 1, int(len(line.order) ** np.random.random())
    first = below(size - distance)
    last, stop = first + distance, min(size, first + distance + 2)  # the next job's setup changes too
    before = _price(line, criteria, pulls, first, stop)
    _change(line.order, kind, first, last)
    update_heads(line, stop)
    is_promising = _price(line, criteria, pulls, first, stop) - before <= allowed
    if is_promising:
        highest = cost(criteria) + allowed
        visit(line, criteria, finds)
        if cost(criteria) <= highest:
            return True
    _change(line.order, -kind, first, last)
    if is_promising:
        visit(line, criteria, finds)
    else:
        update_heads(line, stop)
        line.timed[0, stop] = line.order[stop] if stop < size else -1  # the later heads were never touched
    return False


@kernel
def anneal(line: Line, task: Task, finds: Finds, pulls: Array, heat: float, lowest: float) -> float:
    """Make the task's moves at one temperature. ``lowest`` is the cost to beat, and the new one is returned."""
    np.random.seed(task.seed)
    criteria = task.criteria
    evaluate(line, criteria)
    _trace_pulls(line, criteria, pulls)
    for _ in range(task.moves * len(line.order)):
        if cost(criteria) < lowest:
            lowest = cost(criteria)
            copy_order(line.order, finds.best)
        if task.stop[0] or is_unbeatable(criteria):
            break
        if _try(line, criteria, finds, pulls, -heat * np.log(1 - np.random.random())):
            _trace_pulls(line, criteria, pulls)
    return lowest
