"""When can a new order be done?"""

from __future__ import annotations

import logging
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..io.earlier import earlier_schedules
from ..model import Front, InputError, NoSolutionError, Schedule, SearchInterrupted, Shop, moment_text
from ..model.comparing.promises import PROMISE, TERMS, Terms
from ..model.schedule.criteria import END_OF
from .arguments import Time, check_budget
from .planning import with_plan
from .searching import explore

HARMLESS_SHARE = 0.2  # of the budget

log = logging.getLogger("paretoshop")


def promise(
    shop: Shop,
    job: str,
    plan: Any = None,
    now: Time | None = None,
    freeze: Time | None = None,
    objectives: Sequence[str] | None = None,
    *,
    by_harm: bool = False,
    **options: Any,
) -> Front:
    """For an order that the plan lacks, the front of its end against the other orders' tardiness.

    `offers` puts it into words. The order needs no due date, and has none in the result. With ``by_harm`` the second
    objective is ``added_delay``, in which one order's gain does not make up for another's loss. It takes the options of
    `with_plan` and `explore`; a shop that comes from `with_plan` needs no ``plan`` or ``now``.
    """
    from ..methods import promising

    if by_harm and (objectives or any(options.get(key) for key in ("bounds", "preferences"))):
        raise InputError("a promise by harm has its own goals; leave out the objectives, bounds and preferences")
    job = str(job)
    if (plan is None) != (now is None) or (plan is None and (shop.plan is None or freeze is not None)):
        raise InputError("a promise is held against the plan in force at some time; give both plan and now")
    shop, terms = promising.posed(shop if now is None else with_plan(shop, plan, now, freeze), job)
    forgiving, goals = promising.forgiving(shop, terms), [END_OF + job, promising.tardiness_of(shop)]
    first_budget, second_budget = _split_budget(options)
    starts = [] if (given := options.pop("start_from", None)) is None else earlier_schedules(given, shop)
    shared = {key: options[key] for key in ("seed", "workers", "progress") if key in options}
    try:
        first = _harmless(forgiving, goals, starts, first_budget | shared)
    except SearchInterrupted as interruption:
        raise SearchInterrupted(_noted(promising.by_added_delay(interruption.front, shop), job, terms)) from None
    if first and first.run.get("stopped"):
        return _noted(promising.by_added_delay(first, shop), job, terms)
    if first:
        date = moment_text(shop, first[0].schedule.completions[job])
        log.info("%s can be done by %s without harm. Searching for earlier dates.", job, date)
        starts.append(first[0].schedule)

    def finished(front: Front) -> Front:
        return _noted(promising.by_added_delay(front, shop) if by_harm else front, job, terms, first)

    try:
        searched = forgiving if by_harm else shop
        return finished(explore(searched, objectives or goals, start_from=starts, **second_budget, **options))
    except SearchInterrupted as interruption:
        raise SearchInterrupted(finished(interruption.front)) from None


def _split_budget(options: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Take the budget out of the options, as one for each of the two searches."""
    from ..operators.common import require_count

    budgets = {name: options.pop(name, None) for name in ("time_limit", "iterations", "evaluations")}
    if seconds := check_budget(**budgets):
        return {"time_limit": HARMLESS_SHARE * seconds}, {"time_limit": (1 - HARMLESS_SHARE) * seconds}
    name, count = next(item for item in budgets.items() if item[1] is not None)
    require_count(name, count)
    first = math.ceil(HARMLESS_SHARE * count)
    return {name: first}, {name: max(1, count - first)}


def _harmless(forgiving: Shop, goals: list[str], starts: list[Schedule], options: dict[str, Any]) -> Front | None:
    """The earliest end without tardiness. There may be none, if the plan as it runs breaks a deadline or a pin."""
    try:
        return explore(forgiving, goals, bounds={goals[1]: 0}, ranked=True, start_from=starts, **options)
    except NoSolutionError:
        return None


def _noted(front: Front, job: str, terms: Terms, first: Front | None = None) -> Front:
    """The front with what `offers` needs, and with the effort of both searches.

    A sum of tardiness hides who pays, so rows that harm some orders may have pushed the harmless schedule off it.
    """
    run = front.run | {PROMISE: job}
    if first:
        run |= {key: round(run[key] + first.run[key], 3) for key in ("seconds", "moves", "evaluations") if key in run}
        harmless = first[0].schedule
        as_early = (each.schedule for each in front if each.schedule.completions[job] <= harmless.completions[job])
        if not any(map(terms.harms_none, as_early)):
            terms = replace(terms, harmless=harmless.operations)
    return replace(front, run=run | {TERMS: terms.to_record()})
