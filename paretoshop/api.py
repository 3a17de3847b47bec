"""Read a shop, explore or solve it, select a schedule, save the result."""

from __future__ import annotations

import datetime as dt
import json
import math
import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .decision import Choice, Preferences, choose, parse_preferences
from .io import shops
from .io.earlier import chosen_schedule, earlier_schedules, rows_of
from .io.folders import write_files
from .io.points import format_front, read_points
from .io.reading.answers import Answers
from .io.reading.record import Reading
from .io.results import format_result, read_result
from .io.text import at, read_text, read_toml
from .io.typed_times import bounds_in_numbers, preferences_in_numbers, time_of
from .io.writers import format_schedule, format_table, schedule_workbook
from .io.writers.schedule_csv import changes_table
from .model import Front, InputError, NoSolutionError, Schedule, Shop, ShopWarning, comparing, with_due_dates
from .model.comparing import Comparison
from .model.replanning.under_way import begun_earlier, under_way
from .model.schedule.limits import Bounds

if TYPE_CHECKING:
    from pymoo.core.algorithm import Algorithm

    from .problems import ShopProblem
    from .problems.running.run import Run

PathLike = str | os.PathLike[str]
Tables = Mapping[str, Any] | PathLike  # TOML tables, or the file that holds them
Time = float | str | dt.date
MOST_PICTURED = 3000  # operations in gantt.png
# Each with what a shop must have for its result to hold it.
_NOT_ALWAYS = dict.fromkeys(("dashboard.html", "front.png", "schedule.xlsx")) | {
    "gantt.png": "start",
    "changes.csv": "plan",
}
DEFAULT_SECONDS = 10.0


def read(
    path: PathLike | Any, *, due_dates: str | None = None, seed: int = 0, day: float | None = None, **how: Any
) -> Shop:
    """Read a shop from a file or folder, a pandas or Polars frame, or a mapping of table names to frames.

    ``due_dates`` names a rule that gives it new ones, drawn with ``seed``. ``day`` is the length of a day for
    family_tardiness. The other keywords are those of `examine`. Each doubt is a ShopWarning, and `Shop.reading` says
    how the file was read.
    """
    reading = examine(path, **how)
    if (shop := reading.shop) is None:
        raise InputError(reading.error)
    for note in reading.notes:
        warnings.warn(note, ShopWarning, stacklevel=2)
    if day is not None:
        shop = replace(shop, day=day)
    if due_dates is None:
        return shop
    if shop.has_due_dates:
        source = path if isinstance(path, str | os.PathLike) else shop.name
        warnings.warn(f"{source}: the rule {due_dates} replaces the file's due dates", ShopWarning, stacklevel=2)
    return with_due_dates(shop, str(due_dates), seed)


def examine(
    path: PathLike | Any,
    *,
    format: str | None = None,
    instance: str | int | None = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    sheets: Mapping[str, str | Sequence[str]] | None = None,
    assume: Mapping[str, str] | None = None,
    unit: str | None = None,
    start: dt.date | str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
    answers: PathLike | None = None,
) -> Reading:
    """Read a shop as far as it can be read: its ``tables``, the ``questions`` and ``faults``, and the ``shop`` or None.

    The keywords answer what a file leaves open: the title for each meaning in ``columns``, the name for each table in
    ``sheets``, the ``unit`` of plain times and the date of time 0. ``answers`` is a file that keeps them.
    """
    begins = None if start is None else str(start)
    given = Answers(columns or {}, sheets or {}, assume or {}, unit, begins, decimal, date_order, encoding)
    is_file = isinstance(path, str | os.PathLike)
    if not is_file and (format, instance, encoding) != (None, None, None):
        raise InputError("format, instance and encoding say how to read a file; leave them out for a frame")
    return shops.examine(Path(path) if is_file else path, format, instance, given, Path(answers) if answers else None)


def explore(
    shop: Shop | None = None,
    objectives: Sequence[str] | None = None,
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
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[Run], None] | None = None,
) -> Front:
    """The trade-off front of a shop. Every schedule in it is checked and rescored apart from the search.

    The budget is ``time_limit`` seconds (10 by default) or ``iterations`` search moves; with the latter, a seed gives
    the same front at any number of workers. ``epsilons`` are limits on the second objective: the result has the best
    schedule for each. ``delta`` bounds the maximum lateness to that share of heuristic H's. ``preferences`` steer the
    search, and name the objectives if none are given. With ``ranked``, each objective only breaks the ties of those
    before it, and the result is one schedule. ``start_from`` is a front, schedules or the path of either, and the
    result is no worse.

    ``algorithm`` is any pymoo Algorithm. ``problem`` is a name, or a problem with its own shop, objectives and bounds.

    Raises NoSolutionError if nothing found meets the bounds, and on Ctrl-C SearchInterrupted with the front so far.
    """
    # The search is imported on use: Numba and pymoo take a second that reading and selecting do not need.
    from .methods import driver, recipes
    from .methods.exact import is_worth_proving
    from .methods.posing import pose
    from .problems.registry import name_of

    if sum(map(bool, (method, recipe, algorithm is not None))) > 1:
        raise InputError("two of a method, a recipe and an algorithm are given; keep one")
    known = shop if isinstance(shop, Shop) else getattr(problem, "shop", None)
    wishes, bounds = _preferences(preferences, known), bounds_in_numbers(bounds, known) if known else bounds
    if ranked and (wishes or epsilons is not None):
        raise InputError("ranked objectives take no preferences or ε values; keep one way to choose")
    built = pose(shop, problem, objectives, bounds, delta, wishes)
    is_default = not (method or recipe or wishes) and algorithm is None and epsilons is None
    if algorithm is not None:
        tables: Mapping[str, Any] = {}
        method, algorithm = type(algorithm).__name__, recipes.adopt_algorithm(algorithm, wishes, epsilons)
    else:
        method = None if recipe else method or recipes.default_method(built)
        tables = recipes.method_recipe(method) if method else _tables(recipe)
        with at(recipe) if isinstance(recipe, str | os.PathLike) else nullcontext():
            algorithm = recipes.build_algorithm(tables, built, wishes, epsilons)
    run = driver.new_run(built, check_budget(time_limit, iterations), iterations, workers, seed, progress)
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
        from .methods.exact.proof import prove

        return prove(built, algorithm, run, seed, record, is_asked=not is_default)
    return driver.search(built, algorithm, run, seed, record)


def front_of(result: Any) -> Front:
    """What pymoo's `minimize` returned, as a checked front to select from, save and draw.

    Raises NoSolutionError if nothing in it meets the bounds.
    """
    from .methods import results

    return results.front_of(result)


def solve(
    shop: Shop | None = None,
    objective: str | Sequence[str] | None = None,
    *,
    preferences: Tables | None = None,
    **options: Any,
) -> Front:
    """One best schedule, as a front of one solution: for an objective (makespan by default), or for preferences.

    Of several objectives, as a list or with commas, the first is minimised, then the second, and so on. It takes the
    options of `explore`. With ``bounds`` this is an ε-constraint problem.
    """
    names = [name.strip() for name in (objective.split(",") if isinstance(objective, str) else objective or ())]
    names = names if objective else list(getattr(options.get("problem"), "objectives", ()))
    wishes = _preferences(preferences, shop or getattr(options.get("problem"), "shop", None))
    if not wishes:
        return explore(shop, names or ["makespan"], ranked=len(names) > 1, **options)
    objectives = list(dict.fromkeys([*names, *wishes]))
    front = explore(shop, objectives, preferences=wishes, ranked=bool(objective) and len(names) > 1, **options)
    row = select(front, wishes).index
    ranges = {name: [min(column), max(column)] for name, *column in zip(front.objectives, *front.points, strict=True)}
    return replace(front, solutions=(front[row],), run=front.run | {"ranges": ranges})


def with_plan(shop: Shop, plan: Any, now: Time, freeze: Time | None = None) -> Shop:
    """Today's shop under way, for the problem ``replanning``.

    ``plan`` is a Schedule, or the path of a result folder, a CSV or a workbook. ``now`` and ``freeze`` are numbers on
    the shop's clock, or dates. If the plan began before the shop's start, the result counts from the plan's.
    """
    plan = chosen_schedule(plan)
    times = [0 if given is None else time_of(what, given, shop) for what, given in (("now", now), ("freeze", freeze))]
    if isinstance(plan, Schedule) and shop.start and plan.shop.start and plan.shop.date(0) < shop.date(0):
        later, shop = shop, begun_earlier(shop, plan.shop)
        times = [
            0 if given is None else time_of("now", later.date(time), shop)
            for given, time in zip((now, freeze), times, strict=True)
        ]
    return under_way(shop, rows_of(plan, shop), *times)


def replan(
    shop: Shop,
    plan: Any,
    now: Time,
    freeze: Time | None = None,
    objectives: Sequence[str] | None = None,
    **options: Any,
) -> Front:
    """The front of lateness against changes to an earlier plan. It takes the options of `with_plan` and `explore`.

    What started before ``now`` stays as it is, and what was to start before ``freeze`` stays first on its machine.
    """
    return explore(with_plan(shop, plan, now, freeze), objectives, **options)


def select(
    front: Front | PathLike | Sequence[Mapping[str, float]],
    preferences: Tables | None = None,
    metric: str | None = None,
) -> Choice:
    """Pick from a front, a result folder, a CSV of points or a list of ``{criterion: value}``, without searching.

    With preferences it takes the highest satisfaction. Without, or with a ``metric`` (l1, l2, linf, knee), it takes the
    most balanced point on normalised axes. Raises NoSolutionError if every point is vetoed.
    """
    if isinstance(front, str | os.PathLike):
        path = Path(front)
        front = load(path) if path.is_dir() or path.suffix == ".json" else read_points(path)
    wishes = _preferences(preferences, front.shop if isinstance(front, Front) else None)
    if not isinstance(front, Front):
        names = list(front[0]) if len(front) else []
        if not names or any(set(row) != set(names) or not all(map(math.isfinite, row.values())) for row in front):
            raise InputError("every point needs a finite value for each of the same criteria")
        return choose(names, [[row[name] for name in names] for row in front], wishes, metric)
    names = list(dict.fromkeys([*front.objectives, *(wishes or ())]))
    rows = [[solution.value(name) for name in names] for solution in front]
    choice = choose(names, rows, wishes, metric, front.run.get("ranges"))
    return replace(choice, schedule=front[choice.index].schedule)


def compare(before: Any, after: Any) -> Comparison:
    """The orders that became late or on time and by how much, and the operations that moved. Print it for sentences.

    Each side is a Schedule, anything that has one, such as a choice, or the path of a result folder. One of the two may
    be the path of a schedule's CSV or workbook, which is read as a schedule of the other's shop.
    """
    sides = [chosen_schedule(before), chosen_schedule(after)]
    shop = next((side.shop for side in sides if isinstance(side, Schedule)), None)
    if shop is None:
        raise InputError(f"{before} and {after} are tables without their shop; give a result folder for one of them")
    first, second = (side if isinstance(side, Schedule) else earlier_schedules(side, shop)[0] for side in sides)
    return comparing.compare(first, second)


def recommend(front: Front) -> int:
    """The row that suits the preferences of the search, or comes nearest to their vetoes; else the most balanced."""
    try:
        return select(front, front.run.get("preferences")).index
    except NoSolutionError as error:
        return error.index


def save(front: Front, folder: PathLike, recommended: int | None = None, *, brief: bool = False) -> list[Path]:
    """Write the result folder; return its files. ``recommended`` is a row, by default that of `recommend`.

    A ``brief`` result has no page, picture or workbook, which take most of the time.
    """
    row, folder = recommend(front) if recommended is None else range(len(front))[recommended], Path(folder)
    files = {} if brief else _views(front, row)
    files |= {"front.csv": format_front(front), "schedule.csv": format_schedule(front[row].schedule)}
    if front.shop.plan:
        files["changes.csv"] = format_table(*changes_table(front[row].schedule))
    files["result.json"] = format_result(front, row)
    stale = _outdated(folder, set(files))
    write_files(folder, files)
    for name in stale:
        (folder / name).unlink(missing_ok=True)
    return [folder / name for name in files]


def _views(front: Front, row: int) -> dict[str, str | bytes]:
    from .views.dashboard import render_dashboard
    from .views.figures import front_png
    from .views.gantt import gantt_figure, png_of

    schedule = front[row].schedule
    files: dict[str, str | bytes] = {"dashboard.html": render_dashboard(front, row), "front.png": front_png(front, row)}
    if front.shop.start and len(schedule.operations) <= MOST_PICTURED:
        files["gantt.png"] = png_of(gantt_figure(schedule))
    return files | {"schedule.xlsx": schedule_workbook(schedule)}


def _outdated(folder: Path, written: set[str]) -> set[str]:
    """The files of an earlier result there that this one lacks. A user's own file of such a name is not among them."""
    names = {name for name in _NOT_ALWAYS if (folder / name).exists()} - written
    with suppress(InputError, ValueError, LookupError, TypeError):
        shop = json.loads(read_text(folder / "result.json"))["shop"] if names else {}
        return {name for name in names if _NOT_ALWAYS[name] is None or shop.get(_NOT_ALWAYS[name])}
    return set()


def load(path: PathLike) -> Front:
    """Reopen a result folder or its result.json."""
    return read_result(Path(path))


def _tables(source: Any) -> Mapping[str, Any]:
    return source if isinstance(source, Mapping) else read_toml(Path(source))


def _preferences(source: Tables | None, shop: Shop | None) -> Preferences | None:
    if source is None:
        return None
    tables = _tables(source)
    with at("preferences" if isinstance(source, Mapping) else source):
        return parse_preferences(preferences_in_numbers(tables, shop) if isinstance(shop, Shop) else tables)


def check_budget(time_limit: float | None, iterations: int | None) -> float | None:
    """The seconds that a search gets; None under a budget of iterations."""
    if time_limit is not None and iterations is not None:
        raise InputError("both a time limit and iterations are given; keep one")
    if time_limit is not None and not 0 < time_limit < math.inf:
        raise InputError(f"the time limit is {time_limit}; give a number of seconds above 0")
    return None if iterations is not None else time_limit or DEFAULT_SECONDS
