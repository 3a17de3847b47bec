"""When a machine works."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate


class Calendar:
    """A machine's stops, sorted, with overlapping ones merged. Times are in ticks."""

    def __init__(self, stops: Iterable[tuple[int, int]] = ()) -> None:
        self.stops: list[tuple[int, int]] = []
        for start, end in sorted(stops):
            if self.stops and start <= self.stops[-1][1]:
                self.stops[-1] = self.stops[-1][0], max(end, self.stops[-1][1])
            elif end > start:
                self.stops.append((start, end))
        self._lost = [0, *accumulate(end - start for start, end in self.stops)]

    def _worked_by(self, time: int) -> int:
        begun = bisect_right(self.stops, time, key=lambda stop: stop[0])
        return time - self._lost[begun] + (max(0, self.stops[begun - 1][1] - time) if begun else 0)

    def working_time(self, start: int, end: int) -> int:
        return self._worked_by(end) - self._worked_by(start)

    def finish(self, start: int, work: int) -> int:
        """When work that begins at ``start`` ends, pausing over stops."""
        end = start + work
        while (short := work - self.working_time(start, end)) > 0:
            stop = self.stops[bisect_right(self.stops, end, key=lambda stop: stop[0]) - 1]
            end = max(end, stop[1]) + short
        return end
