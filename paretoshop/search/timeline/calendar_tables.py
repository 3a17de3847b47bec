"""A shop's calendars and prices as arrays."""

from __future__ import annotations

import numpy as np

from ...model import Shop
from ...model.shop.calendar import Calendar
from ..scoring import Array, copy_records
from .calendars import CALENDAR, FAR, PRICE, STRETCH, WEEKS_LAID_OUT, Calendars


class CalendarTables:
    """It numbers calendars as they are asked for. Those with the same stops share a number, and 0 has none."""

    def __init__(self, shop: Shop) -> None:
        self._shop, self._week, now = shop, shop.week_ticks, shop.ticks(shop.now)
        self._repeats_from = max(now, shop.ticks(shop.repeats_from))
        self.since = max(0, now - self._week) if self._week else 0
        self._until = self._repeats_from + WEEKS_LAID_OUT * self._week + 1
        self._by_stops: dict[tuple[tuple[int, int], ...], int] = {(): 0}
        self._numbers: dict[Calendar, int] = {}

    def number(self, *names: str) -> int:
        """Of the calendar on which a machine and some resources all work."""
        calendar = self._shop.calendar(*names)
        if calendar not in self._numbers:
            stops = tuple(calendar.between(self.since, self._until))
            self._numbers[calendar] = self._by_stops.setdefault(stops, len(self._by_stops))
        return self._numbers[calendar]

    def arrays(self) -> Calendars:
        """Call when all calendars have their numbers."""
        rows, stretches, first = [], [], 0
        for stops in self._by_stops:
            edges = np.r_[-FAR, np.array(stops, np.int64).ravel(), FAR].reshape(-1, 2)
            repeating = self._repeating(edges)
            longest = int(np.ptp(repeating, axis=1).max()) if len(repeating) else FAR
            rows.append((first, first + len(edges) - 1, self._week * (len(repeating) > 0), longest, first))
            stretches.append(edges)
            first += len(edges)
        table = np.concatenate(stretches).view(STRETCH).ravel()
        prices = self._prices()
        week = self._paid_by(prices, 2 * self._week) - self._paid_by(prices, self._week)
        return Calendars(np.array(rows, CALENDAR), table, prices, self._repeats_from, self._week, week)

    def _repeating(self, edges: Array) -> Array:
        """The stretches that open in one week of those that repeat."""
        since = edges[:, 0] - self._repeats_from - self._week
        return edges[(since >= 0) & (since < self._week)]

    def _prices(self) -> Array:
        shop = self._shop
        rows = shop.price_list.between(self.since, self._until) if shop.has_tariffs else [(0, 1, 0.0)]
        prices = np.array([(since, price, 0.0) for since, _, price in rows], PRICE)
        prices["paid"][1:] = np.cumsum(np.diff(prices["since"]) * prices["price"][:-1])
        return prices

    def _paid_by(self, prices: Array, beyond: int) -> float:
        time = self._repeats_from + beyond
        row = prices[np.searchsorted(prices["since"], time, "right") - 1]
        return float(row["paid"] + row["price"] * (time - row["since"]))

    def most_stops_met(self, calendars: Calendars, works: Array) -> int:
        """A bound on the number of different stops over which some pieces of work can pause."""
        most = np.zeros(len(works), np.int64)
        for calendar in calendars.calendars[calendars.calendars["week"] > 0]:
            edges = calendars.stretches[calendar["first"] : calendar["last"] + 1].view(np.int64).reshape(-1, 2)
            lengths = np.ptp(self._repeating(edges), axis=1)
            by_weeks = (works // lengths.sum() + 1) * len(lengths)
            most = np.maximum(most, 1 + np.minimum(works // lengths.min(), by_weeks))
        return len(calendars.stretches) + int(most.sum())


def with_own_cursors(calendars: Calendars) -> Calendars:
    return calendars._replace(calendars=copy_records(calendars.calendars))
