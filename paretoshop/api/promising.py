"""When can a new order be done?"""

from __future__ import annotations

import logging
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..io.earlier import earlier_schedules
from ..model import Front, InputError, NoSolutionError, Schedule, SearchInterrupted, Shop, Solution, moment_text
from ..model.comparing.goals import ADDED_DELAY
from ..model.comparing.harm import PROMISE, TERMS, Terms, by_added_delay, tardiness_of
from ..model.schedule.criteria import END_OF
from .arguments import Time, check_budget
from .planning import with_plan
from .searching import explore

SHARES = {"harmless": 0.2, "front": 0.65, "tidying": 0.15}  # of the budget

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
    from ..methods.promising import posed

    if by_harm and (objectives or any(options.get(key) for key in ("bounds", "preferences"))):
        raise InputError("a promise by harm has its own goals; leave out the objectives, bounds and preferences")
    job = str(job)
    if (plan is None) != (now is None) or (plan is None and (shop.plan is None or freeze is not None)):
        raise InputError("a promise is held against the plan in force at some time; give both plan and now")
    shop, terms = posed(shop if now is None else with_plan(shop, plan, now, freeze), job)
    budgets = _budgets(options)
    starts = [] if (given := options.pop("start_from", None)) is None else earlier_schedules(given, shop)
    question = _Question(
        shop, job, terms, by_harm, {key: options[key] for key in ("seed", "workers") if key in options}
    )
    try:
        question.find_harmless(starts, budgets["harmless"] | {"progress": options.get("progress")})
        if not question.is_stopped:
            question.find_front(objectives, starts, budgets["front"] | options)
        if not question.is_stopped:
            question.tidy(budgets["tidying"])
    except KeyboardInterrupt:
        if question.front is None:
            raise
        answer = question.answer()
        raise SearchInterrupted(replace(answer, run=answer.run | {"interrupted": True})) from None
    return question.answer()


def _budgets(options: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Take the budget out of the options, and share it out."""
    from ..operators.common import require_count

    given = {name: options.pop(name, None) for name in ("time_limit", "iterations", "evaluations")}
    if seconds := check_budget(**given):
        return {search: {"time_limit": share * seconds} for search, share in SHARES.items()}
    name, count = next(item for item in given.items() if item[1] is not None)
    require_count(name, count)
    return {search: {name: math.ceil(share * count)} for search, share in SHARES.items()}


class _Question:
    """The searches of a promise, and what they have found so far."""

    def __init__(self, shop: Shop, job: str, terms: Terms, by_harm: bool, options: dict[str, Any]) -> None:
        self.shop, self.job, self.terms, self.by_harm, self.options = shop, job, terms, by_harm, options
        self.forgiving = terms.forgiving(shop)
        self.end, self.tardiness = END_OF + job, tardiness_of(shop)
        self.front: Front | None = None
        self.harmless: Schedule | None = None
        self.effort: Counter[str] = Counter()

    @property
    def is_stopped(self) -> bool:
        return self.front is not None and "stopped" in self.front.run

    def find_harmless(self, starts: list[Schedule], options: dict[str, Any]) -> None:
        """There may be no such schedule, if the plan as it runs breaks a deadline or a pin."""
        options = options | {"bounds": {self.tardiness: 0}, "ranked": True, "start_from": starts}
        with suppress(NoSolutionError):
            self._search(self.forgiving, [self.end, self.tardiness], options)
        if self.harmless:
            date = moment_text(self.shop, self.harmless.completions[self.job])
            log.info("%s can be done by %s without harm. Searching for earlier dates.", self.job, date)

    def find_front(self, objectives: Sequence[str] | None, starts: list[Schedule], options: dict[str, Any]) -> None:
        shop, starts = self.forgiving if self.by_harm else self.shop, [*starts, *filter(None, [self.harmless])]
        self._search(shop, objectives or [self.end, self.tardiness], options | {"start_from": starts})

    def tidy(self, budget: dict[str, Any]) -> None:
        """Keep the harmless date with as few changes to the plan as can be found."""
        if self.front is None or (untidy := self.harmless) is None:
            return
        bounds = {self.end: untidy.completions[self.job], self.tardiness: 0}
        found = explore(self.forgiving, ["changes"], bounds=bounds, start_from=untidy, **budget, **self.options)
        self._count(found)
        self.harmless = tidied = replace(found[0].schedule, shop=self.shop)
        solutions = [
            replace(each, schedule=tidied) if each.schedule is untidy and self._has_values(tidied, each) else each
            for each in self.front
        ]
        self.front = replace(self.front, solutions=tuple(solutions))

    def answer(self) -> Front:
        """A sum of tardiness hides who pays, so rows that harm some orders may have beaten the harmless schedule."""
        assert self.front is not None
        terms, on_front = self.terms, self._earliest_harmless(each.schedule for each in self.front)
        if self.harmless and self._earliest_harmless([on_front, self.harmless]) is not on_front:
            terms = replace(terms, harmless=self.harmless)
        effort = {key: round(amount, 3) for key, amount in self.effort.items()}
        return replace(self.front, run=self.front.run | effort | {PROMISE: self.job, TERMS: terms.to_record()})

    def _search(self, shop: Shop, objectives: Sequence[str], options: dict[str, Any]) -> None:
        try:
            self._take(explore(shop, objectives, **self.options | options), shop)
        except SearchInterrupted as interruption:
            self._take(interruption.front, shop)
            raise

    def _take(self, front: Front, searched: Shop) -> None:
        self._count(front)
        self.front = front if searched is self.shop else by_added_delay(front, self.shop)
        self.harmless = self._earliest_harmless([*(each.schedule for each in self.front), self.harmless])

    def _count(self, front: Front) -> None:
        self.effort.update({key: front.run.get(key, 0) for key in ("seconds", "moves", "evaluations")})

    def _earliest_harmless(self, schedules: Iterable[Schedule | None]) -> Schedule | None:
        harmless = (schedule for schedule in schedules if schedule and self.terms.harms_none(schedule))
        return min(harmless, key=lambda schedule: schedule.completions[self.job], default=None)

    def _has_values(self, harmless: Schedule, solution: Solution) -> bool:
        """Whether it can stand in for the schedule of a row."""
        other = Solution({ADDED_DELAY: 0}, harmless)
        return all(other.value(name) == value for name, value in solution.values.items())
