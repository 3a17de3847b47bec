"""A front as the curve and the table of options show it."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from ...decision import portraits
from ...model import Front, InputError, Schedule, Shop, ShopWarning
from ...model.comparing import goal_name, goal_text, more_time_text, purchases
from ...model.comparing.orders import planned_ends
from ...model.comparing.summary import summarise
from ...model.explaining.findings import best_on_time, late_jobs
from ...model.schedule.criteria import get_criterion
from .axes import axis_data
from .holding import margins_data
from .wishes import panel_data

SHORTLIST = 5
Mark = dict[str, Any]


def option_name(row: int) -> str:
    """A schedule of a front is an option until it is adopted as a plan. Options count from 1."""
    return f"Option {row + 1}"


def front_data(
    front: Front,
    recommended: int,
    others: Mapping[str, Front] | None = None,
    plan: Schedule | None = None,
    *,
    reason: str = "",
) -> dict[str, Any]:
    """For ``mountResult``. ``others`` are fronts to draw over this one, and ``plan`` is the plan in force, to mark.

    ``reason`` says why the row is recommended, in words that can follow "because".
    """
    check_overlays(front, others or {})
    points, panel = [_point(front, row) for row in range(len(front))], panel_data(front)
    for point, purchase in zip(points, purchases(front), strict=False):
        point["note"] = purchase.text
    overlays: list[dict[str, Any]] = [
        {"name": name, "points": _marks_of(front, name, other)} for name, other in (others or {}).items()
    ]
    in_force, landmarks = _plan_mark(front, plan) if plan else None, _landmarks(front)
    near = [*points, *filter(None, [in_force]), *(mark for overlay in overlays for mark in overlay["points"])]
    return {
        "goals": _goals(front.shop, front.objectives, near, landmarks, _worst_dues(front)),
        "points": points,
        "recommended": recommended,
        "reason": f"Because {reason}." if reason and len(front) > 1 else "",
        "inForce": in_force,
        "overlays": overlays,
        "landmarks": landmarks,
        **_few(front, recommended, panel["vetoed"]),
        "margins": margins_data(front.shop),
        "panel": panel,
        "progress": _progress(front),
    }


def live_data(shop: Shop, objectives: Sequence[str], points: Sequence[Sequence[float]]) -> dict[str, Any]:
    """For the curve of a search that is running, and has values but no schedules yet."""
    marks = [_mark(shop, objectives, "Found so far", point) for point in points]
    return {"goals": _goals(shop, objectives, marks, [], {}) if marks else [], "points": marks}


def check_overlays(front: Front, others: Mapping[str, Front]) -> None:
    for name, other in others.items():
        if set(other.objectives) != set(front.objectives):
            raise InputError(f"{name} has other objectives than {', '.join(front.objectives)}; it cannot be overlaid")
        for key in ("start", "unit"):
            own, theirs = getattr(front.shop, key), getattr(other.shop, key)
            if own and theirs and own != theirs:
                raise InputError(f"{name} has the {key} {theirs}, not {own}; search it with that --{key} to overlay it")
            if own != theirs:
                warnings.warn(f"{name} is overlaid as if both results had the {key} {own or theirs}", ShopWarning, 3)


def _mark(shop: Shop, goals: Sequence[str], name: str, values: Sequence[float | None]) -> Mark:
    texts = ["" if value is None else goal_text(shop, goal, value) for goal, value in zip(goals, values, strict=True)]
    return {"name": name, "values": list(values), "texts": texts}


def _point(front: Front, row: int) -> Mark:
    shop, solution = front.shop, front[row]
    summary = summarise(solution.schedule)
    late = [each.job.name for each in late_jobs(solution.schedule)] if shop.has_due_dates else None
    mark = _mark(shop, front.objectives, option_name(row), [solution.values[goal] for goal in front.objectives])
    return mark | {"headline": summary.headline, "tone": summary.tone, "late": late, "note": ""}


def _marks_of(front: Front, name: str, other: Front) -> list[Mark]:
    goals = front.objectives
    return [_mark(front.shop, goals, name, [solution.values[goal] for goal in goals]) for solution in other]


def _plan_mark(front: Front, plan: Schedule) -> Mark | None:
    """The plan in force as it was made. It has no mark if it counts from another start, or lacks one of the goals."""
    if (plan.shop.start, plan.shop.unit) == (front.shop.start, front.shop.unit):
        with suppress(InputError):
            values = [0 if g == "changes" else get_criterion(g, plan.shop).function(plan) for g in front.objectives]
            return _mark(front.shop, front.objectives, "Plan in force, as made", values)
    return None


def _landmarks(front: Front) -> list[Mark]:
    shop, goals = front.shop, front.objectives
    marks = [
        _mark(shop, goals, f"The dispatching rule {rule.upper()}", point) | {"kind": "rule"}
        for rule, point in front.run.get("rules", {}).items()
    ]
    bounds = [front.lower_bounds.get(goal) for goal in goals]
    if sum(bound is not None for bound in bounds) > 1:
        marks.append(_mark(shop, goals, "No plan can beat", bounds) | {"kind": "bound"})
    return marks


def _worst_dues(front: Front) -> dict[float, float]:
    """For each value of the worst lateness, the due date of the order that has it."""
    shop, dues = front.shop, {}
    for solution in front if "max_lateness" in front.objectives and shop.has_stops else ():
        ends = planned_ends(solution.schedule)
        dated = [(ends[job.name] - job.due, job.due) for job in shop.jobs if job.due is not None and job.name in ends]
        dues[solution.values["max_lateness"]] = max(dated, default=(0, 0))[1]
    return dues


def _goals(
    shop: Shop, goals: Sequence[str], marks: list[Mark], landmarks: list[Mark], dues: dict[float, float]
) -> list[dict[str, Any]]:
    def axis(index: int, shown: list[Mark]) -> dict[str, Any]:
        values = [mark["values"][index] for mark in shown if mark["values"][index] is not None]
        return axis_data(shop, goals[index], values, dues if goals[index] == "max_lateness" else None)

    return [
        {
            "key": goal,
            "name": goal_name(goal),
            "axis": axis(index, marks),
            "wide": axis(index, marks + landmarks) if landmarks else None,
        }
        for index, goal in enumerate(goals)
    ]


def _few(front: Front, recommended: int, vetoed: list[int]) -> dict[str, Any]:
    """The shortlist, which three goals or more need; and the rows that are replayed."""
    allowed = sorted(set(range(len(front))) - set(vetoed))
    few, on_time = portraits(front, SHORTLIST, [recommended], allowed), best_on_time(front)
    is_needed = len(front.objectives) > 2 and len(front) > SHORTLIST
    return {
        "shortlist": [{"row": each.row, "title": each.title, "text": each.text} for each in few if is_needed],
        "onTime": on_time,
        "replayed": sorted({recommended if on_time is None else on_time, *(each.row for each in few)}),
    }


def _progress(front: Front) -> dict[str, Any] | None:
    """The search's gain over its time, both from 0 to 1."""
    history = front.run.get("convergence", [])
    if len({value for _, value in history}) < 2 or not history[-1][0]:
        return None
    (_, first), (seconds, last) = history[0], history[-1]
    gains = [(time, min(1, max(0, (value - first) / (last - first or 1)))) for time, value in history]
    most = next((time for time, gain in gains if gain >= 0.95), seconds)
    text = f"How good the options were as the search went on. It had made 95% of its gain after {most:.3g} s"
    text = f"{text} of {seconds:.3g} s. {more_time_text(front)}".strip()
    return {"text": text, "points": [(time / seconds, gain) for time, gain in gains]}
