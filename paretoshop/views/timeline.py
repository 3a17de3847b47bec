"""The time axis of a Gantt chart, with the time in which all is closed folded away."""

from __future__ import annotations

import datetime as dt

from ..model import Shop
from ..model.shop.calendar import Calendar
from ..model.shop.shop import SECONDS

MOST_TICKS = 16


class Timeline:
    def __init__(self, shop: Shop, finish: float, fold: bool = True) -> None:
        self.shop, self.finish = shop, finish
        self.folds = shop.all_stopped(0, finish) if fold else []
        self._open = Calendar((shop.ticks(start), shop.ticks(end)) for start, end in self.folds)

    def place(self, time: float) -> float:
        return self.shop.time(self._open.worked_by(self.shop.ticks(time)))

    def ticks(self) -> list[tuple[float, str]] | None:
        """Places with labels: each day's opening, or without dates the end of each fold. None for a plain axis."""
        shop = self.shop
        if not shop.start:
            marks = [(self.place(end), f"{end:,.10g}") for _, end in [(0, 0), *self.folds]] if self.folds else None
        elif self.finish * SECONDS[shop.unit or ""] < 2 * SECONDS["d"]:
            marks = self._every(dt.timedelta(hours=1), "%a %H:%M")
        else:
            marks = self._every(dt.timedelta(days=1), "%a %d %b")
        return marks and marks[:: -(-len(marks) // MOST_TICKS)]

    def _every(self, step: dt.timedelta, pattern: str) -> list[tuple[float, str]]:
        """Of the moments that share a place, the last names it."""
        shop, unit = self.shop, dt.timedelta(seconds=SECONDS[self.shop.unit or ""])
        first = dt.datetime.min + (shop.date(0) - dt.datetime.min) // step * step
        moments = (first + count * step for count in range((shop.date(self.finish) - first) // step + 1))
        return list(
            {self.place(max(0, (moment - shop.date(0)) / unit)): f"{moment:{pattern}}" for moment in moments}.items()
        )
