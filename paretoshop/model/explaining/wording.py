"""Times and criteria in the planner's terms: dates, and days and hours, wherever a shop has them."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Mapping
from typing import Any

from ..shop.pins import Pin
from ..shop.shop import SECONDS, Shop

MOMENTS = ("makespan",)  # the criteria that are times
WORKING_TIMES = ("total_workload", "max_workload", "total_setup_time")
LENGTHS = (
    "max_lateness",
    "total_flow_time",
    "total_tardiness",
    "weighted_tardiness",
    "latest_end_overrun",
    "pin_delay",
    "added_delay",
    "total_earliness",
    "earliness_tardiness",
    "work_in_progress",
    *WORKING_TIMES,
)


def is_moment(name: str) -> bool:
    """Whether a criterion is a point in time."""
    return name in MOMENTS or name.startswith("end_of:")


def is_length(name: str) -> bool:
    return name in LENGTHS


def listed(items: Iterable[object], most: int = 6) -> str:
    names = list(map(str, items))
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if names[most:] else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def moment_text(shop: Shop, time: float) -> str:
    return f"{shop.date(time):%a %Y-%m-%d %H:%M}" if shop.start else f"{time:,.12g}"


def due_date(shop: Shop, time: float) -> dt.date | dt.datetime:
    """A due date at midnight is the day that ends then, as it was typed."""
    moment = shop.date(time)
    return moment.date() - dt.timedelta(1) if moment.time() == dt.time() else moment


def due_text(shop: Shop, time: float) -> str:
    if shop.start and not isinstance(day := due_date(shop, time), dt.datetime):
        return f"{day:%a %Y-%m-%d}"
    return moment_text(shop, time)


def length_text(shop: Shop, length: float, in_days: bool = True) -> str:
    """Such as 2 d 17 h 8 min. Working time is given without days, which would be taken for 24 hours or for 8."""
    if not shop.start:
        return f"{length:,.12g}" + (f" {shop.unit}" if shop.unit else "")
    seconds = abs(length) * SECONDS[shop.unit or ""]
    hours, minutes = divmod(round(seconds / 60), 60)
    days, hours = divmod(hours, 24) if in_days else (0, hours)
    parts = [f"{count:,} {unit}" for count, unit in ((days, "d"), (hours, "h"), (minutes, "min")) if count]
    return ("-" if length < 0 else "") + (" ".join(parts) or (f"{seconds:.3g} s" if seconds else "0"))


def pin_text(shop: Shop, pin: Pin) -> str:
    where = f" to {pin.machine}" * bool(pin.machine)
    when = "" if pin.start is None else f" {'at' if where else 'to start at'} {moment_text(shop, pin.start)}"
    return f"{pin.label} is pinned{where}{when}"


def criterion_text(shop: Shop, name: str, value: float) -> str:
    if shop.start and is_moment(name):
        return moment_text(shop, value)
    return length_text(shop, value, name not in WORKING_TIMES) if shop.start and name in LENGTHS else f"{value:,}"


def values_text(shop: Shop | None, values: Mapping[str, Any]) -> str:
    return ", ".join(
        f"{name} {criterion_text(shop, name, v) if shop and shop.start else v}" for name, v in values.items()
    )
