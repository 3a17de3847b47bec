"""The sheets that hang at the machines: what to do next, day by day."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise

from ...model import Operation, Schedule
from ...model.explaining.waiting import Waiting
from ...model.explaining.wording import due_text, length_text
from .book import Band, Book
from .schedule_csv import when

MOST_WORK_LISTS = 200
Columns = dict[str, Callable[[Operation], object]]


def add_work_lists(book: Book, schedule: Schedule, plan_name: str, changed: Mapping[Operation | None, str]) -> None:
    """What is finished is left out, and so is a column that is empty on every sheet."""
    shop, columns = schedule.shop, _columns(schedule, changed)
    queues = {
        machine: [operation for operation in queue if not shop.history.has_finished(operation.key)]
        for machine, queue in list(schedule.queues.items())[:MOST_WORK_LISTS]
    }
    for title in columns.keys() - {"order", "step", "start", "end"}:
        if all(columns[title](operation) in (None, "") for queue in queues.values() for operation in queue):
            del columns[title]
    for machine, queue in queues.items():
        rows = _by_day(schedule, queue, columns)
        book.add(machine, list(columns), rows, heading=f"{machine} · {plan_name}", moments="ddd dd hh:mm")


def _columns(schedule: Schedule, changed: Mapping[Operation | None, str]) -> Columns:
    shop, jobs = schedule.shop, schedule.shop.jobs_by_name
    setups = {op: length for op, _, length in schedule.setups() if length and not shop.history.has_begun(op)}
    waiting = Waiting(schedule) if setups else None
    pairs = [pair for operations in schedule.by_job.values() for pair in pairwise(operations)]
    before, after = {b: a.machine for a, b in pairs}, {a: b.machine for a, b in pairs}

    def due(operation: Operation) -> object:
        time = jobs[operation.job].due
        return due_text(shop, time) if shop.start and time is not None else time

    return {
        "order": lambda op: op.job,
        "step": lambda op: op.step,
        "description": lambda op: step.description if (step := shop.step_of(op)) else "",
        "product": lambda op: jobs[op.job].product,
        "quantity": lambda op: jobs[op.job].quantity,
        "setup starts": lambda op: when(shop, waiting.setup_span(op)[0]) if waiting and op in setups else None,
        "setup": lambda op: length_text(shop, setups[op], in_days=False) if op in setups else "",
        "start": lambda op: when(shop, op.start),
        "end": lambda op: when(shop, op.end),
        "due": due,
        "comes from": before.get,
        "goes to": after.get,
        "change": lambda op: "running" if shop.history.has_begun(op) else changed.get(op),
    }


def _by_day(schedule: Schedule, queue: Sequence[Operation], columns: Columns) -> Iterator[Sequence[object]]:
    """Work stands under the day on which it or its setup begins; if it is running, under today."""
    shop, last = schedule.shop, None
    for operation in queue:
        row = [cell(operation) for cell in columns.values()]
        if shop.start:
            day = max(min(cell for cell in row if isinstance(cell, dt.datetime)), shop.date(shop.now)).date()
            yield from [Band(f"{day:%A %Y-%m-%d}")] * (day != last)
            last = day
        yield row
