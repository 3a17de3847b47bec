"""One decimal mark, one order of dates and one unit for all of a shop's tables."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction

from ....model import InputError
from ....model.shop.shop import SECONDS
from ..record import Choice, Reading
from ..tables.table import Column, Table
from .moments import Moments, date_orders
from .numbers import CLOCK, Numbers, decimal_marks, states_its_unit
from .titles import AMOUNTS_DONE, TIMES

_OF_JOBS, _OF_SPANS = ("due", "release", "earliest", "latest_end"), ("start", "end", "date", "day")
MOMENTS = (*_OF_JOBS, *_OF_SPANS, "start_time", "end_time", "actual_start", "actual_end")
_PIECES = ("quantity", "base_quantity", "batch_size", "transfer_batch", "lots", "size", "capacity", *AMOUNTS_DONE)
_MONEY = ("cost", "hourly_cost", "price", "energy")
AMOUNTS = (*_PIECES, *_MONEY, "weight", "early_weight", "rank", "count", "crew", "speed", "rate", "spread")
LENGTHS = ("duration", "unit_time", "setup", "lag", "remaining", "max_wait")


class Conventions:
    """What a table's own cells show goes first; where they leave it open, the other tables tell."""

    def __init__(self, tables: list[Table], reading: Reading) -> None:
        self.reading, answers = reading, reading.answers
        self._marks = _agreed(tables, answers.decimal, decimal_marks, (*MOMENTS, *AMOUNTS, *LENGTHS))
        self._orders = _agreed(tables, answers.date_order, date_orders, MOMENTS)
        if "," in self._marks.values():
            reading.remark("decimal commas")
        for what, found in (("decimal marks", self._marks), ("orders of day and month", self._orders)):
            if len(set(found.values()) - {None}) > 1:
                shown = ", ".join(f"{table.grid.name} {value!r}" for table, value in found.items() if value)
                reading.note(f"the tables have different {what}, and each is read by its own: {shown}")

    def numbers(self, table: Table, column: Column) -> Numbers:
        return Numbers(table, column, self._marks[table], self.reading)

    def moments(self, table: Table, column: Column, are_dates: bool = True) -> Moments:
        """Without ``are_dates``, plain numbers are times since the start, whatever they look like."""
        return Moments(table, column, (self._marks[table], self._orders[table]), are_dates, self.reading)

    def settle_unit(self, work: list[Table], others: list[Table]) -> None:
        """The user's unit, or that of the durations; minutes, if that cannot hold a length of time exactly."""
        reading = self.reading
        timed = [column for name in TIMES for table in work for column in table.columns if column.meaning == name]
        if reading.unit is None:
            named = (
                c.parts.unit or (min(c.stated_units, key=SECONDS.__getitem__) if c.stated_units else None)
                for c in timed
            )
            is_stated = all(states_its_unit(text) or text == "0" for column in timed for text in column.distinct)
            reading.unit = reading.plain_unit = next(filter(None, named), "min" if timed and is_stated else None)
        lengths = [
            (t, c) for t in (*work, *others) for c in t.columns if c.meaning in ("duration", "setup", "lag", "max_wait")
        ]
        self._doubt_clocks(lengths)
        if reading.unit not in ("h", "d") or not (inexact := self._first_inexact(lengths)):
            return
        if reading.answers.unit:
            reading.note(f"{inexact} is rounded up to a hundredth in {reading.unit}; in minutes it would be exact")
        else:
            reading.note(f"{inexact} is no exact number of {reading.unit}, so results are in min")
            reading.unit = "min"

    def _first_inexact(self, lengths: list[tuple[Table, Column]]) -> str | None:
        for table, column in lengths:
            numbers = self.numbers(table, column)
            for text in column.distinct:
                with suppress(InputError):  # it is reported with the column's values
                    length = numbers.duration(text)
                    minutes = Fraction(length * SECONDS[self.reading.unit or ""], 60)
                    if 10**6 % length.denominator and not 10**6 % minutes.denominator:
                        return f"{numbers.place}: {column.title} {text}"
        return None

    def _doubt_clocks(self, lengths: list[tuple[Table, Column]]) -> None:
        for table, column in lengths:
            clock = next((text for text in column.distinct if _is_short_clock(text)), None)
            if clock is None or "clock" in self.reading.answers.assume or column.parts.has_seconds:
                continue
            self.reading.remark(f"{clock} as hours and minutes")
            if column.parts.unit in ("min", "s"):
                choices = Choice("assume", "clock=h:mm", "as now"), Choice("assume", "clock=mm:ss")
                self.reading.note(f"{table.place}: {column.title} {clock} is read as hours and minutes", *choices)


def _is_short_clock(text: str) -> bool:
    """Such as 12:30, which may be hours and minutes, or minutes and seconds."""
    return bool((clock := CLOCK.fullmatch(text)) and not clock[4] and not clock[5])


def _agreed(
    tables: list[Table], given: str | None, evidence: Callable[[Iterable[Column]], set[str]], meanings: tuple[str, ...]
) -> dict[Table, str | None]:
    if given:
        return dict.fromkeys(tables, given)
    shown = {table: evidence(column for column in table.columns if column.meaning in meanings) for table in tables}
    everywhere = set[str]().union(*shown.values())
    return {table: min(found) if len(found := own or everywhere) == 1 else None for table, own in shown.items()}
