"""Schedules as CSV."""

from __future__ import annotations

from pathlib import Path

from ..model import Operation, Schedule, Shop
from .table import format_table, read_table
from .text import at, parse_number

COLUMNS = ("job", "step", "machine", "start", "end")


def format_schedule(schedule: Schedule) -> str:
    operations = sorted(schedule.operations, key=lambda operation: operation.start)
    columns = (*COLUMNS, "route") if any(operation.route for operation in operations) else COLUMNS
    return format_table(columns, (operation[: len(columns)] for operation in operations))


def read_schedule(path: Path, shop: Shop) -> Schedule:
    """The schedule as written, feasible or not."""
    operations = []
    for number, row in read_table(path, COLUMNS):
        with at(f"{path}, row {number}"):
            start, end = (parse_number(column, row[column], signed=True) for column in ("start", "end"))
        operations.append(Operation(row["job"], row["step"], row["machine"], start, end, row.get("route", "")))
    return Schedule(shop, tuple(operations))
