"""A plan's workbook that has been written into, as the events that it amounts to."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from ....io.earlier import rows_of
from ....io.plan_edits import PlanEdits
from ....model import InputError, Operation, Progress
from ....model.events.draft import key_of
from ...words import Json
from ..situation import Situation


def requests_in(situation: Situation, path: Path) -> list[Json]:
    """Reports for actual times, or without any for changed times before now; and pins for changes after now."""
    shop, planned = replace(situation.course.shop, progress=None, as_of=None), {op.key: op for op in situation.planned}
    rows = [operation for _, operation in rows_of(path, shop)]
    edits = PlanEdits(path, shop, rows)
    actual, written = edits.with_progress().progress, edits.planned_machines()
    rows = [op for op in rows if op.key in shop.steps_by_key and op.key in planned]
    edited = [op for op in rows if op[:5] != planned[op.key][:5] and op.end > op.start]
    if not rows or 2 * len(edited) > len(rows) > 4:
        raise InputError(f"{path.name} is not the workbook of the plan in force; download that, and write into it")
    if actual is None:
        reports = [_report(situation, _as_progress(situation, op)) for op in edited if op.start < situation.now]
    else:
        reports = [*_actual_times(situation, actual)]
    begun = {(report["order"], report["step"]) for report in reports if report["kind"] != "not_started"}
    waiting = [op for op in edited if op[:2] not in begun and op.start >= situation.now]
    pins = [_pin(op, planned[op.key], written.get(op.key)) for op in waiting]
    if not (requests := [*reports, *filter(None, pins)]):
        raise InputError(
            f"{path.name} says nothing that the plan in force does not; fill in actual times, or leave it out"
        )
    return requests


def _request(kind: str, row: Operation | Progress, **fields: Any) -> Json:
    given = {key: value for key, value in fields.items() if value is not None}
    return {"kind": kind, "order": row.job, "step": row.step} | given


def _as_progress(situation: Situation, op: Operation) -> Progress:
    if op.end <= situation.now:
        return Progress(op.job, op.step, op.machine, op.start, op.end, route=op.route)
    left = situation.course.work_between(op, situation.now, op.end)
    return Progress(op.job, op.step, op.machine, op.start, None, left, route=op.route)


def _report(situation: Situation, row: Progress) -> Json:
    if row.is_finished:
        return _request("done", row, start=row.start, end=row.end, machine=row.machine)
    if row.is_broken_off:
        return _request("broken_off", row, remaining=row.remaining)
    started = replace(situation.shop, progress=(row,)).history.started[key_of(row)]
    left = situation.course.work_between(started, max(situation.now, started.start), started.end)
    return _request("running", row, start=started.start, machine=started.machine, remaining=left)


def _actual_times(situation: Situation, actual: tuple[Progress, ...]) -> Iterator[Json]:
    """Where actual times are filled in, a step without any has not started."""
    known = situation.draft.progress
    news = [row for row in actual if not (row.is_finished and _is_same_end(known.get(key_of(row)), row))]
    for row in sorted(news, key=lambda row: (not row.is_finished, row.times)):
        yield _report(situation, row)
    now = max([situation.now, *(time for row in actual for time in row.times)])
    history, silent = replace(situation.shop, progress=actual, as_of=now).history, set()
    for op in sorted(situation.planned, key=lambda op: op.start):
        is_reported = op.key in history.started or op.key in history.broken_off or op.key in known
        if (
            not is_reported
            and op.job not in silent
            and op.key in situation.shop.steps_by_key
            and op.start < min(now, op.end)
        ):
            silent.add(op.job)
            yield _request("not_started", op)


def _is_same_end(known: Progress | None, row: Progress) -> bool:
    return bool(known and known.is_finished and row.end in (None, known.end))


def _pin(op: Operation, planned: Operation, written: str | None) -> Json | None:
    machine = op.machine if op.machine != (written or planned.machine) else None
    start = op.start if op.start != planned.start else None
    return None if machine is None and start is None else _request("pin", op, machine=machine, start=start)
