"""Unused columns that could change the plan."""

from __future__ import annotations

import re

from ..answers import IGNORE
from ..record import Choice, Reading
from ..tables.header import TOTAL
from ..tables.table import Column, Table
from .moments import is_date
from .numbers import states_its_unit
from .titles import ROLES

# By title: what a column of figures looks like, and the meanings that it may have.
_LOOKS = (
    (r"set-?up|change|prep|rüst|tear", "a setup time", ("setup", "duration")),
    (r"queue|wait|move|transp|transf|cool|dry|cur[ei]|lead|lag", "a waiting time", ("lag",)),
    (r"date|due|deadline|deliver|ship|promis|need|requir|termin|start|finish|\bend", "a date", ("due", "release")),
    (r"cost|price", "a cost", ("cost",)),
    (r"energy|kwh|power", "an energy", ("energy",)),
    (r"time|dur|hour|\bhrs?\b|\bmin|\bsec|zeit|dauer|cycle|rate", "a time", ("duration", "unit_time", "setup", "lag")),
    (r"qty|quant|lot|batch|size|pcs|piece|count|menge|capac|number of", "a quantity", ("quantity", "count")),
    (r"prio|rank|urgen|import|weight", "a priority or a mass", ("weight", "rank")),
    (r"seq|step|order of", "an order of steps", ("step",)),
    (r"speed|effic|factor|yield|scrap|overlap", "a factor", ("speed",)),
)
_WORDS = (
    (r"prio|urgen|rush", "a priority", ("weight",)),
    (r"pred|depend|parent|succ|waits? for", "a link between jobs, which belongs in a table `precedence`", ()),
    (r"status|done|complet|cancel", "a status, but every row is planned", ()),
    (r"\balt|backup", "a choice of machines, which belongs in the machine's cell", ()),
)


def note_leftovers(table: Table, reading: Reading) -> None:
    for column in table.unused:
        if not column.is_answered and column.distinct and (looks := _looks(column)):
            what, meanings = looks
            choices = [Choice("column", f"{name}={column.title}") for name in meanings if name in ROLES[table.role]]
            ignore = [Choice("column", f"{IGNORE}={column.title}", "as now")] if column.title else []
            name = repr(column.title) if column.title else f"number {column.index + 1}, which has no title,"
            text = f"{table.place}: the column {name} is not used, though it looks like {what}"
            reading.note(text, *(choices if column.title else ()), *ignore)


def _looks(column: Column) -> tuple[str, tuple[str, ...]] | None:
    title, texts = column.title.lower(), column.distinct[:50]
    if all(is_date(text) and re.search(r"\d", text) and len(text) < 30 for text in texts):
        return _LOOKS[2][1:]
    are_figures = all(re.match(r"[-$€£]?\d", text) for text in texts)
    if TOTAL.fullmatch(title):
        return None
    for pattern, what, meanings in _LOOKS * are_figures + _WORDS:
        if re.search(pattern, title):
            return what, meanings
    is_time = all(map(states_its_unit, texts)) or (are_figures and column.parts.unit)
    return _LOOKS[5][1:] if is_time else None
