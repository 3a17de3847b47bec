"""Numbers, durations and dates as people write them."""

from __future__ import annotations

import datetime as dt
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from ..model import InputError
from ..model.errors import lookup, unknown
from ..model.shop import SECONDS, plain
from .headers import COLUMNS, Table
from .sheets import Exact
from .text import is_number
from .units import unit_name

RESOLUTION = 100  # what cannot be exact is rounded to a hundredth of the unit
_SERIAL_ZERO = dt.datetime(1899, 12, 30)
_AMOUNT = re.compile(r"(\d[\d.,]*)\s*([^\W\d_]+)\.?\s*")
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?")
_NUMERIC_DATE = re.compile(r"(\d{1,4})([./-])(\d{1,2})\2(\d{1,4})(?!\d)")
_TWO_WAYS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_WRITTEN = {
    mark: re.compile(rf"[-+]?(\d{{1,20}}|[1-9]\d{{0,2}}([{group} '\u00a0\u202f]\d{{3}}){{1,5}})?([{mark}]\d{{1,20}})?")
    for mark, group in (".,", ",.")
}


@dataclass
class Conventions:
    """How to read a shop's tables: what the user said, and then what the tables turned out to say."""

    columns: Mapping[str, str] = field(default_factory=dict)
    unit: str | None = None
    start: dt.datetime | None = None
    decimal: str | None = None
    date_order: str | None = None
    encoding: str | None = None
    notes: dict[str, None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in self.columns:
            lookup("column", name, dict.fromkeys(COLUMNS))
        if self.unit is not None:
            if not unit_name(self.unit):
                raise unknown("unit", self.unit, SECONDS)
            self.unit = unit_name(self.unit)
        lookup("decimal mark", self.decimal or ".", _WRITTEN)
        lookup("date order", self.date_order or "dmy", dict.fromkeys(("dmy", "mdy")))

    def rounded(self, value: Fraction | int, down: bool = False) -> float:
        """Exact where six decimals hold it."""
        if 10**6 % value.denominator:
            self.notes[f"rounded to {1 / RESOLUTION} where needed: work and releases up, due dates down"] = None
            value = Fraction((math.floor if down else math.ceil)(value * RESOLUTION), RESOLUTION)
        return int(value) if value.denominator == 1 else plain(float(value))

    def seconds(self, what: str) -> int:
        """The length of the shop's unit."""
        if self.unit is None:
            raise InputError(f"{what}, but plain numbers have no unit; give --unit, such as --unit min")
        return SECONDS[self.unit]


def states_its_unit(text: str) -> bool:
    return bool(_CLOCK.fullmatch(text) or ((found := _AMOUNT.match(text)) and unit_name(found[2])))


class Cells:
    """Reads the values of one table. The decimal mark and the order of dates are told from the given columns."""

    def __init__(self, table: Table, conventions: Conventions, columns: Sequence[int]) -> None:
        self.table, self.conventions = table, conventions
        texts = {cells[index] for _, cells in table.rows for index in columns if not isinstance(cells[index], Exact)}
        numbers = {found[1] if (found := _AMOUNT.fullmatch(text)) else text for text in texts if not text.isdigit()}
        fits = [[mark for mark in _WRITTEN if _WRITTEN[mark].fullmatch(text)] for text in numbers]
        marks = {marks[0] for marks in fits if len(marks) == 1}
        self.mark = conventions.decimal or (marks.pop() if len(marks) == 1 else None)
        dates = [found for text in texts if (found := _NUMERIC_DATE.match(text)) and len(found[1]) < 3]
        orders = {"dmy" for date in dates if int(date[1]) > 12 or date[2] == "."}
        orders |= {"mdy" for date in dates if int(date[3]) > 12}
        self.date_order = conventions.date_order or (orders.pop() if len(orders) == 1 else None)
        if dates and self.date_order:
            conventions.notes[f"dates as {self.date_order}"] = None
        if self.mark == ",":
            conventions.notes["decimal commas"] = None

    def number(self, title: str, text: str, signed: bool = False) -> Fraction | int:
        if text.isascii() and text.isdigit() and len(text) < 20:
            return int(text)
        digits = text if isinstance(text, Exact) else self._with_point(title, text.replace("\u2212", "-"))
        if not is_number(digits):
            raise InputError(f"{title} is {text[:40]!r}; write a number such as 12 or 1.5")
        if digits.startswith("-") and not signed:
            raise InputError(f"{title} is {text}; it cannot be negative")
        return Fraction(digits)

    def _with_point(self, title: str, text: str) -> str:
        if not self.mark and _TWO_WAYS.fullmatch(text) and ("," in text or self.table.sheet.delimiter == ";"):
            raise InputError(f"{title} is {text}, which may be decimals or thousands; give --decimal . or --decimal ,")
        for mark in self.mark or _WRITTEN:
            if _WRITTEN[mark].fullmatch(text):
                return re.sub(rf"[^-+\d{mark}]", "", text).replace(mark, ".")
        return text if self.mark != "," or "." not in text else ""

    def duration(self, title: str, text: str, unit: str | None, signed: bool = False) -> Fraction | int:
        """A length of time in the shop's unit: a number in the column's unit, ``1:30``, ``90 min`` or ``1h 30m``."""
        if not text.isdigit() and len(text) < 60 and states_its_unit(text):
            return Fraction(self._seconds(title, text), self.conventions.seconds(f"{title} is {text}"))
        value = self.number(title, text, signed)
        if unit is None or unit == self.conventions.unit:
            return value
        return value * Fraction(SECONDS[unit], self.conventions.seconds(f"{title} has a unit"))

    def _seconds(self, title: str, text: str) -> Fraction | int:
        if clock := _CLOCK.fullmatch(text):
            return int(clock[1]) * 3600 + int(clock[2]) * 60 + int(clock[3] or 0)
        parts = [(number, unit_name(unit) or "") for number, unit in _AMOUNT.findall(text)]
        if _AMOUNT.sub("", text) or not all(unit for _, unit in parts):
            raise InputError(f"{title} is {text!r}; write it like 90 min, 1.5 h or 1:30")
        return sum(self.number(title, number) * SECONDS[unit] for number, unit in parts)

    def moment(self, title: str, text: str, unit: str | None, end_of_day: bool = False) -> Fraction | int:
        """A time since the start of the plan, from a number or a date."""
        if not _is_date(text):
            self._doubt_serial(title, text)
            return self.duration(title, text, unit, signed=True)
        if self.conventions.start is None:
            raise InputError(
                f"{title} is the date {text}; say when the plan begins, such as --start '2027-03-01 06:00'"
            )
        since = self.date(title, text, end_of_day) - self.conventions.start
        return Fraction(round(since.total_seconds()), self.conventions.seconds(f"{title} is a date"))

    def _doubt_serial(self, title: str, text: str) -> None:
        """A spreadsheet date that lost its format is a count of days, near that of the plan's start."""
        start = self.conventions.start
        if start and is_number(text) and -60 < float(text) - (start - _SERIAL_ZERO).days < 730:
            if self.conventions.unit in ("h", "d"):
                raise InputError(f"{title} is {text}, which looks like a date's serial number; format it as a date")
            self.conventions.notes[f"{title} as times since the start, though some look like dates' serial numbers"] = (
                None
            )

    def date(self, title: str, text: str, end_of_day: bool = False) -> dt.datetime:
        from dateutil import parser

        found = _NUMERIC_DATE.match(text)
        short = found if found and len(found[1]) < 3 else None
        if short and not self.date_order and int(short[1]) != int(short[3]):
            raise InputError(f"{title} is {text}; say whether the day or month is first with --date-order dmy or mdy")
        try:
            day_first = bool(short) and self.date_order == "dmy"
            moment, again = (
                parser.parse(text, default=dt.datetime(y, y - 2000, y - 2000), dayfirst=day_first) for y in (2001, 2002)
            )
            if moment != again or moment.tzinfo or (short and int(short[1 if day_first else 3]) != moment.day):
                raise ValueError
            return moment + dt.timedelta(days=end_of_day and not re.search(r"\d:\d|\d ?[ap]m", text, re.IGNORECASE))
        except (ValueError, OverflowError):
            raise InputError(f"{title} is {text[:40]!r}; write a whole local date such as 2027-03-01 14:00") from None


def _is_date(text: str) -> bool:
    if text.isdigit() or _WRITTEN[","].fullmatch(text):
        return False
    return bool(_NUMERIC_DATE.match(text) or re.search(r"(?i)jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", text))
