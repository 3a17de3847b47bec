"""The calendars of a shop's machines, from its shifts, extra shifts, downtime and breakdowns. Times are in ticks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Literal, NamedTuple

from ..errors import InputError
from .calendar import Calendar, Week, WeeklyCalendar
from .shifts import WEEK, Timetable
from .spans import Span, clipped, merged, without

if TYPE_CHECKING:
    from .shop import Shop

MOST_STOPS = 4_000_000  # that a search is given, for all unlike calendars together
_ALWAYS = Calendar()


class Downtime(NamedTuple):
    """The machine does nothing in [start, end)."""

    machine: str
    start: float
    end: float


class Stop(NamedTuple):
    """Time in which a machine does not work. An extra shift can open it if it is ``closed``, but not if ``down``."""

    start: float
    end: float
    kind: Literal["closed", "down"]


class Calendars:
    """Machines with the same stops share one calendar."""

    def __init__(self, shop: Shop) -> None:
        self._shop, self._reachable = shop, dict[tuple[Calendar, int], tuple[Span, ...]]()
        # Where shifts tell the closed time, the table of downtime is left with what is broken or serviced.
        self._down = self._by_machine([*shop.breakdowns, *(shop.downtime if shop.shifts else ())])
        closed, extra = self._by_machine(() if shop.shifts else shop.downtime), self._by_machine(shop.extra_shifts)
        shared: dict[tuple, Calendar] = {}
        self._calendars = {}
        for name in dict.fromkeys([*shop.timetables, *self._down, *closed]):
            parts = shop.timetables.get(name), closed.get(name, ()), extra.get(name, ()), self._down.get(name, ())
            self._calendars[name] = shared[parts] = shared.get(parts) or self._calendar(name, *parts)
        self._unlike = list(shared.values())

    def _by_machine(self, rows: Iterable[tuple[str, float, float]]) -> dict[str, tuple[Span, ...]]:
        spans = defaultdict(list)
        for machine, start, end in rows:
            spans[machine].append((start, end))
        return {machine: tuple(self._in_ticks(times)) for machine, times in spans.items()}

    def _in_ticks(self, spans: Iterable[tuple[float, float]]) -> list[Span]:
        return merged((self._shop.ticks(start), self._shop.ticks(end)) for start, end in spans)

    def _calendar(
        self, name: str, table: Timetable | None, closed: Iterable[Span], extra: Iterable[Span], down: Iterable[Span]
    ) -> Calendar:
        if table is None:
            return Calendar([*without(closed, extra), *down])
        gaps, opened, dated = map(self._in_ticks, table)
        week = Week(self._shop.ticks(WEEK / self._shop.seconds_a_unit), gaps)
        if not week.open:
            raise InputError(f"the shifts of {name} are too short to count in {self._shop.unit}; use a smaller unit")
        horizon = partial(getattr, self._shop, "worst_tick")  # unlike a lambda, it can be pickled
        return WeeklyCalendar(week, [*opened, *extra], [*without(dated, extra), *down], horizon)

    def of(self, machine: str) -> Calendar:
        return self._calendars.get(machine, _ALWAYS)

    def stops(self, machine: str, start: int, end: int) -> list[Stop]:
        time, down = self._shop.time, clipped(self._down.get(machine, ()), start, end)
        closed = without(self.of(machine).between(start, end), down)
        stops = [Stop(time(a), time(b), "closed") for a, b in closed] + [
            Stop(time(a), time(b), "down") for a, b in down
        ]
        return sorted(stops)

    def all_stopped(self, start: int, end: int) -> list[Span]:
        if len(self._calendars) < len(self._shop.machines):
            return []
        worked = (span for each in self._unlike for span in without([(start, end)], each.between(start, end)))
        return without([(start, end)], worked)

    def reachable(self, machine: str, horizon: int) -> tuple[Span, ...]:
        calendar, now = self.of(machine), self._shop.ticks(self._shop.now)
        if (calendar, horizon) not in self._reachable:
            self._reachable[calendar, horizon] = tuple(calendar.reachable(now, horizon))
        return self._reachable[calendar, horizon]

    def require_few_stops(self) -> None:
        """Refuse work that would take so many weeks that the stops of their shifts could not be listed."""
        shop = self._shop
        weeks = (shop.worst_end - shop.now) * shop.seconds_a_unit / WEEK
        if weeks * sum(len(each.week.gaps) for each in self._weekly) > MOST_STOPS:
            raise InputError(f"the work could need shifts for {weeks:,.0f} weeks; check --unit")

    @property
    def _weekly(self) -> list[WeeklyCalendar]:
        return [each for each in self._unlike if isinstance(each, WeeklyCalendar)]

    def latest_finish(self, start: int, work: int, pieces: int) -> int:
        """When so much work is done at the latest, piece after piece, whichever machines the pieces take."""
        weekly = self._weekly
        dated = (each.closed if isinstance(each, WeeklyCalendar) else each.stops for each in self._unlike)
        closed = merged(stop for stops in dated for stop in stops)
        if not weekly:
            return Calendar(closed).finish(start, work)
        weeks = [each.week for each in weekly]
        slowest, delay = min(week.open for week in weeks), max(week.longest_delay() for week in weeks)
        last_closed = closed[-1][1] if closed else 0
        each_waits = max(start, last_closed) - (-work * weeks[0].length // slowest) + pieces * delay
        together = Week(weeks[0].length, (gap for week in weeks for gap in week.gaps))
        if not together.open:
            return each_waits
        return min(each_waits, WeeklyCalendar(together, (), closed, int).finish(start, work))
