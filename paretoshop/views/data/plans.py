"""A schedule as the Gantt chart draws it."""

from __future__ import annotations

import datetime as dt
from bisect import bisect_left, bisect_right
from typing import Any

from ...model import Operation, Schedule, Shop
from ...model.explaining.wording import moment_text
from ...model.shop.shop import SECONDS
from ...model.shop.spans import merged, without
from .bars import Span, bar_data, bars_of
from .colours import colourings
from .rows import level_rows, machine_rows, order_rows, resource_rows


def plan_data(schedule: Schedule, now: float | None = None) -> dict[str, Any]:
    """For ``mountGantt``. ``now`` is by default the time from which the shop is planned, if it is under way."""
    shop, bars = schedule.shop, bars_of(schedule)
    now = shop.now if now is None and shop.is_under_way else now
    span = _span(schedule, bars, now)
    columns, words = bar_data(schedule, bars, span, now)
    return {
        "clock": _clock(shop, span),
        "unit": shop.unit or "",
        "span": span,
        "opening": _opening(shop, span, now),
        "folds": _fold_knots(schedule, span, bars),
        "now": now,
        "machines": machine_rows(schedule, bars, span),
        "resources": resource_rows(schedule, bars, span),
        "levels": level_rows(schedule, span),
        "orders": order_rows(schedule, bars),
        "bars": columns,
        "words": words,
        "colourings": colourings(schedule, bars),
    }


def _span(schedule: Schedule, bars: list[Operation], now: float | None) -> Span:
    """From the start to the end of all work. A line at now is in it unless it would leave little room for the work."""
    first = min(0, bars[0].start) if bars else 0
    last = max(first, *schedule.completions.values(), *(op.end for op in bars))
    if bars and bars[0].start - first > last - bars[0].start:
        first = bars[0].start - (last - bars[0].start) / 20
    length = last - first or 1
    if now is not None and first - length < now < last + length:
        first, last = min(first, now), max(last, now)
    return first, last if last > first else first + 1


def _opening(shop: Shop, span: Span, now: float | None) -> Span:
    """A long past would crowd out what is still to do. The chart then opens a day, or a little, before now."""
    first, last = span
    if now is None or not first < now < last:
        return span
    past = max((last - now) / 6, SECONDS["d"] / SECONDS[shop.unit or ""] if shop.start else 0)
    return (now - past, last) if now - first > 2 * past else span


def _clock(shop: Shop, span: Span) -> dict[str, Any] | None:
    if not shop.start:
        return None
    unit = dt.timedelta(seconds=SECONDS[shop.unit or ""])
    first, last = (dt.datetime.combine(shop.date(time), dt.time()) for time in span)
    midnights = (first + dt.timedelta(count) for count in range((last - first).days + 1))
    pattern = "%a %d %b" if (last - first).days < 300 else "%d %b %Y"
    named = (((midnight - shop.date(0)) / unit, f"{midnight:{pattern}}") for midnight in midnights)
    days = [(time, short, moment_text(shop, time).removesuffix(" 00:00")) for time, short in named]
    return {"start": f"{shop.start} {shop.unit}", "hour": dt.timedelta(hours=1) / unit, "days": days}


def _unmanned(schedule: Schedule, span: Span, bars: list[Operation]) -> list[Span]:
    """The times at which nobody is there, and no machine works by itself."""
    shop = schedule.shop
    if not (people := [resource.name for resource in shop.resources if not resource.is_tool]):
        return []
    there = [open_time for name in people for open_time in shop.open_times(*span, name)]
    alone = [run for op in bars if all(shop.is_tool(name) for name, _ in op.uses) for run in schedule.runs(op)]
    return without([span], there + alone)


def _fold_knots(schedule: Schedule, span: Span, bars: list[Operation]) -> list[Span]:
    """Time in which no machine can work takes no room, unless a step is reported to have begun or ended in it."""
    shop = schedule.shop
    stopped = merged([*shop.all_stopped(*span), *_unmanned(schedule, span, bars)])
    edges = sorted(time for op in bars for time in (op.start, op.end)) if stopped else []
    knots, folded = list[Span](), 0.0
    for start, end in stopped:
        is_empty = bisect_right(edges, start) == bisect_left(edges, end)
        is_down = any(stop.kind == "down" for machine in shop.machines[:1] for stop in shop.stops(machine, start, end))
        if is_empty and not is_down and (start, end) != span:
            knots += [(start, start - folded), (end, start - folded)]
            folded += end - start
    return knots
