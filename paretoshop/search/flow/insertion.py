"""The best place for one job among the first few. The job waits just behind them in the order."""

from __future__ import annotations

import numpy as np

from ..finds import Finds, claim_slot
from ..jit import helper, inlined, kernel, wide
from ..permutations import copy_order, shift
from ..scoring import (
    FLOW_TIME,
    LATENESS,
    MAKESPAN,
    NEVER,
    TARDINESS,
    TARDY_JOBS,
    TOTAL_WORKLOAD,
    WEIGHTED_TARDINESS,
    Array,
    cost,
)
from .line import LANES, Line, update_heads


@helper
def _update_tails(line: Line, count: int) -> None:
    tails, durations = line.tails, line.durations
    tails[count, :] = 0
    for place in range(count - 1, -1, -1):
        job, tail = np.uint64(line.order[place]), 0
        for machine in range(durations.shape[1] - 1, -1, -1):
            column = np.uint64(machine)
            tail = max(tail, tails[np.uint64(place + 1), column]) + durations[job, column]
            tails[np.uint64(place), column] = tail


@helper
def _best_for_makespan(line: Line, count: int) -> tuple[int, float]:
    """Taillard's acceleration: all places in the time of three evaluations. Ties go to the least idle time."""
    update_heads(line, wide(0), count)
    _update_tails(line, count)
    durations, best, lowest = line.durations[line.order[count]], 0, (NEVER, NEVER)
    for place in range(count + 1):
        end = makespan = total = 0
        for machine in range(len(durations)):
            end = max(end, line.heads[place, machine]) + durations[machine]
            makespan = max(makespan, end + line.tails[place, machine])
            total += end + line.tails[place, machine]
        if (makespan, total) < lowest:
            best, lowest = place, (makespan, total)
    return best, float(lowest[0])


@inlined
def _add_job(values: Array, lane: int, job: np.record, end: int) -> None:
    late = end - job.due
    values[MAKESPAN, lane] = max(values[MAKESPAN, lane], end)
    values[LATENESS, lane] = max(values[LATENESS, lane], late)
    values[FLOW_TIME, lane] += end - job.release
    values[TARDINESS, lane] += max(late, 0)
    values[WEIGHTED_TARDINESS, lane] += max(late, 0) * job.weight
    values[TARDY_JOBS, lane] += late > 0


@helper
def _open_lane(line: Line, lane: int, job: int) -> None:
    """Start the lane in which the job is inserted at this place, from the values of the jobs before it."""
    end = line.jobs[job].release
    for machine in range(line.durations.shape[1]):
        free = line.heads[lane, machine]
        if line.durations[job, machine]:
            free = end = max(end, free) + line.durations[job, machine]
        line.lanes[machine, lane] = free
    for criterion in range(TOTAL_WORKLOAD):
        line.values[criterion, lane] = line.values[criterion, -1]
    _add_job(line.values, lane, line.jobs[job], end)


@helper
def _advance_lanes(line: Line, count: int, job: int) -> None:
    """Append one job to the first lanes, side by side."""
    ends, record, values = line.lanes[-1], line.jobs[job], line.values
    width, narrow = (count + LANES - 1) // LANES * LANES, line.lanes.dtype.type
    for lane in range(width):
        ends[lane] = record.release
    for machine in range(line.durations.shape[1]):
        free, duration = line.lanes[machine], line.durations[job, machine]
        if duration:
            for lane in range(width):
                ends[lane] = free[lane] = narrow(max(ends[lane], free[lane]) + duration)
    makespans, flow_times, release = values[MAKESPAN], values[FLOW_TIME], record.release
    for lane in range(width):
        makespans[lane] = max(makespans[lane], ends[lane])
        flow_times[lane] += ends[lane] - release
    if record.due < NEVER:
        _add_lateness(values, ends[:width], record.due, record.weight)


@inlined
def _add_lateness(values: Array, ends: Array, due: int, weight: int) -> None:
    for lane in range(len(ends)):
        late = ends[lane] - due
        values[LATENESS, lane] = max(values[LATENESS, lane], late)
        values[TARDINESS, lane] += max(late, 0)
        values[WEIGHTED_TARDINESS, lane] += max(late, 0) * weight
        values[TARDY_JOBS, lane] += late > 0


@helper
def _score_places(line: Line, count: int) -> None:
    """Fill ``values`` for every place. Its last column carries the values of the order without the job."""
    update_heads(line, wide(0), count)
    line.values[:, -1] = 0
    line.values[LATENESS, -1] = -NEVER
    for place in range(count + 1):
        _open_lane(line, place, line.order[count])
        if place < count:
            passed = line.jobs[line.order[place]]
            _advance_lanes(line, place + 1, line.order[place])
            _add_job(line.values, line.values.shape[1] - 1, passed, passed.end)


@helper
def _best_for_cost(line: Line, count: int, criteria: Array, finds: Finds) -> tuple[int, float]:
    _score_places(line, count)
    best, lowest = 0, np.inf
    for place in range(count + 1):
        for criterion in range(TOTAL_WORKLOAD):
            criteria[criterion].value = line.values[criterion, place]
        price = cost(criteria)
        if price < lowest:
            best, lowest = place, price
        slot = claim_slot(finds, criteria) if count + 1 == len(line.order) else -1
        if slot >= 0:
            copy_order(line.order, finds.genes[slot])
            shift(finds.genes[slot], count, place)
    return best, lowest


@helper
def insert_best(line: Line, count: int, criteria: Array, finds: Finds, makespan_only: bool) -> float:
    """Move the job at place ``count`` to its best place; return the makespan or the cost there."""
    place, lowest = _best_for_makespan(line, count) if makespan_only else _best_for_cost(line, count, criteria, finds)
    shift(line.order, count, place)
    return lowest


@kernel
def neh(line: Line, criteria: Array, finds: Finds, makespan_only: bool, stop: Array) -> None:
    """Insert the jobs one by one, in their present order, each at its best place (Nawaz, Enscore and Ham, 1983)."""
    for count in range(1, len(line.order)):
        if not stop[0]:
            insert_best(line, count, criteria, finds, makespan_only)
