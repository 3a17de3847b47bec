"""Which schedule of a proposal is selected at first."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ....api import recommendation
from ....model import Front, late_jobs
from ....views import preferences_of

_OF_DUE_DATES = {"max_lateness", "total_tardiness", "weighted_tardiness", "tardy_jobs"}


def wished(front: Front, wishes: dict[str, Any] | None) -> Front:
    """With the planner's wishes as its preferences. They are measured anew from the best values that it has now."""
    return replace(front, run=front.run | {"preferences": preferences_of(front, wishes)}) if wishes else front


def recommended(front: Front) -> tuple[int, str]:
    """A row and its reason. Against the end of all work, due dates come first, as they do in a replan.

    The most balanced point would give up two orders to end half an hour earlier, if that is all that the front spans.
    """
    others = set(front.objectives) - {"makespan"}
    if front.run.get("preferences") or front.shop.plan or len(front) == 1 or not others <= _OF_DUE_DATES:
        return recommendation(front)
    late = [late_jobs(solution.schedule) for solution in front]
    row = min(range(len(front)), key=lambda row: (sum(each.job.weight for each in late[row]), *front.points[row]))
    return row, "it keeps the most due dates" if late[row] else "it keeps every due date"
