"""The days and hours of shifts and holidays."""

from __future__ import annotations

import datetime as dt
import re

from ....model import InputError
from ....model.errors import unknown
from ..answers import WEEKDAYS
from .moments import Moments, time_of_day

CLOSED = -1
MOST_DAYS = 3660
_WORDS = {"daily": "mon-sun", "every day": "mon-sun", "all": "mon-sun", "weekdays": "mon-fri", "weekends?": "sat-sun"}


def shift_time(title: str, text: str) -> int:
    return CLOSED if text.lower() in ("closed", "off", "none", "-", "–") else time_of_day(title, text)


def days_of(text: str, dates: Moments, weekdays: bool) -> list[int] | list[dt.date]:
    """Dates, from one or a range; or, from ``Mon``, ``Mon-Fri``, ``Sat, Sun`` or ``daily``, weekdays from 0."""
    plain = dates.take(text)
    if weekdays and not re.search(r"\d", plain):
        return _weekdays(plain.lower())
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
    def index(word: str) -> int:
        fits = [day for day, name in enumerate(WEEKDAYS) if len(word) > 1 and name.startswith(word)]
        if not fits:
            raise unknown("day", word, [*WEEKDAYS, "daily"])
        return fits[0]

    for word, meant in _WORDS.items():
        text = re.sub(rf"\b{word}\b", meant, text)
    days: list[int] = []
    for part in re.split("[,;/&+]| and ", text):
        ends = [index(word.strip(". ")) for word in re.split("[-–]| to ", part, maxsplit=1)]
        days += [(ends[0] + offset) % 7 for offset in range((ends[-1] - ends[0]) % 7 + 1)]
    return days
