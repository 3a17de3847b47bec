"""A schedule as a table."""

from __future__ import annotations

from collections.abc import Iterable

from ...model import Schedule, Shop
from ...model.explaining.findings import Change, changes_to_plan
from .csv_text import format_table

COLUMNS = ("job", "step", "machine", "start", "end")
DATE_COLUMNS = ("start_time", "end_time")
RESOURCE_COLUMNS = ("uses", "setup_start", "setup_uses")
SHEET = "Schedule"
# More columns of that sheet: those for the planner to fill in, and what the plan itself knew, which are hidden.
ACTUAL_COLUMNS = ("actual start", "actual end", "remaining")
AS_PLANNED = ("planned machine", "planned state")


def info_titles(shop: Shop) -> list[str]:
    """The titles of what travels with the jobs, but none that could be taken for the schedule's own."""
    own = (
        *COLUMNS,
        *DATE_COLUMNS,
        *RESOURCE_COLUMNS,
        "route",
        *(title.replace(" ", "_") for title in (*ACTUAL_COLUMNS, *AS_PLANNED)),
    )
    titles = dict.fromkeys(title for job in shop.jobs for title, _ in job.info)
    return [title for title in titles if not title.lower().replace(" ", "_").startswith(own)]


def schedule_table(schedule: Schedule) -> tuple[list[str], list[list[object]]]:
    """The header and rows, with routes and real dates where the shop has them, and then what travels with the jobs."""
    records, titles = schedule.to_records(), info_titles(schedule.shop)
    info = {job.name: [dict(job.info).get(title, "") for title in titles] for job in schedule.shop.jobs}
    return [*(records[0] if records else COLUMNS), *titles], [[*row.values(), *info[row["job"]]] for row in records]


def format_schedule(schedule: Schedule) -> str:
    return format_table(*schedule_table(schedule))


def when(shop: Shop, time: float) -> object:
    return shop.date(time) if shop.start else time


def changes_table(schedule: Schedule, changes: Iterable[Change] | None = None) -> tuple[list[str], list[list[object]]]:
    """By the machine that an operation was planned on, or that a new one comes to; by default, against its plan."""
    shop, rows = schedule.shop, list[list[object]]()
    for change in changes_to_plan(schedule) if changes is None else changes:
        op, (was, becomes) = change.operation, change
        new = [becomes.machine, when(shop, becomes.start)] if becomes else ["", ""]
        rows.append([op.machine, op.job, op.step, change.kind, when(shop, was.start) if was else "", *new])
    return ["machine", "job", "step", "change", "planned start", "new machine", "new start"], rows
