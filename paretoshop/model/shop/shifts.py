"""The weekly pattern of shifts, and what it means on a shop's clock."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from ..errors import InputError
from ..values import MAX_DECIMALS, as_name, plain
from .spans import Span, merged, without

DAY, WEEK = 86_400, 7 * 86_400
RESOLUTION = 100  # a shift's edge that decimals cannot hold is rounded inwards to a hundredth of the unit

Spans = tuple[Span, ...]
Times = tuple[tuple[float, float], ...]


class Shifts(NamedTuple):
    """When a machine or a resource works, week after week.

    ``week`` has each shift's begin and end in seconds from Monday 00:00. ``days`` has the dates with other shifts, each
    with those in seconds from its 00:00; they replace the shifts that would begin on it. Nothing runs on ``holidays``.
    """

    machine: str
    week: Spans
    days: tuple[tuple[dt.date, Spans], ...] = ()
    holidays: tuple[dt.date, ...] = ()


class ExtraShift(NamedTuple):
    """The machine works in [start, end), though it would be closed. It lifts no breakdown."""

    machine: str
    start: float
    end: float


class Timetable(NamedTuple):
    """Shifts in a shop's unit, from its time 0: the gaps of the first week, and the dated exceptions to them."""

    gaps: Times
    opened: Times
    closed: Times


def as_shifts(machine: Any, week: Any, days: Any = (), holidays: Any = ()) -> Shifts:
    """Checked, and in the one form in which equal patterns are equal. Dates may be given as text."""
    name = as_name(machine)
    try:
        dated = {_as_date(day): _as_spans(spans, DAY) for day, spans in dict(days).items()}
        closed = sorted(set(map(_as_date, holidays)))
        shifts = Shifts(name, _as_spans(week, WEEK), tuple(sorted(dated.items())), tuple(closed))
    except (TypeError, ValueError) as error:
        raise InputError(f"the shifts of {name} are not usable: {error}") from None
    if not shifts.week:
        raise InputError(f"{name} is never open; give it a shift")
    return shifts


def _as_date(day: Any) -> dt.date:
    return dt.date.fromisoformat(str(day)[:10])


def _as_spans(spans: Iterable[Any], period: int) -> Spans:
    found = sorted({(round(begin), round(end)) for begin, end in spans})
    for begin, end in found:
        if not (0 <= begin <= period and begin < end <= begin + period):
            raise ValueError(f"a shift runs from {begin} to {end}; give seconds, with a begin from 0 to {period:,}")
    return tuple(found)


@lru_cache(maxsize=256)
def timetable(shifts: Shifts, origin: dt.datetime, unit: int) -> Timetable:
    """``origin`` is the shop's time 0, and ``unit`` the seconds in its unit."""
    monday = origin.date() - dt.timedelta(origin.weekday())
    zero = seconds_into_week(origin)
    dated = {(day - monday).days: spans for day, spans in shifts.days}

    def on_clock(spans: Iterable[Span], grow: bool) -> Times:
        edges = ((in_unit(a - zero, unit, up=not grow), in_unit(b - zero, unit, up=grow)) for a, b in spans)
        return tuple(merged((max(0, start), end) for start, end in edges))

    changed = merged(span for day in dated for span in _reach_of(day, shifts.week))
    holidays = [(number * DAY, (number + 1) * DAY) for number in ((day - monday).days for day in shifts.holidays)]
    closed = [gap for start, end in changed for gap in _gaps(shifts.week, dated, start, end)]
    usual = _gaps(shifts.week, {}, zero, zero + WEEK)
    return Timetable(on_clock(usual, grow=True), on_clock(changed, grow=False), on_clock(closed + holidays, grow=True))


def _reach_of(day: int, week: Spans) -> list[Span]:
    """The time that shifts which begin on a day may cover."""
    usual = [(day // 7 * WEEK + a, day // 7 * WEEK + b) for a, b in week if a // DAY % 7 == day % 7]
    return [(day * DAY, (day + 2) * DAY), *usual]


def _gaps(week: Spans, dated: dict[int, Spans], start: int, end: int) -> list[Span]:
    """The times between shifts in a span. All are in seconds from a Monday, from which ``dated`` counts its days."""
    offsets = range((start // WEEK - 1) * WEEK, end, WEEK)
    worked = [(offset + a, offset + b) for offset in offsets for a, b in week if (offset + a) // DAY not in dated]
    for day in range(start // DAY - 1, end // DAY + 1):
        worked += [(day * DAY + a, day * DAY + b) for a, b in dated.get(day, ())]
    return without([(start, end)], worked)


def seconds_into_week(moment: dt.datetime) -> int:
    return moment.weekday() * DAY + moment.hour * 3600 + moment.minute * 60 + moment.second


def in_unit(seconds: int, unit: int, up: bool) -> float:
    """Exact where decimals hold it."""
    time = Fraction(seconds, unit)
    if 10**MAX_DECIMALS % time.denominator:
        time = Fraction((math.ceil if up else math.floor)(time * RESOLUTION), RESOLUTION)
    return plain(float(time))
