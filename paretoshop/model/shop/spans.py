"""Sets of time, as sorted lists of spans that include their start and not their end."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate
from operator import itemgetter
from typing import TypeVar

Span = tuple[int, int]
Time = TypeVar("Time", bound=float)


def merged(spans: Iterable[tuple[Time, Time]]) -> list[tuple[Time, Time]]:
    """Sorted, with those that touch or overlap as one, and without empty ones."""
    found: list[tuple[Time, Time]] = []
    for start, end in sorted(spans):
        if found and start <= found[-1][1]:
            found[-1] = found[-1][0], max(end, found[-1][1])
        elif end > start:
            found.append((start, end))
    return found


def clipped(spans: Sequence[tuple[Time, Time]], start: Time, end: Time) -> list[tuple[Time, Time]]:
    """The parts of merged spans from ``start`` to ``end``."""
    first, last = bisect_right(spans, start, key=itemgetter(1)), bisect_left(spans, end, key=itemgetter(0))
    return [(max(a, start), min(b, end)) for a, b in spans[first:last]] if start < end else []


def levels(amounts: Iterable[tuple[Time, Time, float]]) -> list[tuple[Time, Time, float]]:
    """The sum of amounts that each hold in a span, from each change to the next, where it is not 0."""
    changes: dict[Time, float] = defaultdict(int)
    for start, end, amount in amounts:
        changes[start] += amount
        changes[end] -= amount
    times = sorted(changes)
    sums = (round(total, 9) for total in accumulate(changes[time] for time in times))
    return [(start, end, total) for start, end, total in zip(times, times[1:], sums, strict=False) if total]


def without(spans: Iterable[tuple[Time, Time]], holes: Iterable[tuple[Time, Time]]) -> list[tuple[Time, Time]]:
    cuts = merged(holes)
    return [part for span in merged(spans) for part in _uncovered(span, cuts)] if cuts else merged(spans)


def _uncovered(span: tuple[Time, Time], cuts: Sequence[tuple[Time, Time]]) -> list[tuple[Time, Time]]:
    reached, end = span
    parts = []
    for first, last in [*clipped(cuts, reached, end), (end, end)]:
        if reached < first:
            parts.append((reached, first))
        reached = last
    return parts
