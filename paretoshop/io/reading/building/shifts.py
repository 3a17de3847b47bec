"""A shop's calendars: the table `shifts`, together with `downtime` and `holidays`."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from dataclasses import replace

from ....model import InputError, Shifts, Shop
from ....model.explaining.wording import listed
from ....model.shop.shifts import DAY
from ..answers import WEEKDAYS
from ..columns.days import CLOSED
from ..record import Choice
from ..tables.table import Table
from .plant import Plant, from_start, read_downtime, read_holidays

# Shifts in seconds from the day's beginning, by weekday or by date. A day with none is closed.
Days = dict[int | dt.date, list[tuple[int, int]]]
ALWAYS_OPEN: Days = {day: [(0, DAY)] for day in range(7)}


def with_calendars(tables: dict[str, Table], plant: Plant, shop: Shop) -> Shop:
    """Holidays are a part of the shifts. In a shop without shifts, they are downtime."""
    weekly = [table for table in tables.values() if table.role == "shifts"]
    others = [tables[role] for role in ("downtime", "holidays") if role in tables]
    if not (weekly or others):
        return shop
    stops = read_downtime(tables["downtime"], plant) if "downtime" in tables else []
    holidays = read_holidays(tables["holidays"], plant) if "holidays" in tables else []
    shifts = _read_shifts(weekly, plant) if weekly else {}
    plant.reading.settle()
    unusual = [stop for stop, is_firm in stops if is_firm == (not shifts)]  # by default, it is firm beside shifts
    downtime = [stop for stop, is_firm in stops if is_firm != (not shifts)]
    if shifts:
        shifts = _with_holidays(shifts, holidays)
    else:
        downtime += [plant.whole_day(machine, day) for machine, day in holidays]
    with plant.reading.at([*weekly, *others][0].place):
        shop = replace(
            shop,
            downtime=tuple(map(from_start, downtime)),
            past_downtime=tuple(stop._replace(end=min(0, stop.end)) for stop in downtime + unusual if stop.start < 0),
            shifts=tuple(shifts.values()),
            closures=tuple(map(from_start, unusual if shifts else ())),
            breakdowns=tuple(map(from_start, () if shifts else unusual)),
        )
        if shifts:
            shop.calendars.require_few_stops()
    return shop


def _read_shifts(tables: list[Table], plant: Plant) -> dict[str, Shifts]:
    """A machine with no row of its own takes those without a machine, or never stops. A resource has only its own."""
    reading, machines, table = plant.reading, plant.shop.machines, tables[0]
    rows = {name: days for each in reversed(tables) for name, days in _rows(each, plant).items()}
    today = reading.origin(table.place, "shifts are times of day").date()
    general, only_dates = rows.pop("", {}), not any(isinstance(d[0], int) for d in table["day"].values if d)
    shifts, resources = {}, [name for name in plant.shop.resources_by_name if name in rows]
    for machine in (*machines, *resources):
        days = _merged(table, plant, machine, {} if machine in resources else general, rows.get(machine, {}))
        if any(isinstance(day, int) for day in days) or (days and (only_dates or machine in rows)):
            with reading.at(table.place):
                shifts[machine] = _shifts(machine, _with_a_week(table, plant, days, today))
    reading.remark("weekly shifts")
    if always := [machine for machine in machines if machine not in shifts]:
        reading.remark(f"no shifts for {listed(always)}, which never stop")
    return shifts


def _with_holidays(shifts: dict[str, Shifts], holidays: list[tuple[str, dt.date]]) -> dict[str, Shifts]:
    closed = defaultdict(list)
    for machine, day in holidays:
        closed[machine].append(day)
    weeks = {machine: shifts.get(machine) or _shifts(machine, ALWAYS_OPEN) for machine in closed}
    return shifts | {machine: weeks[machine]._replace(holidays=tuple(days)) for machine, days in closed.items()}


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
            machines = plant.machines_or_resources(name)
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


def _with_a_week(table: Table, plant: Plant, days: Days, today: dt.date) -> Days:
    """Where only dates or only closed days are given, say what holds on all other days."""
    weekly = {day: spans for day, spans in days.items() if isinstance(day, int)}
    dated = {day: spans for day, spans in days.items() if isinstance(day, dt.date)}
    if weekly or not any(dated.values()):
        return days if any(weekly.values()) else ALWAYS_OPEN | days
    last = max(day for day, spans in dated.items() if spans)
    plant.reading.note(f"{table.place}: after {last}, the shifts of the last seven days repeat")
    first = min(*dated, today) - dt.timedelta(14)
    filled: Days = {first + dt.timedelta(number): [] for number in range((last - first).days)}
    filled |= {day.weekday(): spans for day, spans in dated.items() if 0 <= (last - day).days < 7}
    return filled | days


def _shifts(machine: str, days: Days) -> Shifts:
    weekly = ((day * DAY, spans) for day, spans in days.items() if isinstance(day, int))
    week = tuple((offset + begin, offset + end) for offset, spans in weekly for begin, end in spans)
    if not week:
        raise InputError(f"{machine} is never open; give it a shift")
    return Shifts(machine, week, tuple((day, tuple(spans)) for day, spans in days.items() if isinstance(day, dt.date)))
