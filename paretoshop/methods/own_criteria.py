"""What a search asks of a criterion that is written in Python."""

from __future__ import annotations

import math

from ..model import InputError
from ..problems import ShopProblem

TRIAL_RULES = ("spt", "lpt", "mwkr")


def is_same(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=1e-12, abs_tol=1e-8)


def unrepeatable(name: str, first: object, second: object) -> InputError:
    return InputError(
        f"the criterion {name} gave {first} and then {second} for the same schedule. It must depend on the schedule "
        "alone: if it draws random numbers, seed them anew in each call, as with numpy.random.default_rng(1)"
    )


def require_repeatable(problem: ShopProblem) -> None:
    """Score a few schedules twice, so that a criterion that draws random numbers or keeps state fails at once."""
    if problem.is_compiled:
        return
    own = [name for name in problem.criteria if not problem.is_built_in(name)]
    for genes in map(problem.dispatch, TRIAL_RULES):
        for name in own:
            first, second = (problem._custom(name, problem.decode(genes)) for _ in range(2))
            if not is_same(first, second):
                raise unrepeatable(name, first, second)
