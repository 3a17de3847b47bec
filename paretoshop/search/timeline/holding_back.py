"""Waiting on purpose: from the last operation back, each moves as far right within its slack as pays.

Every machine keeps its order. The timeline cannot be rewound afterwards, only cleared.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...model.schedule.criteria import Cause
from ..jit import inlined, outlined
from ..scoring import CRITERIA_COUNT, FLOW_TIME, LATENESS, MAKESPAN, NEVER, Array
from .calendars import begin, finish, mean_price, next_price_change
from .handover import route_of, step_of
from .lists import sort_by
from .setups import machine_of, place_setup
from .state import NONE, Timeline
from .teams import book, earliest_window, latest_start

PRESSING = 0.05  # a weight times a spread; a criterion with less only breaks ties
MOST_PRICES = 48  # changes of price that one operation looks at


class Pulls(NamedTuple):
    """What the aim pays for a tick of earliness, of work in progress, and of energy cost."""

    early: float
    stock: float
    price: float


@inlined
def slope(criterion: np.record) -> float:
    return 0.0 if criterion.is_ignored else criterion.weight + criterion.penalty * (criterion.value > criterion.limit)


@inlined
def _is_held(criterion: np.record) -> bool:
    """Whether the aim minds if it grows."""
    return not criterion.is_ignored and (criterion.weight * criterion.spread > PRESSING or criterion.limit < NEVER)


@inlined
def _most(criterion: np.record) -> int:
    """What a maximum may grow to."""
    if criterion.weight * criterion.spread > PRESSING:
        return criterion.value
    return max(criterion.limit, criterion.value)


@outlined
def _pulls(criteria: Array) -> Pulls:
    early = stock = price = 0.0
    for criterion in criteria[CRITERIA_COUNT:]:
        pull = max(slope(criterion), 1e-3 * criterion.penalty)  # within its limit, it still gains from holding back
        early += pull * (criterion.cause == Cause.EARLY_JOBS or criterion.cause == Cause.OFF_DUE_JOBS)
        stock += pull * (criterion.cause == Cause.STOCK)
        price += pull * (criterion.cause == Cause.PRICES)
    return Pulls(early, stock, price)


@outlined
def _set_last_ends(timeline: Timeline, criteria: Array, pulls: Pulls) -> None:
    """Put into `needed_by` how late each job may end."""
    table, minds_due_dates = timeline.calendars, False
    minds_ends = _is_held(criteria[FLOW_TIME]) and slope(criteria[FLOW_TIME]) >= pulls.early
    for criterion in criteria:
        minds_due_dates |= _is_held(criterion) and criterion.cause in (Cause.LATE_JOBS.value, Cause.OFF_DUE_JOBS.value)
        minds_ends |= _is_held(criterion) and criterion.cause == Cause.STOCK and not pulls.early
    for index in range(len(timeline.jobs)):
        job = timeline.jobs[index]
        end = max(job.end, table.repeats_from) + table.week if pulls.price else job.end
        end = max(end, job.due) if pulls.early and job.due < NEVER else end
        end = min(end, job.deadline, _most(criteria[MAKESPAN]), job.due + _most(criteria[LATENESS]))
        timeline.courses[index].needed_by = (
            job.end if minds_ends else max(job.end, min(end, job.due if minds_due_dates else end))
        )
    for criterion in criteria[CRITERIA_COUNT:]:
        if criterion.cause == Cause.ONE_JOB:
            course = timeline.courses[criterion.job]
            course.needed_by = min(course.needed_by, _most(criterion))


@inlined
def _latest_end(timeline: Timeline, x: int) -> int:
    nodes, node = timeline.nodes, timeline.nodes[x]
    course, option = timeline.courses[node.job], timeline.tables.options[node.option]
    if x + 1 == course.stop:
        end = course.needed_by - route_of(timeline, node.job).lag
    else:
        end = nodes[x + 1].start - step_of(timeline, x + 1).lag
    if node.next != option.machine:
        following, calendar = nodes[node.next], machine_of(timeline, option).calendar
        is_staffed = following.setter != NONE or following.setup == 0
        end = min(
            end,
            following.setup_start
            if is_staffed
            else begin(timeline.calendars, calendar, following.start, following.setup),
        )
    if step_of(timeline, x).max_wait < NEVER:
        last_start = nodes[x - 1].end + step_of(timeline, x).max_wait
        end = min(
            end,
            begin(timeline.calendars, timeline.tables.teams[node.team].calendar, last_start + 1, 1) + option.duration,
        )
    return end


@inlined
def _local_cost(timeline: Timeline, x: int, start: int, pulls: Pulls) -> float:
    """What it costs to start then. Of equal starts the later wins, which leaves room to the operations before."""
    node = timeline.nodes[x]
    job, option, calendar = (
        timeline.jobs[node.job],
        timeline.tables.options[node.option],
        timeline.tables.teams[node.team].calendar,
    )
    end = finish(timeline.calendars, calendar, start, option.duration)
    rate = pulls.price * timeline.tables.price_scale * option.energy
    total = rate * mean_price(timeline.calendars, calendar, start, end) - 1e-12 * (start - node.start)
    total -= pulls.stock * (start - node.start) * (x + 1 < timeline.courses[node.job].stop)
    if job.due < NEVER:
        total -= pulls.early * (min(end, job.due) - node.start)
    return total


@outlined
def _cheapest_start(timeline: Timeline, x: int, latest: int, may_pause: int, pulls: Pulls) -> int:
    """Of the present start, the latest, and those that begin or end at a change of price between them."""
    node, table = timeline.nodes[x], timeline.calendars
    duration, calendar = timeline.tables.options[node.option].duration, timeline.tables.teams[node.team].calendar
    end_by, change = finish(table, calendar, latest, duration), node.start
    best, lowest = node.start, _local_cost(timeline, x, node.start, pulls)
    for _ in range(MOST_PRICES):
        change = min(end_by, next_price_change(table, change))
        for wished in (begin(table, calendar, change, duration), min(change, latest)):
            start = (
                earliest_window(timeline, node.team, wished, duration, may_pause, end_by)[0]
                if wished > node.start
                else NEVER
            )
            price = _local_cost(timeline, x, start, pulls) if start < NEVER else np.inf
            if price < lowest:
                best, lowest = start, price
        if change == end_by:
            break
    return best


@outlined
def _shift_right(timeline: Timeline, x: int, pulls: Pulls) -> None:
    node, step, end_by = timeline.nodes[x], step_of(timeline, x), _latest_end(timeline, x)
    if end_by <= node.end:
        return
    option = timeline.tables.options[node.option]
    may_pause = step.may_pause * (machine_of(timeline, option).capacity == 0)
    book(timeline, x, -1)
    start = latest_start(timeline, node.team, end_by, option.duration, may_pause, node.start + 1)
    if start < NEVER and pulls.price:
        start = _cheapest_start(timeline, x, start, may_pause, pulls)
    setup_start = start
    if start < NEVER and node.setup and node.setter != NONE:
        setup_start = place_setup(timeline, x, (node.team, node.setter), node.setup, (node.setup_start, start))
    if setup_start < NEVER:
        node.start, node.setup_start = start, setup_start
        node.end = finish(timeline.calendars, timeline.tables.teams[node.team].calendar, start, option.duration)
    book(timeline, x, 1)


@outlined
def hold_back(timeline: Timeline, criteria: Array) -> None:
    """The criteria must be measured. Pinned operations stay, as do loads of several."""
    nodes, placed, pulls = timeline.nodes, timeline.placed[: timeline.status[0].placed], _pulls(criteria)
    _set_last_ends(timeline, criteria, pulls)
    for x in placed:
        timeline.scratch[x] = nodes[x].start
    by_start = timeline.by_start[: len(placed)]
    for index in range(len(placed)):
        by_start[index] = placed[index]
    sort_by(by_start, timeline.scratch)
    for x in by_start[::-1]:
        step = step_of(timeline, x)
        if step.pin == NEVER and nodes[x].leader == x and nodes[x].mate == NONE:
            _shift_right(timeline, x, pulls)
        for row in range(step.first_part, step.first_part + step.parts):
            part = timeline.courses[timeline.tables.parts[row]]
            part.needed_by = min(part.needed_by, nodes[x].start)


@outlined
def wish_for_times(timeline: Timeline, twin: Timeline) -> None:
    """Give a twin the list and the wishes that ask for exactly the present schedule."""
    status, size = timeline.status[0], len(timeline.wishes)
    twin.status[0] = status
    twin.status[0].listed, twin.status[0].fills_gaps, twin.status[0].keeps_teams = status.placed, 1, 1
    twin.levels.resources[-1].capacity = timeline.levels.resources[-1].capacity
    for index in range(len(timeline.jobs)):
        twin.courses[index].route, twin.courses[index].listed = timeline.courses[index].route, size
    for position in range(status.placed):
        x = twin.order[position] = timeline.placed[position]
        node, wish = timeline.nodes[x], twin.wishes[x]
        option = timeline.tables.options[node.option]
        twin.scratch[x] = 2 * node.start + (node.leader != x)
        wish.choice, wish.team = node.option - step_of(timeline, x).first_option, node.team - option.first_team
        wish.hold, wish.setter, wish.setup_by = node.start, 0, 0
        if node.leader == x and node.setter != NONE:
            wish.setter = (node.setter - option.first_setter - option.is_self_set * wish.team) % option.setters
            wish.setup_by = node.setup_start + 1 if node.setup else 0
    sort_by(twin.order[status.fixed : status.placed], twin.scratch)
