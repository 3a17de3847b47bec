"""Made-up shifts and changeovers for any shop."""

from __future__ import annotations

import random
import statistics
from dataclasses import replace

from ...model import Downtime, InputError, Setup, Shop
from ...model.errors import lookup
from ...model.shop.shifts import DAY
from ..shift_gaps import gaps, weeks_needed
from ..text import MAX_ROWS

MINUTE, HOUR = 60, 3600
SETUP_RANGE = 0.2, 1.4  # in mean operations
# The hours of a weekday that are worked. Time 0 is Monday 06:00.
ONE, TWO, OFFICE, ALWAYS = [(6, 14)], [(6, 22)], [(7, 12), (12.5, 15.5)], list[tuple[float, float]]()
SHIFTS: dict[str, list] = {"one": [ONE], "two": [TWO], "mixed": [ONE, TWO, OFFICE, ALWAYS]}


def with_setups(shop: Shop, families: int, seed: int) -> Shop:
    """Jobs in random families, with a changeover for each pair of them on each machine."""
    if families < 1 or len(shop.machines) * min(families, len(shop.jobs)) ** 2 > MAX_ROWS:
        raise InputError(f"{families} families; give at least 1, and few enough for {MAX_ROWS:,} changeovers")
    if shop.setups:
        raise InputError("this kind of shop has its own families; leave out --families")
    rng, mean = random.Random(f"setups {seed}"), statistics.mean(step.shortest for step in shop.steps())
    jobs = [replace(job, family=f"F{rng.randint(1, families)}") for job in shop.jobs]
    names = list(dict.fromkeys(job.family for job in jobs))
    pairs = [(machine, a, b) for machine in shop.machines for a in ("", *names) for b in names if a != b]
    setups = [Setup(*pair, round(mean * rng.uniform(*SETUP_RANGE))) for pair in pairs]
    return replace(shop, jobs=tuple(jobs), setups=tuple(setups))


def with_shifts(shop: Shop, pattern: str, seed: int) -> Shop:
    """Each machine on one of the pattern's weeks, in minutes. Due dates are taken as working time, and move out."""
    rng, choices = random.Random(f"shifts {seed}"), lookup("pattern of shifts", pattern, SHIFTS)
    if shop.has_stops:
        raise InputError("this kind of shop has its own nights; leave out --shifts")
    weekly = {
        machine: [
            (day * DAY + int(begin * HOUR), day * DAY + int(end * HOUR)) for day in range(5) for begin, end in hours
        ]
        for machine in shop.machines
        if (hours := rng.choice(choices))
    }
    weeks, is_enough = weeks_needed(shop, weekly, MINUTE)
    stops = [(machine, gap) for machine, week in weekly.items() for gap in gaps(week, weeks, 6 * HOUR)]
    downtime = tuple(Downtime(machine, start // MINUTE, end // MINUTE) for machine, (start, end) in stops)
    shop = replace(shop, downtime=downtime, calendar_end=None if is_enough else weeks * 7 * DAY // MINUTE)
    jobs = (replace(j, due=_real_time(shop, j.due), latest_end=_real_time(shop, j.latest_end)) for j in shop.jobs)
    return replace(shop, jobs=tuple(jobs))


def _real_time(shop: Shop, work: float | None) -> float | None:
    if work is None:
        return None
    return shop.time(round(statistics.mean(shop.calendar(name).time_of(shop.ticks(work)) for name in shop.machines)))
