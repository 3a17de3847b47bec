"""Give each column of a table its meaning, or none."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from ...text import is_number
from ..answers import IGNORE
from ..record import Choice, Reading
from ..tables.table import Column, Table
from .bearing_out import can_be, withdraw_idle
from .conventions import LENGTHS
from .moments import is_clock, is_date
from .titles import ANSWERED, FAR, FITS, TIMES, answer_key, meanings_of, parse_title, squeeze
from .units import unit_name

_REPEATABLE = ("lag", "other_machine", "tool")
_ONLY_SHOWN = ("customer", "description")  # no plan depends on which of two columns it is


def assign_meanings(table: Table, wanted: Sequence[str], reading: Reading) -> None:
    answered = reading.answers.titles_in(table.grid.name)
    fits = {column: _fits(column, answered) for column in table.columns}
    for column, own in fits.items():
        column.is_answered = ANSWERED in own.values() and any(name in own for name in (*wanted, IGNORE))
        if ANSWERED in own.values() and not column.is_answered:  # the answer is about another table
            fits[column] = meanings_of(column.title, {})
    units = [column for column in table.columns if _holds_time_units(column) and not column.is_answered]
    for fit in FITS:
        for name in wanted:
            found = [c for c in table.unused if fits[c].get(name) == fit and c not in units and can_be(table, c, name)]
            if name in _REPEATABLE:
                for column in found:
                    column.meaning = name
            elif found and not table.has(*(TIMES if name in TIMES and fit >= FAR else (name,))):
                _choose(table, name, found, reading).meaning = name
    _numbered_step_first(table, [c for c in table.unused if "step" in fits[c] and table.has("step")])
    for column in table.unused:
        if "latest_end" in wanted and squeeze(column.parts.stem) == "deadline" and not column.is_answered:
            column.meaning = "" if table.has("latest_end") or not can_be(table, column, "latest_end") else "latest_end"
    if "description" in wanted:
        _named_steps_as_description(table, [c for c in table.unused if "step" in fits[c] and not c.is_answered])
    if "job" in wanted and table.role != "routings":
        _take_blank_corner(table)
    _apply_unit_columns(table, units)
    _apply_answered_units(table, reading)
    withdraw_idle(table)


def _fits(column: Column, answered: Mapping[str, Sequence[str]]) -> dict[str, int]:
    by_number = meanings_of(f"#{column.index + 1}", answered) if answered else {}
    return by_number or meanings_of(column.title, answered)


def require(table: Table, reading: Reading, *meanings: str) -> None:
    for name in (name for name in meanings if not table.has(name)):
        titles = ", ".join(column.title for column in table.columns if column.title)[:200]
        text = f"{table.grid.at(table.header_row)}: no column {name!r} among {titles}"
        fitting = [column for column in table.unused if column.title and not column.is_answered]
        if table.role in ("operations", "routings", "orders"):
            reading.lack(f"{text}; add it, or name it with --column {name}=TITLE")
        else:
            choices = (Choice("column", f"{name}={column.title}") for column in fitting[:5])
            reading.ask_among(text + "; add it" * (not fitting), *choices)


def _holds_time_units(column: Column) -> bool:
    texts = column.distinct
    is_titled = re.search(r"(?i)unit|uom|^un\b|einheit", column.title)
    return bool(is_titled and texts and all(map(unit_name, texts)) and {text.lower() for text in texts} != {"m"})


def _choose(table: Table, name: str, found: list[Column], reading: Reading) -> Column:
    if len(found) > 1 and found[0].is_answered:
        order = {answer_key(title): i for i, title in enumerate(reading.answers.titles_in(table.grid.name)[name])}
        return max(found, key=lambda c: order.get(f"#{c.index + 1}", order.get(answer_key(c.title), -1)))
    if name in _ONLY_SHOWN:
        return found[0]
    if name == "due":
        found = [column for column in found if squeeze(column.parts.stem) != "deadline"] or found
    if name == "step":
        found = [column for column in found if all(map(is_number, column.distinct))] or found
    if name in ("job", "machine", "product", "step") and all(_say_the_same(found[0], other, name) for other in found):
        return found[0]
    if len(found) == 2 and (dated := _joined_date_and_time(*found) or _joined_date_and_time(*found[::-1])):
        return dated
    if len(found) > 1:
        choices = (Choice("column", f"{name}={column.title}") for column in found)
        text = f"{table.grid.at(table.header_row)}: both {found[0].title!r} and {found[1].title!r} could be the {name}"
        if name == "product" and table.role == "operations":  # no plan depends on it
            return found[0]
        reading.ask_among(text + ("; rename one" if found[0].title == found[1].title else ""), *choices)
    return found[0]


def _say_the_same(a: Column, b: Column, name: str) -> bool:
    """A number and a name of the same things, such as Order no and Order name."""
    if a is b or a.texts == b.texts:
        return True
    pairs = set(zip(a.texts, b.texts, strict=True))
    if name == "step":
        numbers = sorted((float(x), float(y)) for x, y in pairs if is_number(x) and is_number(y))
        return len(numbers) == len(pairs) and [y for _, y in numbers] == sorted(y for _, y in numbers)
    return 1 < len(pairs) == len(set(a.texts)) == len(set(b.texts)) < len(a.texts)


def _joined_date_and_time(dates: Column, times: Column) -> Column | None:
    if not (dates.distinct and all(map(is_date, dates.distinct)) and all(map(is_clock, times.distinct))):
        return None
    dates.texts = [
        f"{date} {time}".strip() if date else "" for date, time in zip(dates.texts, times.texts, strict=True)
    ]
    times.meaning = f"the time of {dates.title}"
    return dates


def _numbered_step_first(table: Table, others: list[Column]) -> None:
    """Where steps have names and numbers, the numbers give the order."""
    numbered = [column for column in others if column.distinct and all(map(is_number, column.distinct))]
    if numbered and not table["step"].is_answered and not any(re.search(r"\d", t) for t in table["step"].distinct):
        table["step"].meaning, numbered[0].meaning = "", "step"


def _named_steps_as_description(table: Table, others: list[Column]) -> None:
    if others and not table.has("description") and not all(map(is_number, others[0].distinct)):
        others[0].meaning = "description"


def _take_blank_corner(table: Table) -> None:
    first = table.columns[0]
    is_corner = not first.title or re.fullmatch(r"(?i)unnamed: 0|jobs? ?[/\\] ?\w+", first.title)
    if is_corner and not table.has("job", "machine") and len(first.distinct) == len(first.texts):
        first.meaning, first.title = "job", first.title or "job"


def _apply_answered_units(table: Table, reading: Reading) -> None:
    units = {answer_key(title): unit for title, unit in reading.answers.units_in(table.grid.name).items()}
    for column in table.columns if units else ():
        if unit := units.get(f"#{column.index + 1}") or units.get(answer_key(column.title)):
            said, parts = parse_title(f"time ({unit})"), column.parts
            column.parts = parts._replace(unit=said.unit, pieces=said.pieces or parts.pieces)
            if column.meaning in TIMES and (said.pieces or said.is_rate):
                column.meaning = "rate" if said.is_rate else "unit_time"


def _apply_unit_columns(table: Table, units: list[Column]) -> None:
    """A lone column of units serves all times that name none. Of several, each serves the time to its left."""
    lengths = [column for column in table.columns if column.meaning in LENGTHS]
    for column in units:
        named = [c for c in lengths if (stem := squeeze(c.parts.stem.split(" ")[0])) and stem in squeeze(column.title)]
        named = [c for c in named if squeeze(c.parts.stem) != "time"]
        left = [c for c in lengths if c.index < column.index][-1:]
        for length in named or (left if len(units) > 1 else [c for c in lengths if not c.parts.unit]):
            pairs = zip(length.texts, column.texts, strict=True)
            length.texts = [
                f"{text} {unit}" if unit and text[-1:].isdigit() and ":" not in text else text for text, unit in pairs
            ]
            length.stated_units, column.meaning = {unit_name(text) or "" for text in column.distinct}, "unit"
