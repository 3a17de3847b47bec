"""Times of one shop on the clock of another."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..shop import Downtime, Job, Shop
from ..shop.spans import without
from ..values import MAX_DECIMALS, plain

_STOPS_AND_SHIFTS = ("downtime", "breakdowns", "closures", "extra_shifts")
_TIMED_TABLES = (*_STOPS_AND_SHIFTS, "past_downtime", "absences", "overtime", "tariffs", "pins", "progress")


def exact(time: float) -> float:
    """Without the noise that adding decimals leaves."""
    return plain(round(time, MAX_DECIMALS))


def time_at(shop: Shop, moment: dt.datetime) -> float:
    return exact((moment - shop.date(0)).total_seconds() / shop.seconds_a_unit)


def on_clock_of(shop: Shop, other: Shop, rows: Sequence[Any]) -> list[Any]:
    """Operations or stops of another shop, in this one's unit and from its start, where both have those."""
    factor = other.seconds_a_unit / shop.seconds_a_unit if shop.unit and other.unit else 1
    offset = (other.date(0) - shop.date(0)).total_seconds() / shop.seconds_a_unit if shop.start and other.start else 0
    return [shifted(row, offset, factor) for row in rows] if (factor, offset) != (1, 0) else list(rows)


def shifted(row: Any, by: float, factor: float = 1) -> Any:
    """A row with its start and end, as far as it has them, so much later."""
    times = {key: getattr(row, key, None) for key in ("start", "end", "setup_start")}
    return row._replace(**{key: exact(time * factor + by) for key, time in times.items() if time is not None})


def moved_back(shop: Shop, gap: float) -> Shop:
    """The same shop, with its time 0 so much earlier. All keeps its date."""

    def later(time: float | None) -> Any:
        return None if time is None else exact(time + gap)

    def moved(job: Job) -> Job:
        job = replace(job, due=later(job.due), release=job.release and later(job.release))
        job = replace(job, latest_end=later(job.latest_end))
        if shop.has("earliest"):
            return job.with_steps(lambda step: replace(step, earliest=step.earliest and later(step.earliest)))
        return job

    tables: dict[str, Any] = {
        key: tuple(shifted(row, gap) for row in rows) for key in _TIMED_TABLES if (rows := getattr(shop, key))
    }
    past = tables.get("past_downtime", ())
    reached = [stop._replace(start=max(0, stop.start)) for stop in past if stop.end > 0]
    tables["downtime"] = (*reached, *tables.get("downtime", ()))
    tables["past_downtime"] = tuple(stop._replace(end=min(0, stop.end)) for stop in past if stop.start < 0)
    return replace(
        shop,
        start=shop.date(-gap).isoformat(" "),
        jobs=tuple(map(moved, shop.jobs)),
        calendar_end=later(shop.calendar_end),
        as_of=later(shop.as_of),
        plan=None,
        **tables,
    )


def begun_earlier(shop: Shop, earlier: Shop, since: float = 0) -> Shop:
    """The shop with the start of an earlier one, whose dated stops and extra shifts fill the time between the two.

    Those that end by ``since``, on the earlier clock, are left behind. The shifts are today's.
    """
    gap = -time_at(shop, earlier.date(0))
    shop = replace(moved_back(shop, gap), start=earlier.start)
    tables: dict[str, Any] = {}
    for key in _STOPS_AND_SHIFTS:
        rows = [row for row in getattr(earlier, key) if row.machine in shop.machines and row.end > since]
        past = [row._replace(end=min(row.end, gap)) for row in on_clock_of(shop, earlier, rows) if row.start < gap]
        if key == "downtime" and shop.shifts and not earlier.shifts:
            past = [part for stop in past for part in _within_shifts(shop, stop)]
        tables[key] = tuple(dict.fromkeys([*past, *getattr(shop, key)]))
    return replace(shop, **tables)


def _within_shifts(shop: Shop, stop: Downtime) -> list[Downtime]:
    """Results of version 1 and 2 hold their nights as downtime, which must not turn into breakdowns."""
    closed = [(start, end) for start, end, _ in shop.stops(*stop)]
    return [Downtime(stop.machine, start, end) for start, end in without([(stop.start, stop.end)], closed)]
