"""The best place for one job among the first few. The job waits just behind them in the order."""

from __future__ import annotations

import numpy as np

from ..clocks import linear_piece
from ..finds import Finds, claim_slot
from ..jit import helper, inlined, kernel, unless_plain
from ..permutations import copy_order, shift
from ..scoring import (
    COMMON_COUNT,
    CRITERIA_COUNT,
    DEADLINES,
    FAMILY_TARDINESS,
    FLOW_TIME,
    LATENESS,
    MAKESPAN,
    MAX_WORKLOAD,
    NEVER,
    SETUP_TIME,
    TARDINESS,
    TARDY_JOBS,
    TOTAL_WORKLOAD,
    WEIGHTED_TARDINESS,
    Array,
    cost,
    weighted_days,
)
from .line import LANES, Line, after_waiting, clock_of, on_clock, setup_at, setup_between, setups_before, update_heads
from .taillard import best_for_makespan


@inlined
def _add_job(values: Array, lane: int, job: np.record, end: int) -> None:
    late = end - job.due
    values[MAKESPAN, lane] = max(values[MAKESPAN, lane], end)
    values[LATENESS, lane] = max(values[LATENESS, lane], late)
    values[FLOW_TIME, lane] += end - job.release
    values[TARDINESS, lane] += max(late, 0)
    values[WEIGHTED_TARDINESS, lane] += max(late, 0) * job.weight
    values[TARDY_JOBS, lane] += late > 0


@inlined
def _add_days(line: Line, lane: int, job: int, end: int) -> None:
    family, values = line.families[job], line.values
    added = max(0, weighted_days(line.jobs[job], end, family.day) - values[COMMON_COUNT + family.leader, lane])
    values[COMMON_COUNT + family.leader, lane] += added
    values[FAMILY_TARDINESS, lane] += added


@inlined
def _watch(line: Line, lane: int, source: int, job: int, end: int) -> None:
    """Let a lane go on from another with the ends that are criteria, of which this job's may be one."""
    for row in range(len(line.watched)):
        line.watched_ends[row, lane] = end if line.watched[row] == job else line.watched_ends[row, source]


@unless_plain()
def _add_overrun(line: Line, lane: int, source: int, job: int, end: int) -> None:
    """Let a lane go on from another, with one more job."""
    overruns = line.extras.overruns
    overruns[lane] = overruns[source] + max(0, end - line.jobs[job].deadline)


@unless_plain()
def _clear_overrun(line: Line, lane: int) -> None:
    line.extras.overruns[lane] = 0


@unless_plain()
def _read_overrun(line: Line, lane: int, criteria: Array) -> None:
    if line.has.extras:
        criteria[DEADLINES].value = line.extras.overruns[lane]


@unless_plain(otherwise=0)
def _setup_change(line: Line, count: int, place: int, machine: int) -> int:
    """How much longer the machine's next setup gets if the job in hand goes to a place."""
    for later in range(place, count if line.has.setups else 0):
        following = line.order[later]
        if line.durations[following, machine]:
            return setup_between(line, line.order[count], following, machine) - setup_at(
                line, place, machine, following
            )
    return 0


@helper
def _open_lane(line: Line, count: int, lane: int) -> None:
    """Start the lane in which the job is inserted at this place, from the values of the jobs before it.

    The change in each machine's next setup is booked at once, so that all lanes go on with the same setups.
    """
    job, values = line.order[count], line.values
    end, clock, spent = line.jobs[job].ready, 0, setups_before(line, count)
    for machine in range(line.durations.shape[1]):
        free = line.heads[lane, machine]
        if line.durations[job, machine]:
            setup, change = setup_at(line, lane, machine, job), _setup_change(line, count, lane, machine)
            end = max(on_clock(line, clock, clock_of(line, machine), end), free + setup) + line.durations[job, machine]
            free, spent = end + change, spent + setup + change
            clock, end = after_waiting(line, job, machine, clock_of(line, machine), end)
        line.lanes[machine, lane] = free
    for row in range(len(values)):
        values[row, lane] = values[row, -1]
    values[SETUP_TIME, lane], end = spent, on_clock(line, clock, 0, end)
    _add_job(values, lane, line.jobs[job], end)
    _add_overrun(line, lane, -1, job, end)
    _watch(line, lane, -1, job, end)
    if len(values) > COMMON_COUNT:
        _add_days(line, lane, job, end)


@unless_plain()
def _change_clock(line: Line, ends: Array, source: int, target: int) -> None:
    """The lanes' ends lie close together, so one piece of the conversion serves most of them."""
    low = width = shift = least = 0
    for lane in range(len(ends) if source != target else 0):
        if not low <= ends[lane] < low + width:
            low, width, shift, least = linear_piece(line.calendars.clocks, source, target, ends[lane], 0)
        ends[lane] = max(ends[lane] + shift, least)


def _same_clock(line: Line, ends: Array, job: int, machine: int, clock: int) -> int:
    return clock


@unless_plain(otherwise=_same_clock)
def _wait_in_lanes(line: Line, ends: Array, job: int, machine: int, clock: int) -> int:
    """`after_waiting` in each lane; returns the clock."""
    if not line.has.extras:
        return clock
    _change_clock(line, ends, clock, 0)
    for lane in range(len(ends)):
        ends[lane] = max(ends[lane] + line.extras.lags[job, machine], line.extras.earliest_next[job, machine])
    return 0


@helper
def _advance_lanes(line: Line, place: int) -> None:
    """Append the job at a place to the lanes up to there, side by side."""
    job, count, clock = line.order[place], place + 1, 0
    ends, record, values = line.lanes[-1], line.jobs[job], line.values
    width, narrow = (count + LANES - 1) // LANES * LANES, line.lanes.dtype.type
    for lane in range(width):
        ends[lane] = record.ready
    for machine in range(line.durations.shape[1]):
        free, duration = line.lanes[machine], line.durations[job, machine]
        if duration:
            _change_clock(line, ends[:count], clock, clock_of(line, machine))
            setup, clock = setup_at(line, place, machine, job), clock_of(line, machine)
            for lane in range(width):
                ends[lane] = free[lane] = narrow(max(ends[lane], narrow(free[lane] + setup)) + duration)
            clock = _wait_in_lanes(line, ends[:count], job, machine, clock)
    _change_clock(line, ends[:count], clock, 0)
    for lane in range(count if len(values) > COMMON_COUNT else 0):
        _add_days(line, lane, job, ends[lane])
    for lane in range(count if record.deadline < NEVER else 0):
        _add_overrun(line, lane, lane, job, ends[lane])
    for lane in range(count if len(line.watched) else 0):
        _watch(line, lane, lane, job, ends[lane])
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
    update_heads(line, count)
    base = line.values.shape[1] - 1
    line.values[:, base] = line.watched_ends[:, base] = 0
    line.values[LATENESS, base] = -NEVER
    _clear_overrun(line, base)
    for place in range(count + 1):
        _open_lane(line, count, place)
        if place < count:
            passed = line.jobs[line.order[place]]
            _advance_lanes(line, place)
            _add_job(line.values, base, passed, passed.end)
            _add_overrun(line, base, base, line.order[place], passed.end)
            _watch(line, base, base, line.order[place], passed.end)
            if len(line.values) > COMMON_COUNT:
                _add_days(line, base, line.order[place], passed.end)


@helper
def _best_for_cost(line: Line, count: int, criteria: Array, finds: Finds) -> tuple[int, float]:
    _score_places(line, count)
    best, lowest = 0, np.inf
    for place in range(count + 1):
        for criterion in range(COMMON_COUNT):
            if criterion != TOTAL_WORKLOAD and criterion != MAX_WORKLOAD:
                criteria[criterion].value = line.values[criterion, place]
        _read_overrun(line, place, criteria)
        for row in range(len(line.watched)):
            criteria[CRITERIA_COUNT + row].value = line.watched_ends[row, place]
        price = cost(criteria)
        if price < lowest:
            best, lowest = place, price
        slot = claim_slot(finds, criteria) if count + 1 == len(line.order) else -1
        if slot >= 0:
            copy_order(line.order, finds.genes[slot])
            shift(finds.genes[slot], count, place)
    return best, lowest


@helper
def insert_best(line: Line, count: int, hint: int, criteria: Array, finds: Finds, makespan_only: bool) -> float:
    """Move the job at place ``count`` to its best place; return the makespan or the cost there."""
    if makespan_only:
        place, lowest = best_for_makespan(line, count, hint)
    else:
        place, lowest = _best_for_cost(line, count, criteria, finds)
    shift(line.order, count, place)
    return lowest


@kernel
def neh(line: Line, criteria: Array, finds: Finds, makespan_only: bool, stop: Array) -> None:
    """Insert the jobs one by one, in their present order, each at its best place (Nawaz, Enscore and Ham, 1983)."""
    for count in range(1, len(line.order)):
        if not stop[0]:
            insert_best(line, count, count, criteria, finds, makespan_only)
