"""The table `shifts`, as downtime."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from dataclasses import replace

from ....model import InputError, Shop
from ....model.explaining.wording import listed
from ....model.shop.shifts import DAY, WEEK, gaps, weeks_needed
from ....model.shop.shop import SECONDS
from ...text import MAX_ROWS
from ..answers import WEEKDAYS
from ..columns.days import CLOSED
from ..record import Choice
from ..tables.table import Table
from .plant import Plant

# Shifts in seconds from the day's beginning, by weekday or by date. A day with none is closed.
Days = dict[int | dt.date, list[tuple[int, int]]]


def with_shifts(table: Table, plant: Plant, shop: Shop) -> Shop:
    """Add the gaps between shifts. A machine with no row of its own takes those without a machine, or never stops."""
    reading, rows = plant.reading, _rows(table, plant)
    start, unit = reading.origin(table.place, "shifts are times of day"), SECONDS[reading.unit or ""]
    monday = start.date() - dt.timedelta(start.weekday())
    general, only_dates = rows.pop("", {}), not any(isinstance(d[0], int) for d in table["day"].values if d)
    calendars = {}
    for machine in shop.machines:
        days = _merged(table, plant, machine, general, rows.get(machine, {}))
        if any(isinstance(day, int) for day in days) or (days and (only_dates or machine in rows)):
            with reading.at(table.place):
                calendars[machine] = _calendar(table, plant, machine, days, monday)
    reading.settle()
    weeks, is_enough = weeks_needed(shop, {machine: week for machine, (week, _) in calendars.items()}, unit)
    weeks += max((day // 7 + 1 for _, dated in calendars.values() for day, _ in dated), default=0)
    if weeks * sum(len(week) for week, _ in calendars.values()) > MAX_ROWS:
        raise InputError(f"{table.place}: the work would need shifts for {weeks:,} weeks; check --unit")
    into_week = start.weekday() * DAY + start.hour * 3600 + start.minute * 60 + start.second
    stops = {
        (week, dated): [plant.stop("", *gap) for gap in gaps(week, weeks, into_week, dict(dated))]
        for week, dated in set(calendars.values())
    }
    downtime = [stop._replace(machine=machine) for machine, calendar in calendars.items() for stop in stops[calendar]]
    reading.remark(f"shifts for {weeks} weeks")
    if always := [machine for machine in shop.machines if machine not in calendars]:
        reading.remark(f"no shifts for {listed(always)}, which never stop")
    return replace(shop, downtime=(*shop.downtime, *downtime), calendar_end=None if is_enough else weeks * WEEK // unit)


def _rows(table: Table, plant: Plant) -> dict[str, Days]:
    """By machine; the general ones under no name."""
    rows: dict[str, Days] = defaultdict(dict)
    for index, (name, days, begin, end) in enumerate(
        zip(*map(table.values, ("machine", "day", "start", "end")), strict=True)
    ):
        with plant.reading.at(table.at(index)):
            is_closed = CLOSED in (begin, end) or (begin is None and end is None)
            if not days or (not is_closed and None in (begin, end)):
                raise InputError("a shift needs a day, a start and an end; for a closed day, write closed")
            spans = [] if is_closed else [(begin, end + DAY * (end <= begin))]
            spans = [] if begin == end == 0 and _means_closed(table, plant, index) else spans
            machines = plant.machines(name)
            for machine in [""] if machines is None else machines:
                for day in days:
                    rows[machine].setdefault(day, []).extend(spans)
    return rows


def _means_closed(table: Table, plant: Plant, index: int) -> bool:
    """00:00 to 00:00 is a closed day beside more days of ordinary shifts, and a whole day otherwise."""
    rows = list(zip(*map(table.values, ("machine", "day", "start", "end")), strict=True))
    own = [(days or [], begin == end == 0) for name, days, begin, end in rows if name == rows[index][0]]
    zeros, timed = ({day for days, is_zero in own if is_zero == wanted for day in days} for wanted in (True, False))
    is_closed = len(zeros) <= len(timed) or zeros <= {5, 6} or (len(zeros) < 5 and len(own) < len(rows))
    if is_closed or timed:
        verdict = (
            "a closed day; for a whole day write 00:00 to 24:00" if is_closed else "a whole day; for none write closed"
        )
        plant.reading.note(f"{table.place}: 00:00 to 00:00 is read as {verdict}")
    return is_closed


def _merged(table: Table, plant: Plant, machine: str, general: Days, own: Days) -> Days:
    """A machine's weekdays replace the general week, unless they only add days or close some."""
    opened, usual = ({day for day, spans in days.items() if spans and isinstance(day, int)} for days in (own, general))
    answer, lost = plant.reading.answers.assume.get("shifts"), sorted(usual - own.keys())
    adds = answer == "add" or not opened or (not answer and not opened & usual)
    if opened and lost and not answer:
        days = listed((WEEKDAYS[day][:3].capitalize() for day in lost), 7)
        choices = Choice("assume", "shifts=add", "it works then"), Choice("assume", "shifts=replace", "it does not")
        verdict = "also works the general shifts" if adds else "does not work"
        plant.reading.note(f"{table.place}: {machine} has shifts of its own, and {verdict} on {days}", *choices)
    return {day: spans for day, spans in general.items() if adds or not isinstance(day, int)} | own


def _calendar(table: Table, plant: Plant, machine: str, days: Days, monday: dt.date) -> tuple[tuple, tuple]:
    """The week in seconds, and the days that differ from it, counted from a Monday."""
    weekly = {day: spans for day, spans in days.items() if isinstance(day, int)}
    dated = {(day - monday).days: spans for day, spans in days.items() if isinstance(day, dt.date)}
    if not weekly and any(dated.values()):
        last = max(day for day, spans in dated.items() if spans)
        weekly = {day % 7: spans for day, spans in dated.items() if last - 7 < day <= last}
        dated = dict.fromkeys(range(-7, last), list[tuple[int, int]]()) | dated
        plant.reading.note(
            f"{table.place}: after {monday + dt.timedelta(last)}, the shifts of the last seven days repeat"
        )
    elif not any(weekly.values()):  # only closed days are given, so the others have no stop
        weekly = {day: [(0, DAY)] for day in range(7)} | weekly
    week = tuple((day * DAY + begin, day * DAY + end) for day, spans in weekly.items() for begin, end in spans)
    if not week:
        raise InputError(f"{machine} is never open; give it a shift")
    return week, tuple((day, tuple(spans)) for day, spans in dated.items())
