"""From a list to a schedule. Any list will do: what an operation waits for is placed before it.

Steps that are tied by a `max_wait` form a stretch, which is placed as one. When a step would wait too long, the one
before it is taken off and tried later.
"""

from __future__ import annotations

import numpy as np

from ..jit import inlined, outlined
from ..scoring import NEVER
from .calendars import start_to_reach
from .fitting import BEST_TEAM, fit_any_option, fit_option
from .handover import job_ready, run_of, step_of
from .placing import put, take_last
from .setups import machine_of
from .state import NONE, OPEN, Timeline

MOST_WORK_PRICE = 2.5  # what a tick of work may count beside a tick of delay, where an option is chosen
OTHER_CHOICES = 64  # that are tried for a stretch that fits nowhere as it was chosen


@inlined
def is_tied(timeline: Timeline, x: int) -> bool:
    """Whether a node of a route is tied to the one before it."""
    return step_of(timeline, x).max_wait < NEVER


@inlined
def _fit(timeline: Timeline, x: int) -> bool:
    """Put x's place into BEST_TEAM. An option that is open, or fits nowhere, is chosen for good."""
    node, wish, step = timeline.nodes[x], timeline.wishes[x], step_of(timeline, x)
    node.ready = job_ready(timeline, x)
    time = max(node.ready, wish.hold, node.not_before)
    if wish.choice != OPEN:
        if fit_option(timeline, x, step.first_option + min(wish.choice, step.options - 1), time, NEVER - 1) < NEVER:
            return True
        return fit_any_option(timeline, x, time, 0.0, NONE) < NEVER
    shunned = node.option if step.options > 1 and np.random.random() < 0.7 else NONE
    is_found = fit_any_option(timeline, x, time, MOST_WORK_PRICE * np.random.random(), shunned) < NEVER
    is_found = is_found or fit_any_option(timeline, x, time, 0.0, NONE) < NEVER
    wish.choice = timeline.fits[BEST_TEAM].option - step.first_option if is_found else 0
    return is_found


@outlined
def _patience(timeline: Timeline, first: int, stop: int) -> int:
    """A stretch that has not begun by this time, on a timeline that is empty and repeats itself, never will."""
    settled, length = max(timeline.status[0].last_end, timeline.calendars.repeats_from), 0
    for x in range(first, stop):
        step = step_of(timeline, x)
        settled = max(settled, step.earliest, timeline.wishes[x].hold)
        for number in range(step.first_option, step.first_option + step.options):
            length = max(length, timeline.tables.options[number].duration + timeline.tables.options[number].setup)
    return (
        max(settled, job_ready(timeline, first))
        + timeline.calendars.week
        + timeline.tables.longest_setup
        + (stop - first) * length
    )


@inlined
def _chosen(timeline: Timeline, x: int) -> np.record:
    step = step_of(timeline, x)
    return timeline.tables.options[step.first_option + min(timeline.wishes[x].choice, step.options - 1)]


@outlined
def _is_rigid(timeline: Timeline, first: int, stop: int) -> bool:
    """Whether each step of a stretch starts a fixed time after the first, on a machine that it has to itself."""
    is_rigid = timeline.status[0].fills_gaps != 0 and len(timeline.calendars.calendars) == 1
    for x in range(first, stop):
        step = step_of(timeline, x)
        is_rigid = (
            is_rigid and timeline.wishes[x].choice != OPEN and not machine_of(timeline, _chosen(timeline, x)).capacity
        )
        is_rigid = is_rigid and (x == first or (step.lots == 1 and step.max_wait == step.lag))
    return is_rigid


@outlined
def _first_opening(timeline: Timeline, first: int, stop: int) -> int:
    """The first start at which the machines have room for a rigid stretch. It spares most of the tries."""
    nodes, start = timeline.nodes, max(job_ready(timeline, first), timeline.wishes[first].hold)
    for x in range(first, stop):
        nodes[x].next = nodes[_chosen(timeline, x).machine].next  # it is not placed, so this can be its cursor
    x, offset, in_a_row = first, 0, 0
    while in_a_row < stop - first:
        option, y = _chosen(timeline, x), nodes[x].next
        while y != option.machine and nodes[y].start < start + offset + option.duration:
            if nodes[y].end > start + offset:
                start, in_a_row = nodes[y].end - offset, 0
            y = nodes[y].next
        nodes[x].next, in_a_row = y, in_a_row + 1
        x, offset = (first, 0) if x + 1 == stop else (x + 1, offset + option.duration + step_of(timeline, x + 1).lag)
    return start


@outlined
def _try_stretch(timeline: Timeline, first: int, stop: int) -> bool:
    """Place the nodes from ``first`` to ``stop``, or none of them."""
    nodes, fit, x = timeline.nodes, timeline.fits[BEST_TEAM], first
    patience = _patience(timeline, first, stop) if stop > first + 1 else NEVER
    for y in range(first, stop):
        nodes[y].not_before = 0
    if stop > first + 1 and _is_rigid(timeline, first, stop):
        nodes[first].not_before = _first_opening(timeline, first, stop)
    while x < stop:
        if not _fit(timeline, x) or (x == first and fit.start > patience):
            for _ in range(x - first):
                take_last(timeline)
            return False
        if x > first and fit.start - nodes[x - 1].end > step_of(timeline, x).max_wait:
            calendar, duration = run_of(timeline, x - 1)
            last_tick = fit.start - step_of(timeline, x).max_wait - 1
            x = take_last(timeline)
            nodes[x].not_before = max(
                nodes[x].start + 1, start_to_reach(timeline.calendars, calendar, last_tick, duration)
            )
        else:
            put(timeline, x, fit)
            x += 1
    return True


@outlined
def _place_otherwise(timeline: Timeline, first: int, stop: int) -> bool:
    """Try other options, in an order that depends on nothing else, so that what fits once fits in every schedule."""
    state = 1
    for _ in range(OTHER_CHOICES if stop > first + 1 else 0):
        for x in range(first, stop):
            state = state * 48271 % 2147483647
            timeline.wishes[x].choice = state % step_of(timeline, x).options
        if _try_stretch(timeline, first, stop):
            return True
    return False


@inlined
def _missing_part(timeline: Timeline, first: int, stop: int) -> int:
    """A job that a stretch waits for and that is not placed whole, or NONE."""
    for x in range(first, stop if len(timeline.tables.parts) else 0):
        step = step_of(timeline, x)
        for row in range(step.first_part, step.first_part + step.parts):
            course = timeline.courses[timeline.tables.parts[row]]
            if course.next < course.stop:
                return timeline.tables.parts[row]
    return NONE


@outlined
def _place_through(timeline: Timeline, job: int, last: int) -> None:
    """Place a job's nodes up to one, and first all the parts that they wait for."""
    waiting, depth = timeline.scratch, 0
    waiting[0] = job
    while depth >= 0 and timeline.status[0].misfit == NONE:
        course = timeline.courses[waiting[depth]]
        first, stop = course.next, course.next + 1
        if first >= course.stop or (depth == 0 and first > last):
            depth -= 1
            continue
        while stop < course.stop and is_tied(timeline, stop):
            stop += 1
        part = _missing_part(timeline, first, stop)
        if part != NONE:
            depth += 1
            waiting[depth] = part
        elif not (_try_stretch(timeline, first, stop) or _place_otherwise(timeline, first, stop)):
            timeline.status[0].misfit = first


@outlined
def rewind(timeline: Timeline, position: int) -> None:
    """Take off all from a position on, and the whole of a stretch that it cuts."""
    status = timeline.status[0]
    status.misfit = NONE
    while status.placed > position:
        x = take_last(timeline)
        position = min(position, status.placed - is_tied(timeline, x))


@outlined
def place_rest(timeline: Timeline) -> bool:
    """Place the list from where the timeline ends. False if a stretch fits nowhere."""
    status = timeline.status[0]
    for position in range(status.placed, status.listed):
        x = timeline.order[position]
        job = timeline.nodes[x].job
        if x >= timeline.courses[job].next:
            _place_through(timeline, job, NEVER if x == timeline.courses[job].listed else x)
    for job in range(len(timeline.jobs)):
        if timeline.courses[job].next < timeline.courses[job].stop:
            _place_through(timeline, job, NEVER)
    return status.misfit == NONE
