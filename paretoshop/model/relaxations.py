"""Lower bounds: values that no schedule can beat. Times are in ticks."""

from __future__ import annotations

import heapq
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from .calendar import Calendar
from .criteria import score
from .least_setups import LeastSetups
from .schedule import Operation, Schedule
from .shop import Job, Route, Shop

Group = frozenset[str]


class _Task(NamedTuple):
    head: int  # the earliest start
    duration: int
    tail: int  # the work that must follow it
    job: Job


def lower_bounds(shop: Shop) -> dict[str, float]:
    """A bound for each built-in criterion, from the jobs' lengths and the machines' loads with heads and tails.

    Both count the hours that machines are open, and loads include the least setups.
    """
    ready = {job.name: [_ready_times(shop, job, route) for route in job.routes] for job in shop.jobs}
    ends = [shop.time(min(times[-1] for times in ready[job.name])) for job in shop.jobs]
    alone = [Operation(job.name, "", "", job.release, end) for job, end in zip(shop.jobs, ends, strict=True)]
    work = shop.time(sum(shop.ticks(job.work) for job in shop.jobs))
    bounds = score(Schedule(shop, tuple(alone))) | {"total_workload": work, "max_workload": 0, "total_setup_time": 0}

    def raise_to(name: str, ticks: int) -> None:
        bounds[name] = max(bounds[name], shop.time(ticks))

    least_setups, any_open, counted, setup_time = LeastSetups(shop), _any_open(shop), set[str](), 0
    for group, tasks in _machine_groups(shop, ready).items():
        calendars = [shop.calendar(machine) for machine in group]
        setups = least_setups.on(group, {task.job.family for task in tasks})
        raise_to("max_workload", _share(tasks, len(group)))
        for end, tail in _last_ends(tasks, calendars, setups):
            raise_to("makespan", any_open.finish(end, tail))
        if dated := [t._replace(tail=t.tail - shop.ticks(t.job.due)) for t in tasks if t.job.due is not None]:
            dated_setups = setups if len(dated) == len(tasks) else (0, 0)
            raise_to("max_lateness", max(end + tail for end, tail in _last_ends(dated, calendars, dated_setups)))
        if len(group) == 1:
            raise_to("total_flow_time", _flow_time(shop, tasks, calendars[0]))
        if counted.isdisjoint(group):
            counted, setup_time = counted | group, setup_time + setups[0]
        raise_to("total_setup_time", max(setup_time, setups[0]))
    return bounds


def _ready_times(shop: Shop, job: Job, route: Route) -> list[int]:
    """When the job, alone in the shop, is ready for each step, and when it is done."""
    times = [shop.ticks(job.release)]
    for step in route.working_steps:
        times.append(min(shop.calendar(machine).finish(times[-1], shop.ticks(time)) for machine, time in step.options))
    return times


def _any_open(shop: Shop) -> Calendar:
    """The calendar that stops only when all machines do."""
    changes: Counter[int] = Counter()
    for machine in shop.machines:
        for start, end in shop.calendar(machine).stops:
            changes[start] += 1
            changes[end] -= 1
    times = sorted(changes)
    spans = zip(times, times[1:], accumulate(changes[time] for time in times), strict=False)
    return Calendar((start, end) for start, end, stopped in spans if stopped == len(shop.machines))


def _machine_groups(shop: Shop, ready: dict[str, list[list[int]]]) -> dict[Group, list[_Task]]:
    """The steps that must run within each set of machines, the smallest sets first."""
    groups = defaultdict(list)
    for job in (job for job in shop.jobs if len(job.routes) == 1):
        tail = shop.ticks(job.work)
        for step, head in zip(job.routes[0].working_steps, ready[job.name][0], strict=False):
            duration = shop.ticks(step.shortest)
            tail -= duration
            groups[frozenset(option.machine for option in step.options)].append(_Task(head, duration, tail, job))
    unions = [*_work_centres(list(groups)), frozenset().union(*groups)] if groups else []
    joined = {union: [task for group in groups if group <= union for task in groups[group]] for union in unions}
    return dict(sorted((groups | joined).items(), key=lambda item: len(item[0])))


def _work_centres(groups: list[Group]) -> list[Group]:
    """The sets of machines that stand in for each other, directly or through others."""
    centres: dict[str, Group] = {}
    for group in (group for group in groups if len(group) > 1):
        merged = group.union(*(centres.get(machine, ()) for machine in group))
        centres |= dict.fromkeys(merged, merged)
    return sorted(set(centres.values()), key=sorted)


def _share(tasks: list[_Task], machines: int) -> int:
    return max(-(-sum(task.duration for task in tasks) // machines), max(task.duration for task in tasks))


def _last_ends(tasks: list[_Task], calendars: list[Calendar], setups: tuple[int, int]) -> Iterator[tuple[int, int]]:
    """Pairs of a time and a tail: some task with at least that tail ends no earlier."""
    work, head, tail = sum(t.duration for t in tasks), min(t.head for t in tasks), min(t.tail for t in tasks)
    yield (
        max(_finish_together(calendars, 0, work + setups[0]), _finish_together(calendars, head, work + setups[1])),
        tail,
    )
    yield head + max(task.duration for task in tasks), tail
    if len(calendars) == 1:
        yield from _preemptive_ends(tasks, calendars[0])


def _finish_together(calendars: list[Calendar], start: int, work: int) -> int:
    """The first time by which the machines have so much open time between them."""
    if not any(calendar.stops for calendar in calendars):
        return start - (-work // len(calendars))
    times = range(calendars[0].finish(start, work) + 1)
    return bisect_left(times, work, start, key=lambda time: sum(c.working_time(start, time) for c in calendars))


def _preemptive_ends(tasks: list[_Task], calendar: Calendar) -> Iterator[tuple[int, int]]:
    """Jackson's schedule on one machine: always run the waiting task with the longest tail.

    Of the tasks' ends and tails it leaves out those that a later end with as long a tail outdoes.
    """
    coming = sorted(((calendar.worked_by(task.head), task.tail, task.duration) for task in tasks), reverse=True)
    waiting: list[tuple[int, int]] = []
    now, ends = 0, list[tuple[int, int]]()
    while coming or waiting:
        if not waiting:
            now = max(now, coming[-1][0])
        while coming and coming[-1][0] <= now:
            _, tail, duration = coming.pop()
            heapq.heappush(waiting, (-tail, duration))
        minus_tail, left = heapq.heappop(waiting)
        worked = min(left, coming[-1][0] - now) if coming else left
        now += worked
        if worked < left:
            heapq.heappush(waiting, (minus_tail, left - worked))
            continue
        while ends and ends[-1][1] <= -minus_tail:
            ends.pop()
        ends.append((now, -minus_tail))
    return ((calendar.time_of(end), tail) for end, tail in ends)


def _flow_time(shop: Shop, tasks: list[_Task], calendar: Calendar) -> int:
    """Shortest first on one machine, for one task of each job. Jobs that do not use the machine are left out."""
    tasks = list({task.job.name: task for task in tasks}.values())
    head = min(task.head for task in tasks)
    ends = sum(calendar.finish(head, work) for work in accumulate(sorted(task.duration for task in tasks)))
    return ends + sum(task.tail - shop.ticks(task.job.release) for task in tasks)
