"""The goals that a shop can be planned for."""

from __future__ import annotations

from collections.abc import Sequence

from ..model import Shop
from ..problems import Replanning
from .refusals import BadField

_GOALS = {
    "makespan": "Finish everything early",
    "max_lateness": "Keep the worst delay small",
    "total_tardiness": "Keep the sum of delays small",
    "weighted_tardiness": "Keep important orders on time",
    "tardy_jobs": "Have few late orders",
    "total_flow_time": "Keep orders in the shop briefly",
    "total_setup_time": "Spend little time on setups",
    "total_workload": "Use the quicker machines",
    "total_cost": "Spend little money",
    "total_energy": "Use little energy",
    "overtime_cost": "Buy little overtime",
    "energy_cost": "Pay little for energy",
    "peak_people": "Need few people at once",
    "earliness_tardiness": "Finish close to the due dates",
    "work_in_progress": "Keep few half-made orders on the floor",
    "changes": "Change little in the plan",
}


def has_priorities(shop: Shop) -> bool:
    return len({job.weight for job in shop.jobs if job.due is not None}) > 1


def goals_of(shop: Shop) -> dict[str, str]:
    """Those that the shop has data for, with their words."""
    has = dict.fromkeys(("max_lateness", "total_tardiness", "tardy_jobs"), shop.has_due_dates) | {
        "weighted_tardiness": has_priorities(shop),
        "total_setup_time": shop.has_setups,
        "total_workload": shop.is_flexible,
        "total_cost": shop.has("cost"),
        "total_energy": shop.has("energy"),
        "overtime_cost": shop.has_overtime,
        "energy_cost": shop.has_tariffs and shop.has("energy"),
        "peak_people": any(not resource.is_tool for resource in shop.resources),
        "earliness_tardiness": shop.has_due_dates,
        "changes": shop.plan is not None,
    }
    return {name: words for name, words in _GOALS.items() if has.get(name, True)}


def cost_goals(shop: Shop) -> list[str]:
    """What would it cost to be on time?"""
    delay = "weighted_tardiness" if has_priorities(shop) else "total_tardiness"
    return [delay if shop.has_due_dates else "makespan", "overtime_cost"]


def default_goals(shop: Shop) -> list[str]:
    """A replan may spend on overtime what the plan in force does."""
    if shop.plan:
        return list(Replanning.default_objectives(shop))
    if shop.has_overtime:
        return cost_goals(shop)
    if has_priorities(shop):
        return ["makespan", "weighted_tardiness"]
    return ["makespan", "max_lateness" if shop.has_due_dates else "total_flow_time"]


def checked_goals(shop: Shop, goals: Sequence[str] | None) -> list[str]:
    for goal in goals or ():
        if goal not in goals_of(shop):
            words = _GOALS.get(goal, goal)
            raise BadField("goals", f"this shop cannot be planned for the goal {words!r}; choose from the list")
    return list(dict.fromkeys(goals or default_goals(shop)))
