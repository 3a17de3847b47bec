"""Lower bounds: values that no schedule can beat. Times are in ticks."""

from __future__ import annotations

import heapq
from collections import defaultdict
from itertools import accumulate
from typing import NamedTuple

from .criteria import score
from .schedule import Operation, Schedule
from .shop import Job, Shop


class _Task(NamedTuple):
    head: int  # the earliest start
    duration: int
    tail: int  # what must follow it
    job: Job


def lower_bounds(shop: Shop) -> dict[str, float]:
    """A bound for each built-in criterion, from the jobs' lengths and the machines' loads with heads and tails."""
    alone = [
        Operation(job.name, "", "", job.release, shop.time(shop.ticks(job.release + job.work))) for job in shop.jobs
    ]
    bounds = score(Schedule(shop, tuple(alone))) | {"max_workload": 0, "total_setup_time": 0}

    def raise_to(name: str, ticks: int) -> None:
        bounds[name] = max(bounds[name], shop.time(ticks))

    for group, tasks in _machine_groups(shop).items():
        raise_to("max_workload", _share(tasks, len(group)))
        raise_to("makespan", _finish(tasks, len(group)))
        if dated := [t._replace(tail=t.tail - shop.ticks(t.job.due)) for t in tasks if t.job.due is not None]:
            raise_to("max_lateness", _finish(dated, len(group)))
        if len(group) == 1:
            raise_to("total_flow_time", _flow_time(shop, tasks))
    return bounds


def _machine_groups(shop: Shop) -> dict[frozenset[str], list[_Task]]:
    """The steps that must run within each set of machines."""
    groups = defaultdict(list)
    for job in shop.jobs:
        head, tail = shop.ticks(job.release), shop.ticks(job.work)
        for step in job.routes[0].working_steps if len(job.routes) == 1 else ():
            duration = shop.ticks(step.shortest)
            tail -= duration
            groups[frozenset(option.machine for option in step.options)].append(_Task(head, duration, tail, job))
            head += duration
    if groups:
        groups[frozenset().union(*groups)] = [task for tasks in groups.values() for task in tasks]
    return groups


def _share(tasks: list[_Task], machines: int) -> int:
    return max(-(-sum(task.duration for task in tasks) // machines), max(task.duration for task in tasks))


def _finish(tasks: list[_Task], machines: int) -> int:
    if machines == 1:
        return _preemptive_finish(tasks)
    return min(task.head for task in tasks) + _share(tasks, machines) + min(task.tail for task in tasks)


def _preemptive_finish(tasks: list[_Task]) -> int:
    """Jackson's schedule on one machine: always run the waiting task with the longest tail."""
    coming = sorted(tasks, key=lambda task: -task.head)
    waiting: list[tuple[int, int]] = []
    now, finishes = 0, []
    while coming or waiting:
        if not waiting:
            now = max(now, coming[-1].head)
        while coming and coming[-1].head <= now:
            task = coming.pop()
            heapq.heappush(waiting, (-task.tail, task.duration))
        minus_tail, left = heapq.heappop(waiting)
        worked = min(left, coming[-1].head - now) if coming else left
        now += worked
        if worked < left:
            heapq.heappush(waiting, (minus_tail, left - worked))
        else:
            finishes.append(now - minus_tail)
    return max(finishes)


def _flow_time(shop: Shop, tasks: list[_Task]) -> int:
    """Shortest first on one machine, for one task of each job. Jobs that do not use the machine are left out."""
    tasks = list({task.job.name: task for task in tasks}.values())
    ends = sum(accumulate(sorted(task.duration for task in tasks))) + len(tasks) * min(task.head for task in tasks)
    return ends + sum(task.tail - shop.ticks(task.job.release) for task in tasks)
