"""The operations table: one row for each machine that can do a step."""

from __future__ import annotations

import math
import warnings
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from ..model import InputError, Job, Option, Route, Shop, ShopWarning, Step
from .table import Row, format_table, read_table
from .text import at, parse_number

REQUIRED = ("job", "step", "machine", "duration")
JOB_COLUMNS = ("due", "release", "weight", "family")


@dataclass
class _StepRows:
    name: str
    first_row: int
    options: list[Option] = field(default_factory=list)


@dataclass
class _JobRows:
    facts: dict[str, tuple[Any, int]] = field(default_factory=dict)
    routes: dict[str, dict[float, _StepRows]] = field(default_factory=dict)


def read_operations(path: Path) -> Shop:
    rows = read_table(path, REQUIRED[:3])
    if "duration" not in rows[0][1]:
        _derive_durations(path, rows)
    if ignored := [name for name in rows[0][1] if name and name not in (*REQUIRED, *JOB_COLUMNS, "route")]:
        known = ", ".join((*REQUIRED, *JOB_COLUMNS, "route"))
        warnings.warn(f"{path}: ignoring columns {', '.join(ignored)}; known are {known}", ShopWarning, stacklevel=2)
    collected: dict[str, _JobRows] = {}
    for number, row in rows:
        with at(f"{path}, row {number}"):
            _add_row(collected.setdefault(row["job"], _JobRows()), row, number)
    jobs = tuple(_build_job(path, name, job) for name, job in collected.items())
    with at(path):
        return Shop(jobs, name=path.stem)


def _derive_durations(path: Path, rows: list[Row]) -> None:
    """Turn quantity and rate into a duration, rounded up to a hundredth."""
    if not {"quantity", "rate"} <= rows[0][1].keys():
        raise InputError(f"{path}: no column 'duration'; add it, or both quantity and rate")
    for number, row in rows:
        with at(f"{path}, row {number}"):
            quantity, rate = (Fraction(str(parse_number(name, row.pop(name)))) for name in ("quantity", "rate"))
            if not rate:
                raise InputError("rate is 0; give the quantity made in one unit of time")
        row["duration"] = str(math.ceil(100 * quantity / rate) / 100)


def _add_row(job: _JobRows, row: dict[str, str], number: int) -> None:
    for column in REQUIRED:
        if not row[column]:
            owner = f"job {row['job']!r}" if row["job"] else "the row"
            raise InputError(f"{owner} has no {column}; fill it in or remove the row")
    for column in JOB_COLUMNS:
        if text := row.get(column):
            value = text if column == "family" else parse_number(column, text, signed=column == "due")
            earlier, where = job.facts.setdefault(column, (value, number))
            if earlier != value:
                raise InputError(f"job {row['job']!r} has {column} {text} here and {earlier} in row {where}; keep one")
    steps = job.routes.setdefault(row.get("route", ""), {})
    step = steps.setdefault(parse_number("step", row["step"]), _StepRows(row["step"], number))
    if any(option.machine == row["machine"] for option in step.options):
        raise InputError(f"job {row['job']!r}, step {step.name} lists machine {row['machine']!r} twice; keep one row")
    step.options.append(Option(row["machine"], parse_number("duration", row["duration"])))


def _build_job(path: Path, name: str, job: _JobRows) -> Job:
    def build(step: _StepRows) -> Step:
        with at(f"{path}, row {step.first_row}, job {name!r}"):
            return Step(step.name, tuple(step.options))

    routes = [Route(tuple(build(steps[key]) for key in sorted(steps)), route) for route, steps in job.routes.items()]
    return Job(name, tuple(routes), **{column: value for column, (value, _) in job.facts.items()})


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
        [job.name, step.name, *option, *(route.name if name == "route" else getattr(job, name) for name in extra)]
        for job in shop.jobs
        for route in job.routes
        for step in route.steps
        for option in step.options
    )
    return format_table([*REQUIRED, *extra], rows)
