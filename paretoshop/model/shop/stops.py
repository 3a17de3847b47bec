"""The calendars of a shop's machines and resources, from all tables that bear on them. Times are in ticks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Literal, NamedTuple

from ..errors import InputError
from ..values import TOLERANCE
from .calendar import Calendar, Week, WeeklyCalendar, joined
from .resources import Absence
from .shifts import WEEK, Timetable
from .spans import Span, clipped, levels, merged, without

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
        bought = (row[1:4] for name in shop.bought for row in shop.block(name))
        extra = self._by_machine([*shop.extra_shifts, *bought])
        all_away, self.away = self._absences(extra)
        closed = self._by_machine([*shop.closures, *(() if shop.shifts else shop.downtime), *all_away])
        self._joined: dict[tuple[str, ...], Calendar] = {}
        shared: dict[tuple, Calendar] = {}
        self._calendars = {}
        for name in dict.fromkeys([*shop.timetables, *self._down, *closed]):
            parts = shop.timetables.get(name), closed.get(name, ()), extra.get(name, ()), self._down.get(name, ())
            self._calendars[name] = shared[parts] = shared.get(parts) or self._calendar(name, *parts)
        self._unlike = list(shared.values())

    def _absences(self, extra: dict[str, tuple[Span, ...]]) -> tuple[list[Downtime], dict[str, list[Absence]]]:
        """The times in which all of a resource are away, and by resource those in which some are."""
        shop, listed, all_away = self._shop, defaultdict(list), []
        some_away: dict[str, list[Absence]] = defaultdict(list)
        for name, start, end, count in shop.absences:
            listed[name].append((start, end, count or shop.resources_by_name[name].count))
        for name, rows in listed.items():
            for start, end, count in levels(rows):
                if count >= shop.resources_by_name[name].count - TOLERANCE:
                    all_away.append(Downtime(name, start, end))
                else:
                    left = without(self._in_ticks([(start, end)]), extra.get(name, ()))
                    some_away[name] += [Absence(name, shop.time(a), shop.time(b), count) for a, b in left]
        return all_away, dict(some_away)

    def _by_machine(self, rows: Iterable[tuple[str, float, float]]) -> dict[str, tuple[Span, ...]]:
        spans = defaultdict(list)
        for machine, start, end in rows:
            spans[machine].append((start, end))
        return {machine: tuple(self._in_ticks(times)) for machine, times in spans.items()}

    def _in_ticks(self, spans: Iterable[tuple[float, float]]) -> list[Span]:
        return merged((max(0, self._shop.ticks(start)), self._shop.ticks(end)) for start, end in spans)

    def _calendar(
        self, name: str, table: Timetable | None, closed: Iterable[Span], extra: Iterable[Span], down: Iterable[Span]
    ) -> Calendar:
        if table is None:
            return Calendar([*without(closed, extra), *down])
        gaps, opened, dated = map(self._in_ticks, table)
        week = Week(self._shop.week_ticks, gaps)
        if not week.open:
            raise InputError(f"the shifts of {name} are too short to count in {self._shop.unit}; use a smaller unit")
        horizon = partial(getattr, self._shop, "worst_tick")  # unlike a lambda, it can be pickled
        return WeeklyCalendar(week, [*opened, *extra], [*without([*dated, *closed], extra), *down], horizon)

    def of(self, machine: str) -> Calendar:
        return self._calendars.get(machine, _ALWAYS)

    def joint(self, names: tuple[str, ...]) -> Calendar:
        if names not in self._joined:
            unlike = [each for each in dict.fromkeys(map(self.of, names)) if each.has_stops] or [_ALWAYS]
            self._joined[names] = joined(unlike) if len(unlike) > 1 else unlike[0]
        return self._joined[names]

    @property
    def last_change(self) -> int:
        """From here on, all calendars repeat weekly or never stop."""
        ends = [span[1] for each in self._unlike for span in each.dated_stops[-1:]]
        ends += [span[1] for each in self._weekly for span in each.opened[-1:]]
        return max([0, *ends, *(self._shop.ticks(rows[-1].end) for rows in self.away.values() if rows)])

    def stops(self, machine: str, start: int, end: int) -> list[Stop]:
        time, down = self._shop.time, clipped(self._down.get(machine, ()), start, end)
        closed = without(self.of(machine).between(start, end), down)
        stops = [Stop(time(a), time(b), "closed") for a, b in closed] + [
            Stop(time(a), time(b), "down") for a, b in down
        ]
        return sorted(stops)

    def all_stopped(self, start: int, end: int) -> list[Span]:
        unlike = set(map(self.of, self._shop.machines))
        if _ALWAYS in unlike:
            return []
        worked = (span for each in unlike for span in without([(start, end)], each.between(start, end)))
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
        """When so much work is done at the latest, piece after piece, whichever machines the pieces take.

        The shifts of resources are left out. With those, all work in a row is still ample, but no longer certain.
        """
        machines = set(map(self.of, self._shop.machines))
        weekly = [each for each in self._weekly if each in machines]
        some_away = self._in_ticks(row[1:3] for rows in self.away.values() for row in rows)
        closed = merged([*some_away, *(stop for each in self._unlike for stop in each.dated_stops)])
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
