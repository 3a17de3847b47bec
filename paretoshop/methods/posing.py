"""From what the user asks for to the problem that is searched."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..decision import Preferences
from ..model import InputError, Shop, ShopWarning
from ..model.explaining.wording import listed
from ..model.schedule.limits import Bounds, parse_bounds
from ..model.shop import plain
from ..operators.papers import heuristic_h
from ..problems import ShopProblem, get_problem
from ..problems.base import check_objectives
from .warm_up import compile_notice


def pose(
    shop: Shop | None,
    problem: Any,
    objectives: Sequence[str] | None,
    bounds: Bounds | None,
    delta: float | None,
    preferences: Preferences | None,
) -> ShopProblem:
    """``problem`` is a name, a ShopProblem, or None for the one that the shop implies."""
    if isinstance(problem, ShopProblem):
        _require_agreement(problem, shop, objectives, bounds, delta)
    elif not isinstance(problem, str | None):
        raise InputError(f"problem is {problem!r}; give a name, or a ShopProblem such as get_problem returns")
    elif not isinstance(shop, Shop):
        raise InputError(f"expected a Shop, not {shop!r}; use paretoshop.read first")
    else:
        if delta is not None:
            bounds = with_delta_bound(get_problem(problem, shop, ["max_lateness"], bounds), delta)
        objectives = list(preferences) if objectives is None and preferences else objectives
        problem = get_problem(problem, shop, objectives, bounds)
        if objectives is None and not shop.has_due_dates:
            pair = " against ".join(problem.objectives)
            warnings.warn(f"{shop.name} has no due dates, so this is {pair}; --due-dates adds some", ShopWarning, 3)
    _note_dropped_overtime(problem)
    check_preferences(problem, preferences or {})
    return problem


def _note_dropped_overtime(problem: ShopProblem) -> None:
    shop = problem.shop
    dropped = [name for name in shop.plan.overtime if name not in shop.bought] if shop.plan else []
    if dropped and "overtime_cost" not in problem.criteria:
        advice = "to weigh it, name overtime_cost as an objective or give it a bound"
        warnings.warn(f"the plan's overtime is given up ({listed(dropped, 4)}); {advice}", ShopWarning, 4)


def _require_agreement(
    problem: ShopProblem,
    shop: Shop | None,
    objectives: Sequence[str] | None,
    bounds: Bounds | None,
    delta: float | None,
) -> None:
    differs = {
        "another shop": shop is not None and shop != problem.shop,
        "other objectives": objectives is not None and check_objectives(objectives) != problem.objectives,
        "other bounds": delta is not None or (bool(bounds) and parse_bounds(bounds) != problem.given_limits),
    }
    for what in filter(differs.get, differs):
        raise InputError(f"the problem was built with {what}; build it anew with get_problem, or leave that out here")


def with_delta_bound(problem: ShopProblem, delta: float) -> dict[str, float]:
    """The problem's bounds and Vilcot's: a maximum lateness of at most δ times that of heuristic H."""
    if not 0 <= delta < 1e6:
        raise InputError(f"delta is {delta}; give a share such as 0.9")
    with compile_notice():
        start = problem.measure(heuristic_h(problem))["max_lateness"]
    if start <= 0:
        warnings.warn(f"heuristic H has max_lateness {start:g}, so delta tightens nothing", ShopWarning, stacklevel=4)
    epsilon = plain(round(delta * start, 6))
    return problem.limits | {"max_lateness": min(epsilon, problem.limits.get("max_lateness", np.inf))}


def check_preferences(problem: ShopProblem, preferences: Preferences) -> None:
    """Refuse now what would fail after the search: a criterion that is no objective, or a share of a possible 0."""
    for name, preference in preferences.items():
        if name not in problem.objectives:
            raise InputError(f"the preferences name {name!r}, which is no objective; add it to the objectives")
        if preference.uses_percentages and preference.ideal is None and problem.lower_bounds.get(name, 1) <= 0:
            raise InputError(
                f"preferences, [{name}]: its ideal may be 0 or negative, which has no percentages; "
                "give absolute thresholds, or state an ideal above 0"
            )
