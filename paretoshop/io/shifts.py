"""Weekly shifts and holidays, as downtime."""

from __future__ import annotations

import datetime as dt
import re
from dataclasses import replace
from fractions import Fraction

from ..model import Downtime, InputError, Shop
from ..model.errors import unknown
from ..model.shifts import DAY, WEEK, gaps, weeks_needed
from .cells import Cells, Conventions
from .headers import Table
from .text import MAX_ROWS, at

SHIFT_COLUMNS = ("machine", "day", "start", "end")
HOLIDAY_COLUMNS = ("machine", "date")
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def _weekdays(text: str) -> list[int]:
    """From ``Mon``, ``Mon-Fri``, ``Sat, Sun`` or ``daily``."""

    def index(word: str) -> int:
        fits = [day for day, name in enumerate(WEEKDAYS) if len(word) > 1 and name.startswith(word)]
        if not fits:
            raise unknown("day", word, [*WEEKDAYS, "daily"])
        return fits[0]

    days: list[int] = []
    for part in re.split("[,;]", text.lower().replace("daily", "mon-sun")):
        ends = [index(word.strip()) for word in re.split("[-–]", part, maxsplit=1)]
        days += [(ends[0] + offset) % 7 for offset in range((ends[-1] - ends[0]) % 7 + 1)]
    return days


def _time_of_day(title: str, text: str) -> int:
    found = re.fullmatch(r"(\d\d?)(?::([0-5]\d)(?::00)?)?", text)
    if not found or int(found[1]) * 60 + int(found[2] or 0) > 1440:
        raise InputError(f"{title} is {text[:40]!r}; write a time of day such as 06:00 or 22:30")
    return int(found[1]) * 3600 + int(found[2] or 0) * 60


def _machine(table: Table, cells: list[str], shop: Shop, idle: set[str]) -> str:
    machine = table.cell(cells, "machine")
    if machine and machine not in shop.machines and machine not in idle:
        raise unknown("machine", machine, shop.machines)
    return machine


def _plan_start(table: Table, conventions: Conventions) -> tuple[dt.datetime, int]:
    with at(table.sheet.place):
        if conventions.start is None:
            raise InputError("shifts and holidays need the plan's beginning; give --start, such as '2027-03-01 06:00'")
        return conventions.start, conventions.seconds("shifts and holidays are real times")


def _stop(conventions: Conventions, machine: str, first: float, last: float, unit: int) -> Downtime:
    start, end = (Fraction(max(0, round(seconds)), unit) for seconds in (first, last))
    return Downtime(machine, conventions.rounded(start, down=True), conventions.rounded(end))


def with_shifts(table: Table, shop: Shop, conventions: Conventions, idle: set[str]) -> Shop:
    """Add the gaps between shifts. A machine with no row of its own takes those without a machine, or never stops."""
    table.require(*SHIFT_COLUMNS[1:])
    start, unit = _plan_start(table, conventions)
    shifts: dict[str, list[tuple[int, int]]] = {}
    for row, cells in table.rows:
        with at(table.place(row)):
            begin, end = (_time_of_day(table.title(name), table.cell(cells, name)) for name in ("start", "end"))
            spans = [
                (day * DAY + begin, day * DAY + end + DAY * (end <= begin))
                for day in _weekdays(table.cell(cells, "day"))
            ]
            shifts.setdefault(_machine(table, cells, shop, idle), []).extend(spans)
    weekly = {machine: tuple(own) for machine in shop.machines if (own := shifts.get(machine) or shifts.get(""))}
    weeks, is_enough = weeks_needed(shop, weekly, unit)
    if weeks * sum(map(len, weekly.values())) > MAX_ROWS:
        raise InputError(f"{table.sheet.place}: the work would need shifts for {weeks:,} weeks; check --unit")
    into_week = start.weekday() * DAY + start.hour * 3600 + start.minute * 60 + start.second
    patterns = {week: gaps(week, weeks, into_week) for week in set(weekly.values())}
    stops = {week: [_stop(conventions, "", *gap, unit)[1:] for gap in found] for week, found in patterns.items()}
    downtime = [Downtime(machine, *stop) for machine, week in weekly.items() for stop in stops[week]]
    conventions.notes[f"shifts for {weeks} weeks"] = None
    calendar_end = None if is_enough else weeks * WEEK // unit
    return replace(shop, downtime=(*shop.downtime, *downtime), calendar_end=calendar_end)


def read_holidays(table: Table, shop: Shop, conventions: Conventions, idle: set[str]) -> list[Downtime]:
    table.require("date")
    start, unit = _plan_start(table, conventions)
    reader, downtime = Cells(table, conventions, [table.columns["date"]]), []
    for row, cells in table.rows:
        with at(table.place(row)):
            date = reader.date(table.title("date"), table.cell(cells, "date")).date()
            first = (dt.datetime.combine(date, dt.time()) - start).total_seconds()
            named = _machine(table, cells, shop, idle)
        downtime += [_stop(conventions, m, first, first + DAY, unit) for m in shop.machines if named in ("", m)]
    return downtime
