"""Weekly shifts as rows of downtime, for a fixed number of weeks.

Made-up shops are written so, as they have no dates. It is also how results of version 1 and 2 hold their shifts.
"""

from __future__ import annotations

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from ..model import Downtime, Shop
from ..model.shop.calendar import Calendar
from ..model.shop.shifts import DAY, WEEK, in_unit, seconds_into_week

SPARE_WEEKS = 4
GENEROUS_WEEKS = 104  # up to here, a calendar is long enough for any schedule at all
SAFETY = 4  # beyond, for so many times the work of the busiest machine and the longest job

Week = Sequence[tuple[int, int]]  # a machine's shifts, in seconds from the start of the week


def with_shifts_laid_out(shop: Shop) -> Shop:
    """A shop as version 2 held it. Studies from then know their runs by this form."""
    if not shop.shifts:
        return shop
    origin, unit = shop.date(0), shop.seconds_a_unit
    monday, into_week = origin.date() - dt.timedelta(origin.weekday()), seconds_into_week(origin)

    def stop(machine: str, first: int, last: int) -> Downtime:
        return Downtime(machine, in_unit(max(0, first), unit, up=False), in_unit(max(0, last), unit, up=True))

    closed = [((day - monday).days, shop.machines.index(row.machine)) for row in shop.shifts for day in row.holidays]
    holidays = [stop(shop.machines[m], day * DAY - into_week, (day + 1) * DAY - into_week) for day, m in sorted(closed)]
    rows = [row for row in shop.shifts if row.days or Calendar(row.week).stops != [(0, WEEK)] or not row.holidays]
    shop = replace(shop, shifts=(), downtime=(*shop.downtime, *holidays))
    dated = {row.machine: {(day - monday).days: spans for day, spans in row.days} for row in rows}
    weeks, is_enough = weeks_needed(shop, {row.machine: row.week for row in rows}, unit)
    weeks += max((day // 7 + 1 for days in dated.values() for day in days), default=0)
    nights = [stop(row.machine, *gap) for row in rows for gap in gaps(row.week, weeks, into_week, dated[row.machine])]
    return replace(shop, downtime=(*shop.downtime, *nights), calendar_end=None if is_enough else weeks * WEEK // unit)


def weeks_needed(shop: Shop, weekly: Mapping[str, Week], unit: int) -> tuple[int, bool]:
    """The weeks to lay out, and whether no schedule can outlast them. ``unit`` is the seconds in the shop's unit."""
    hours = {name: sum(end - begin for begin, end in Calendar(week).stops) for name, week in weekly.items()}
    fewest = min(hours.values(), default=WEEK)
    waits = max(len(route.steps) for job in shop.jobs for route in job.routes)  # a week for each step of one job
    opening = (shop.horizon - shop.serial_work) * unit / WEEK
    in_a_row = math.ceil(shop.serial_work * unit / fewest + opening) + waits + SPARE_WEEKS
    busiest = max(load * unit / hours.get(name, WEEK) for name, load in _loads(shop).items())
    longest = _longest_chain(shop) * unit / fewest
    ample = max(GENEROUS_WEEKS, math.ceil(SAFETY * (busiest + longest) + opening) + waits + SPARE_WEEKS)
    return min(in_a_row, ample), in_a_row <= ample


def _loads(shop: Shop) -> dict[str, float]:
    """Each machine's work with the longest setup each time, if the machines of a step share it evenly."""
    setup, loads = max((setup.duration for setup in shop.setups), default=0), defaultdict[str, float](float)
    for step in shop.steps():
        for way in step.ways:
            loads[way.machine] += (setup + way.setup + way.duration) / len(step.options)
    return loads


def _longest_chain(shop: Shop) -> float:
    """The most work and lags of one job with the parts that it waits for."""
    lengths: dict[str, float] = {}
    for job in shop.jobs_parts_first:
        lags = max(sum(step.lag for step in route.steps) for route in job.routes) if shop.has_waits else 0
        parts = (lengths[link.before] for link in shop.links_into.get(job.name, ()))
        lengths[job.name] = job.work + lags + max(parts, default=0)
    return max(lengths.values())


def gaps(week: Week, weeks: int, into_week: int, dated: Mapping[int, Week] | None = None) -> list[tuple[int, int]]:
    """The times between shifts, in seconds from a moment ``into_week``.

    ``dated`` gives the days that have other shifts, counted from the first week's Monday, in seconds of the day.
    """
    shifts = [(begin + n * WEEK, end + n * WEEK) for n in range(-1, weeks + 1) for begin, end in week]
    shifts = [(begin, end) for begin, end in shifts if begin // DAY not in (dated or ())]
    shifts += [(day * DAY + begin, day * DAY + end) for day, spans in (dated or {}).items() for begin, end in spans]
    opened = Calendar((begin - into_week, end - into_week) for begin, end in [(-2 * WEEK, 1 - 2 * WEEK), *shifts]).stops
    return [(max(0, closes), opens) for (_, closes), (opens, _) in pairwise(opened) if opens > 0]
