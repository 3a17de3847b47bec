"""The sheets that hang at the machines, and that each person gets: what to do next, day by day."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from ...model import Operation, Schedule, Shop
from ...model.explaining.waiting import Waiting
from ...model.explaining.wording import due_text, length_text
from ...model.shop.resources import needs_text
from .book import Band, Book
from .schedule_csv import when

MOST_WORK_LISTS = 200
_MOMENTS = "ddd dd hh:mm"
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
        rows = _by_day(shop, ([cell(operation) for cell in columns.values()] for operation in queue))
        book.add(machine, list(columns), rows, heading=f"{machine} · {plan_name}", moments=_MOMENTS)
    people = [resource.name for resource in shop.resources if not resource.is_tool]
    for name in people[:MOST_WORK_LISTS]:
        _add_for_person(book, schedule, name, columns, f"{name} · {plan_name}")


def _add_for_person(book: Book, schedule: Schedule, name: str, shown: Columns, heading: str) -> None:
    """A row for each setup and each operation that the person has a part in."""
    shop, tasks = schedule.shop, []
    for op in (op for op in schedule.operations if not shop.history.has_finished(op.key)):
        for_setup = dict(op.uses if op.setup_uses is None else op.setup_uses)
        if name in for_setup and (runs := schedule.setup_runs(op)):
            tasks.append((runs[0][0], runs[-1][1], _task("set up", for_setup[name]), op))
        if name in dict(op.uses):
            tasks.append((op.start, op.end, _task("run", dict(op.uses)[name]), op))
    described = [title for title in ("order", "step", "description", "product", "quantity", "with") if title in shown]
    rows = (
        [when(shop, start), when(shop, end), op.machine, task, *(shown[title](op) for title in described)]
        for start, end, task, op in sorted(tasks, key=lambda task: task[:2])
    )
    book.add(name, ["start", "end", "machine", "task", *described], _by_day(shop, rows), heading, _MOMENTS)


def _task(verb: str, amount: float) -> str:
    return (
        verb if amount == 1 else f"{verb} ({amount:.0%} of the time)" if amount < 1 else f"{verb} ({amount:g} people)"
    )


def _columns(schedule: Schedule, changed: Mapping[Operation | None, str]) -> Columns:
    shop, jobs = schedule.shop, schedule.shop.jobs_by_name
    setups = {op: length for op, _, length in schedule.setups() if length and not shop.history.has_begun(op)}
    waiting = Waiting(schedule) if setups else None
    pairs = [pair for operations in schedule.by_job.values() for pair in pairwise(operations)]
    before, after = {b: a.machine for a, b in pairs}, {a: b.machine for a, b in pairs}

    def due(operation: Operation) -> object:
        time = jobs[operation.job].due
        return due_text(shop, time) if shop.start and time is not None else time

    def setup_start(operation: Operation) -> object:
        if not (waiting and operation in setups):
            return None
        return when(shop, waiting.setup_span(operation)[0] if operation.setup_start is None else operation.setup_start)

    return {
        "order": lambda op: op.job,
        "step": lambda op: op.step,
        "description": lambda op: step.description if (step := shop.step_of(op)) else "",
        "product": lambda op: jobs[op.job].product,
        "quantity": lambda op: jobs[op.job].quantity,
        "setup starts": setup_start,
        "setup": lambda op: length_text(shop, setups[op], in_days=False) if op in setups else "",
        "start": lambda op: when(shop, op.start),
        "end": lambda op: when(shop, op.end),
        "with": lambda op: needs_text(op.uses),
        "due": due,
        "comes from": before.get,
        "goes to": after.get,
        "change": lambda op: "running" if shop.history.has_begun(op) else changed.get(op),
    }


def _by_day(shop: Shop, rows: Iterable[list[object]]) -> Iterator[Sequence[object]]:
    """Work stands under the day on which it or its setup begins; if it is running, under today."""
    last = None
    for row in rows:
        if shop.start:
            day = max(min(cell for cell in row if isinstance(cell, dt.datetime)), shop.date(shop.now)).date()
            yield from [Band(f"{day:%A %Y-%m-%d}")] * (day != last)
            last = day
        yield row
