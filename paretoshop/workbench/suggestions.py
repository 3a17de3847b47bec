"""What-ifs that the bottleneck suggests."""

from __future__ import annotations

import datetime as dt

from ..io import time_of
from ..model import Schedule

SATURDAY = 5
SHIFT_HOURS = 6, 14


def free_saturday(schedule: Schedule, machine: str) -> dict[str, str] | None:
    """The hours of the first Saturday within the schedule on which the machine is closed, and not down."""
    shop, finish = schedule.shop, max(schedule.completions.values())
    if not shop.start:
        return None
    today = shop.date(shop.now).date()
    day = today + dt.timedelta(1 + (SATURDAY - today.weekday() - 1) % 7)
    while day < shop.date(finish).date():
        start, end = (dt.datetime.combine(day, dt.time(hour)) for hour in SHIFT_HOURS)
        span = time_of("the start", start, shop), time_of("the end", end, shop)
        if not shop.working_time(machine, *span) and all(stop.kind == "closed" for stop in shop.stops(machine, *span)):
            return {"start": start.isoformat(timespec="minutes"), "end": end.isoformat(timespec="minutes")}
        day += dt.timedelta(7)
    return None
