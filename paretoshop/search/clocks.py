"""Working clocks: a machine's time with its stops cut out, in which work and setups have fixed lengths.

A clock is a list of open stretches. Clock 0 never stops, so it shows real time. Clock ``c + 1`` is the mirror image of
an even clock ``c``: what is a latest start on the one is, negated, an earliest end on the other.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..model import Shop
from .jit import by_reference, helper, inlined
from .scoring import NEVER, Array, whole_record

REAL, WORK = 0, 1  # the two ways to tell the time
FAR = 64 * NEVER  # where the first stretch opens and the last one closes
# A coarse index into a clock's stretches: buckets of 2**shift ticks from `origin` on.
INDEX = whole_record("origin shift first_bucket last_bucket")


@by_reference
class Clocks(NamedTuple):
    closes: Array  # a row a stretch: its end in real and in working time. A row of -FAR comes before each clock
    indexes: Array  # for each clock, one by real and one by working time
    buckets: Array  # the first stretch that reaches into each


def lay_out_clocks(shop: Shop) -> tuple[Clocks, list[int]]:
    """The clocks, and each machine's: 0 if no schedule can reach a stop of it. Equal calendars share one."""
    numbers: dict[tuple[tuple[int, int], ...], int] = {(): 0}
    of_machine = [2 * numbers.setdefault(shop.reachable_stops(name), len(numbers)) for name in shop.machines]
    tables = [table for stops in numbers for table in _stretches(np.array(stops, np.int64).reshape(-1, 2))]
    indexes, buckets, first_row, first_bucket = [], [], 0, 0
    for table in tables:
        for closes in table.T:
            origin, shift, rows = _index(closes)
            indexes.append((origin, shift, first_bucket, first_bucket + len(rows) - 2))
            buckets.append(first_row + rows)
            first_bucket += len(rows)
        first_row += len(table)
    return Clocks(np.concatenate(tables), np.array(indexes, INDEX), np.concatenate(buckets)), of_machine


def _stretches(stops: Array) -> tuple[Array, Array]:
    """The rows of a clock and of its mirror image."""
    lost = np.r_[0, np.cumsum(stops[:, 1] - stops[:, 0])]
    closes, opens = np.r_[stops[:, 0], FAR], np.r_[-FAR, stops[:, 1]]
    forwards, backwards = np.c_[closes, closes - lost], -np.c_[opens, opens - lost][::-1]
    return np.vstack([(-FAR, -FAR), forwards]), np.vstack([(-FAR, -FAR), backwards])


def _index(closes: Array) -> tuple[int, int, Array]:
    """Some four buckets a stretch, so that most lie within one."""
    origin, top = (int(closes[1]), int(closes[-2])) if len(closes) > 2 else (0, 0)
    shift = ((top - origin) // (4 * len(closes))).bit_length()
    edges = origin + (np.arange(1, ((top - origin) >> shift) + 2) << shift)
    return origin, shift, np.r_[1, np.searchsorted(closes, edges), len(closes) - 1]


@inlined
def _stretch(clocks: Clocks, clock: int, axis: int, time: int) -> int:
    """The row of the first stretch that closes at or after a time."""
    index = clocks.indexes[np.uint64(2 * clock + axis)]
    bucket = min(index.first_bucket + (max(0, time - index.origin) >> index.shift), index.last_bucket)
    low, high = clocks.buckets[np.uint64(bucket)], clocks.buckets[np.uint64(bucket + 1)]
    while low < high:
        middle = (low + high) >> 1
        if clocks.closes[np.uint64(middle), axis] < time:
            low = middle + 1
        else:
            high = middle
    return low


@inlined
def _lost(clocks: Clocks, row: int) -> int:
    return clocks.closes[np.uint64(row), REAL] - clocks.closes[np.uint64(row), WORK]


@inlined
def real_end(clocks: Clocks, clock: int, work: int) -> int:
    """The first real time at which the clock shows ``work``: before a stop, not after it."""
    return work + _lost(clocks, _stretch(clocks, clock, WORK, work))


@inlined
def worked(clocks: Clocks, clock: int, time: int) -> int:
    """What the clock shows at a real time."""
    row = _stretch(clocks, clock, REAL, time)
    return max(time - _lost(clocks, row), clocks.closes[np.uint64(row - 1), WORK])


@helper
def translate(clocks: Clocks, source: int, target: int, end: int) -> int:
    """An end on one clock, as another shows it."""
    return worked(clocks, target, real_end(clocks, source, end))


@inlined
def linear_piece(clocks: Clocks, source: int, target: int, end: int, delay: int) -> tuple[int, int, int, int]:
    """Around ``end``, for low <= t < low + width, t and a real delay translate to max(t + shift, least).

    Returns those four.
    """
    if source == target and delay == 0:
        return -FAR, 2 * FAR, 0, -FAR
    here = _stretch(clocks, source, WORK, end)
    lost, closes = _lost(clocks, here) + delay, clocks.closes
    there = _stretch(clocks, target, REAL, end + lost)
    low = max(closes[here - 1, WORK], closes[there - 1, REAL] - lost)
    high = min(closes[here, WORK], closes[there, REAL] - lost)
    return low + 1, high - low, lost - _lost(clocks, there), closes[there - 1, WORK]
