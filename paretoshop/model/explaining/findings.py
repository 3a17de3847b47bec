"""What a planner asks of a schedule: which orders are late, which machines are full, and what has changed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ..schedule import Operation, Schedule
from ..schedule.criteria import displaced
from ..schedule.front import Front
from ..shop.jobs import Job
from ..shop.spans import clipped, without
from ..values import plain


class Late(NamedTuple):
    job: Job
    by: float
    working: float  # the part of it in which the machine of its last step is open


class Load(NamedTuple):
    """A machine's work and setups against its open time, up to the schedule's end; under way, from now.

    ``machine`` may also name a resource or a group of them, whose times are then summed over its members.
    """

    machine: str
    busy: float
    open: float

    @property
    def share(self) -> float:
        return self.busy / self.open if self.open else 0.0


class Change(NamedTuple):
    """An operation that lost its place or is new. ``was`` is None if it is new, and ``becomes`` if it is dropped."""

    was: Operation | None
    becomes: Operation | None

    @property
    def operation(self) -> Operation:
        return next(filter(None, self))

    @property
    def kind(self) -> str:
        if not (self.was and self.becomes):
            return "dropped" if self.was else "new"
        return "another turn" if self.was.machine == self.becomes.machine else "another machine"


def late_jobs(schedule: Schedule) -> list[Late]:
    """The latest first."""
    shop, ends, late = schedule.shop, schedule.completions, []
    for job in shop.jobs:
        if job.due is not None and ends[job.name] > job.due:
            machine = "".join(op.machine for op in schedule.by_job[job.name][-1:]) if shop.has_stops else ""
            lengths = ends[job.name] - job.due, shop.working_time(machine, job.due, ends[job.name])
            late.append(Late(job, *(plain(round(length, 6)) for length in lengths)))
    return sorted(late, key=lambda each: -each.by)


def best_on_time(front: Front) -> int | None:
    """The first row in which no job is late, which of those is the best in the first objective."""
    rows = (row for row, solution in enumerate(front) if not solution.value("tardy_jobs"))
    return next(rows, None) if front.shop.has_due_dates else None


def loads(schedule: Schedule) -> list[Load]:
    """In the order of the shop's machines."""
    shop, finish = schedule.shop, max(schedule.completions.values())
    now, busy = min(finish, shop.now), dict.fromkeys(shop.machines, 0.0)
    turns = (load.lead for loads in schedule.loads().values() for load in loads) if shop.ovens else schedule.operations
    for op in (op for op in turns if op.end > now):
        if op.uses:
            busy[op.machine] += _length(clipped(schedule.runs(op), now, finish))
        else:
            busy[op.machine] += shop.working_time(op.machine, max(now, op.start), op.end)
    for op, _, setup in schedule.setups() if shop.has_setups else ():
        busy[op.machine] += min(setup, shop.working_time(op.machine, now, op.start)) if op.start > now else 0
    return [
        Load(name, plain(round(time, 6)), plain(round(shop.working_time(name, now, finish), 6)))
        for name, time in busy.items()
    ]


def resource_loads(schedule: Schedule) -> list[Load]:
    """For each skill, person and tool that a step names. Only time in which some machine is open counts."""
    shop, finish = schedule.shop, max(schedule.completions.values())
    now, held = min(finish, shop.now), defaultdict(list)
    closed = shop.all_stopped(now, finish)

    def open_part(name: str, start: float, end: float) -> float:
        start, end = max(start, now), min(end, finish)
        return _length(without(shop.open_times(start, end, name), clipped(closed, start, end)))

    for name, start, end, amount, _ in schedule.holdings():
        held[name].append(amount * open_part(name, start, end))
    there = {
        name: count * open_part(name, now, finish) - sum(away * open_part(name, a, b) for a, b, away in shop.away(name))
        for name, count, *_ in shop.resources
    }
    needs = (needs for step in shop.detailed_steps for needs in (*step.needs, *step.setup_needs))
    found = []
    for name in dict.fromkeys(name for each in needs for name, _ in each):
        members = [member.name for member in shop.members[name]]
        times = sum(sum(held[member]) for member in members), sum(there[member] for member in members)
        found.append(Load(name, *(plain(round(time, 6)) for time in times)))
    return found


def _length(spans: Iterable[tuple[float, float]]) -> float:
    return sum(end - start for start, end in spans)


def bottlenecks(schedule: Schedule, count: int = 3, resources: bool = True) -> list[Load]:
    """The fullest machines; with ``resources``, skills and tools too."""
    found = [*loads(schedule), *(resource_loads(schedule) if resources and schedule.shop.resources else ())]
    return sorted((load for load in found if load.busy), key=lambda load: -load.share)[:count]


def changes_to_plan(schedule: Schedule) -> list[Change]:
    """By machine and in order of time. Those that are not new are what the criterion ``changes`` counts."""
    shop = schedule.shop
    if (plan := shop.plan) is None:
        return []
    placed, planned = {op.key: op for op in schedule.operations}, {op.key for op in plan.operations}
    found = [Change(was, placed.get(was.key)) for was in displaced(schedule)]
    found += [
        Change(None, op) for op in schedule.operations if op.key not in planned and not shop.history.has_begun(op)
    ]
    return sorted(found, key=lambda change: (change.operation.machine, change.operation.start))
