"""What a promise is held against: the plan in force, as it would run on from now."""

from __future__ import annotations

import warnings
from dataclasses import replace

from ..model import InputError, Shop, ShopWarning
from ..model.comparing.harm import Terms, redated
from ..model.errors import lookup
from ..model.replanning.clock import shifted
from ..model.schedule.criteria import END_OF, OVERTIME_COST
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
    shop = redated(shop, {job: None})
    if not shop.has_due_dates:
        warnings.warn("no other order has a due date, so each is due when the plan ends it", ShopWarning, 3)
        shop = redated(shop, ends)
    return shop, Terms(ends, due)


def _ends_under_the_plan(shop: Shop, job: str) -> dict[str, float]:
    """With today's stops and progress, and the new order behind all others."""
    with compile_notice():
        problem = get_problem("replanning", shop, ["makespan", *[OVERTIME_COST] * shop.has_overtime])
        planned = problem.decode(problem.own_seeds()[0])
        last = max((operation.end for operation in planned.operations), default=0)
        behind = [shifted(operation, last) if operation.job == job else operation for operation in planned.operations]
        schedule = problem.decode(problem.genes_like(replace(planned, operations=tuple(behind))))
    return {name: end for name, end in schedule.completions.items() if name != job}
