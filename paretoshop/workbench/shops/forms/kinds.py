"""From requests to events."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ....model import InputError, events
from ....model.errors import lookup
from ...requests import parsed
from ..situation import Situation
from .capacity import Away, Down, OneMoreMachine, OneMorePerson, OvertimeOffer, Shift, Training
from .form import Form
from .orders import Cancel, Change, NewOrder
from .steps import AsPlanned, BrokenOff, Done, NotStarted, Pin, Running

FORMS: dict[str, type[Form]] = {
    "down": Down,
    "shift": Shift,
    "machine": OneMoreMachine,
    "away": Away,
    "person": OneMorePerson,
    "train": Training,
    "overtime": OvertimeOffer,
    "order": NewOrder,
    "change": Change,
    "cancel": Cancel,
    "done": Done,
    "running": Running,
    "broken_off": BrokenOff,
    "not_started": NotStarted,
    "as_planned": AsPlanned,
    "pin": Pin,
}


def events_from(situation: Situation, requests: Iterable[dict[str, Any]]) -> list[events.Event]:
    """Each is filled in and checked as things stand after those before it."""
    found = []
    for request in requests:
        form = parsed(lookup("kind of event", request.get("kind", ""), FORMS), request)
        found.append(form.event(situation))
        situation = situation.with_trial(found[-1:])
        if problem := situation.problems.get(situation.entries[-1]):
            raise InputError(problem)
        situation.shop  # noqa: B018  Building it checks what no single event can, such as the size of its times.
    return found
