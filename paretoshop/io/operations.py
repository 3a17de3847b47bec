"""A shop from the records of its operations, and back to the clean table."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from ..model import InputError, Job, Option, Route, Shop, Step
from .forms import Record
from .table import MACHINE_LIST, Verbatim, format_table
from .text import MAX_ROWS, at, is_number

REQUIRED = ("job", "step", "machine", "duration")


@dataclass
class _StepRows:
    name: str
    first: Record
    options: dict[str, float] = field(default_factory=dict)


@dataclass
class _JobRows:
    facts: dict[str, tuple[Any, int]] = field(default_factory=dict)
    routes: dict[str, dict[float | str, _StepRows]] = field(default_factory=dict)


def build_jobs(records: Iterable[Record]) -> tuple[Job, ...]:
    collected: dict[str, _JobRows] = {}
    options = 0
    for record in records:
        try:
            if (options := options + len(record.options)) > MAX_ROWS:
                raise InputError(f"more than {MAX_ROWS:,} operations and choices of machine; split the plan")
            _add(collected.get(record.job) or collected.setdefault(record.job, _JobRows()), record)
        except InputError as error:
            raise InputError(f"{record.table.place(record.row)}: {error}") from None
    return tuple(_build_job(name, job) for name, job in collected.items())


def _add(job: _JobRows, record: Record) -> None:
    for column, value in record.facts.items():
        earlier, where = job.facts.setdefault(column, (value, record.row))
        if earlier != value:
            raise InputError(f"job {record.job!r} has {column} {value} here and {earlier} in row {where}; keep one")
    steps = job.routes.setdefault(record.route, {})
    name = str(record.step or len(steps) + 1)
    step = steps.setdefault(float(name) if is_number(name) else name, _StepRows(name, record))
    for machine, duration in record.options:
        if machine in step.options:
            raise InputError(f"job {record.job!r}, step {step.name} lists machine {machine!r} twice; keep one")
        step.options[str(machine)] = duration


def _in_order(steps: dict[Any, _StepRows]) -> list[_StepRows]:
    """By number, also after a common word as in Op 10. Steps that are only words keep the order of their rows."""
    if all(isinstance(key, float) for key in steps):
        return [steps[key] for key in sorted(steps)]
    parts = [re.fullmatch(r"(\D*)(\d{0,15})", step.name) for step in steps.values()]
    if all(part and not part[2] for part in parts):
        return list(steps.values())
    if not all(part and part[2] and parts[0] and part[1] == parts[0][1] for part in parts):
        odd = next(step for key, step in steps.items() if isinstance(key, str))
        raise InputError(
            f"{odd.first.table.place(odd.first.row)}: step is {odd.name[:40]!r}; number all steps of the job"
        )
    return sorted(steps.values(), key=lambda step: int(re.sub(r"\D", "", step.name)))


def _build_job(name: str, job: _JobRows) -> Job:
    def build(step: _StepRows) -> Step:
        try:
            return Step(step.name, tuple(map(Option._make, step.options.items())))
        except InputError as error:
            raise InputError(f"{step.first.table.place(step.first.row)}, job {name!r}: {error}") from None

    routes = [Route(tuple(map(build, _in_order(steps))), str(route)) for route, steps in job.routes.items()]
    first = next(iter(next(iter(job.routes.values())).values())).first
    with at(first.table.place(first.row)):
        if len(routes) > 1 and "" in job.routes:
            raise InputError(f"job {name!r} has rows with and without a route; name it on each")
        facts = {column: str(value) if column == "family" else value for column, (value, _) in job.facts.items()}
        return Job(str(name), tuple(routes), **facts)  # type: ignore[arg-type]


def _one_machine(name: str) -> str:
    return Verbatim("'" + name) if MACHINE_LIST.search(name) else name


def format_operations(shop: Shop) -> str:
    """The shop as an operations CSV, without the optional columns that it does not use."""
    used = {
        "due": shop.has_due_dates,
        "release": any(job.release for job in shop.jobs),
        "weight": any(job.weight != 1 for job in shop.jobs),
        "family": any(job.family != job.name for job in shop.jobs),
        "route": any(route.name for job in shop.jobs for route in job.routes),
    }
    extra = [column for column in used if used[column]]
    rows = (
        [
            job.name,
            step.name,
            _one_machine(option.machine),
            option.duration,
            *(route.name if name == "route" else getattr(job, name) for name in extra),
        ]
        for job in shop.jobs
        for route in job.routes
        for step in route.steps
        for option in step.options
    )
    return format_table([*REQUIRED, *extra], rows)
