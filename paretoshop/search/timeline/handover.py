"""When a job is ready for a step: after the step before it, or its first lots, and after its parts."""

from __future__ import annotations

import numpy as np

from ..jit import inlined, outlined
from .calendars import ALWAYS, finish, start_to_reach
from .state import Timeline


@inlined
def step_of(timeline: Timeline, x: int) -> np.record:
    return timeline.tables.steps[timeline.nodes[x].step]


@inlined
def route_of(timeline: Timeline, job: int) -> np.record:
    return timeline.tables.routes[timeline.courses[job].first_route + timeline.courses[job].route]


@inlined
def completion(timeline: Timeline, job: int) -> int:
    """Of a job that is placed whole."""
    route = route_of(timeline, job)
    end = timeline.nodes[timeline.courses[job].stop - 1].end + route.lag if route.steps else 0
    return max(end, route.earliest_end)


@inlined
def job_ready(timeline: Timeline, x: int) -> int:
    """Without what `lots_ready` adds."""
    step, job = step_of(timeline, x), timeline.nodes[x].job
    if x == timeline.jobs[job].first:
        ready = max(step.earliest, timeline.courses[job].not_before)
    else:
        before = timeline.nodes[x - 1]
        ready = max(step.earliest, (before.end if step.lots == 1 else before.start) + step.lag)
    for row in range(step.first_part, step.first_part + step.parts):
        ready = max(ready, completion(timeline, timeline.tables.parts[row]))
    return ready


@inlined
def run_of(timeline: Timeline, x: int) -> tuple[int, int]:
    """The calendar by which a placed operation runs, and for how much working time. In an oven that is the load's."""
    leader = timeline.nodes[timeline.nodes[x].leader]
    return timeline.tables.teams[leader.team].calendar, timeline.tables.options[leader.option].duration


@outlined
def lots_ready(timeline: Timeline, x: int, calendar: int, duration: int) -> int:
    """The first start at which x takes up no lot before that is done and has waited its lag."""
    step, before, ready = step_of(timeline, x), timeline.nodes[x - 1], 0
    calendar_before, duration_before = run_of(timeline, x - 1)
    stride = step.lots - 1 if calendar == ALWAYS and calendar_before == ALWAYS else 1  # then an outer lot decides
    for lot in range(0, step.lots, stride):
        ticks, part = divmod((lot + 1) * duration_before, step.lots)  # a lot may end within a tick
        done = finish(timeline.calendars, calendar_before, before.start, ticks + (part > 0)) - (part > 0)
        own_ticks, own_part = divmod(lot * duration, step.lots)
        tick = done + step.lag + (own_part < part)
        ready = max(ready, start_to_reach(timeline.calendars, calendar, tick, own_ticks + 1))
    return ready
