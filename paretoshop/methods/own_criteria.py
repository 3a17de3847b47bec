"""Criteria that are written in Python: check them, count their calls, and find what the kernels know that is alike."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.stats import rankdata

from ..model import InputError, Schedule
from ..model.schedule.criteria import scored_criteria
from ..problems import ShopProblem
from ..problems.base import MAX_OBJECTIVES
from ..problems.registry import PROBLEMS
from ..problems.running.run import Run
from ..search.rules import RULES
from ..search.scoring import Array

TRIAL_RULES = ("spt", "lpt", "mwkr")
SHAKES = 3  # of each dispatching rule's schedule, in the sample that finds relatives
KINSHIP = 0.7  # the least rank correlation of a relative


def own_names(problem: ShopProblem) -> list[str]:
    return [name for name in problem.criteria if not problem.is_built_in(name)]


def count_calls(problem: ShopProblem, run: Run) -> None:
    """Have a run's view of a problem count its evaluations. Each calls every own criterion once, so one will do."""
    for name in own_names(problem)[:1]:
        criterion = problem.criteria[name]
        problem.criteria = problem.criteria | {name: replace(criterion, function=_counted(criterion.function, run))}


def _counted(function: Callable[[Schedule], float], run: Run) -> Callable[[Schedule], float]:
    def call(schedule: Schedule) -> float:
        run.count_call()
        return function(schedule)

    return call


def is_same(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=1e-12, abs_tol=1e-8)


def unrepeatable(name: str, first: object, second: object) -> InputError:
    return InputError(
        f"the criterion {name} gave {first} and then {second} for the same schedule. It must depend on the schedule "
        "alone: if it draws random numbers, seed them anew in each call, as with numpy.random.default_rng(1)"
    )


def require_repeatable(problem: ShopProblem) -> None:
    """Score a few schedules twice, so that a criterion that draws random numbers or keeps state fails at once."""
    for rule in () if problem.is_compiled else TRIAL_RULES:
        first, second = (_own_values(problem, problem.dispatch(rule)) for _ in range(2))
        for name in first:
            if not is_same(first[name], second[name]):
                raise unrepeatable(name, first[name], second[name])


def _own_values(problem: ShopProblem, genes: Array) -> dict[str, float]:
    schedule = problem.decode(genes)
    return {name: problem.own_value(name, schedule) for name in own_names(problem)}


def relatives(problem: ShopProblem, seed: int) -> dict[str, str]:
    """For each own criterion, the built-in one that ranks a sample of schedules most like it, if any comes near."""
    sample = _sample(problem, np.random.default_rng(seed))
    own, known = [_own_values(problem, genes) for genes in sample], [problem.measure(genes) for genes in sample]
    candidates = [name for name in scored_criteria(problem.shop) if name in known[0]]
    found = {}
    for name in own_names(problem):
        values = [row[name] for row in own]
        kinship = {other: _rank_correlation(values, [row[other] for row in known]) for other in candidates}
        nearest = max(kinship, key=kinship.__getitem__)
        if kinship[nearest] >= KINSHIP:
            found[name] = nearest
    return found


def _sample(problem: ShopProblem, rng: np.random.Generator) -> list[Array]:
    """Unlike schedules, and like ones, so that a relative agrees both in the large and in the small."""
    sample = []
    for rule in RULES:
        sample.append(problem.dispatch(rule))
        for _ in range(SHAKES):
            sample.append(problem.canonical(problem.shake(sample[-1], rng)))
    return sample


def _rank_correlation(first: list[float], second: list[float]) -> float:
    if len(set(first)) == 1 or len(set(second)) == 1:
        return 0.0
    return round(float(np.corrcoef(rankdata(first), rankdata(second))[0, 1]), 9)


def stand_in(problem: ShopProblem, kin: dict[str, str]) -> ShopProblem | None:
    """The problem with relatives in place of own criteria, which the kernels can search at their full speed.

    The relative of a criterion that is only bounded becomes an objective, so that all its levels are proposed.
    """
    if not kin or type(problem) not in PROBLEMS.values():  # others may be built in any way
        return None
    names = [name for name in problem.objectives if problem.is_built_in(name)] + list(kin.values())
    limits = {name: limit for name, limit in problem.given_limits.items() if problem.is_built_in(name)}
    return type(problem)(problem.shop, tuple(dict.fromkeys(names))[:MAX_OBJECTIVES], limits)
