"""A due date under a title that is not known: a date for each job, which lies ahead."""

from __future__ import annotations

from contextlib import suppress

from ....model import InputError
from ..answers import IGNORE
from ..columns.moments import Moments, date_orders
from ..record import Choice, Reading
from ..tables.table import Column, Table
from .evidence import Groups, Profile


def take_due_date(tables: dict[str, Table], reading: Reading) -> None:
    """Only where the start is known, and one column stands out. Any other is a note later, as it is not used."""
    holders = [tables[role] for role in ("orders", "operations") if role in tables and tables[role].has("job")]
    if reading.start is None or any(table.has("due") for table in holders):
        return
    found = [(table, profile) for table in holders for profile in _dates_of_jobs(table)]
    hinted = [pair for pair in found if pair[1].hints("due")]
    found = hinted or [
        (t, p) for t, p in found if not p.hints("other_date", "release") and _lies_ahead(t, p.column, reading)
    ]
    if len(found) == 1:
        table, column = found[0][0], found[0][1].column
        column.meaning, title = "due", column.title or f"#{column.index + 1}"
        choices = (
            Choice("column", f"{name}={title}", "as now" * (name == "due")) for name in ("due", "release", IGNORE)
        )
        reading.note(f"{table.place}: {title!r} has a date for each job, and is read as its due date", *choices)


def _dates_of_jobs(table: Table) -> list[Profile]:
    profiles = (Profile(column) for column in table.unused if not column.is_answered)
    dates = [profile for profile in profiles if profile.is_dates and not profile.hints("reported")]
    groups = Groups(Profile(table["job"])) if dates else None
    return [profile for profile in dates if groups and not groups.share_varying(profile)]


def _lies_ahead(table: Table, column: Column, reading: Reading) -> bool:
    order = reading.answers.date_order or min(date_orders([column]), default=None)
    moments, ahead, texts = Moments(table, column, (None, order), True, Reading()), 0, column.distinct[:50]
    for text in texts:
        with suppress(InputError):
            ahead += reading.start is not None and moments.date(text, end_of_day=True) > reading.start
    return 2 * ahead > len(texts)
