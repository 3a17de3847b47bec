"""The feasibility check. It shares no code with the search."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import groupby, pairwise

from ..shop import Job, Route, Shop, Step
from ..values import TOLERANCE
from .criteria import overruns
from .loads import is_setup_placed
from .resource_faults import (
    crew_faults,
    handover_faults,
    load_faults,
    pause_faults,
    placed_setup_faults,
    shortage_faults,
)
from .schedule import Operation, Schedule


def violations(
    schedule: Schedule, permutation: bool = False, batches: bool = False, deadlines: bool = True
) -> list[str]:
    """Every rule that the schedule breaks, in words.

    With ``permutation``, machines must share one job order. With ``batches``, the batch shop's family rules must hold.
    Without ``deadlines``, a job may pass its latest_end, and a pinned step may start late.
    """
    shop = schedule.shop
    finished = shop.history.finished_jobs  # their operations are held against the facts alone
    jobs = (job for job in shop.jobs if finished.get(job.name) != len(schedule.by_job[job.name]))
    found = [fault for job in jobs for fault in _job_faults(schedule, job)]
    found += [f"job {name!r} is not in the shop" for name in schedule.by_job if name not in shop.jobs_by_name]
    if not found:  # only then are completions known
        found += _assembly_faults(schedule)
        found += [_overrun(schedule, name) for name in (overruns(schedule) if deadlines else ())]
    if shop.is_under_way:
        found += _history_faults(schedule)
    found += _pin_faults(schedule, deadlines)
    for machine, queue in schedule.queues.items():
        if machine in shop.capacities:
            found += [fault for load in schedule.loads()[machine] for fault in load_faults(shop, load)]
            queue = [load.lead for load in schedule.loads()[machine]]
        found += _overlaps(shop, machine, queue)
    if shop.resources:
        found += shortage_faults(schedule)
    if shop.has_setups:
        found += _setup_faults(schedule)
    if shop.calendar_end is not None:
        late = [operation for operation in schedule.operations if operation.end > shop.calendar_end]
        found += [f"{op.label} ends at {op.end}, but shifts are laid out to {shop.calendar_end}" for op in late]
    if batches:
        found += _batch_faults(schedule)
    if permutation:
        found += _order_faults(schedule)
    return found


def _is_history(shop: Shop, operation: Operation) -> bool:
    """What has started is a fact, whether or not it kept the rules."""
    return shop.history.has_begun(operation)


def _overrun(schedule: Schedule, name: str) -> str:
    latest_end = schedule.shop.jobs_by_name[name].latest_end
    return f"{name} ends at {schedule.completions[name]}, after its latest_end at {latest_end}"


def _job_faults(schedule: Schedule, job: Job) -> Iterator[str]:
    shop, operations, routes = schedule.shop, schedule.by_job[job.name], schedule.routes_of(job)
    if not routes:
        yield f"{job.name} must follow exactly one of its routes: {', '.join(route.name for route in job.routes)}"
        return
    by_step = defaultdict(list)
    for operation in operations:
        by_step[operation.step].append(operation)
    ready, reason = job.release, "its release"
    last_end, before, has_begun = 0.0, None, job.name in shop.history.routes
    for step in routes[0].steps:
        placed = by_step.pop(step.name, [])
        if step.earliest > ready:
            ready, reason = step.earliest, f"the earliest start of step {step.name}"
        if len(placed) > 1:
            yield f"{job.name} step {step.name} is scheduled {len(placed)} times"
        if step.options[0].duration == 0:
            yield from (f"{op.label} takes no time, but ends at {op.end}" for op in placed if op.end != op.start)
        elif not placed:
            yield f"{job.name} step {step.name} is missing"
        else:
            operation = placed[0]
            if not (is_fact := has_begun and _is_history(shop, operation)):
                yield from _machine_faults(schedule, operation, (has_begun and shop.step_of(operation)) or step)
                if before and shop.needs_timeline:
                    yield from handover_faults(schedule, before, operation)
                    if _takes_lots(routes[0], step):
                        ready, reason = step.earliest, f"the earliest start of step {step.name}"
                if operation.start < ready - TOLERANCE:
                    yield f"{operation.label} starts at {operation.start}, before {reason} at {ready}"
            last_end, before = max(last_end, operation.end) if is_fact else operation.end, operation
            ready, reason = last_end, f"the end of step {step.name}"
        if step.lag:
            ready, reason = round(ready + step.lag, 9), f"the end of the lag after step {step.name}"
    yield from (f"{job.name} has no step {name}" for name in by_step)


def _takes_lots(route: Route, step: Step) -> bool:
    """Whether the step just before it passes on its work in lots."""
    return any(after is step and before.takes_time and before.lots > 1 for before, after in pairwise(route.steps))


def _machine_faults(schedule: Schedule, operation: Operation, step: Step) -> Iterator[str]:
    shop, machine = schedule.shop, operation.machine
    if machine not in (durations := dict(step.options)):
        yield f"{operation.label} is on {machine}, but needs {' or '.join(durations)}"
        return
    if step.needs or operation.uses:
        yield from crew_faults(shop, operation, step)
        worked, duration = sum(end - start for start, end in schedule.runs(operation)), shop.way_of(operation).duration
    else:
        worked, duration = shop.working_time(machine, operation.start, operation.end), durations[machine]
    if shop.needs_timeline:
        yield from pause_faults(schedule, operation, step)
    if abs(worked - duration) > TOLERANCE + 1e-15 * operation.end and machine not in shop.capacities:
        yield (
            f"{operation.label} runs from {operation.start} to {operation.end}, "
            f"which is {worked:.12g} of working time, but takes {duration} on {machine}"
        )


def _first_open(shop: Shop, queue: list[Operation]) -> int:
    """The place of the first operation that reaches beyond now. What lies in the past is tested as history."""
    return next((place for place, op in enumerate(queue) if op.end > shop.now), len(queue)) if shop.now else 0


def _overlaps(shop: Shop, machine: str, queue: list[Operation]) -> Iterator[str]:
    running: list[Operation] = []
    for operation in queue[_first_open(shop, queue) :]:
        running = [other for other in running if other.end > operation.start + TOLERANCE]
        for other in running:
            if _is_history(shop, other) and _is_history(shop, operation):
                continue
            starts = f"{machine} starts {operation.label} at {operation.start}"
            yield f"{starts}, before {other.label} ends at {other.end}"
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


def _assembly_faults(schedule: Schedule) -> Iterator[str]:
    shop = schedule.shop
    for link in shop.precedence:
        route, done = schedule.routes_of(shop.jobs_by_name[link.after])[0], schedule.completions[link.before]
        waiting = {step.name for step in route.steps[link.first_waiting(route) :] if step.takes_time}
        for op in schedule.by_job[link.after]:
            if op.step in waiting and op.start < done - TOLERANCE and not _is_history(shop, op):
                yield f"{op.label} starts at {op.start}, before {link.before} is complete at {done}"


def _history_faults(schedule: Schedule) -> Iterator[str]:
    shop, history = schedule.shop, schedule.shop.history
    placed = {operation.key: operation for operation in schedule.operations}
    for key, fact in history.started.items():
        if (kept := placed.pop(key, None)) is not fact and not (kept and _keeps(shop, kept, fact)):
            ends = "ended" if history.has_finished(key) else "ends"
            happened = f"started on {fact.machine} at {fact.start} and {ends} at {fact.end}"
            yield f"{fact.label} {happened}, and must stay as it was"
    for operation in placed.values():
        if operation.start < min(shop.now, operation.end):
            yield f"{operation.label} starts at {operation.start}, which is past"
    for machine, queue in schedule.queues.items() if shop.frozen else ():
        if not _begins_with_frozen(shop, machine, queue):
            yield f"{machine} must first do its frozen work, in the plan's order"


def _begins_with_frozen(shop: Shop, machine: str, queue: list[Operation]) -> bool:
    """The steps of one load have no order among themselves, in the plan or now."""
    planned = {op.key: op.start for op in shop.frozen if op.machine == machine}
    turns = sorted((op.start, planned.get(op.key, math.inf)) for op in queue if not shop.history.has_begun(op))
    return [turn for _, turn in turns[: len(planned)]] == list(planned.values())


def _keeps(shop: Shop, operation: Operation, fact: Operation) -> bool:
    """Running work may be written to end anywhere in a stop that follows it."""
    if operation.machine != fact.machine or abs(operation.start - fact.start) > TOLERANCE:
        return False
    if operation.uses != fact.uses and not shop.history.has_finished(fact.key):
        return False
    if shop.history.has_finished(fact.key) or operation.end < fact.end:
        return abs(operation.end - fact.end) <= TOLERANCE
    return shop.working_time(fact.machine, fact.end, operation.end) <= TOLERANCE


def _pin_faults(schedule: Schedule, deadlines: bool) -> Iterator[str]:
    for pin in schedule.shop.pins:
        placed = [op for op in schedule.by_job[pin.job] if op.step == pin.step]
        if placed and _is_history(schedule.shop, placed[0]):
            continue
        if not placed or (pin.route and placed[0].route not in ("", pin.route)):
            yield f"{pin.label} is pinned, but is not on the route that is taken"
            continue
        operation = placed[0]
        if pin.machine not in ("", operation.machine):
            yield f"{pin.label} is on {operation.machine}, but is pinned to {pin.machine}"
        delay = 0 if pin.start is None else operation.start - pin.start
        if delay < -TOLERANCE or (delay > TOLERANCE and deadlines):
            yield f"{pin.label} starts at {operation.start}, but is pinned to start at {pin.start}"


def _setup_faults(schedule: Schedule) -> Iterator[str]:
    shop = schedule.shop
    for operation, free, setup in schedule.setups():
        if not setup or _is_history(shop, operation):
            continue
        load = schedule.load_of(operation) if shop.needs_timeline else None
        if not any(map(shop.history.is_next, load.operations if load else [operation])):
            free = max(free, shop.now)
        if load and is_setup_placed(shop, load):
            yield from placed_setup_faults(shop, load, free)
        elif (room := shop.working_time(operation.machine, free, operation.start)) < setup - TOLERANCE:
            yield f"{operation.machine} needs a setup of {setup} before {operation.label}, but has {room:.12g}"


def _batch_faults(schedule: Schedule) -> Iterator[str]:
    families = {job.name: job.family for job in schedule.shop.jobs}
    for machine, queue in schedule.queues.items():
        runs = Counter(family for family, _ in groupby(families.get(operation.job) for operation in queue))
        yield from (f"{machine} runs family {name} in {count} parts" for name, count in runs.items() if count > 1)
    chosen = dict.fromkeys((families.get(operation.job), operation.route) for operation in schedule.operations)
    routes = Counter(family for family, _ in chosen)
    yield from (f"family {name} follows {count} routes" for name, count in routes.items() if count > 1)
