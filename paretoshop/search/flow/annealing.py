"""Annealing for tardiness, by shifts and swaps, most of them short. A move is as many trials as there are jobs.

A trial first times only its own stretch of the order. What it does to the later jobs is estimated along their present
critical paths. That estimate rises as more of them are timed, so most trials fail early.
"""

from __future__ import annotations

import numpy as np

from ..finds import Finds
from ..jit import helper, inlined, kernel, random_below, unless_plain
from ..permutations import copy_order, shift, swap
from ..scoring import FLOW_TIME, MAKESPAN, TARDINESS, WEIGHTED_TARDINESS, Array, Task, cost, is_unbeatable
from .line import Line, evaluate, setup_at, time_places, visit

BACKWARD, SWAP, FORWARD = -1, 0, 1  # each is undone by its negative
RETRACE_EVERY = 3  # accepted trials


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
def _own_cost(line: Line, criteria: Array, first: int, stop: int) -> float:
    """What the jobs of a stretch cost."""
    total, flow = 0.0, _slope(criteria[FLOW_TIME])
    for place in range(np.uint64(first), np.uint64(stop)):
        job = line.jobs[np.uint64(line.order[place])]
        total += flow * job.end + _late_slope(job, criteria) * max(0, job.end - job.due)
    return total


@unless_plain()
def _copy_kinds(line: Line, trial: Line, place: int) -> None:
    copy_order(line.setups.last[place], trial.setups.last[place])


@helper
def _is_promising(line: Line, trial: Line, criteria: Array, pulls: Array, changed: tuple, allowed: float) -> bool:
    """Time the trial from its first change on, for as long as its estimate stays within what is allowed."""
    (first, last), size = changed, len(line.order)
    copy_order(line.heads[first], trial.heads[first])
    _copy_kinds(line, trial, first)
    stop, added = min(size, last + 2), 0.0  # the next job's setup changes too
    while first < size:
        time_places(trial, first, stop)
        added += _own_cost(trial, criteria, first, stop) - _own_cost(line, criteria, first, stop)
        pulled, is_parallel = 0.0, True
        for machine in range(pulls.shape[1]):
            delay = trial.heads[stop, machine] - line.heads[stop, machine]
            pulled += pulls[stop, machine] * delay
            is_parallel &= delay == trial.heads[stop, 0] - line.heads[stop, 0]
        if added + pulled > allowed or is_parallel:
            return added + pulled <= allowed
        first, stop = stop, min(size, stop + 2 + (stop - last) // 2)
    return True


@inlined
def _change(order: Array, kind: int, first: int, last: int) -> None:
    if kind == SWAP:
        swap(order, first, last)
    else:
        shift(order, first if kind == FORWARD else last, last if kind == FORWARD else first)


@helper
def _try(line: Line, trial: Line, criteria: Array, finds: Finds, pulls: Array, allowed: float) -> bool:
    """Make one random change in both lines, and keep it if it costs no more than is allowed."""
    size, kind, distance = len(line.order), random_below(3) - 1, int(len(line.order) ** np.random.random())
    first = random_below(size - distance)
    last = first + distance
    _change(trial.order, kind, first, last)
    if _is_promising(line, trial, criteria, pulls, (first, last), allowed):
        highest = cost(criteria) + allowed
        _change(line.order, kind, first, last)
        visit(line, criteria, finds)
        if cost(criteria) <= highest:
            return True
        _change(line.order, -kind, first, last)
        visit(line, criteria, finds)
    _change(trial.order, -kind, first, last)
    return False


@kernel
def anneal(line: Line, trial: Line, task: Task, finds: Finds, pulls: Array, heat: float, lowest: float) -> float:
    """Make the task's moves at one temperature. ``lowest`` is the cost to beat, and the new one is returned."""
    np.random.seed(task.seed)
    criteria, accepted = task.criteria, 0
    evaluate(line, criteria)
    _trace_pulls(line, criteria, pulls)
    for _ in range(task.moves * len(line.order)):
        if cost(criteria) < lowest:
            lowest = cost(criteria)
            copy_order(line.order, finds.best)
        if task.stop[0] or is_unbeatable(criteria):
            break
        if _try(line, trial, criteria, finds, pulls, -heat * np.log(1 - np.random.random())):
            accepted += 1
            if accepted % RETRACE_EVERY == 0:
                _trace_pulls(line, criteria, pulls)
    return lowest
