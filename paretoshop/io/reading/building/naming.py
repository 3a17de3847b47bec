"""The job and the step that a row of another table names."""

from __future__ import annotations

from ....model import InputError, Job, Shop, Step
from ....model.errors import unknown
from ...text import is_number
from ..columns.names import key_of


def job_named(shop: Shop, name: str | None) -> Job:
    if not name:
        raise InputError("the row has no job; fill it in")
    if name not in shop.jobs_by_name:
        raise unknown("job", name, shop.jobs_by_name)
    return shop.jobs_by_name[name]


def step_named(job: Job, name: str | None, machine: str) -> Step:
    """By its name, its number (0010 is 10) or its description. Without any, the only step, or the machine's only."""
    steps = {step.name: step for route in job.routes for step in route.steps}
    if name in steps:
        return steps[name]
    if not name:
        found = [step for step in steps.values() if len(steps) == 1 or machine in step.machines]
    elif is_number(name):
        found = [step for step in steps.values() if is_number(step.name) and float(step.name) == float(name)]
    else:
        found = [step for step in steps.values() if key_of(step.description) == key_of(name)]
    if len(found) == 1:
        return found[0]
    raise unknown(f"step of job {job.name!r}:", name, steps) if name else InputError("the row has no step; fill it in")
