"""Columns that a shop can do without, under titles that are not known: the due date, and the number of the step."""

from __future__ import annotations

from contextlib import suppress
from itertools import pairwise

from ....model import InputError
from ..answers import IGNORE
from ..columns.moments import Moments, date_orders
from ..columns.titles import TIMES
from ..record import Choice, Reading
from ..tables.table import Column, Table
from .evidence import Groups, Profile, as_step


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


def take_step(table: Table, reading: Reading) -> None:
    """Without it, steps run in the order of their rows. Where that would differ, it is taken or suggested."""
    key = table.get("product" if table.role == "routings" else "job")
    if table.has("step") or table.is_wide or not (key and table.has("machine") and table.unused):
        return
    groups, machines = Groups(Profile(key)), Profile(table["machine"])
    free = (Profile(column) for column in table.unused if not column.is_answered)
    scored = [
        (as_step(profile, groups) or 0, profile)
        for profile in free
        if not profile.follows(machines) or profile.hints("step")
    ]
    points, best = max(scored, key=lambda pair: pair[0], default=(0, None))
    if best is None or points < 2:
        return
    numbers = [[float(best.texts[row]) for row in rows if best.texts[row]] for rows in groups.long]
    is_in_order = all(a < b for own in numbers for a, b in pairwise(own))
    is_strange = any(
        column.is_answered for column in table.columns if column.meaning in (key.meaning, "machine", *TIMES)
    )
    title = best.title or f"#{best.column.index + 1}"
    take, ignore = Choice("column", f"step={title}"), Choice("column", f"{IGNORE}={title}")
    if is_strange or (not is_in_order and best.hints("step") and groups.share_once(best) == 1):
        best.column.meaning = "step"
        if not is_in_order:
            reading.note(
                f"{table.place}: {title!r} is read as the step's number", take._replace(label="as now"), ignore
            )
    elif not is_in_order:
        best.column.is_answered = True  # so that this is its only note
        text = f"{title!r} looks like the step's number, but steps run in the order of their rows"
        reading.suggest(f"{table.place}: {text}", take, ignore._replace(label="as now"))
