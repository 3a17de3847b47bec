"""Tables that hold another in a different shape: matrices, hours beside machines, and weekly rows."""

from __future__ import annotations

import re
from dataclasses import replace

from ....model import InputError
from ....model.explaining.wording import listed
from ...text import is_number
from ..columns.moments import is_clock, is_date, time_of_day
from ..columns.titles import parse_title
from ..columns.values import report_broken
from ..record import Choice, Reading
from ..words import is_word
from .table import Column, Table

_CANNOT = ("", "-", "–", "x", "n/a", "0")
_TICK = re.compile(r"(?i)[x✓✔☑●•*+]|[1-9](\.0)?")  # or a level of skill
_DAYS_A_WEEK = {"5": "mon-fri", "6": "mon-sat", "7": "daily"}
_RATE = re.compile(r"(?i)\b(rates?|speeds?|output|throughput)\b")


def routings_of_matrix(table: Table, reading: Reading) -> Table:
    """From a row a product and a column a machine. The sheet's name or a caption says whether the cells are rates."""
    machines = [c for c in table.unused if c.title and not c.is_answered and any(t[0].isdigit() for t in c.distinct)]
    if not machines:
        return table
    above = (cell for row, cells in table.grid.rows if row < table.header_row for cell in cells if cell)
    captions = [*above, table.grid.name, machines[0].title]
    caption = next((text for text in captions if parse_title(text).unit or _RATE.search(text)), table.grid.name)
    time, assume = Column(caption, []), reading.answers.assume
    is_rate = assume.get("times", "rate" if time.parts.is_rate or _RATE.search(caption) else "") == "rate"
    time.meaning = "rate" if is_rate else "unit_time" if time.parts.pieces else "duration"
    for column in machines:
        report_broken(table, column, reading)
    cells = [(row, c) for row in range(len(table.rows)) for c in machines if c.texts[row].lower() not in _CANNOT]
    time.texts = [column.texts[row] for row, column in cells]
    names = {
        column: column.parts.stem if column.parts.unit and column.parts.stem else column.title for column in machines
    }
    columns = [time, Column("machine", [names[column] for _, column in cells], meaning="machine")]
    for old in (column for column in table.columns if column not in machines):
        texts = table.filled("product") if old.meaning == "product" else old.texts
        columns.append(Column(old.title, [texts[row] for row, _ in cells], old.index, old.meaning, old.is_answered))
    if not table.has("step") and _are_choices(table, is_rate, reading):
        columns.append(Column("step", ["1"] * len(cells), meaning="step"))
    reading.remark(f"{table.grid.name}: columns as machines: {listed(names.values(), 12)}")
    return Table(table.grid, table.header_row, [table.rows[row] for row, _ in cells], columns, table.role)


def _are_choices(table: Table, is_rate: bool, reading: Reading) -> bool:
    if answer := reading.answers.assume.get("columns"):
        return answer == "choices"
    choices = (
        Choice("assume", "columns=choices", "any one of them"),
        Choice("assume", "columns=steps", "all, from left to right"),
    )
    if is_rate:
        reading.note(f"{table.place}: an order runs on any one of the machines that have a rate for it", *choices)
    else:
        reading.ask(f"{table.place}: an order may need one of its product's machines, or all of them", *choices)
    return True


def shifts_beside(machines: Table, has_shifts: bool, reading: Reading) -> Table | None:
    """Of machines or people: from a start and an end, or from hours a day that begin at the plan's time of day."""
    own = [column for column in machines.columns if column.meaning in ("day", "start", "end", "daily_hours")]
    if not machines.has("end", "daily_hours"):
        return None
    if has_shifts or not (machines.has("start") or reading.start):
        why = "the table of shifts holds" if has_shifts else "the plan has no start; give --start"
        titles = listed(repr(column.title) for column in own)
        reading.note(f"{machines.place}: the working hours in {titles} are not used, as {why}")
        for column in own:
            column.meaning, column.is_answered = "", True
        return None
    starts = machines["start"].texts if machines.has("start") else [f"{reading.start:%H:%M}"] * len(machines.rows)
    ends = machines["end"].texts if machines.has("end") else _ends(machines, starts, reading)
    week = reading.answers.assume.get("week")
    if not machines.has("day") and not week:
        choices = (Choice("assume", f"week={days}") for days in ("mon-fri", "mon-sat", "daily"))
        reading.note(f"{machines.place}: no column names the working days, so they are Monday to Friday", *choices)
    days = machines["day"].texts if machines.has("day") else [""] * len(starts)
    days = [_DAYS_A_WEEK.get(day, day) or week or "mon-fri" for day in days]
    names = (machines.get("resource") or machines.get("machine") or machines["group"]).texts
    rows = [index for index, end in enumerate(ends) if end]
    texts = {"machine": names, "day": days, "start": starts, "end": ends}
    columns = [Column(meaning, [cells[row] for row in rows], meaning=meaning) for meaning, cells in texts.items()]
    return Table(machines.grid, machines.header_row, [machines.rows[row] for row in rows], columns, "shifts")


def _ends(machines: Table, starts: list[str], reading: Reading) -> list[str]:
    column, ends = machines["daily_hours"], []
    if not machines.has("start"):
        reading.note(f"{machines.place}: the hours in {column.title!r} begin at {starts[0]}, the plan's time of day")
    for index, (start, text) in enumerate(zip(starts, column.texts, strict=True)):
        ends.append("")
        with reading.at(machines.at(index)):
            hours = text.rstrip(" h").replace(",", ".")
            if text and not (is_number(hours) and 0 < float(hours) <= 24):
                raise InputError(f"{column.title} is {text!r}; write the hours of one day, up to 24")
            if text:
                minutes = (time_of_day("the start", start) // 60 + round(float(hours) * 60) - 1) % 1440 + 1
                ends[-1] = f"{minutes // 60}:{minutes % 60:02}"
    return ends


def one_column_of_names(table: Table) -> None:
    """Shifts, stops and overtime may name a machine or a resource, in one column or in two."""
    if resources := table.get("resource"):
        if machines := table.get("machine"):
            machines.texts = [a or b for a, b in zip(machines.texts, resources.texts, strict=True)]
        resources.meaning = "names of resources" if machines else "machine"


def resources_as_rows(table: Table, reading: Reading) -> Table:
    """A row for each resource and skill. A matrix has a mark where a person has a skill, whichever way round it is."""
    first = table.columns[0]
    if not table.has("resource") and not first.meaning:
        first.meaning = "resource"
    marked = [c for c in table.unused if c.title and not c.is_answered and all(map(_is_a_mark, c.distinct))]
    is_matrix = table.role == "skills" or any(not text.isdigit() for column in marked for text in column.distinct)
    if machines := table.get("machine"):
        machines.meaning = "" if table.has("group") else "group"
    if not (marked and is_matrix):
        return table
    is_turned = not table.has("resource")  # a row a machine, and a column a person
    ticks = [(row, c.title) for row in range(len(table.rows)) for c in marked if _is_a_tick(c.texts[row])]
    cells = ticks if is_turned else [*((row, "") for row in range(len(table.rows))), *ticks]
    columns = [
        Column(old.title, [old.texts[row] for row, _ in cells], old.index, old.meaning, old.is_answered)
        for old in table.columns
        if old not in marked
    ]
    own = next((column for column in columns if column.meaning == "group" and not is_turned), None)
    if own:
        own.texts = [title or text for (_, title), text in zip(cells, own.texts, strict=True)]
    else:
        columns.append(Column("the marks", [title for _, title in cells], meaning="resource" if is_turned else "group"))
    reading.remark(f"{table.grid.name} as a matrix of skills")
    return Table(table.grid, table.header_row, [table.rows[row] for row, _ in cells], columns, table.role)


def _is_a_tick(text: str) -> bool:
    return bool(_TICK.fullmatch(text)) or is_word(text, "yes")


def _is_a_mark(text: str) -> bool:
    return _is_a_tick(text) or is_word(text, "no") or text in ("-", "–")


def split_weekly(table: Table, reading: Reading) -> Table | None:
    """Take the rows of overtime or tariffs that have a day and times of day, into a table of their own."""
    days = table.get("day")
    if table.role == "tariffs" and not table.has("end"):
        _as_timestamps(table)
        return None
    if not (table.has("start") and table.has("end")):
        return None
    if days is None and reading.start and all(map(is_clock, table["start"].distinct + table["end"].distinct)):
        table.columns.append(days := Column("day", ["daily"] * len(table.rows), meaning="day"))
        reading.remark(f"{table.grid.name}: times of day as every day's")
    if days is None:
        return None
    weekly = replace(table, columns=[replace(column) for column in table.columns], idle_names=set())
    weekly.leave_out({index for index, text in enumerate(days.texts) if not text})
    table.leave_out({index for index, text in enumerate(days.texts) if text})
    table.weekly_rows = len(weekly.rows)
    table.idle_names, weekly.idle_names, days.meaning = set(), set(), "the days of weekly rows"
    return weekly


def _as_timestamps(prices: Table) -> None:
    """A list of prices has only their starts: in one column, or as a date and a time."""
    dates = prices.get("day") or next((c for c in prices.unused if c.distinct and is_date(c.distinct[0])), None)
    clocks = prices.get("start") or next((c for c in prices.unused if c.distinct and is_clock(c.distinct[0])), None)
    if dates and clocks and all(map(is_clock, clocks.distinct)):
        dates.texts = [f"{date} {time}" for date, time in zip(dates.texts, clocks.texts, strict=True)]
        clocks.meaning = f"the time of {dates.title}"
    if dates:
        dates.meaning = "" if prices.has("start") else "start"
