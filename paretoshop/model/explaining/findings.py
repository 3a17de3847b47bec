"""What a planner asks of a schedule: which orders are late, which machines are full, and what has changed."""

from __future__ import annotations

from typing import NamedTuple

from ..schedule import Operation, Schedule
from ..schedule.criteria import displaced
from ..schedule.front import Front
from ..shop.jobs import Job
from ..values import plain


class Late(NamedTuple):
    job: Job
    by: float
    working: float  # the part of it in which the machine of its last step is open


class Load(NamedTuple):
    """A machine's work and setups against its open time, up to the schedule's end; in replanning, from now."""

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
    for op in (op for op in schedule.operations if op.end > now):
        busy[op.machine] += shop.working_time(op.machine, max(now, op.start), op.end)
    for op, _, setup in schedule.setups() if shop.has_setups else ():
        busy[op.machine] += min(setup, shop.working_time(op.machine, now, op.start)) if op.start > now else 0
    return [
        Load(name, plain(round(time, 6)), plain(round(shop.working_time(name, now, finish), 6)))
        for name, time in busy.items()
    ]


def bottlenecks(schedule: Schedule, count: int = 3) -> list[Load]:
    return sorted((load for load in loads(schedule) if load.busy), key=lambda load: -load.share)[:count]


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
