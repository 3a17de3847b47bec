"""Dates and times of day as people write them."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property

from ....model import InputError
from ...text import is_number
from ..grids.cells import DayZero, Exact, Midnight, Zoned
from ..record import Choice, Reading
from ..tables.table import Column, Table
from .numbers import CLOCK, WRITTEN, Number, Numbers

SERIAL_ZERO = dt.datetime(1899, 12, 30)
SERIAL_REACH = -60, 730  # days from the start of the plan
_NUMERIC_DATE = re.compile(r"(\d{1,4})([./-])(\d{1,2})\2(\d{1,4})(?!\d)")
_COMPACT_DATE = re.compile(r"(20\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(?:\.0)?")
_TIME_OF_DAY = re.compile(r"(?i)(\d\d?)(?:[:.h]?([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?)? ?(?:([ap])\.?m\.?|h|uhr)?")
_HAS_TIME = re.compile(r"(?i)\d:\d|\d ?[ap]\.?m")
_OFFSET = re.compile(r"(?i)(\d:\d\d(?:[.,]\d+)?) ?(z|utc|gmt|(?:utc|gmt)?[-+]\d\d?(?::?\d\d)?)$")
# What systems and spreadsheets write where there is no date.
_NO_DATE = re.compile(
    r"((1899|1900|1753|9999|000[01])[-./]\d\d?[-./]\d\d?|\d\d?[-./ ]\w{1,3}[-./ ](1899|1900|1753|9999|000[01])"
    r"|00[-./]\w{2,3}[-./]00|1/0/00|00000000|19000101|99991231)([ T].*)?"
)


def is_date(text: str) -> bool:
    if text.isdigit() or WRITTEN[","].fullmatch(text):
        return False
    return bool(
        _NUMERIC_DATE.match(text)
        or "年" in text
        or re.search(r"(?i)jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", text)
    )


def has_offset(text: str) -> bool:
    return is_date(text) and _OFFSET.search(text) is not None


def non_dates(column: Column) -> set[str]:
    """The cells that stand for no date. A 0 among dates is one: it is what a lookup of an empty cell gives."""
    texts = column.distinct
    found = {text for text in texts if isinstance(text, DayZero) or (len(text) > 5 and _NO_DATE.fullmatch(text))}
    zeros = {"0", "0:00:00", "00:00:00"}.intersection(texts)
    others = (text for text in texts if text not in zeros)
    return found | zeros if zeros and len(zeros) < len(texts) and all(map(is_date, others)) else found


def is_clock(text: str) -> bool:
    return bool(_HAS_TIME.search(text) and _TIME_OF_DAY.fullmatch(text))


def time_of_day(title: str, text: str) -> int:
    """In seconds, from 06:00, 6, 0600, 2:30 PM or 24:00, or from a time cell that lost its format."""
    if isinstance(text, Exact) and 0 < float(text) < 1:
        return round(float(text) * 1440) * 60
    if found := _TIME_OF_DAY.fullmatch(text):
        hours, half = int(found[1]), (found[4] or "").lower()
        hours = hours % 12 + 12 * (half == "p") if half and hours <= 12 else hours
        if (seconds := hours * 3600 + int(found[2] or 0) * 60 + int(found[3] or 0)) <= 86_400:
            return seconds
    raise InputError(f"{title} is {text[:40]!r}; write a time of day such as 06:00 or 22:30")


def _is_recent(text: str) -> bool:
    """Whether a number is the serial of a date from 2020 to 2039."""
    return 43_831 <= float(text.replace(",", ".")) < 51_136


def date_orders(columns: Iterable[Column]) -> set[str]:
    """The orders of day and month that some date can only be read in."""
    found = (_NUMERIC_DATE.match(text) for column in columns for text in column.distinct)
    dates = [date for date in found if date and len(date[1]) < 3]
    orders = {"dmy" for date in dates if int(date[1]) > 12 or date[2] == "."}
    return orders | {"mdy" for date in dates if int(date[3]) > 12}


class Moments(Numbers):
    """Reads a column of moments. What its plain numbers and clock times are is decided for the whole column."""

    def __init__(self, table: Table, column: Column, style: tuple, are_dates: bool, reading: Reading) -> None:
        """``style`` is the decimal mark and the order of dates, each None if nothing tells."""
        super().__init__(table, column, style[0], reading)
        self.order, texts = style[1], column.distinct
        answer = reading.answers.assume.get("dates") if are_dates else "numbers"
        numbers = [text for text in texts if is_number(text.replace(",", "."))] if answer != "numbers" else []
        self._are_compact = bool(numbers) and all(map(_COMPACT_DATE.fullmatch, numbers))
        self._are_serials = bool(numbers) and all(map(self._is_serial, numbers)) and not column.parts.unit
        clocks = [text for text in texts if CLOCK.fullmatch(text) or is_clock(text)] if answer != "numbers" else []
        self._are_times_of_day = bool(clocks) and all(is_clock(t) and int(re.split(r"\D", t)[0]) <= 24 for t in clocks)
        self._are_times_of_day &= reading.start is not None or not all(map(CLOCK.fullmatch, clocks))
        self._has_times = any(is_date(text) and _HAS_TIME.search(text) for text in texts)
        if not answer:
            self._note_doubts(numbers, clocks)

    def _is_serial(self, text: str) -> bool:
        start, days = self.reading.start, float(text.replace(",", "."))
        return start is not None and SERIAL_REACH[0] < days - (start - SERIAL_ZERO).days < SERIAL_REACH[1]

    def _note_doubts(self, numbers: list[str], clocks: list[str]) -> None:
        choices = Choice("assume", "dates=dates", "as now"), Choice("assume", "dates=numbers", "times since the start")
        place = f"{self.table.place}: {self.title}"
        if self._are_serials:
            self.reading.note(
                f"{place} {numbers[0]} is read as a date's serial number, {self.date(numbers[0]):%Y-%m-%d}", *choices
            )
        elif self._are_times_of_day and self.reading.start and self.column.meaning != "date":
            self.reading.note(f"{place} {clocks[0]} is read as a time of day, the first after the start", *choices)
        elif numbers and not self.reading.start and not self.column.parts.unit and all(map(_is_recent, numbers)):
            text = f"{place} {numbers[0]} is read as a time since the start, but may be a date's serial number"
            self.reading.note(text, Choice("start", "2027-03-01 06:00", "your own"), choices[1])

    def holds_date(self, text: str) -> bool:
        return is_date(text) or ((self._are_compact or self._are_serials) and is_number(text.replace(",", ".")))

    def moment(self, text: str, end_of_day: bool = False) -> Number:
        """A time since the start of the plan. With ``end_of_day``, a date without a time is that day's end."""
        is_moment = isinstance(text, Midnight) and (self._has_times or self.column.meaning == "end")
        text = self.take(text)
        if self._are_times_of_day and is_clock(text):
            start = self._origin(f"{self.title} is the time of day {text}")
            since = (time_of_day(self.title, text) - (start.hour * 3600 + start.minute * 60 + start.second)) % 86_400
            return Fraction(since or 86_400 * end_of_day, self.unit_seconds(f"{self.title} is a time of day"))
        if not self.holds_date(text):
            return self.duration(self._cell, signed=True)
        date = self.date(self._cell, end_of_day and not is_moment)
        if self.reading.start is None:
            self.reading.first_date = min(date, self.reading.first_date or date)
        seconds = round((date - self._origin(f"{self.title} is the date {text}")).total_seconds())
        return Fraction(seconds if self.reading.start else 0, self.unit_seconds(f"{self.title} is a date"))

    def _origin(self, what: str) -> dt.datetime:
        return self.reading.start or self.reading.origin(self.table.place if self.reading.error else self.place, what)

    def date(self, text: str, end_of_day: bool = False) -> dt.datetime:
        text = self.take(text)
        if self._are_serials and is_number(days := text.replace(",", ".")):
            minutes = round(float(days) * 1440)
            return SERIAL_ZERO + dt.timedelta(days=end_of_day and not minutes % 1440, minutes=minutes)
        return self.parse_date(
            "-".join(found.groups()) if (found := _COMPACT_DATE.fullmatch(text)) else text, end_of_day
        )

    def parse_date(self, text: str, end_of_day: bool = False) -> dt.datetime:
        from dateutil import parser

        if (day := re.sub(r"[ T]24:00(:00)?$", "", text)) != text:
            return self.parse_date(day, end_of_day=True)
        text = re.sub(r"(\d+)年(\d+)月(\d+)日", r"\1-\2-\3 ", text).strip()
        found = _NUMERIC_DATE.match(text)
        short = found if found and len(found[1]) < 3 else None
        if short and self.order:
            self.reading.remark(f"dates with the {'day' if self.order == 'dmy' else 'month'} first")
        elif short and int(short[1]) != int(short[3]):
            choices = Choice("date_order", "dmy", "the day is first"), Choice("date_order", "mdy", "the month is")
            self.reading.ask(
                f"{self.table.place if self.reading.error else self.place}: {self.title} is {text}", *choices
            )
        try:
            day_first = short is not None and (self.order == "dmy" or (not self.order and int(short[1]) > 12))
            local = _OFFSET.sub(r"\1", text)
            moment, again = (
                parser.parse(local, default=dt.datetime(y, y - 2000, y - 2000), dayfirst=day_first)
                for y in (2001, 2002)
            )
            if moment != again or moment.tzinfo or (short and int(short[1 if day_first else 3]) != moment.day):
                raise ValueError
            if offset := _OFFSET.search(text):
                return self._on_the_shops_clock(moment, _offset(offset[2]))
            return moment + dt.timedelta(days=end_of_day and not _HAS_TIME.search(text))
        except (ValueError, OverflowError):
            raise InputError(
                f"{self.title} is {text[:40]!r}; write a whole local date such as 2027-03-01 14:00"
            ) from None

    def _on_the_shops_clock(self, moment: dt.datetime, offset: dt.timedelta) -> dt.datetime:
        """That is the start's. A date in the start's own time zone stays as it is, in summer and in winter."""
        reading, zone = self.reading, self._cell.zone if isinstance(self._cell, Zoned) else None
        if reading.utc_offset is None:
            text = f"{self.table.place}: {self.title} has offsets from UTC and the start has none"
            if zone is None and len(self._offsets) > 1:
                reading.ask(
                    f"{text}, so they cannot be compared", Choice("start", "2027-03-01 06:00+01:00", "your own")
                )
            else:
                reading.note(f"{text}, so its times are taken as local; else write the start like 06:00+01:00")
            return moment
        if zone and zone.utcoffset(reading.start) == reading.utc_offset:
            return moment
        reading.remark(f"dates moved to the start's time, {dt.timezone(reading.utc_offset)}")
        return moment - offset + reading.utc_offset

    @cached_property
    def _offsets(self) -> set[dt.timedelta]:
        return {_offset(found[2]) for text in self.column.distinct if (found := _OFFSET.search(text))}


def _offset(text: str) -> dt.timedelta:
    found = re.search(r"([-+])(\d\d??):?(\d\d)?$", text)
    length = dt.timedelta(hours=int(found[2]), minutes=int(found[3] or 0)) if found else dt.timedelta()
    return -length if found and found[1] == "-" else length
