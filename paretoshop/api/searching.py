"""Search for a front, or for one best schedule."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..decision.satisfaction import preferences_of
from ..io.earlier import earlier_schedules
from ..io.text import at
from ..io.typed_times import bounds_in_numbers
from ..model import Front, InputError, Shop
from ..model.schedule.functions import Objective, criterion_names
from ..model.schedule.limits import Bounds
from .arguments import Tables, Time, as_of, check_budget, with_plans_overtime
from .selecting import select

if TYPE_CHECKING:
    from pymoo.core.algorithm import Algorithm

    from ..problems import ShopProblem
    from ..problems.running.run import Run


def explore(
    shop: Shop | None = None,
    objectives: Sequence[Objective] | None = None,
    *,
    problem: str | ShopProblem | None = None,
    method: str | None = None,
    recipe: Tables | None = None,
    algorithm: Algorithm | None = None,
    bounds: Bounds | None = None,
    epsilons: Sequence[float] | None = None,
    delta: float | None = None,
    preferences: Tables | None = None,
    ranked: bool = False,
    start_from: Any = None,
    now: Time | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    evaluations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[Run], None] | None = None,
) -> Front:
    """The trade-off front of a shop. Every schedule in it is checked and rescored apart from the search.

    An objective is a criterion's name, or a function of a Schedule.

    The budget is ``time_limit`` seconds (10 by default), ``iterations`` search moves, or ``evaluations`` calls of your
    own criteria. With either of the last two, a seed gives the same front at any number of workers.

    ``epsilons`` are limits on the second objective: the result has the best schedule for each. ``delta`` bounds the
    maximum lateness to that share of heuristic H's. ``preferences`` steer the search, and name the objectives if none
    are given. With ``ranked``, each objective only breaks the ties of those before it, and the result is one schedule.
    ``start_from`` is a front, schedules or the path of either, and the result is no worse. Nothing starts before
    ``now``, a number or a date, but what the shop's ``progress`` reports.

    ``algorithm`` is any pymoo Algorithm. ``problem`` is a name, or a problem with its own shop, objectives and bounds.

    ``progress`` is called with the `Run` some ten times a second. If it calls ``run.finish()``, the search ends with
    the front so far.

    Raises NoSolutionError if nothing found meets the bounds, and on Ctrl-C SearchInterrupted with the front so far.
    """
    # The search is imported on use: Numba and pymoo take a second that reading and selecting do not need.
    from ..methods import driver, recipes
    from ..methods.exact import is_worth_proving
    from ..methods.posing import pose
    from ..problems.registry import name_of

    if sum(map(bool, (method, recipe, algorithm is not None))) > 1:
        raise InputError("two of a method, a recipe and an algorithm are given; keep one")
    if not isinstance(problem, str | None) and now is not None:
        raise InputError("the problem has its own shop, and its time with it; give now with the shop alone")
    if isinstance(shop, Shop) and isinstance(problem, str | None):
        shop = as_of(shop, now)
    known = shop if isinstance(shop, Shop) else getattr(problem, "shop", None)
    wishes, bounds = preferences_of(preferences, known), bounds_in_numbers(bounds, known) if known else bounds
    if ranked and (wishes or epsilons is not None):
        raise InputError("ranked objectives take no preferences or ε values; keep one way to choose")
    names = None if objectives is None else criterion_names(objectives)
    if isinstance(shop, Shop) and isinstance(problem, str | None):
        bounds = with_plans_overtime(shop, [*(names or ()), *(wishes or ())], bounds)
    built = pose(shop, problem, names, bounds, delta, wishes)
    is_default = not (method or recipe or wishes) and algorithm is None and epsilons is None
    if algorithm is not None:
        tables: Mapping[str, Any] = {}
        method, algorithm = type(algorithm).__name__, recipes.adopt_algorithm(algorithm, wishes, epsilons)
    else:
        method = None if recipe else method or recipes.default_method(built)
        tables = recipes.method_recipe(method) if method else recipes.read_recipe(recipe)
        with at(recipe) if isinstance(recipe, str | os.PathLike) else nullcontext():
            algorithm = recipes.build_algorithm(tables, built, wishes, epsilons)
    seconds = check_budget(time_limit, iterations, evaluations)
    run = driver.new_run(built, seconds, iterations, workers, seed, progress, evaluations)
    run.is_ranked, run.earlier = ranked, () if start_from is None else earlier_schedules(start_from, built.shop)
    name = problem if isinstance(problem, str) and problem else name_of(type(built))
    record: dict[str, Any] = {
        "problem": name,
        "method": method or "recipe",
        "seed": int(seed),
        "bounds": built.given_limits,
    }
    if ranked:
        record["ranked"] = True
    if wishes:
        record["preferences"] = {
            name: {k: v for k, v in vars(w).items() if v is not None} for name, w in wishes.items()
        }
    if tables.get("prove") or (is_default and is_worth_proving(built, run.time_limit)):
        from ..methods.exact.proof import prove

        return prove(built, algorithm, run, seed, record, is_asked=not is_default)
    return driver.search(built, algorithm, run, seed, record)


def front_of(result: Any) -> Front:
    """What pymoo's `minimize` returned, as a checked front to select from, save and draw.

    Raises NoSolutionError if nothing in it meets the bounds.
    """
    from ..methods import results

    return results.front_of(result)


def solve(
    shop: Shop | None = None,
    objective: Objective | Sequence[Objective] | None = None,
    *,
    preferences: Tables | None = None,
    **options: Any,
) -> Front:
    """One best schedule, as a front of one solution: for an objective (makespan by default), or for preferences.

    Of several objectives, as a list or with commas, the first is minimised, then the second, and so on. It takes the
    options of `explore`. With ``bounds`` this is an ε-constraint problem.
    """
    names = criterion_names(objective) if objective else getattr(options.get("problem"), "objectives", ())
    if isinstance(shop, Shop) and isinstance(options.get("problem"), str | None):
        shop = as_of(shop, options.pop("now", None))  # dates in the preferences count from its start, which may move
    wishes = preferences_of(preferences, shop or getattr(options.get("problem"), "shop", None))
    if not wishes:
        return explore(shop, names or ["makespan"], ranked=len(names) > 1, **options)
    objectives = list(dict.fromkeys([*names, *wishes]))
    front = explore(shop, objectives, preferences=wishes, ranked=bool(objective) and len(names) > 1, **options)
    row = select(front, wishes).index
    ranges = {name: [min(column), max(column)] for name, *column in zip(front.objectives, *front.points, strict=True)}
    return replace(front, solutions=(front[row],), run=front.run | {"ranges": ranges})
