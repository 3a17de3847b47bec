"""When a machine works. Times are in ticks."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate

from .spans import Span, clipped, merged, without


class Calendar:
    """A machine's stops, sorted, with overlapping ones merged."""

    ever_opens = True  # for good, that is; only calendars that are joined can fail to

    def __init__(self, stops: Iterable[Span] = ()) -> None:
        self._stops = merged(stops)
        self.has_stops = bool(self._stops)
        self._starts = [start for start, _ in self._stops]
        self._lost = [0, *accumulate(end - start for start, end in self._stops)]
        self.marks = [start - lost for start, lost in zip(self._starts, self._lost, strict=False)]  # work by each stop

    @property
    def stops(self) -> list[Span]:
        return self._stops

    @property
    def dated_stops(self) -> list[Span]:
        """Those that do not repeat."""
        return self._stops

    def between(self, start: int, end: int) -> list[Span]:
        """The parts of its stops that lie in a span."""
        return clipped(self._stops, start, end)

    def reachable(self, now: int, horizon: int) -> list[Span]:
        """The stops that begin before a horizon, as a search needs them: they give the right `worked_by` from now."""
        return self._stops[: bisect_left(self._starts, horizon)]

    def worked_by(self, time: int) -> int:
        begun = bisect_right(self._starts, time)
        return time - self._lost[begun] + (max(0, self._stops[begun - 1][1] - time) if begun else 0)

    def working_time(self, start: int, end: int) -> int:
        return self.worked_by(end) - self.worked_by(start)

    def is_open(self, time: int) -> bool:
        return self.working_time(time, time + 1) > 0

    def time_of(self, work: int) -> int:
        """The first time by which so much is worked."""
        return work + self._lost[bisect_left(self.marks, work)]

    def finish(self, start: int, work: int) -> int:
        """When work that begins at ``start`` ends, pausing over stops."""
        return self.time_of(self.worked_by(start) + work) if self.has_stops and work else start + work


class Week:
    """Stops that repeat for ever. ``gaps`` are those of the first ``length`` ticks."""

    def __init__(self, length: int, gaps: Iterable[Span]) -> None:
        self.length, self._first = length, Calendar(gaps)
        self.gaps, self.open = self._first.stops, self._first.worked_by(length)

    def worked_by(self, time: int) -> int:
        weeks, rest = divmod(time, self.length)
        return weeks * self.open + self._first.worked_by(rest)

    def time_of(self, work: int) -> int:
        weeks, rest = divmod(work - 1, self.open)
        return weeks * self.length + self._first.time_of(rest + 1)

    def between(self, start: int, end: int) -> Iterator[Span]:
        for offset in range(start - start % self.length, end, self.length) if self.gaps else ():
            yield from ((offset + a, offset + b) for a, b in self._first.between(start - offset, end - offset))

    def longest_delay(self) -> int:
        """The most by which any work takes longer than it would at the week's mean pace."""
        behind = [time - self.worked_by(time) * self.length // self.open for gap in self.gaps for time in gap]
        return max(behind) - min(behind) + 2 if behind else 0


class WeeklyCalendar(Calendar):
    """A week that repeats, but for the spans that are ``opened`` and, over those, ``closed``.

    It answers for any time, at a cost that does not depend on how far off that is. Only `stops` has an end, which
    ``horizon`` gives.
    """

    def __init__(self, week: Week, opened: Sequence[Span], closed: Sequence[Span], horizon: Callable[[], int]) -> None:
        self.week, self.closed, self.horizon = week, merged(closed), horizon
        self.opened = without(opened, self.closed)
        self.has_stops, self.ever_opens = bool(week.gaps or self.closed), bool(week.open)
        self._exceptions = sorted([*((*span, 1) for span in self.opened), *((*span, 0) for span in self.closed)])
        self._starts = [start for start, _, _ in self._exceptions]
        gains = (rate * (b - a) - week.worked_by(b) + week.worked_by(a) for a, b, rate in self._exceptions)
        self._gained = [0, *accumulate(gains)]  # against the usual week, before each exception
        self.marks = [week.worked_by(a) + gained for a, gained in zip(self._starts, self._gained, strict=False)]

    @cached_property
    def stops(self) -> list[Span]:
        return self._begun_between(0, self.horizon())

    @property
    def dated_stops(self) -> list[Span]:
        return self.closed

    def between(self, start: int, end: int) -> list[Span]:
        usual = without(list(self.week.between(start, end)), clipped(self.opened, start, end))
        return merged([*usual, *clipped(self.closed, start, end)])

    def _begun_between(self, start: int, end: int) -> list[Span]:
        return self.between(start, self.finish(end - 1, 1) - 1) if end > start else []

    def reachable(self, now: int, horizon: int) -> list[Span]:
        """The weeks that have gone by count as one stop, as long as all of theirs."""
        since = max(0, now - self.week.length)
        return merged([(0, since - self.working_time(0, since)), *self._begun_between(since, horizon)])

    def worked_by(self, time: int) -> int:
        begun = bisect_right(self._starts, time)
        if begun and time < self._exceptions[begun - 1][1]:
            start, _, rate = self._exceptions[begun - 1]
            return self.marks[begun - 1] + rate * (time - start)
        return self.week.worked_by(time) + self._gained[begun]

    def time_of(self, work: int) -> int:
        if work <= 0:
            return work
        begun = bisect_left(self.marks, work)
        if begun:
            start, end, rate = self._exceptions[begun - 1]
            if rate and (time := start + work - self.marks[begun - 1]) <= end:
                return time
        return self.week.time_of(work - self._gained[begun])


def joined(calendars: Sequence[Calendar]) -> Calendar:
    """The calendar that stops whenever any of these does."""
    weekly = [each for each in calendars if isinstance(each, WeeklyCalendar)]
    closed = [stop for each in calendars for stop in each.dated_stops]
    if not weekly:
        return Calendar(closed)
    opened = merged(span for each in weekly for span in each.opened)
    closed += [stop for span in opened for each in weekly for stop in each.between(*span)]
    week = Week(weekly[0].week.length, (gap for each in weekly for gap in each.week.gaps))
    return WeeklyCalendar(week, opened, closed, weekly[0].horizon)
