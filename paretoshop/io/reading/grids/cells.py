"""A cell is its text. What else a workbook or a frame knows about it, the text's class keeps."""

from __future__ import annotations

import datetime as dt
from decimal import Decimal
from typing import Any

_DAY_ZERO, _DAY = dt.datetime(1899, 12, 31), dt.timedelta(1)


class Exact(str):
    """The text of a workbook's number. Its decimal mark is a point, whatever the text cells around it use."""


class Percent(str):
    """A number as a workbook shows it in per cent: 80% for 0.8."""

    @classmethod
    def of(cls, value: float) -> Percent:
        return cls(f"{Decimal(f'{value:.15g}').scaleb(2):f}%")


class Midnight(str):
    """A date in a cell that also shows a time. It is a whole day or a moment, as the cells around it tell."""


class DayZero(str):
    """A date at the very beginning of a spreadsheet's calendar. It is a length of time, or stands for no date."""


class Zoned(str):
    """A date and time with its offset from UTC, whose ``zone`` may know other offsets for other seasons."""

    zone: dt.tzinfo | None = None


def cell_text(value: Any) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float):
        return Exact(f"{value:.15g}")
    if isinstance(value, dt.date) and value.year in (1899, 1900):  # also a day or more, in the format of a time
        length = dt.datetime(*value.timetuple()[:6]) - _DAY_ZERO
        length = max(length, length % _DAY)
        return DayZero(_clock_text(length)) if length in (dt.timedelta(), _DAY) else _clock_text(length)
    if isinstance(value, dt.datetime) and value.tzinfo:
        text = Zoned(value)
        text.zone = value.tzinfo
        return text
    if isinstance(value, dt.time):
        value = dt.datetime.combine(dt.date.min, value.replace(tzinfo=None)) - dt.datetime.min
    return _clock_text(value) if isinstance(value, dt.timedelta) else str(value)


def _clock_text(length: dt.timedelta) -> str:
    """To the millisecond, which is as far as a spreadsheet keeps it."""
    seconds, milliseconds = divmod(round(length.total_seconds() * 1000), 1000)
    minutes, seconds = divmod(seconds, 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}" + f".{milliseconds:03}".rstrip(".0")
