"""Sheets that were not read, though their cells name the shop's jobs or machines."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from ..answers import IGNORE
from ..pipeline import attempt
from ..record import Choice, Reading
from ..sources import Source
from .evidence import Profile
from .readings import JOINED, Sheet, sheets_of


def look_for_joins(source: Source, base: Reading, reading: Reading) -> Reading:
    """A sheet with a row and a date for each job is taken, if that gives due dates. Any other join is a note."""
    unread = {table.name for table in reading.tables if not table.role}
    grids = [grid for grid in source.grids if grid.name in unread]
    grids = [
        grid
        for grid in grids
        if not any(
            question.text.startswith(f"{grid.place} ") and question.choices[1:] for question in reading.questions
        )
    ]
    known_machines = reading.shop.machines if reading.shop else ()
    unnamed = replace(reading.answers, sheets={IGNORE: reading.answers.sheets.get(IGNORE, ())})
    for sheet in (sheet for grid in grids for sheet in sheets_of([grid], "orders", unnamed)):
        assert reading.shop
        dates = [profile for profile in sheet.profiles if profile.is_dates]
        has_orders = any(table.role == "orders" for table in reading.tables)
        if dates and not has_orders and (jobs := _naming(sheet, reading.shop.jobs_by_name)) and jobs.is_unique:
            choice = _choice(sheet, "orders", {"job": jobs})
            joined = attempt(source, base, choice.answers.over(reading.answers))
            if joined.shop and joined.shop.has_due_dates and not reading.shop.has_due_dates:
                text = f"{sheet.grid.place} is read as the orders, as {jobs.title!r} names the jobs"
                joined.note(text, choice._replace(label="as now"), _leave_out(sheet))
                reading = joined
            else:
                _suggest(reading, sheet, f"{jobs.title!r} names the jobs", choice)
        elif machines := _naming(sheet, known_machines):
            stops = (
                _choice(sheet, "downtime", {"machine": machines, "start": dates[0], "end": dates[1]})
                if len(dates) == 2
                else None
            )
            if stops or any(p.is_numbers or p.is_dates or p.is_lengths for p in sheet.profiles if p is not machines):
                _suggest(reading, sheet, f"{machines.title!r} names the machines", stops)
    return reading


def _naming(sheet: Sheet, names: Collection[str]) -> Profile | None:
    """The column whose cells are mostly among the names. Small whole numbers would be so by chance."""
    fitting = (p for p in sheet.profiles if p.is_names and not (p.is_whole and max(map(len, p.distinct)) < 3))
    return next((p for p in fitting if sum(text in names for text in p.distinct) >= JOINED * len(p.distinct)), None)


def _choice(sheet: Sheet, role: str, columns: dict[str, Profile]) -> Choice:
    name = sheet.grid.name
    titles = {meaning: profile.title or f"#{profile.column.index + 1}" for meaning, profile in columns.items()}
    flags = (Choice("column", f"{meaning}={name}!{title}") for meaning, title in titles.items())
    return Choice.of_all([Choice("sheet", f"{role}={name}"), *flags])


def _leave_out(sheet: Sheet) -> Choice:
    return Choice("sheet", f"{IGNORE}={sheet.grid.name}", "leave it out")


def _suggest(reading: Reading, sheet: Sheet, why: str, choice: Choice | None) -> None:
    reading.questions = [
        question
        for question in reading.questions
        if not question.text.startswith(f"{sheet.grid.place} is not read, as")
    ]
    reading.suggest(f"{sheet.grid.place} is not read, though {why}", *filter(None, [choice]), _leave_out(sheet))
