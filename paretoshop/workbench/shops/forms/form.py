"""What all forms share: their typed times, and that what is left empty is taken from how things stand."""

from __future__ import annotations

from typing import Any

from ....io import time_of
from ....io.reading.record import RESOLUTION
from ....model import InputError, events, moment_text
from ....model.shop.shop import SECONDS
from ...refusals import BadField
from ...requests import Body
from ...words import typed
from ..situation import Situation

MOST_YEARS = 5  # beyond, a date is more likely a slip of the finger


def time_in(situation: Situation, field: str, given: str, end_of_day: bool = False) -> float:
    shop = situation.file
    try:
        time = time_of(f"the {'due date' if field == 'due' else field}", given, shop, end_of_day)
    except InputError as error:
        raise BadField(field, str(error)) from None
    if shop.start and abs(time - situation.now) * SECONDS[shop.unit or ""] > MOST_YEARS * 366 * SECONDS["d"]:
        raise BadField(field, f"the {field} is {given}, over {MOST_YEARS} years from now; check the year")
    if time < 0 and field != "due":
        raise BadField(field, f"the {field} is {given}, before the shop's start; give {moment_text(shop, 0)} or later")
    return _as_shown(situation, given, time)


def _as_shown(situation: Situation, given: str, time: float) -> float:
    """The page shows whole minutes. One that it showed as now is now, and none that was typed shows as another."""
    shop = situation.file
    for known in (situation.now, situation.earliest_now):
        if given == typed(shop, known):
            return known
    later = round(time + 1 / RESOLUTION, 6)  # in hours, 20 minutes were rounded down to a hundredth
    return later if shop.start and typed(shop, time) != given == typed(shop, later) else time


def now_in(situation: Situation, given: str) -> float:
    now, earliest = time_in(situation, "now", given), situation.earliest_now
    if now < earliest:
        what = "what has been reported" if earliest > situation.plan_now else "the plan in force"
        raise BadField(
            "now", f"now cannot be earlier than {what}; give {moment_text(situation.file, earliest)} or later"
        )
    return now


class Form(Body):
    def event(self, situation: Situation) -> events.Event:
        raise NotImplementedError

    def _time(self, situation: Situation, field: str, default: Any = None) -> Any:
        given = getattr(self, field)
        return default if given is None else time_in(situation, field, given, end_of_day=field == "due")
