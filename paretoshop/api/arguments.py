"""The forms that several functions take their arguments in."""

from __future__ import annotations

import datetime as dt
import math
import os
from collections.abc import Mapping, Sequence
from typing import Any

from ..io.earlier import resumed
from ..io.typed_times import time_of
from ..model import InputError, Shop
from ..model.comparing.purchases import cost_of
from ..model.schedule.criteria import OVERTIME_COST
from ..model.schedule.limits import Bounds, parse_bounds

PathLike = str | os.PathLike[str]
Tables = Mapping[str, Any] | PathLike  # TOML tables, or the file that holds them
Time = float | str | dt.date
DEFAULT_SECONDS = 10.0


def as_of(shop: Shop, now: Time | None) -> Shop:
    """The shop at a time, without an earlier plan. One with progress is by default at its last reported time."""
    if now is None:
        return resumed(shop, None, None) if shop.progress and shop.plan is None and shop.as_of is None else shop
    if shop.plan:
        raise InputError(f"{shop.name} has a plan, and its time with it; leave out now, or give it to with_plan")
    return resumed(shop, None, time_of("now", now, shop))


def with_plans_overtime(shop: Shop, objectives: Sequence[str], bounds: Bounds | None) -> Bounds | None:
    """Unless told otherwise, a replan may spend on overtime what its plan does."""
    planned = shop.plan.overtime if shop.plan else ()
    if not any(name in shop.blocks for name in planned) or OVERTIME_COST in (*objectives, *parse_bounds(bounds)):
        return bounds
    return parse_bounds(bounds) | {OVERTIME_COST: cost_of(shop, planned)}


def check_budget(time_limit: float | None, iterations: int | None, evaluations: int | None = None) -> float | None:
    """The seconds that a search gets; None under a budget of iterations or evaluations."""
    budgets = {"a time limit": time_limit, "iterations": iterations, "evaluations": evaluations}
    given = [name for name, budget in budgets.items() if budget is not None]
    if len(given) > 1:
        raise InputError(f"both {given[0]} and {given[1]} are given; keep one")
    if time_limit is not None and not 0 < time_limit < math.inf:
        raise InputError(f"the time limit is {time_limit}; give a number of seconds above 0")
    return time_limit if given else DEFAULT_SECONDS
