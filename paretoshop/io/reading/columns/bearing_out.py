"""Whether a column's cells, and the columns beside it, bear out what its title suggests."""

from __future__ import annotations

import re

from ...text import is_number
from ..tables.table import Column, Table
from ..words import is_word
from .moments import is_clock, is_date
from .statuses import status_of
from .titles import RESOURCE_ROLES, USUAL, meanings_of, squeeze
from .units import MASSES

_FIGURES = (
    "setup",
    "lag",
    "cost",
    "energy",
    "count",
    "speed",
    "base_quantity",
    "earliest",
    "latest_end",
    "spread",
    "max_wait",
    "early_weight",
)
_COUNTS = (
    "batch_size",
    "quantity_done",
    "scrapped",
    "quantity_left",
    "share_done",
    "daily_hours",
    "lots",
    "transfer_batch",
    "crew",
    "capacity",
)
_WITH_HOURS = ("machines", *RESOURCE_ROLES)
_COUNT = re.compile(r"\d[\d.,'\s]*(%|[^\W\d]{0,6})|-")
_MASS = re.compile(rf"(?i)[\d.,]+ ?({'|'.join(MASSES)})")


def can_be(table: Table, column: Column, name: str) -> bool:
    """A column of words is no setup time, and kilograms are no priority."""
    if column.is_answered:
        return True
    texts = column.distinct[:200]
    if name == "weight":
        return not any(map(_MASS.fullmatch, texts))
    if name == "speed" and "(" in column.title and "%" not in column.title:
        return False
    if name == "status":
        return table.role == "progress" and squeeze(column.title) == name or _holds_statuses(column)
    if name == "size":  # it is a quantity, unless the shop has ovens
        return False
    if name in ("person", "tool", "setup_needs") and squeeze(column.title) != "setupneeds":
        return bool(texts) and not all(
            is_word(text, "yes") or is_word(text, "no") or len(text) < 3 and text.isdigit() for text in texts
        )
    if name == "capacity" and (column.parts.unit or not all(map(is_number, (t.replace(",", ".") for t in texts)))):
        return False
    if name in ("fixed_time", "firm", "may_pause"):
        if column.title == name:  # then a slip is a fault
            return True
        return bool(texts) and all(is_word(text, "yes") or is_word(text, "no") for text in texts)
    if name in ("actual_start", "actual_end"):
        is_bare = "actual_end" in (fits := meanings_of(column.title, {})) and len(fits) > 1  # Completed, Finished
        return all(map(is_date, texts)) if is_bare else all(re.search(r"\d", text) or len(text) < 2 for text in texts)
    if name == "batch_size" and "quantity" in meanings_of(column.title, {}):  # else it is the order's own
        return any(other.parts.is_a_batch for other in table.columns)
    if name in _COUNTS:
        is_share = "%" in column.title or "percent" in column.title.lower() or any("%" in text for text in texts)
        numbers = [text for text in texts if _COUNT.fullmatch(text) and not is_date(text)]
        are_numbers = 2 * len(numbers) >= len(texts)  # the others are faults, then
        return are_numbers and (is_share == (name == "share_done") or "pct" in column.title.lower())
    if table.role in _WITH_HOURS and name in ("start", "end"):
        return bool(texts) and all(is_clock(text) or (text.isdigit() and int(text) <= 24) for text in texts)
    if name in (*_FIGURES, "remaining"):
        return not texts or any(re.match(r"\W{0,2}\d", text) or is_date(text) for text in texts)
    return True


def says_done_by_a_tick(column: Column) -> bool:
    """Whether it is a column such as Done, with yes and no."""
    return is_word(column.title, "done") and all(is_word(t, "yes") or is_word(t, "no") for t in column.distinct)


def _holds_statuses(column: Column) -> bool:
    return bool(column.distinct) and (says_done_by_a_tick(column) or any(map(status_of, column.distinct[:200])))


def withdraw_idle(table: Table) -> None:
    """A meaning counts only beside the columns that it needs. Without them, the column is reported as not used."""
    time = table.get("unit_time") or table.get("duration")
    needs = {
        "batch_size": time is not None and not time.parts.pieces,
        "fixed_time": table.has("unit_time", "duration"),
        "scrapped": table.has("quantity_done"),
        "other_machine": table.has("machine"),
    }
    if table.role in _WITH_HOURS:
        has_span = table.has("start") and table.has("end")
        needs |= {"start": has_span or table.has("daily_hours"), "end": has_span}
        needs["day"] = has_span or table.has("daily_hours")
    if table.role == "progress" and table.has("actual_start", "actual_end"):  # then the others are the plan's
        needs |= {"start": False, "end": False}
    for column in table.columns:
        if not needs.get(column.meaning, True) and not column.is_answered:
            column.meaning = ""
    _settle_what_is_left(table)


def _settle_what_is_left(table: Table) -> None:
    """A bare Remaining beside times for one piece counts pieces. With no other quantity, what is left is the order."""
    left = table.get("remaining")
    if left and not left.is_answered and table.role == "operations" and table.has("unit_time", "rate"):
        is_bare = not left.parts.unit and meanings_of(left.title, {}).get("remaining") != USUAL
        left.meaning = "quantity_left" if is_bare and not table.has("quantity_left") else left.meaning
    if table.role == "orders" and (left := table.get("quantity_left")):
        left.meaning = "" if table.has("quantity") else "quantity"
