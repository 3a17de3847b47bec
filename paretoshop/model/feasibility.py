"""The feasibility check. It shares no code with the search."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import groupby, pairwise

from .schedule import Operation, Schedule
from .shop import Job, Shop

TOLERANCE = 1e-7


def violations(schedule: Schedule, permutation: bool = False, batches: bool = False) -> list[str]:
    """Every rule that the schedule breaks, in words.

    With ``permutation``, machines must share one job order. With ``batches``, the batch shop's family rules must hold.
    """
    shop = schedule.shop
    by_job = defaultdict(list)
    for operation in schedule.operations:
        by_job[operation.job].append(operation)
    found = [fault for job in shop.jobs for fault in _job_faults(shop, job, by_job.pop(job.name, []))]
    found += [f"job {name!r} is not in the shop" for name in by_job]
    for machine, queue in schedule.queues.items():
        found += _overlaps(machine, queue)
    if shop.setups:
        found += _setup_faults(schedule)
    if shop.calendar_end is not None:
        late = [operation for operation in schedule.operations if operation.end > shop.calendar_end]
        found += [f"{_label(op)} ends at {op.end}, but shifts are laid out to {shop.calendar_end}" for op in late]
    if batches:
        found += _batch_faults(schedule)
    if permutation:
        found += _order_faults(schedule)
    return found


def _label(operation: Operation) -> str:
    return f"{operation.job} step {operation.step}"


def _job_faults(shop: Shop, job: Job, operations: list[Operation]) -> Iterator[str]:
    named = {operation.route for operation in operations}
    routes = [r for r in job.routes if len(job.routes) == 1 or named == {r.name} or not (named or r.working_steps)]
    if not routes:
        yield f"{job.name} must follow exactly one of its routes: {', '.join(route.name for route in job.routes)}"
        return
    by_step = defaultdict(list)
    for operation in operations:
        by_step[operation.step].append(operation)
    ready, reason = job.release, "its release"
    for step in routes[0].steps:
        placed = by_step.pop(step.name, [])
        if len(placed) > 1:
            yield f"{job.name} step {step.name} is scheduled {len(placed)} times"
        if step.options[0].duration == 0:
            yield from (f"{_label(op)} takes no time, but ends at {op.end}" for op in placed if op.end != op.start)
        elif not placed:
            yield f"{job.name} step {step.name} is missing"
        else:
            operation = placed[0]
            yield from _machine_faults(shop, operation, dict(step.options))
            if operation.start < ready - TOLERANCE:
                yield f"{_label(operation)} starts at {operation.start}, before {reason} at {ready}"
            ready, reason = operation.end, f"the end of step {step.name}"
    yield from (f"{job.name} has no step {name}" for name in by_step)


def _machine_faults(shop: Shop, operation: Operation, durations: dict[str, float]) -> Iterator[str]:
    worked = shop.working_time(operation.machine, operation.start, operation.end)
    if operation.machine not in durations:
        yield f"{_label(operation)} is on {operation.machine}, but needs {' or '.join(durations)}"
    elif abs(worked - durations[operation.machine]) > TOLERANCE + 1e-15 * operation.end:
        yield (
            f"{_label(operation)} runs from {operation.start} to {operation.end}, "
            f"which is {worked:.12g} of working time, but takes {durations[operation.machine]} on {operation.machine}"
        )


def _overlaps(machine: str, queue: list[Operation]) -> Iterator[str]:
    running: list[Operation] = []
    for operation in queue:
        running = [other for other in running if other.end > operation.start + TOLERANCE]
        for other in running:
            starts = f"{machine} starts {_label(operation)} at {operation.start}"
            yield f"{starts}, before {_label(other)} ends at {other.end}"
        running.append(operation)


def _order_faults(schedule: Schedule) -> Iterator[str]:
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for queue in schedule.queues.values():
        for before, after in pairwise(queue):
            sorter.add(after.job, before.job)
    try:
        sorter.prepare()
    except CycleError as cycle:
        yield f"the machines take jobs {', '.join(cycle.args[1][1:])} in different orders"


def _setup_faults(schedule: Schedule) -> Iterator[str]:
    for operation, free, setup in schedule.setups():
        room = schedule.shop.working_time(operation.machine, free, operation.start)
        if setup and room < setup - TOLERANCE:
            yield f"{operation.machine} needs a setup of {setup} before {_label(operation)}, but has {room:.12g}"


def _batch_faults(schedule: Schedule) -> Iterator[str]:
    families = {job.name: job.family for job in schedule.shop.jobs}
    for machine, queue in schedule.queues.items():
        runs = Counter(family for family, _ in groupby(families.get(operation.job) for operation in queue))
        yield from (f"{machine} runs family {name} in {count} parts" for name, count in runs.items() if count > 1)
    chosen = dict.fromkeys((families.get(operation.job), operation.route) for operation in schedule.operations)
    routes = Counter(family for family, _ in chosen)
    yield from (f"family {name} follows {count} routes" for name, count in routes.items() if count > 1)
