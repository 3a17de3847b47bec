"""A sheet as rows of text."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass, field
from typing import Any

TITLE_ROWS = 50  # the header is among the first so many rows
_DAY_ZERO = dt.datetime(1899, 12, 31)


class Exact(str):
    """The text of a workbook's number. Its decimal mark is a point, whatever the text cells around it use."""


class Midnight(str):
    """A date in a cell that also shows a time. It is a whole day or a moment, as the cells around it tell."""


@dataclass
class Grid:
    name: str
    place: str
    rows: list[tuple[int, list[str]]]  # numbered as the user sees them; empty ones are left out
    delimiter: str = ""  # empty in a workbook
    ends_abruptly: bool = False
    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    has_merged_cells: bool = False
    broken: dict[tuple[int, int], str] = field(default_factory=dict)  # by row and column: the cell and its fault
    fault: str = ""  # why it cannot be read, which matters only if it is needed

    def at(self, row: int) -> str:
        return f"{self.place}, row {row}" if row >= 0 else self.place  # a frame's header is no row


def cell_text(value: Any) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float):
        return Exact(f"{value:.15g}")
    if isinstance(value, dt.date) and value.year <= 1900:  # a length of a day or more, in the format of a time of day
        value = dt.datetime(*value.timetuple()[:6]) - _DAY_ZERO
    if isinstance(value, dt.time):
        value = dt.datetime.combine(dt.date.min, value) - dt.datetime.min
    if isinstance(value, dt.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value)
