"""Limits on criteria: those that a user sets, and those that no schedule can beat."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from .criteria import score
from .errors import InputError
from .schedule import Operation, Schedule
from .shop import Shop, plain

Bounds = Mapping[str, float] | Iterable[str]


def parse_bounds(bounds: Bounds | None) -> dict[str, float]:
    """Upper limits by criterion, from a mapping or from texts such as ``max_lateness<=40``."""
    if isinstance(bounds, Mapping):
        bounds = [f"{name}<={limit}" for name, limit in bounds.items()]
    limits: dict[str, float] = {}
    for text in [bounds] if isinstance(bounds, str) else bounds or ():
        match = re.fullmatch(r"\s*(\w+)\s*(?:<=|≤)\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d\d?)?)\s*", text)
        if not match:
            raise InputError(f"cannot read the bound {text!r}; write it like 'max_lateness<=40', in quotes")
        limits[match[1]] = min(plain(float(match[2])), limits.get(match[1], math.inf))
    return limits


def lower_bounds(shop: Shop) -> dict[str, float]:
    """A value that no schedule beats, for each built-in criterion: from job lengths and machine loads."""
    unhindered = [
        Operation(job.name, "", "", job.release, shop.time(shop.ticks(job.release + job.work))) for job in shop.jobs
    ]
    bounds = score(Schedule(shop, tuple(unhindered)))
    groups = _machine_groups(shop)
    bounds["max_workload"] = shop.time(max((_share(tasks, len(group)) for group, tasks in groups.items()), default=0))
    for group, tasks in groups.items():
        finish = _share(tasks, len(group)) + min(head for head, *_ in tasks) + min(task[2] for task in tasks)
        bounds["makespan"] = max(bounds["makespan"], shop.time(finish))
        if dated := [task for task in tasks if task[3] is not None]:
            late = _share(dated, len(group)) + min(head for head, *_ in dated)
            late += min(tail - (due or 0) for _, _, tail, due in dated)
            bounds["max_lateness"] = max(bounds["max_lateness"], shop.time(late))
    return bounds


_Task = tuple[int, int, int, int | None]  # in ticks: earliest start, least duration, work after it, due date


def _share(tasks: list[_Task], machines: int) -> int:
    return max(-(-sum(task[1] for task in tasks) // machines), max(task[1] for task in tasks))


def _machine_groups(shop: Shop) -> dict[frozenset[str], list[_Task]]:
    """The steps that must run within each set of machines."""
    groups = defaultdict(list)
    for job in shop.jobs:
        head, tail = shop.ticks(job.release), shop.ticks(job.work)
        due = None if job.due is None else shop.ticks(job.due)
        for step in job.routes[0].working_steps:
            duration = shop.ticks(step.shortest)
            tail -= duration
            groups[frozenset(option.machine for option in step.options)].append((head, duration, tail, due))
            head += duration
    if groups:
        groups[frozenset().union(*groups)] = [task for tasks in groups.values() for task in tasks]
    return groups
