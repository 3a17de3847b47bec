"""Turn the cells of each column that has a meaning into values, and say where that fails."""

from __future__ import annotations

import re
from collections.abc import Callable
from statistics import median
from typing import Any

from ....model import InputError
from ....model.explaining.wording import listed
from ..grids.cells import Midnight
from ..record import Choice, Reading
from ..tables.table import Column, Table
from ..words import is_word
from .conventions import AMOUNTS, LENGTHS, Conventions
from .days import days_of, shift_time
from .moments import is_clock, non_dates
from .numbers import Numbers
from .titles import REPORTS, RESOURCE_ROLES, squeeze

_PRIORITIES = {
    1: "low lowest minor stock c no false",
    2: "normal medium med standard regular b",
    3: "high important major a yes true",
    4: "urgent rush critical highest veryhigh hot asap expedite",
}
PRIORITIES = {word: weight for weight, words in _PRIORITIES.items() for word in words.split()}
_NOTHING = ("-", "–", "—", "n/a", "none")
_DATES = ("due", "release", "earliest", "latest_end")
_RULES = ("max_wait", "lots", "transfer_batch", "size", "crew", "capacity", "person", "tool", "other_machine")
_OPTIONAL = ("setup", "lag", "cost", "energy", "count", "speed", "spread", "batch_size", *_DATES, *_RULES, *REPORTS)
_ACTUAL = ("actual_start", "actual_end")
_LARGEST_SHARE = 2
_NO_END = ("inf", "infinity")


def read_values(table: Table, conventions: Conventions) -> None:
    reading = conventions.reading
    if table.role in ("downtime", "absences"):
        _prepare_stops(table)
    if table.grid.merged_into and not table.is_wide:
        _note_merged(table, reading)
    for column in (column for column in table.columns if column.meaning):
        report_broken(table, column, reading)
        if column.meaning in _OPTIONAL and not set(column.texts).isdisjoint(_NOTHING):
            column.texts = ["" if text in _NOTHING else text for text in column.texts]
            reading.remark(f"a dash or n/a in {column.title!r} as empty")
        if column.meaning in _DATES:
            _clear_non_dates(table, column, reading)
        elif _is_actual(table, column) and (stand_ins := non_dates(column)):
            column.texts = ["" if text in stand_ins else text for text in column.texts]
        if parse := _parser(table, column, conventions):
            table.convert(column, parse, reading)


def _is_actual(table: Table, column: Column) -> bool:
    return column.meaning in _ACTUAL or (table.role == "progress" and column.meaning in ("start", "end"))


def _note_merged(table: Table, reading: Reading) -> None:
    used, rows = {column.index: column for column in table.columns if column.meaning}, set(table.rows)
    for (row, index), left in table.grid.merged_into.items():
        if row in rows and index in used and left in used:
            first, second = used[left].title, used[index].title
            reading.note(f"{table.place}: a cell merged over {first!r} and {second!r} counts only for {first!r}")


def _clear_non_dates(table: Table, column: Column, reading: Reading) -> None:
    if found := non_dates(column):
        rows = [row for row, text in zip(table.rows, column.texts, strict=True) if text in found]
        column.texts = ["" if text in found else text for text in column.texts]
        reading.note(
            f"{table.place}: {column.title} holds a stand-in such as 1900-01-01 or 0, "
            f"which is read as no date (row {listed(rows)})"
        )


def report_broken(table: Table, column: Column, reading: Reading) -> None:
    rows = {row: index for index, row in enumerate(table.rows)} if table.grid.broken else {}
    broken = [(row, what) for (row, index), what in table.grid.broken.items() if index == column.index and row in rows]
    for row, _ in broken:
        column.texts[rows[row]] = ""
    if broken:
        more = f" ({len(broken) - 1} more in this column)" if broken[1:] else ""
        fix = "open the file in a spreadsheet, mend it and save"
        reading.fault(table.grid.at(*(row for row, _ in broken)), f"{column.title}: {broken[0][1]}{more}; {fix}")


def _prepare_stops(table: Table) -> None:
    """Put a date of its own in front of the times; and a stop from a midnight to the same one is that day."""
    for meaning in ("start", "end") if table.role == "absences" and table.has("date") else ():
        table.columns += [] if table.has(meaning) else [Column(meaning, [""] * len(table.rows), meaning=meaning)]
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
    if table.role in ("machines", *RESOURCE_ROLES) and meaning in (
        "day",
        "start",
        "end",
    ):  # they are read as a table of shifts
        return None
    if _is_actual(table, column) or (table.role == "pins" and meaning == "start"):
        moments = conventions.moments(table, column)
        return lambda text: reading.rounded(moments.moment(text), down=table.role != "pins")
    if meaning in ("fixed_time", "firm", "may_pause"):
        return lambda text: _is_yes(column.title, text)
    if (table.role == "shifts" or table.has("day")) and meaning in ("start", "end"):
        return lambda text: shift_time(column.title, text)
    if meaning == "day" or (table.role == "holidays" and meaning != "machine"):
        dates = conventions.moments(table, column)
        return lambda text: days_of(text, dates, weekdays=meaning == "day")
    if meaning in ("due", "latest_end", "end", "release", "earliest", "start"):
        return _moment_parser(table, column, conventions)
    numbers = conventions.numbers(table, column)
    if meaning == "weight":
        return _weight_parser(table, column, numbers.number, reading)
    if meaning in ("speed", "spread", "share_done"):
        return _share_parser(table, column, numbers)
    if meaning == "price":
        return lambda text: numbers.number(text, signed=True)
    if meaning == "early_weight":
        return lambda text: reading.rounded(numbers.number(text))
    if meaning in AMOUNTS:
        return numbers.number
    return numbers.duration if meaning in LENGTHS else None


def _is_yes(title: str, text: str) -> bool:
    if not (is_word(text, "yes") or is_word(text, "no")):
        raise InputError(f"{title} is {text[:40]!r}; write yes or no")
    return is_word(text, "yes")


def _moment_parser(table: Table, column: Column, conventions: Conventions) -> Callable[[str], float]:
    moments, reading, meaning = conventions.moments(table, column), conventions.reading, column.meaning
    is_end, is_limit = meaning in ("due", "latest_end", "end"), meaning in ("due", "latest_end", "start")
    texts, is_limit = column.distinct, is_limit or table.role == "tariffs"  # so that neighbours do not overlap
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


def _share_parser(table: Table, column: Column, numbers: Numbers) -> Callable[[str], Any]:
    """Plain numbers are per cent if the title says so, or if they are far too large to be anything else."""
    plain = [float(text.replace(",", ".")) for text in column.distinct if re.fullmatch(r"\d+([.,]\d+)?", text)]
    is_titled, place = "%" in column.title, f"{table.place}: {column.title!r}"
    if column.meaning == "spread":
        in_percent = is_titled or (bool(plain) and median(plain) > _LARGEST_SHARE)
    elif column.meaning == "share_done":
        in_percent = not any(0 < number < 1 for number in plain) or max(plain) > 1
    elif not plain or max(plain) <= _LARGEST_SHARE:  # no machine runs at 2%: these have lost their format
        in_percent = False
    else:
        in_percent = is_titled or (median(plain) >= 10 and squeeze(column.parts.stem) != "speed")
        if not in_percent and median(plain) >= 10:
            numbers.reading.note(f"{place} is read as a factor, so at 100 work takes a hundredth; else add % to it")
    if plain and in_percent != is_titled:
        numbers.reading.remark(f"{column.title!r} {plain[0]:g} as {plain[0] * (1 if in_percent else 100):g}%")
    return lambda text: numbers.share(text, in_percent)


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
