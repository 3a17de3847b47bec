"""A schedule that a user hands in, to be timed anew."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..model import InputError, Job, Schedule, violations
from ..model.shop.chains import Chain, chains_of


def feasible_schedule(given: Any, verb: str) -> Schedule:
    """From a Schedule, a Solution or a Choice. ``verb`` is what is to be done with it."""
    schedule = getattr(given, "schedule", given)
    if not isinstance(schedule, Schedule):
        raise InputError(f"cannot {verb} this {type(given).__name__}; give a Schedule, such as select(front).schedule")
    if faults := violations(schedule, deadlines=False):
        raise InputError(f"cannot {verb} a schedule that is not feasible: {faults[0]}")
    return schedule


def chain_in(schedule: Schedule, job: Job) -> Chain:
    """That of the route which the job takes."""
    routes = schedule.routes_of(job)
    return next(chain for chain in chains_of(schedule.shop, job) if any(chain.route is route for route in routes))


def listed_names(given: str | Sequence[str]) -> list[str]:
    return [name.strip() for name in given.split(",")] if isinstance(given, str) else list(given)
