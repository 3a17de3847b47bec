"""The price of energy over time."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise
from operator import attrgetter
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import InputError
from ..values import as_number
from .shifts import WEEK, in_unit, seconds_into_week

if TYPE_CHECKING:
    from .shop import Shop


class Tariff(NamedTuple):
    """The price of a unit of energy in [start, end). It may be negative."""

    start: float
    end: float
    price: float


class WeeklyTariff(NamedTuple):
    """A price that holds every week, in seconds from Monday 00:00, wherever no dated tariff does."""

    begin: int
    end: int
    price: float


def as_tariffs(given: Iterable[Any]) -> tuple[Tariff, ...]:
    """In order of time. Rows may overlap only where they agree."""
    rows: list[Tariff] = []
    for row in sorted(Tariff(*(as_number("a tariff's time or price", cell) for cell in row)) for row in given):
        if not (all(map(math.isfinite, row)) and row.start < row.end):
            raise InputError(
                f"a tariff of {row.price} runs from {row.start} to {row.end}; give a price and a later end"
            )
        if not rows or row.start >= rows[-1].end:
            rows.append(row)
        elif row.price == rows[-1].price:
            rows[-1] = rows[-1]._replace(end=max(row.end, rows[-1].end))
        else:
            raise InputError(f"the tariffs {rows[-1].price} and {row.price} both hold at {row.start}; keep one")
    return tuple(rows)


def as_weekly_tariffs(given: Iterable[Any]) -> tuple[WeeklyTariff, ...]:
    """One that runs past Sunday midnight is split there."""
    parts = []
    for begin, end, price in (as_tariffs([row])[0] for row in given):
        if not (0 <= begin < WEEK and end <= begin + WEEK):
            raise InputError(f"a weekly tariff runs from {begin} to {end}; give seconds from Monday 00:00")
        parts += [(begin, min(end, WEEK), price), *[(0, end - WEEK, price)] * (end > WEEK)]
    return tuple(WeeklyTariff(round(begin), round(end), price) for begin, end, price in as_tariffs(parts))


def first_week(shop: Shop) -> list[Tariff]:
    """The weekly tariffs of the seven days from the shop's time 0."""
    zero, unit, rows = seconds_into_week(shop.date(0)), shop.seconds_a_unit, []
    for offset in (-zero, WEEK - zero):
        for begin, end, price in shop.weekly_tariffs:
            first, last = (in_unit(min(WEEK, max(0, offset + time)), unit, up=False) for time in (begin, end))
            rows += [Tariff(first, last, price)] * (first < last)
    return rows


class Prices:
    """Times are in ticks. Time that no tariff covers has the highest price."""

    def __init__(self, shop: Shop) -> None:
        self._week = shop.week_ticks
        self._dated, self._weekly = (
            [Tariff(shop.ticks(start), shop.ticks(end), price) for start, end, price in rows]
            for rows in (shop.tariffs, first_week(shop) if shop.weekly_tariffs else ())
        )
        listed = [row[-1] for row in (*shop.tariffs, *shop.weekly_tariffs)]
        self.lowest, self.highest = min(listed, default=0), max(listed, default=0)

    def between(self, start: int, end: int) -> list[Tariff]:
        """Without gaps, and with neighbours of one price as one."""
        found: list[Tariff] = []
        for first, last, dated in _covering(self._dated, start, end):
            for row in self._usual(first, last) if dated is None else [Tariff(first, last, dated)]:
                is_same = bool(found) and found[-1].price == row.price
                found.append(found.pop()._replace(end=row.end) if is_same else row)
        return found

    def _usual(self, start: float, end: float) -> Iterator[Tariff]:
        offsets = range(int(start - start % self._week), int(end), self._week) if self._weekly else [0]
        for offset in offsets:
            span = (max(0, start - offset), min(self._week, end - offset)) if self._weekly else (start, end)
            for first, last, price in _covering(self._weekly, *span):
                yield Tariff(offset + first, offset + last, self.highest if price is None else price)


def _covering(rows: list[Tariff], start: float, end: float) -> Iterator[tuple[float, float, float | None]]:
    """A span in parts, each with the price of the row that covers it, if one does."""
    inside = rows[bisect_right(rows, start, key=attrgetter("end")) : bisect_left(rows, end, key=attrgetter("start"))]
    edges = [start, *(min(end, max(start, time)) for row in inside for time in row[:2]), end]
    for index, (first, last) in enumerate(pairwise(edges)):
        if first < last:
            yield first, last, inside[index // 2].price if index % 2 else None
