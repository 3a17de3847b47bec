"""When a machine, or a machine and a team together, can work; and what energy costs then.

From some time on, all calendars repeat each week. They are laid out for four weeks beyond that, and a later time is
folded back into the second of those, so no schedule can outlast them.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..jit import by_reference, inlined, outlined, unsigned
from ..scoring import NEVER, Array, whole_record

ALWAYS = 0  # the calendar without stops
FAR = 4 * NEVER  # where the first stretch opens and the last one closes
WEEKS_LAID_OUT = 4
STRETCH = whole_record("opens closes")
# A calendar's stretches are rows `first` to `last`. `week` is 0 if it does not repeat, and `longest` is the longest of
# the stretches that repeat.
CALENDAR = whole_record("first last week longest cursor")
PRICE = np.dtype([("since", np.int64), ("price", np.float64), ("paid", np.float64)])  # `paid` is the integral so far


@by_reference
class Calendars(NamedTuple):
    calendars: Array
    stretches: Array
    prices: Array
    repeats_from: int
    week: int  # 0 in a shop in which nothing repeats
    paid_a_week: float


@inlined
def _weeks_ahead(table: Calendars, week: int, time: int) -> int:
    """What to take from a time to fold it back."""
    beyond = time - table.repeats_from - week
    return beyond - beyond % week if week and beyond >= week else 0


@inlined
def _row_at(table: Calendars, calendar: np.record, time: int) -> int:
    """The first stretch that closes after a time. Times that are asked for in turn lie close together."""
    row = calendar.cursor
    while table.stretches[unsigned(row)].closes <= time:
        row += 1
    while row > calendar.first and table.stretches[unsigned(row - 1)].closes > time:
        row -= 1
    calendar.cursor = row
    return row


@outlined
def _next_stretch(table: Calendars, number: int, time: int) -> tuple[int, int]:
    calendar = table.calendars[number]
    ahead = _weeks_ahead(table, calendar.week, time)
    stretch = table.stretches[_row_at(table, calendar, time - ahead)]
    return max(time, stretch.opens + ahead), stretch.closes + ahead


@inlined
def next_open(table: Calendars, calendar: int, time: int) -> tuple[int, int]:
    """The first working moment from a time on, and when that stretch closes."""
    return (time, FAR) if calendar == ALWAYS else _next_stretch(table, calendar, time)


@outlined
def last_open(table: Calendars, number: int, time: int) -> tuple[int, int]:
    """When the last stretch before a time opens, and where it ends by that time."""
    calendar = table.calendars[number]
    ahead = _weeks_ahead(table, calendar.week, time)
    row = _row_at(table, calendar, time - ahead - 1)
    stretch = table.stretches[row - (table.stretches[row].opens + ahead >= time)]
    return stretch.opens + ahead, min(time, stretch.closes + ahead)


@inlined
def finish(table: Calendars, calendar: int, start: int, work: int) -> int:
    """When work that may begin at ``start`` ends, pausing over stops."""
    while work:
        opens, closes = next_open(table, calendar, start)
        start = min(closes, opens + work)
        work -= start - opens
    return start


@outlined
def begin(table: Calendars, calendar: int, end: int, work: int) -> int:
    """The latest start of work that has to be done by ``end``."""
    while work:
        opens, closes = last_open(table, calendar, end)
        end = max(opens, closes - work)
        work -= closes - end
    return end


@outlined
def start_to_reach(table: Calendars, calendar: int, tick: int, work: int) -> int:
    """The earliest start at which the last tick of some work is a given one, or a later one."""
    return begin(table, calendar, next_open(table, calendar, tick)[0] + 1, work)


@inlined
def _price_row(table: Calendars, time: int) -> int:
    low, high = 0, len(table.prices) - 1
    while low < high:
        middle = (low + high + 1) >> 1
        low, high = (middle, high) if table.prices[unsigned(middle)].since <= time else (low, middle - 1)
    return low


@inlined
def _paid_by(table: Calendars, time: int) -> float:
    ahead = _weeks_ahead(table, table.week, time)
    row = table.prices[_price_row(table, time - ahead)]
    return row.paid + row.price * (time - ahead - row.since) + (ahead // table.week * table.paid_a_week if ahead else 0)


@outlined
def mean_price(table: Calendars, calendar: int, start: int, end: int) -> float:
    """Over the working time in a span."""
    paid, worked = 0.0, 0
    while start < end:
        opens, closes = next_open(table, calendar, start)
        start = min(closes, end)
        if start > opens:
            paid, worked = paid + _paid_by(table, start) - _paid_by(table, opens), worked + start - opens
    return paid / worked


@outlined
def next_price_change(table: Calendars, time: int) -> int:
    ahead = _weeks_ahead(table, table.week, time)
    row = _price_row(table, time - ahead) + 1
    return table.prices[row].since + ahead if row < len(table.prices) else NEVER
