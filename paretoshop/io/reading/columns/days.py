"""The days and hours of shifts and holidays."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Sequence

from ....model import InputError
from ....model.errors import unknown
from ..answers import WEEKDAYS
from ..words import LANGUAGES, entries, is_word, without_accents
from .moments import Moments, time_of_day

CLOSED = -1
MOST_DAYS = 3660
_WEEKS = [entries(without_accents(language["words"]["weekdays"])) for language in LANGUAGES.values()]
_WORDS = {"daily": "mon-sun", "every day": "mon-sun", "all": "mon-sun", "weekdays": "mon-fri", "weekends?": "sat-sun"}


def shift_time(title: str, text: str) -> int:
    return CLOSED if text in ("-", "–") or is_word(text, "closed") else time_of_day(title, text)


def days_of(text: str, dates: Moments, weekdays: bool) -> list[int] | list[dt.date]:
    """Dates, from one or a range; or, from ``Mon``, ``Mon-Fri``, ``Sat, Sun`` or ``daily``, weekdays from 0."""
    plain = dates.take(text)
    if weekdays and not re.search(r"\d", plain):
        return _weekdays(without_accents(plain))
    ends = re.split(r" (?:-|to|until) | ?(?:–|—|\.\.) ?|(?<=[./]\d{4})-", plain, maxsplit=1)
    first, last = (
        dates.date(text).date() if len(ends) == 1 else dates.parse_date(end).date() for end in (ends[0], ends[-1])
    )
    return days_between(first, last)


def days_between(first: dt.date, last: dt.date) -> list[dt.date]:
    if not 0 <= (last - first).days < MOST_DAYS:
        raise InputError(f"the days run from {first} to {last}; give the first day first, and at most ten years")
    return [first + dt.timedelta(days) for days in range((last - first).days + 1)]


def _weekdays(text: str) -> list[int]:
    """In the first language that has all of its words."""
    for word, meant in _WORDS.items():
        text = re.sub(rf"\b{word}\b", meant, text)
    parts = re.split("[,;/&+、]| (?:and|und|y) ", text)
    ranges = [[word.strip(". ") for word in re.split("[-–至到]| (?:to|bis|a) ", part, maxsplit=1)] for part in parts]
    named = [word for ends in ranges for word in ends]
    week = next((week for week in _WEEKS if all(_day(word, week) >= 0 for word in named)), None)
    if week is None:
        raise unknown("day", min(named, key=lambda word: _day(word, WEEKDAYS)), [*WEEKDAYS, "daily"])
    spans = [(_day(ends[0], week), _day(ends[-1], week)) for ends in ranges]
    return [(first + offset) % 7 for first, last in spans for offset in range((last - first) % 7 + 1)]


def _day(word: str, week: Sequence[str]) -> int:
    return next((day for day, name in enumerate(week) if len(word) > 1 and f"{name}s".startswith(word)), -1)
