"""What the shop floor reports of a step."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from ..errors import InputError, unknown
from ..values import as_name, as_number, require_amount

DONE, RUNNING = "done", "running"


class Progress(NamedTuple):
    """What really happened to a step. ``route`` is needed only where the step and its machine do not tell it.

    With an ``end`` or the status ``done``, it is finished. With a ``start`` or the status ``running``, it goes on from
    now, for ``remaining`` working time. With ``remaining`` alone, it was broken off, and that much is left to plan.
    """

    job: str
    step: str
    machine: str = ""
    start: float | None = None
    end: float | None = None
    remaining: float | None = None
    status: str = ""
    route: str = ""

    @property
    def label(self) -> str:
        return f"{self.job} step {self.step}"

    @property
    def is_finished(self) -> bool:
        return self.end is not None or self.status == DONE or self.remaining == 0

    @property
    def is_running(self) -> bool:
        return not self.is_finished and (self.start is not None or self.status == RUNNING)

    @property
    def is_broken_off(self) -> bool:
        return not (self.is_finished or self.is_running or self.machine) and self.remaining is not None

    @property
    def times(self) -> list[float]:
        return [time for time in (self.start, self.end) if time is not None]


def as_progress(given: Any) -> Progress:
    """With plain names and numbers, and checked as far as it can be without its shop."""
    row = Progress(*given)
    names: dict[str, Any] = {key: as_name(getattr(row, key)) for key in ("job", "step", "machine", "status", "route")}
    for key in ("start", "end", "remaining"):
        if (value := getattr(row, key)) is not None:
            names[key] = as_number(f"the progress of {row.label}: its {key}", value)
    row = row._replace(**names)
    if row.status not in ("", DONE, RUNNING):
        raise unknown(f"status of {row.label}:", row.status, (DONE, RUNNING))
    if not all(map(math.isfinite, row.times)):
        raise InputError(f"the progress of {row.label} has a time that is no number; correct it, or leave it empty")
    if row.times != sorted(row.times):
        raise InputError(f"{row.label} is reported to end before it started; correct its start or its end")
    require_amount(f"the remaining time of {row.label}", row.remaining or 0)
    return row
