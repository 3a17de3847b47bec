"""Weekly shifts as rows of downtime, for made-up shops, which have no dates and are written as plain tables."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

from ..model import Shop
from ..model.shop.calendar import Calendar
from ..model.shop.shifts import DAY, WEEK

SPARE_WEEKS = 4
GENEROUS_WEEKS = 104  # up to here, a calendar is long enough for any schedule at all
SAFETY = 4  # beyond, for so many times the work of the busiest machine and the longest job

Week = Sequence[tuple[int, int]]  # a machine's shifts, in seconds from the start of the week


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
