"""Dates and lengths such as 8h, where a user types a time: in bounds, preferences and options."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Mapping
from typing import Any

from ..model import InputError, Shop
from ..model.explaining.wording import is_length, is_moment
from ..model.schedule.functions import criterion_name
from ..model.schedule.limits import SIGNS, Bounds
from ..model.values import as_number, unquoted
from .reading.answers import Answers
from .reading.columns.conventions import Conventions
from .reading.columns.moments import has_offset, is_date
from .reading.columns.numbers import states_its_unit
from .reading.grids.grid import Grid
from .reading.record import Reading
from .reading.tables.table import Column, Table
from .text import is_number

_LEVELS = ("ideal", "aspiration")
_THRESHOLDS = ("indifference", "nil", "veto", "sigma")


def time_of(what: str, given: Any, shop: Shop, end_of_day: bool = False) -> float:
    """In the shop's unit, from a number, a length or a date. With ``end_of_day``, a date alone is that day's end."""
    if not isinstance(given, str | dt.date):
        return as_number(what, given)
    text = str(given).strip()
    if is_number(text):
        return float(text) if isinstance(unquoted(text), str) else unquoted(text)
    if is_date(text) and not shop.start:
        raise InputError(f"{what} is the date {text}, but {shop.name} has no dates; give a number, or --start")
    if has_offset(text):
        raise InputError(f"{what} is {text}, with an offset from UTC; give the shop's local time, without one")
    if not shop.unit and states_its_unit(text.lstrip("-")):
        raise InputError(f"{what} is {text}, but the times of {shop.name} have no unit; give a number, or --unit")
    reading, column = (
        Reading(Answers(unit=shop.unit, start=shop.start, assume={"dates": "numbers"})),
        Column(what, [text.lstrip("-")]),
    )
    table = Table(Grid("", what, []), -1, [-1], [column])
    time = Conventions([table], reading).moments(table, column).moment(column.texts[0], end_of_day)
    if reading.error:
        raise InputError(f"{what} is {text}; write the date with the year first, such as 2027-03-01 14:00")
    return reading.rounded(-time if text.startswith("-") else time, down=True)


def _amount(what: str, criterion: str, given: Any, shop: Shop, may_be_date: bool) -> Any:
    """Anything but a date or a length is left to the reader of numbers."""
    text = str(given).strip() if isinstance(given, str | dt.date) else ""
    if not (is_date(text) or states_its_unit(text.lstrip("-"))):
        return given
    is_time = is_moment(criterion) or is_length(criterion)
    if not is_time or (is_date(text) and not (may_be_date and is_moment(criterion))):
        fix = "a length such as 8h" if is_time else "a number"
        raise InputError(f"{what} is {text}; give {fix}")
    return time_of(what, text, shop, end_of_day=True)


def bounds_in_numbers(bounds: Bounds | None, shop: Shop) -> Any:
    """Such as ``makespan<=2027-04-02`` and ``max_lateness<=8h``."""
    if isinstance(bounds, Mapping):
        named = {criterion_name(name): limit for name, limit in bounds.items()}
        return {name: _amount(f"the bound on {name}", name, limit, shop, True) for name, limit in named.items()}
    parts = [
        re.split(f"({SIGNS})", text, maxsplit=1) for text in ([bounds] if isinstance(bounds, str) else bounds or ())
    ]
    for part in (part for part in parts if len(part) == 3):
        part[2] = str(_amount(f"the bound on {part[0].strip()}", part[0].strip(), part[2], shop, True))
    return ["".join(part) for part in parts]


def preferences_in_numbers(tables: Mapping[str, Any], shop: Shop) -> dict[str, Any]:
    """The ideal makespan may be a date, and each ideal or threshold of a time a length."""

    def convert(name: str, key: str, value: Any) -> Any:
        if key == "points" and isinstance(value, list):
            return [[convert(name, "nil", p[0]), *p[1:]] if isinstance(p, list) and p else p for p in value]
        return (
            _amount(f"[{name}]: {key}", name, value, shop, key in _LEVELS) if key in (*_LEVELS, *_THRESHOLDS) else value
        )

    return {
        name: {key: convert(name, key, value) for key, value in table.items()} if isinstance(table, Mapping) else table
        for name, table in tables.items()
    }
