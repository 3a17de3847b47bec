"""Extra hours that the bottleneck suggests."""

from __future__ import annotations

import datetime as dt

from ..io import time_of
from ..model import Schedule, Shop, late_jobs
from .words import typed

SATURDAY = 5
SHIFT_HOURS = 6, 14
LONGER_HOURS, MOST_LONGER_DAYS = 3, 3


def _at(shop: Shop, day: dt.date, hour: int) -> float:
    return time_of("the time", dt.datetime.combine(day, dt.time()) + dt.timedelta(hours=hour), shop)


def _is_closed(shop: Shop, machine: str, start: float, end: float) -> bool:
    """All the time, and never down."""
    return not shop.working_time(machine, start, end) and all(
        s.kind == "closed" for s in shop.stops(machine, start, end)
    )


def free_saturday(schedule: Schedule, machine: str) -> dict[str, str] | None:
    """The hours of the first Saturday within the schedule on which the machine is closed."""
    shop, finish = schedule.shop, max(schedule.completions.values())
    if not shop.start:
        return None
    today = shop.date(shop.now).date()
    day = today + dt.timedelta(1 + (SATURDAY - today.weekday() - 1) % 7)
    while day < shop.date(finish).date():
        start, end = (_at(shop, day, hour) for hour in SHIFT_HOURS)
        if _is_closed(shop, machine, start, end):
            return {"start": typed(shop, start), "end": typed(shop, end)}
        day += dt.timedelta(7)
    return None


def longer_days(schedule: Schedule, machine: str) -> list[dict[str, str]]:
    """A few more hours after the machine's next working days, while they can still help a late order."""
    shop, ends = schedule.shop, schedule.completions
    dues = [late.job.due or 0 for late in late_jobs(schedule) if ends[late.job.name] > shop.now]
    if not (shop.start and dues):
        return []
    length = LONGER_HOURS * 3600 / shop.seconds_a_unit
    nights = [
        (stop.start, stop.start + length)
        for stop in shop.stops(machine, shop.now, max(shop.now, *dues) + length)
        if stop.start > shop.now and stop.kind == "closed" and stop.end >= stop.start + length
    ]
    return [{"start": typed(shop, start), "end": typed(shop, end)} for start, end in nights[:MOST_LONGER_DAYS]]
