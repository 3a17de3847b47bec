"""Schedules as tables."""

from __future__ import annotations

import datetime as dt
from pathlib import Path

from ..model import InputError, Operation, Schedule, Shop
from .cells import Cells, Conventions
from .headers import find_table
from .spreadsheets import read_sheets
from .table import format_table
from .text import at

COLUMNS = ("job", "step", "machine", "start", "end")
DATE_COLUMNS = ("start_time", "end_time")
SHEET = "Schedule"


def schedule_table(schedule: Schedule) -> tuple[list[str], list[list[object]]]:
    """The header and rows, with routes and real dates where the shop has them."""
    records = schedule.to_records()
    return list(records[0] if records else COLUMNS), [list(record.values()) for record in records]


def format_schedule(schedule: Schedule) -> str:
    return format_table(*schedule_table(schedule))


def read_schedule(path: Path, shop: Shop) -> Schedule:
    """The schedule as written, feasible or not, from a CSV or from a workbook's Schedule sheet."""
    conventions = Conventions(unit=shop.unit, start=dt.datetime.fromisoformat(shop.start) if shop.start else None)
    sheets = read_sheets(path, conventions)
    if not sheets:
        raise InputError(f"{path}: name the schedule's file, such as schedule.csv")
    sheet = next((sheet for sheet in sheets if sheet.name == SHEET), sheets[0])
    table = find_table(sheet, (*COLUMNS, "route", *DATE_COLUMNS), {})
    table.require(*COLUMNS)
    reader = Cells(table, conventions, [i for name, i in table.columns.items() if name.startswith(("start", "end"))])
    operations = []
    for row, cells in table.rows:
        with at(table.place(row)):
            start, end = (_time(reader, cells, name, shop) for name in ("start", "end"))
        job, step, machine, route = (str(table.cell(cells, name)) for name in (*COLUMNS[:3], "route"))
        operations.append(Operation(job, step, machine, start, end, route))
    return Schedule(shop, tuple(operations))


def _time(reader: Cells, cells: list[str], name: str, shop: Shop) -> float:
    """From the number or the date; where both are given, an edit to only one must not be lost."""
    number, date = reader.table.cell(cells, name), reader.table.cell(cells, name + "_time") if shop.start else ""
    time = reader.conventions.rounded(reader.moment(name, number or date, None))
    if number and date and abs((reader.date(name, date) - shop.date(time)).total_seconds()) >= 60:
        raise InputError(f"{name} is {number}, which is {shop.date(time)}, but {name}_time is {date}; clear one")
    return time
