"""Turn the cells of each column that has a meaning into values, and say where that fails."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ....model import InputError
from ..grids.grid import Midnight
from ..record import Choice, Reading
from ..tables.table import Column, Table
from .conventions import AMOUNTS, LENGTHS, Conventions
from .days import days_of, shift_time
from .moments import is_clock
from .titles import squeeze

_PRIORITIES = {
    1: "low lowest minor stock c no false",
    2: "normal medium med standard regular b",
    3: "high important major a yes true",
    4: "urgent rush critical highest veryhigh hot asap expedite",
}
PRIORITIES = {word: weight for weight, words in _PRIORITIES.items() for word in words.split()}
_NOTHING = ("-", "–", "—", "n/a", "none")
_OPTIONAL = ("setup", "lag", "cost", "energy", "due", "release", "earliest", "latest_end", "count", "speed")
_NO_END = ("inf", "infinity")


def read_values(table: Table, conventions: Conventions) -> None:
    reading = conventions.reading
    if table.role == "downtime":
        _prepare_stops(table)
    for column in (column for column in table.columns if column.meaning):
        report_broken(table, column, reading)
        if column.meaning in _OPTIONAL and not set(column.texts).isdisjoint(_NOTHING):
            column.texts = ["" if text in _NOTHING else text for text in column.texts]
            reading.remark(f"a dash or n/a in {column.title!r} as empty")
        if parse := _parser(table, column, conventions):
            table.convert(column, parse, reading)


def report_broken(table: Table, column: Column, reading: Reading) -> None:
    rows = {row: index for index, row in enumerate(table.rows)} if table.grid.broken else {}
    broken = [(row, what) for (row, index), what in table.grid.broken.items() if index == column.index and row in rows]
    for row, _ in broken:
        column.texts[rows[row]] = ""
    if broken:
        more = f" ({len(broken) - 1} more in this column)" if broken[1:] else ""
        fix = "open the file in a spreadsheet, mend it and save"
        reading.fault(table.grid.at(broken[0][0]), f"{column.title}: {broken[0][1]}{more}; {fix}")


def _prepare_stops(table: Table) -> None:
    """Put a date of its own in front of the times; and a stop from a midnight to the same one is that day."""
    for column in filter(None, (table.get("start"), table.get("end")) if table.has("date") else ()):
        pairs = zip(table["date"].texts, column.texts, strict=True)
        column.texts = [f"{date} {time}".strip() if is_clock(time) or not time else time for date, time in pairs]
    if table.has("start") and table.has("end"):
        pairs = zip(table["start"].texts, table["end"].texts, strict=True)
        table["end"].texts = [
            f"{end} 24:00" if isinstance(end, Midnight) and end == start else end for start, end in pairs
        ]


def _parser(table: Table, column: Column, conventions: Conventions) -> Callable[[str], Any] | None:
    meaning, reading = column.meaning, conventions.reading
    if table.role == "shifts" and meaning in ("start", "end"):
        return lambda text: shift_time(column.title, text)
    if meaning == "day" or (table.role == "holidays" and meaning != "machine"):
        dates = conventions.moments(table, column)
        return lambda text: days_of(text, dates, weekdays=meaning == "day")
    if meaning in ("due", "latest_end", "end", "release", "earliest", "start"):
        return _moment_parser(table, column, conventions)
    numbers = conventions.numbers(table, column)
    if meaning == "weight":
        return _weight_parser(table, column, numbers.number, reading)
    if meaning == "speed":
        return lambda text: Fraction(numbers.number(text.rstrip("% ")), 100 if "%" in text + column.title else 1)
    if meaning in AMOUNTS:
        return numbers.number
    return numbers.duration if meaning in LENGTHS else None


def _moment_parser(table: Table, column: Column, conventions: Conventions) -> Callable[[str], float]:
    moments, reading, meaning = conventions.moments(table, column), conventions.reading, column.meaning
    is_end, is_limit = meaning in ("due", "latest_end", "end"), meaning in ("due", "latest_end", "start")
    texts = column.distinct
    if meaning == "due" and texts and all(text.endswith((" 00:00", " 00:00:00")) for text in texts):
        reading.note(
            f"{table.place}: {column.title} {texts[0]} is that day's beginning; for its end, give only the date"
        )
    elif is_end and (midnight := next((text for text in texts if isinstance(text, Midnight)), None)):
        is_moment = meaning == "end" or any(":" in text for text in texts)
        reading.remark(f"{column.title!r} {midnight} 00:00 as {'that moment' if is_moment else 'the end of that day'}")

    def parse(text: str) -> float:
        if meaning == "end" and text.lower() in _NO_END:
            return float("inf")
        time = moments.moment(text, is_end)
        if time < 0 and meaning in ("release", "earliest") and not reading.start:
            raise InputError(f"{column.title} is {text}; it cannot be negative")
        return reading.rounded(max(time, 0) if meaning in ("release", "earliest") else time, down=is_limit)

    return parse


def _weight_parser(
    table: Table, column: Column, number: Callable[[str], Any], reading: Reading
) -> Callable[[str], Any]:
    words = {text: PRIORITIES[squeeze(text)] for text in column.distinct if squeeze(text) in PRIORITIES}
    if words and len(words) == len(column.distinct):
        reading.remark(f"{column.title!r} as the weights {', '.join(f'{word} {n}' for word, n in words.items())}")
        return words.__getitem__
    if len(column.distinct) > 1 and not column.is_answered and column.title != "weight":
        as_now = Choice("column", f"weight={column.title}", "as now")
        if squeeze(column.parts.stem) == "priority":
            text = f"{table.place}: {column.title!r} is read as a weight, so a larger number is more urgent"
            reading.note(text, as_now, Choice("column", f"rank={column.title}", "1 is the most urgent"))
        elif not all(text.isdigit() and int(text) <= 10 for text in column.distinct):
            text = f"{table.place}: {column.title!r} is read as how much a late order counts"
            reading.note(text, as_now, Choice("column", f"ignore={column.title}", "it is a mass"))
    return lambda text: reading.rounded(number(text))
