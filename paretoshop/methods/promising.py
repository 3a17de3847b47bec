"""The shops that a promise is searched on.

An order is harmed if it ends further past its due date than it would if the plan ran on. With the due dates of late
orders moved to those ends, harm is plain tardiness, which the searches know.
"""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from dataclasses import replace

from ..model import Front, InputError, Schedule, Shop, ShopWarning, Solution
from ..model.comparing.goals import ADDED_DELAY
from ..model.comparing.promises import Terms
from ..model.errors import lookup
from ..model.schedule.criteria import END_OF
from ..problems import get_problem
from .warm_up import compile_notice


def posed(shop: Shop, job: str) -> tuple[Shop, Terms]:
    """The shop in which only the other orders have due dates, and what the promise is held against."""
    due = lookup("job", job, shop.jobs_by_name).due
    if shop.plan is None or any(operation.job == job for operation in shop.plan.operations):
        raise InputError(
            f"{job} is in the plan already, and a promise is for an order that it lacks; "
            f"to bring it forward, replan with {END_OF}{job} among the objectives"
        )
    if len(shop.jobs) == 1:
        raise InputError(f"{job} is the only order, so none can be harmed; use solve for its earliest end")
    ends = _ends_under_the_plan(shop, job)
    shop = _with_due_dates(shop, {job: None})
    if not shop.has_due_dates:
        warnings.warn("no other order has a due date, so each is due when the plan ends it", ShopWarning, 3)
        shop = _with_due_dates(shop, ends)
    return shop, Terms(ends, due)


def _ends_under_the_plan(shop: Shop, job: str) -> dict[str, float]:
    """With today's stops and progress, and the new order behind all others."""
    with compile_notice():
        problem = get_problem("replanning", shop, ["makespan"])
        planned = problem.decode(problem.own_seeds()[0]).operations
        last = max((operation.end for operation in planned), default=0)
        behind = [op._replace(start=op.start + last, end=op.end + last) if op.job == job else op for op in planned]
        schedule = problem.decode(problem.genes_near(behind))
    return {name: end for name, end in schedule.completions.items() if name != job}


def _with_due_dates(shop: Shop, dues: Mapping[str, float | None]) -> Shop:
    return replace(shop, jobs=tuple(replace(job, due=dues[job.name]) if job.name in dues else job for job in shop.jobs))


def forgiving(shop: Shop, terms: Terms) -> Shop:
    """The shop in which an order is late only if it is harmed."""
    dated = [job for job in shop.jobs if job.due is not None]
    return _with_due_dates(shop, {job.name: max(job.due or 0, terms.ends[job.name]) for job in dated})


def tardiness_of(shop: Shop) -> str:
    """By priority where priorities differ, unless an order of weight 0 could then be harmed for nothing."""
    weights = {job.weight for job in shop.jobs if job.due is not None}
    return "weighted_tardiness" if len(weights) > 1 and min(weights) > 0 else "total_tardiness"


def by_added_delay(front: Front, shop: Shop) -> Front:
    """A front of the `forgiving` shop as one of the real shop, with its tardiness under the name of what it is."""

    def name_of(name: str) -> str:
        return ADDED_DELAY if name == tardiness_of(shop) else name

    def renamed(values: Mapping[str, float]) -> dict[str, float]:
        return {name_of(name): value for name, value in values.items()}

    solutions = (Solution(renamed(each.values), Schedule(shop, each.schedule.operations)) for each in front)
    return replace(
        front,
        objectives=tuple(map(name_of, front.objectives)),
        solutions=tuple(solutions),
        lower_bounds=renamed(front.lower_bounds),
        run=front.run | {"bounds": renamed(front.run["bounds"])},
    )
