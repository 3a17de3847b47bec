"""The default choice after a replan: kept due dates first, then delay against upheaval.

On axes that are stretched to the front, one change would weigh as much as one late order. Here each goal is a share of
something that a planner would measure it by, and for changes that is the work that is waiting.
"""

from __future__ import annotations

from ..model import Front, Schedule
from ..model.explaining.findings import late_jobs
from ..model.explaining.wording import counted, is_moment

BASIS = "due dates"


def is_replan(front: Front) -> bool:
    return front.shop.plan is not None and "changes" in front.objectives


def ranking(front: Front) -> list[int]:
    """The rows from best to worst."""
    costs = [sum(shares) for shares in zip(*(_shares(front, name) for name in front.objectives), strict=True)]
    keys = [
        (_missed_dates(solution.schedule), round(cost, 12), solution.values["changes"])
        for solution, cost in zip(front, costs, strict=True)
    ]
    return sorted(range(len(front)), key=keys.__getitem__)


def reason(front: Front, row: int) -> str:
    """Why the first row of `ranking` comes first."""
    changes, late = int(front[row].values["changes"]), len(late_jobs(front[row].schedule))
    waiting = counted(_waiting(front), "waiting operation")
    upheaval = f"changes the place of {changes:,} of {waiting}" if changes else f"leaves all {waiting} in their places"
    if not front.shop.has_due_dates:
        return f"it gains the most for what it disturbs, and {upheaval}"
    if not late:
        return f"it keeps every due date, and {upheaval}"
    if all(_missed_dates(other.schedule) == _missed_dates(front[row].schedule) for other in front):
        return f"no schedule found keeps more due dates, and this one {upheaval}"
    by_priority = ", counted by priority" * (len({job.weight for job in front.shop.jobs}) > 1)
    return f"it has the fewest late orders ({late:,}{by_priority}), and {upheaval}"


def _missed_dates(schedule: Schedule) -> float:
    return round(sum(late.job.weight for late in late_jobs(schedule)), 9)


def _waiting(front: Front) -> int:
    return sum(map(len, front.shop.history.queues.values()))


def _shares(front: Front, name: str) -> list[float]:
    """How far each row is from the best. A date counts from now, and any other amount from 0."""
    values = [solution.values[name] for solution in front]
    best, worst = min(values), max(values)
    origin = front.shop.now if is_moment(name) else 0
    whole = _waiting(front) if name == "changes" else max(abs(worst - origin), abs(best - origin), worst - best)
    return [(value - best) / (whole or 1) for value in values]
