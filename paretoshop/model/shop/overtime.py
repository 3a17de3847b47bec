"""Time that may be bought, in blocks."""

from __future__ import annotations

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import InputError
from ..values import as_name, as_number, require_amount
from .shifts import DAY, WEEK, in_unit, seconds_into_week

if TYPE_CHECKING:
    from .shop import Shop

MOST_WEEKS_OFFERED = 26


class Overtime(NamedTuple):
    """The machine, or resource, may work in [start, end) at a cost. Rows of one name are a block, bought together."""

    name: str
    machine: str
    start: float
    end: float
    cost: float = 0


class WeeklyOvertime(NamedTuple):
    """Overtime on offer every week, in seconds from Monday 00:00. Its blocks are named with the date of their begin."""

    name: str
    machine: str
    begin: int
    end: int
    cost: float = 0


def as_overtime(given: Any) -> Overtime:
    name, machine, *numbers = Overtime(*given)
    start, end, cost = (as_number(f"overtime {name!r}: a time or cost", number) for number in numbers)
    if not as_name(name):
        raise InputError(f"overtime of {machine} has no name; give it one")
    if not -math.inf < start < end < math.inf:
        raise InputError(f"overtime {name!r} runs from {start} to {end}; give an end after its start")
    require_amount(f"the cost of overtime {name!r}", cost)
    return Overtime(as_name(name), as_name(machine), start, end, cost)


def as_weekly_overtime(given: Any) -> WeeklyOvertime:
    name, machine, begin, end, cost = as_overtime(given)
    if not (0 <= begin < WEEK and end <= begin + WEEK):
        raise InputError(f"overtime {name!r} runs from {begin} to {end}; give seconds from Monday 00:00")
    return WeeklyOvertime(name, machine, round(begin), round(end), cost)


def in_week(shop: Shop, week: int) -> list[Overtime]:
    """The weekly overtime as dated rows, in a week counted from that of the shop's start."""
    origin, rows = shop.date(0), []
    for name, machine, begin, end, cost in shop.weekly_overtime:
        day = origin.date() + dt.timedelta(7 * week + begin // DAY - origin.weekday())
        first, last = (week * WEEK + seconds - seconds_into_week(origin) for seconds in (begin, end))
        times = in_unit(first, shop.seconds_a_unit, up=True), in_unit(last, shop.seconds_a_unit, up=False)
        rows.append(Overtime(f"{name} {day}", machine, *times, cost))
    return rows


def by_name(rows: Iterable[Overtime]) -> dict[str, tuple[Overtime, ...]]:
    blocks = defaultdict(list)
    for row in rows:
        blocks[row.name].append(row)
    return {name: tuple(block) for name, block in blocks.items()}


def weekly_block(shop: Shop, name: str) -> tuple[Overtime, ...]:
    """The rows of the weekly overtime that a name with a date stands for, if any."""
    try:
        day = dt.date.fromisoformat(name[-len("2027-03-06") :])
    except ValueError:
        return ()
    origin = shop.date(0)
    return by_name(in_week(shop, ((day - origin.date()).days + origin.weekday()) // 7)).get(name, ())


def blocks_between(shop: Shop, start: float, end: float) -> dict[str, tuple[Overtime, ...]]:
    """The blocks that reach into a span, in order of time."""
    weeks = range(_week_of(shop, start) - 1, _week_of(shop, end) + 1) if shop.weekly_overtime else ()
    rows = [*shop.overtime, *(row for week in weeks for row in in_week(shop, week))]
    blocks = by_name(sorted(rows, key=lambda row: row.start))
    return {name: rows for name, rows in blocks.items() if any(start < row.end and row.start < end for row in rows)}


def on_offer(shop: Shop) -> dict[str, tuple[Overtime, ...]]:
    """The blocks that have not begun. Weekly ones are offered up to the last due date or the likely end of the work."""
    blocks = by_name(shop.overtime)
    if shop.weekly_overtime:
        dates = [date for job in shop.jobs for date in (job.due, job.latest_end) if date is not None]
        furthest = shop.now + MOST_WEEKS_OFFERED * WEEK / shop.seconds_a_unit
        blocks |= blocks_between(shop, shop.now, min(furthest, max([_likely_end(shop), *dates])))
    starts = {name: min(row.start for row in block) for name, block in blocks.items()}
    return {name: blocks[name] for name in sorted(blocks, key=starts.__getitem__) if starts[name] >= shop.now}


def _week_of(shop: Shop, time: float) -> int:
    return math.floor((time * shop.seconds_a_unit + seconds_into_week(shop.date(0))) / WEEK)


def _likely_end(shop: Shop) -> float:
    """When the busiest machine, with an even share of each open step, has also done the longest job."""
    regular, loads, lengths = shop.opened(()), defaultdict[str, float](float), defaultdict[tuple, float](float)
    for key, step in shop.steps_by_key.items():
        if key not in regular.history.started:
            lengths[key[:2]] += step.shortest + step.lag
            for way in step.ways:
                loads[way.machine] += (way.duration + way.setup) / len(step.options)
    start, longest = shop.ticks(max(shop.now, *(job.release for job in shop.jobs))), max(lengths.values(), default=0)
    ends = (regular.calendar(name).finish(start, shop.ticks(load + longest)) for name, load in loads.items())
    return shop.time(max(ends, default=start))
