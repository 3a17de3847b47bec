"""Criteria, their values and their limits, as a planner would say them."""

from __future__ import annotations

from collections.abc import Mapping

from ..explaining.wording import criterion_text, is_length, is_moment, length_text, moment_text
from ..schedule.criteria import END_OF, MINUS
from ..schedule.limits import as_written
from ..shop import Shop
from ..values import plain
from .orders import lateness_text

ADDED_DELAY = "added_delay"  # in a promise, how much further past their due dates the other orders end
_NAMES = {
    "makespan": "End of all work",
    "max_lateness": "Worst lateness",
    "total_flow_time": "Time in the shop",
    "total_tardiness": "Total delay",
    "weighted_tardiness": "Delay by priority",
    "tardy_jobs": "Late orders",
    "total_workload": "Machine time",
    "max_workload": "Busiest machine",
    "total_setup_time": "Setup time",
    "family_tardiness": "Days late by family",
    "total_cost": "Cost",
    "total_energy": "Energy",
    "energy_cost": "Cost of energy",
    "overtime_cost": "Cost of overtime",
    "peak_people": "Most people at work",
    "total_earliness": "Time finished early",
    "earliness_tardiness": "Time early or late",
    "work_in_progress": "Time in progress",
    "pin_delay": "Time past pins",
    "latest_end_overrun": "Time past deadlines",
    ADDED_DELAY: "Added delay of other orders",
}


def is_time(name: str) -> bool:
    return is_moment(name) or is_length(name)


def goal_name(name: str) -> str:
    if name.startswith(END_OF):
        return f"End of {name.removeprefix(END_OF)}"
    return _NAMES.get(name) or name[:1].upper() + name[1:].replace("_", " ")


def goal_text(shop: Shop, name: str, value: float) -> str:
    """The value alone, to stand under or after its `goal_name`."""
    if is_moment(name):
        return moment_text(shop, value)
    if name == "max_lateness":
        return lateness_text(shop, value)
    return criterion_text(shop, name, plain(round(value, 2 if abs(value) >= 100 else 6)))


def goals_text(shop: Shop, values: Mapping[str, float]) -> str:
    """Such as "Total delay: 3 h; changes: 2"."""
    text = "; ".join(f"{_in_a_sentence(name)}: {goal_text(shop, name, value)}" for name, value in values.items())
    return text[:1].upper() + text[1:]


def limit_text(shop: Shop, name: str, limit: float) -> str:
    """An upper limit, such as "no order more than 2 h late"."""
    if name.startswith(MINUS):
        name, limit = as_written(name, limit)
        return f"{_in_a_sentence(name)} at least {goal_text(shop, name, limit)}"
    if is_moment(name):
        what = "all work" if name == "makespan" else name.removeprefix(END_OF)
        return f"{what} done by {moment_text(shop, limit)}"
    if limit == 0 and name in ("max_lateness", "tardy_jobs", "total_tardiness"):
        return "no late order"
    if name == "max_lateness":
        length = length_text(shop, abs(limit))
        return f"no order more than {length} late" if limit > 0 else f"every order at least {length} early"
    return f"{_in_a_sentence(name)} at most {goal_text(shop, name, limit)}"


def _in_a_sentence(name: str) -> str:
    title = goal_name(name)
    return title[:1].lower() + title[1:]
