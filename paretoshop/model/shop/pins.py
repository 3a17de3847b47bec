"""Steps that must run on a given machine, at a given time, or both."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from ..errors import InputError
from ..values import as_name, as_number
from .jobs import Route


class Pin(NamedTuple):
    """The step runs on ``machine`` and starts at ``start``. A job with several routes follows one that allows it."""

    job: str
    step: str
    machine: str = ""
    start: float | None = None
    route: str = ""

    @property
    def label(self) -> str:
        return f"{self.job} step {self.step}"

    def fits(self, route: Route) -> bool:
        steps = (step for step in route.working_steps if step.name == self.step)
        return self.route in ("", route.name) and any(self.machine in ("", *step.machines) for step in steps)


def as_pin(given: Any) -> Pin:
    """With plain names and numbers, and checked as far as it can be without its shop."""
    job, step, machine, start, route = Pin(*given)
    pin = Pin(as_name(job), as_name(step), as_name(machine), None, as_name(route))
    if start is not None:
        pin = pin._replace(start=as_number(f"the pin of {pin.label}: its start", start))
    if not math.isfinite(pin.start or 0):
        raise InputError(f"{pin.label} is pinned to start at {pin.start}; give a time")
    if not pin.machine and pin.start is None:
        raise InputError(f"the pin of {pin.label} has no machine and no start; give either, or both")
    return pin
