"""When a machine works."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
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
        self._starts = [start for start, _ in self.stops]
        self._lost = [0, *accumulate(end - start for start, end in self.stops)]
        self.marks = [start - lost for start, lost in zip(self._starts, self._lost, strict=False)]  # work by each stop

    def worked_by(self, time: int) -> int:
        begun = bisect_right(self._starts, time)
        return time - self._lost[begun] + (max(0, self.stops[begun - 1][1] - time) if begun else 0)

    def working_time(self, start: int, end: int) -> int:
        return self.worked_by(end) - self.worked_by(start)

    def time_of(self, work: int) -> int:
        """The first time by which so much is worked."""
        return work + self._lost[bisect_left(self.marks, work)]

    def finish(self, start: int, work: int) -> int:
        """When work that begins at ``start`` ends, pausing over stops."""
        return self.time_of(self.worked_by(start) + work) if self.stops and work else start + work
