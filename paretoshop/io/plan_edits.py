"""What a planner wrote into a plan's table beside the schedule itself: actual times, and other machines."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from ..model import Operation, Progress, Shop, ShopWarning
from ..model.explaining.wording import counted
from ..model.shop.plan import Key
from ..model.shop.progress import DONE, RUNNING
from ..model.shop.shop import SECONDS
from .reading.answers import Answers
from .reading.columns.conventions import Conventions
from .reading.columns.moments import is_clock, time_of_day
from .reading.columns.values import report_broken
from .reading.record import Reading
from .reading.tables.header import name_text
from .reading.tables.table import Column, Table
from .schedules import schedule_table
from .writers.schedule_csv import AS_PLANNED

_REPORTED = ("actual_start", "actual_end", "remaining")


class PlanEdits:
    """``operations`` are the table's rows, in its order and on the shop's clock."""

    def __init__(self, path: Path, shop: Shop, operations: Sequence[Operation]) -> None:
        self._shop, self._operations = shop, operations
        titles = {"actual_start": "actual start", "actual_end": "actual end"}  # whatever their cells hold
        self._reading = Reading(Answers(titles, unit=shop.unit, start=shop.start))
        self._table: Table = schedule_table(path, self._reading, _REPORTED)

    def _hidden(self, title: str) -> list[str]:
        texts = next((column.texts for column in self._table.columns if column.title == title), None)
        return [str(name_text(self._table.grid, text)) for text in texts or [""] * len(self._operations)]

    def planned_machines(self) -> dict[Key, str]:
        """Where each step was when the workbook was written. A CSV file does not say."""
        return {op.key: name for op, name in zip(self._operations, self._hidden(AS_PLANNED[0]), strict=True) if name}

    @property
    def has_reports(self) -> bool:
        return any(column.distinct for column in self._table.columns if column.meaning in _REPORTED)

    def with_progress(self) -> Shop:
        """The shop, with the actual times as its progress if any is filled in. They override the shop's own."""
        shop, columns = self._shop, [column for column in self._table.columns if column.meaning in _REPORTED]
        if not self.has_reports:
            return shop
        for column in columns:
            self._read(column)
        self._reading.settle()
        known, filled = dict[tuple[str, str], Progress](), dict[tuple[str, str], Progress]()
        rows = zip(self._operations, self._hidden(AS_PLANNED[1]), *map(self._table.values, _REPORTED), strict=True)
        for index, (op, state, *reported) in enumerate(rows):
            if op.key in shop.steps_by_key and (row := _progress(op, state, *reported)):
                with self._reading.at(self._table.at(index)):
                    (known if reported == [None] * 3 else filled)[op[:2]] = shop.check_progress(row)
        self._reading.settle()
        text = f"{counted(len(filled), 'step')} with actual times; no other counts as started since that plan was made"
        warnings.warn(f"{self._table.place} is read as progress: {text}", ShopWarning, stacklevel=4)
        return replace(shop, progress=tuple((known | {row[:2]: row for row in shop.progress or ()} | filled).values()))

    def _read(self, column: Column) -> None:
        table, reading = self._table, self._reading
        report_broken(table, column, reading)
        moments = Conventions([table], reading).moments(table, column, are_dates=False)
        parse = moments.duration if column.meaning == "remaining" else moments.moment
        clocks = {t for t in column.distinct if self._shop.start and column.meaning != "remaining" and is_clock(t)}
        table.convert(
            column, lambda t: time_of_day(column.title, t) if t in clocks else reading.rounded(parse(t)), reading
        )
        for index, text in enumerate(column.texts):
            if text in clocks and column.values[index] is not None:
                operation = self._operations[index]
                planned = operation.start if column.meaning == "actual_start" else operation.end
                column.values[index] = self._nearest(planned, column.values[index])

    def _nearest(self, planned: float, seconds: int) -> float:
        """A time of day with no date is the one nearest to the planned time."""
        moment, day, unit = self._shop.date(planned), SECONDS["d"], SECONDS[self._shop.unit or ""]
        since = round((moment - self._shop.date(0)).total_seconds())
        gap = (seconds - (moment.hour * 3600 + moment.minute * 60 + moment.second) + day // 2) % day - day // 2
        return self._reading.rounded(Fraction(since + gap, unit))


def _progress(op: Operation, state: str, start: Any, end: Any, remaining: Any) -> Progress | None:
    row = Progress(op.job, op.step, op.machine, start, end, remaining, route=op.route)
    if state and start is None and op.end > op.start:
        row = row._replace(start=op.start)
    if state == DONE and end is None and remaining is None:
        return row._replace(end=op.end) if op.end > op.start else row._replace(status=DONE)
    if row.start is None and end is None and remaining is not None:
        return row._replace(machine="")  # it was broken off
    return row if row.times or state == RUNNING else None
