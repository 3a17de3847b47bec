"""Read a schedule from a table."""

from __future__ import annotations

import datetime as dt
import warnings
from collections import Counter
from fractions import Fraction
from pathlib import Path
from typing import Any

from ..model import InputError, Operation, Schedule, Shop, ShopWarning
from ..model.schedule.overtime_worked import overtime_worked
from ..model.shop.shop import SECONDS
from .reading.answers import Answers
from .reading.columns.conventions import Conventions
from .reading.columns.meanings import assign_meanings, require
from .reading.columns.moments import is_date
from .reading.columns.values import report_broken
from .reading.grids.frames import frame_grids
from .reading.record import Reading
from .reading.sources import read_grids
from .reading.tables.header import find_table, name_text
from .reading.tables.table import Table
from .writers.schedule_csv import COLUMNS, DATE_COLUMNS, RESOURCE_COLUMNS, SHEET, format_schedule

__all__ = ["format_schedule", "read_rows", "read_schedule", "stated_start"]


def read_schedule(path: Path | Any, shop: Shop) -> Schedule:
    """The schedule as written, feasible or not, from a CSV, a workbook's Schedule sheet or a frame."""
    operations = tuple(operation for _, operation in read_rows(path, shop))
    return Schedule(shop, operations, overtime_worked(shop, operations))


def read_rows(path: Path | Any, shop: Shop, prefers_dates: bool = False) -> list[tuple[str, Operation]]:
    """Each operation with its place in the file.

    Where a time stands as a number and as a date, the two must agree. With ``prefers_dates``, the numbers may count
    from another start, as long as they all do, and of a pair that differs the date holds.
    """
    reading = Reading(Answers(unit=shop.unit, start=shop.start))
    table = schedule_table(path, reading)
    require(
        table, reading, *COLUMNS[:3], *(name for name in COLUMNS[3:] if not (shop.start and table.has(f"{name}_time")))
    )
    reading.settle()
    _read_times(table, reading, shop)
    names = [
        [str(name_text(table.grid, text)) for text in table[name].texts] if table.has(name) else [""] * len(table.rows)
        for name in (*COLUMNS[:3], "route", "uses", "setup_uses")
    ]
    times = [_agreed(table, name, shop, reading, prefers_dates) for name in COLUMNS[3:]]
    shift = _shift(table, "start", shop) if prefers_dates and table.has("setup_start") else 0
    setups = [None if time is None else reading.rounded(time + shift) for time in table.values("setup_start")]
    rows, found = zip(*names[:3], *times, *names[3:5], setups, [text or None for text in names[5]], strict=True), []
    for index, row in enumerate(rows):
        with reading.at(place := table.at(index)):
            found.append((str(place), Operation(*row)))
    reading.settle()
    return found


def stated_start(path: Path) -> str | None:
    """The date that a table's times count from, if it has dates: what most of its rows say, or its first start."""
    reading = Reading(Answers(unit="s", start="2000-01-01"))
    table = schedule_table(path, reading)
    for column in filter(None, map(table.get, ("start", "start_time"))):
        table.convert(column, Conventions([table], reading).moments(table, column, are_dates=False).moment, reading)
    is_dated = table.has("start") and any(map(is_date, table["start"].distinct))
    dates = table.values("start" if is_dated else "start_time")
    pairs = [] if is_dated else [pair for pair in zip(table.values("start"), dates, strict=True) if None not in pair]
    origins = Counter((round(date - number * unit), unit) for unit in SECONDS.values() for number, date in pairs)
    first = min((date for date in dates if date is not None), default=None)
    seconds = min(origins.most_common(1)[0][0][0], first or 0) if len(set(pairs)) > 1 else first
    return None if seconds is None else (dt.datetime(2000, 1, 1) + dt.timedelta(seconds=round(seconds))).isoformat(" ")


def schedule_table(path: Path | Any, reading: Reading, more: tuple[str, ...] = ()) -> Table:
    """Its columns with their meanings, which may be ``more`` than a schedule's own."""
    if isinstance(path, Path):
        grids = [] if path.is_dir() else read_grids(path, reading)
    else:
        grids = frame_grids({SHEET: path}, reading)
    if not grids:
        raise InputError(f"{path}: name the schedule's file, such as schedule.csv")
    wanted = (*DATE_COLUMNS, *COLUMNS, *RESOURCE_COLUMNS, "route", *more)
    table = find_table(next((grid for grid in grids if grid.name == SHEET), grids[0]), wanted, reading)
    assign_meanings(table, wanted, reading)
    return table


def _read_times(table: Table, reading: Reading, shop: Shop) -> None:
    conventions = Conventions([table], reading)
    for column in table.columns:
        if column.meaning:
            report_broken(table, column, reading)
        if column.meaning in (*COLUMNS[3:], "setup_start", *(DATE_COLUMNS if shop.start else ())):
            moments = conventions.moments(table, column, are_dates=column.meaning in DATE_COLUMNS)
            table.convert(column, moments.moment, reading)
    reading.settle()


def _pairs(table: Table, name: str, shop: Shop) -> list[tuple[Any, Any]]:
    """Each row's time as a number and as a date."""
    numbers = table.values(name)
    return list(zip(numbers, table.values(f"{name}_time") if shop.start else [None] * len(numbers), strict=True))


def _shift(table: Table, name: str, shop: Shop) -> Fraction | int:
    """By how much most dates lie after their numbers, as they do if those count from another start."""
    minute, pairs = Fraction(60, SECONDS[shop.unit or "min"]), _pairs(table, name, shop)
    shifts = Counter(round((date - number) / minute) for number, date in pairs if None not in (number, date))
    return shifts.most_common(1)[0][0] * minute if shifts else 0


def _agreed(table: Table, name: str, shop: Shop, reading: Reading, prefers_dates: bool) -> list[float]:
    """From the number or the date; where both are given, an edit to only one must not be lost."""
    pairs, minute = _pairs(table, name, shop), Fraction(60, SECONDS[shop.unit or "min"])
    shift = _shift(table, name, shop) if prefers_dates else 0
    times = []
    for index, (number, date) in enumerate(pairs):
        time = date if number is None else number + shift
        if time is None:
            reading.fault(table.at(index), f"the row has no {name}; fill it in")
        elif date is not None and abs(date - time) >= minute:
            stated = f"{name} is {table[name].texts[index]}, which is {shop.date(float(time))}"
            both = f"{stated}, but {name}_time is {table[f'{name}_time'].texts[index]}"
            if prefers_dates:
                warnings.warn(
                    f"{table.at(index)}: {both}; the date holds, so clear it if the number is meant", ShopWarning, 2
                )
            else:
                reading.fault(table.at(index), f"{both}; clear one")
            time = date
        times.append(reading.rounded(time or 0))
    return times
