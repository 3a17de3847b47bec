"""Numbers and lengths of time as people write them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction

from ....model import InputError
from ....model.shop.shop import SECONDS
from ...text import is_number
from ..grids.cells import Exact, Percent
from ..record import Choice, Reading
from ..tables.table import Column, Table
from .units import PIECES, unit_name

Number = Fraction | int
CLOCK = re.compile(r"(?:(\d{1,5}) ?(?:d|days?),? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d))?(?:[.,](\d{1,9}))?(?: ?h)?")
_AMOUNT = re.compile(r"(\d(?:[\d.,]|[ /]\d)*)\s*([^\W\d_]+)\.?\s*")
_FRACTION = re.compile(r"(?:(\d{1,9}) )?(\d{1,3})[/⁄]([1-9]\d?)")
_DRESSED = re.compile(rf"(?i)[$€£¥]? ?(.*?\d) ?(?:[$€£¥]|eur|usd|gbp|kwh|{'|'.join(PIECES)})?\.?")
_TWO_WAYS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
WRITTEN = {
    mark: re.compile(rf"[-+]?(\d{{1,20}}|[1-9]\d{{0,2}}([{group} '\u00a0\u202f]\d{{3}}){{1,5}})?([{mark}]\d{{1,20}})?")
    for mark, group in (".,", ",.")
}


def states_its_unit(text: str) -> bool:
    return bool(CLOCK.fullmatch(text) or ((found := _AMOUNT.match(text)) and unit_name(found[2])))


def decimal_marks(columns: Iterable[Column]) -> set[str]:
    """The marks that some number can only be read with."""
    texts = {text for column in columns for text in column.distinct if not text.isdigit() and type(text) is not Exact}
    numbers = {found[1] if (found := _AMOUNT.fullmatch(text)) else text for text in texts}
    fits = ([mark for mark in WRITTEN if WRITTEN[mark].fullmatch(text)] for text in numbers)
    return {marks[0] for marks in fits if len(marks) == 1}


class Numbers:
    """Reads the cells of one column."""

    def __init__(self, table: Table, column: Column, mark: str | None, reading: Reading) -> None:
        self.table, self.column, self.mark, self.reading, self.title = table, column, mark, reading, column.title
        self._cell = ""  # the one in hand
        clock = reading.answers.assume.get("clock")
        self._has_seconds = clock == "mm:ss" if clock else column.parts.has_seconds

    @property
    def place(self) -> str:
        return self.table.first_at(self.column, self._cell)

    def take(self, text: str) -> str:
        """Begin on a cell; return it with wide digits and odd spaces made plain."""
        self._cell = text
        return text if text.isascii() else unicodedata.normalize("NFKC", re.sub("(?<=\\d)(?=[¼-¾⅓⅔])", " ", text))

    def number(self, text: str, signed: bool = False) -> Number:
        text = self.take(text)
        if not isinstance(text, Exact | Percent) and (dressed := _DRESSED.fullmatch(text)):
            text = dressed[1]
        return self._figure(text, signed)

    def share(self, text: str, in_percent: bool) -> Number:
        """From 80% or 0.8; or from 80, if plain numbers are ``in_percent``."""
        if isinstance(text, Percent):
            return self.number(text)
        if text.endswith("%"):
            return Fraction(self.number(text.rstrip("% ")), 100)
        return Fraction(self.number(text), 100 if in_percent else 1)

    def _figure(self, text: str, signed: bool = False) -> Number:
        if text.isascii() and text.isdigit() and len(text) < 20:
            return int(text)
        if isinstance(text, Percent):
            return Fraction(self._figure(Exact(text[:-1]), signed), 100)
        if part := _FRACTION.fullmatch(text):
            return int(part[1] or 0) + Fraction(int(part[2]), int(part[3]))
        digits = text if isinstance(text, Exact) else self._with_point(text.replace("\u2212", "-"))
        if not is_number(digits):
            raise InputError(f"{self.title} is {text[:40]!r}; write a number such as 12 or 1.5")
        if digits.startswith("-") and not signed:
            raise InputError(f"{self.title} is {text}; it cannot be negative")
        return Fraction(digits)

    def _with_point(self, text: str) -> str:
        if not self.mark and _TWO_WAYS.fullmatch(text) and ("," in text or self.table.grid.delimiter == ";"):
            choices = (Choice("decimal", mark, f"1{mark}5 is one and a half") for mark in ".,")
            if not any(
                question.choices[:1] and question.choices[0].option == "decimal" for question in self.reading.questions
            ):
                self.reading.ask(f"{self.place}: {self.title} is {text}, which may be decimals or thousands", *choices)
        for mark in self.mark or WRITTEN:
            if WRITTEN[mark].fullmatch(text):
                return re.sub(rf"[^-+\d{mark}]", "", text).replace(mark, ".")
        return text if self.mark != "," else "" if "." in text else text.replace(",", ".")

    def duration(self, text: str, signed: bool = False) -> Number:
        """A length in the shop's unit: a number in the column's unit, ``1:30``, ``90 min`` or ``1h 30m``."""
        text, reading = self.take(text), self.reading
        if not text.isdigit() and len(text) < 60 and states_its_unit(text):
            return Fraction(self.seconds(text), self.unit_seconds(f"{self.title} is {text}"))
        value, unit = self._figure(text, signed), self.column.parts.unit or reading.plain_unit
        if unit is None or unit == reading.unit:
            return value
        return value * Fraction(SECONDS[unit], self.unit_seconds(f"{self.title} has a unit"))

    def unit_seconds(self, what: str) -> int:
        unit = self.reading.unit
        return (
            SECONDS[unit]
            if unit
            else self.reading.seconds(self.table.place if self.reading.error else self.place, what)
        )

    def seconds(self, text: str) -> Number:
        """Of a text that states its unit."""
        if clock := CLOCK.fullmatch(text):
            days, first, second, third = (int(part or 0) for part in clock.groups()[:4])
            fraction = Fraction(f"0.{clock[5]}") if clock[5] else 0
            is_short = self._has_seconds and (not clock[4] or (first and not third))  # 12:30 typed into a time cell
            is_short = not clock[4] if fraction else is_short  # only seconds have decimals
            return days * 86_400 + (first * 60 + second if is_short else first * 3600 + second * 60 + third) + fraction
        text = re.sub(r"^(\d+ ?h) ?(\d\d)$", r"\1 \2 min", text)
        parts = [(number, unit_name(unit) or "") for number, unit in _AMOUNT.findall(text)]
        if _AMOUNT.sub("", text) or not all(unit for _, unit in parts):
            raise InputError(f"{self.title} is {text!r}; write it like 90 min, 1.5 h or 1:30")
        return sum(self._figure(number) * SECONDS[unit] for number, unit in parts)
