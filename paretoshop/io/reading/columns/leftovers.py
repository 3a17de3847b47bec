"""Unused columns that could change the plan. Each gets a note, with a flag only where that flag could be right."""

from __future__ import annotations

import re

from ..answers import IGNORE
from ..record import Choice, Reading
from ..tables.header import TOTAL
from ..tables.table import Column, Table
from ..words import hints_at
from .moments import is_date
from .numbers import states_its_unit
from .titles import ROLES, TIMES

Looks = tuple[str, tuple[str, ...]]  # what a column looks like, and the meanings that it may have

# By title, for a column of figures.
_FIGURES: tuple[tuple[str, str, tuple[str, ...]], ...] = (
    (r"set-?up|change|prep|rüst|tear", "a setup time", ("setup",)),
    (r"queue|wait|move|transp|transf|cool|dry|cur[ei]|\blag", "a waiting time", ("lag",)),
    (r"cost|price", "a cost", ("cost",)),
    (r"energy|kwh|power", "an energy", ("energy",)),
    (r"capac", "a capacity", ()),
    (r"time|dur|hour|\bhrs?\b|\bmin|\bsec|zeit|dauer|cycle|rate|lead", "a time", ()),
    (r"cavit|batch|load", "the size of a batch", ()),
    (r"number of|count", "a number of machines or pieces", ("count", "quantity")),
    (r"qty|quant|\blot|size|pcs|piece|menge", "a quantity", ("quantity",)),
    (r"prio|rank|urgen|import|weight", "a priority or a mass", ("weight", "rank")),
    (r"seq|step|order of", "an order of steps", ("step",)),
    (r"speed|effic|perform|oee", "a factor", ("speed",)),
    (r"factor|yield|scrap", "a factor", ()),
)
_WORDS: tuple[tuple[str, str, tuple[str, ...]], ...] = (
    (r"prio|urgen|rush", "a priority", ("weight",)),
    (r"pred|depend|parent|succ|waits? for", "a link between jobs, which belongs in a table `precedence`", ()),
    (r"status|done|complet|cancel", "a status, but every row is planned", ()),
    (r"\balt|backup", "a choice of machines", ("other_machine",)),
    (r"fixed|basis", "a flag for a time that does not grow with the quantity", ("fixed_time",)),
)
_DATE_TITLE = re.compile(r"date|due|deadline|deliver|ship|promis|need|requir|termin|start|finish|\bend")


def note_leftovers(table: Table, reading: Reading) -> None:
    for column in (column for column in table.unused if not column.is_answered and column.distinct):
        name = repr(column.title) if column.title else f"number {column.index + 1}, which has no title,"
        text, title = f"{table.place}: the column {name} is not used", column.title or f"#{column.index + 1}"
        ignore = Choice("column", f"{IGNORE}={title}", "as now")
        if looks := _looks(table, column):
            free = (name for name in looks[1] if name in ROLES[table.role] and (name == "lag" or not table.has(name)))
            choices = (Choice("column", f"{name}={title}") for name in free)
            reading.suggest(f"{text}, though it looks like {looks[0]}", *choices, ignore)


def _are_figures(column: Column) -> bool:
    return all(re.match(r"[-$€£]?\d", text) for text in column.distinct[:50])


def _looks(table: Table, column: Column) -> Looks | None:
    title, texts, are_figures = column.title.lower(), column.distinct[:50], _are_figures(column)
    if table.role == "progress":
        return ("a report", ()) if are_figures and hints_at(title, "reported") else None
    if all(is_date(text) and re.search(r"\d", text) and len(text) < 30 for text in texts):
        return "a date", _meanings_of_date(title)
    if TOTAL.fullmatch(title):
        return None
    if are_figures and hints_at(title, "reported"):
        return "a report of what is done", ()
    if table.role in ("operations", "routings", "orders") and (looks := _looks_like_a_rule(column, are_figures)):
        return looks
    for pattern, what, meanings in _FIGURES * are_figures + _WORDS:
        if re.search(pattern, title):
            is_other_kind = hints_at(title, "limit") or (
                meanings[:1] in (("lag",), ("setup",)) and hints_at(title, "quantity", "measure")
            )
            return what, () if is_other_kind or (meanings[:1] == ("weight",) and column.parts.is_mass) else meanings
    if are_figures and _DATE_TITLE.search(title):
        return "a date", _meanings_of_date(title)
    if all(map(states_its_unit, texts)) or (are_figures and (column.parts.unit or hints_at(title, "time", "setup"))):
        return "a time", ()
    has_strange_titles = any(other.is_answered for other in table.columns if other.meaning in TIMES)
    is_figure = are_figures and has_strange_titles and len(texts) > 1 and not hints_at(title, "measure", "job")
    return ("a time or a quantity", ()) if is_figure else None


def _looks_like_a_rule(column: Column, are_figures: bool) -> Looks | None:
    title = column.title
    if are_figures and hints_at(title, "limit") and hints_at(title, "wait"):
        return "a longest wait", ("max_wait",)
    if are_figures and hints_at(title, "lots"):
        return "a part of the order that moves on early", ()
    if hints_at(title, "person", "tool") and not hints_at(title, "measure"):
        kind = "tool" if hints_at(title, "tool") else "person"
        return f"a {kind} that the step needs", (kind,) if not are_figures else ("crew",) * (
            kind == "person" and not hints_at(title, "time")
        )
    return None


def _meanings_of_date(title: str) -> tuple[str, ...]:
    if hints_at(title, "reported"):
        return ()
    if hints_at(title, "due"):
        return ("due",)
    if hints_at(title, "release"):
        return ("release",)
    return () if hints_at(title, "other_date") else ("due", "release")
