"""The feasibility check. It shares no code with the search."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from .errors import InputError
from .schedule import Operation, Schedule
from .shop import Job, Shop

TOLERANCE = 1e-7


def require_plain_shop(shop: Shop) -> None:
    """Refuse the constraints that a Shop can describe but nothing can schedule or check."""
    routes = any(len(job.routes) > 1 for job in shop.jobs)
    for name, present in (("setups", shop.setups), ("downtime", shop.downtime), ("alternative routes", routes)):
        if present:
            raise InputError(f"{shop.name} has {name}, which this version cannot schedule or check; remove them")


def violations(schedule: Schedule, permutation: bool = False) -> list[str]:
    """Every rule that the schedule breaks, in words. With ``permutation``, machines must share one job order."""
    require_plain_shop(schedule.shop)
    by_job = defaultdict(list)
    for operation in schedule.operations:
        by_job[operation.job].append(operation)
    found = [fault for job in schedule.shop.jobs for fault in _job_faults(job, by_job.pop(job.name, []))]
    found += [f"job {name!r} is not in the shop" for name in by_job]
    for machine, queue in schedule.queues.items():
        found += _overlaps(machine, queue)
    if permutation:
        found += _order_faults(schedule)
    return found


def _label(operation: Operation) -> str:
    return f"{operation.job} step {operation.step}"


def _job_faults(job: Job, operations: list[Operation]) -> Iterator[str]:
    by_step = defaultdict(list)
    for operation in operations:
        by_step[operation.step].append(operation)
    ready, reason = job.release, "its release"
    for step in job.routes[0].steps:
        placed = by_step.pop(step.name, [])
        if len(placed) > 1:
            yield f"{job.name} step {step.name} is scheduled {len(placed)} times"
        if step.options[0].duration == 0:
            yield from (f"{_label(op)} takes no time, but ends at {op.end}" for op in placed if op.end != op.start)
        elif not placed:
            yield f"{job.name} step {step.name} is missing"
        else:
            operation = placed[0]
            yield from _machine_faults(operation, dict(step.options))
            if operation.start < ready - TOLERANCE:
                yield f"{_label(operation)} starts at {operation.start}, before {reason} at {ready}"
            ready, reason = operation.end, f"the end of step {step.name}"
    yield from (f"{job.name} has no step {name}" for name in by_step)


def _machine_faults(operation: Operation, durations: dict[str, float]) -> Iterator[str]:
    if operation.machine not in durations:
        yield f"{_label(operation)} is on {operation.machine}, but needs {' or '.join(durations)}"
    elif abs(operation.end - operation.start - durations[operation.machine]) > TOLERANCE + 1e-15 * operation.end:
        yield (
            f"{_label(operation)} runs from {operation.start} to {operation.end}, "
            f"but takes {durations[operation.machine]} on {operation.machine}"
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
