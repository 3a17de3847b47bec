"""`explore`, `solve` and `replan`."""

import io
import runpy
import signal
import sys
import webbrowser
from contextlib import redirect_stderr, suppress
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

import paretoshop

from ..io.folders import claim_folder, require_writable
from ..model import Front, InputError, NoSolutionError, SearchInterrupted, Shop
from . import options as o
from .output import progress_bar
from .reports import print_front

RESULTS = Path("results")


@o.taking(o.READING, o.SEARCHING)
def explore(
    shop: o.ShopPath,
    objectives: o.Objectives = None,
    epsilon: o.Epsilon = None,
    delta: o.Delta = None,
    problem: o.Problem = None,
    **given: Any,
) -> None:
    """Find the front of best trade-offs."""
    _search("explore", shop, objectives=objectives, epsilons=epsilon, delta=delta, problem=problem, **given)


@o.taking(o.READING, o.SEARCHING)
def solve(
    shop: o.ShopPath, objective: o.Objective = None, delta: o.Delta = None, problem: o.Problem = None, **given: Any
) -> None:
    """Find one best schedule."""
    _search("solve", shop, objective=objective, delta=delta, problem=problem, **given)


@o.taking(o.READING, o.SEARCHING)
def replan(
    shop: o.ShopPath,
    plan: Annotated[Path, Option(metavar="RESULT_OR_SCHEDULE", help="The earlier plan, perhaps edited.")],
    now: Annotated[str, Option(metavar="TIME", help="A date and time, or a number. What started before stays.")],
    freeze: Annotated[str | None, Option(metavar="TIME", help="What was to start before stays first.")] = None,
    objectives: o.ReplanObjectives = None,
    epsilon: o.Epsilon = None,
    problem: o.Problem = None,
    **given: Any,
) -> None:
    """Trade lateness against changes to an earlier plan."""
    _search(
        "replan",
        shop,
        plan=plan,
        now=now,
        freeze=freeze,
        objectives=objectives,
        epsilons=epsilon,
        problem=problem,
        **given,
    )


def _todays_shop(path: Path, given: dict[str, Any]) -> Shop:
    """Read from the plan's own start unless told otherwise, and in any case onto a clock that holds the plan."""
    from ..io.earlier import chosen_schedule, start_of
    from ..io.typed_times import time_of
    from ..model.replanning.under_way import begun_earlier

    given["plan"] = plan = chosen_schedule(given["plan"])
    stated, start, again = given["start"], start_of(plan), given | {"remember": False}
    given["start"] = stated or start
    shop = o.read_shop(path, given)
    if not start or not shop.start or shop.start <= start:
        return shop
    for key in (key for key in ("now", "freeze") if given[key] is not None):
        given[key] = shop.date(time_of(key, given[key], shop))
    with redirect_stderr(io.StringIO()):
        return begun_earlier(shop, o.read_shop(path, again | {"start": start}))


def _search(command: str, shop: Path, bound: Any, plugin: Any, out: Path | None, open_page: bool, **given: Any) -> None:
    for path in plugin or ():
        if not path.is_file():
            raise InputError(f"{path}: no such plugin file; check the path")
        runpy.run_path(str(path))
    loaded = _todays_shop(shop, given) if command == "replan" else o.read_shop(shop, given)
    require_writable(out or RESULTS)
    try:
        with progress_bar() as progress:
            front = getattr(paretoshop, command)(loaded, bounds=bound, progress=progress, **given)
    except SearchInterrupted as interruption:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # a second Ctrl-C must not lose the front
        print("Interrupted; saving the front so far.", file=sys.stderr)
        _deliver(interruption.front, given["preferences"], out)
        raise typer.Exit(130) from None
    if not _deliver(front, given["preferences"], out, open_page):
        raise typer.Exit(3)


def _deliver(front: Front, preferences: Path | None, out: Path | None, open_page: bool = False) -> bool:
    """Save and print the front; return whether any point passes the vetoes."""
    from ..api import default_reason

    try:
        choice = paretoshop.select(front, preferences)
        row, allowed = choice.index, True
    except NoSolutionError as error:
        print(f"Error: {error}", file=sys.stderr)
        row, allowed = error.index, False
    files = _save(front, out or claim_folder(RESULTS, front.shop.name), row)
    reason = default_reason(front, row) if front.shop.plan and len(front) > 1 and not preferences else ""
    print_front(front, row, "recommended" if allowed else "nearest, but vetoed", reason)
    if preferences and allowed:
        print(f"Satisfaction: {choice.satisfaction:.4f}")
    print(f"Wrote {', '.join(path.name for path in files)} to {files[0].parent}")
    if open_page:
        webbrowser.open((files[0].parent / "dashboard.html").resolve().as_uri())
    return allowed


def _save(front: Front, folder: Path, row: int) -> list[Path]:
    """If the folder cannot take the result, a new one beside it does, so that the search is not lost."""
    try:
        return paretoshop.save(front, folder, row)
    except InputError as error:
        with suppress(InputError):
            other = paretoshop.save(front, claim_folder(folder.absolute().parent, folder.absolute().name), row)[
                0
            ].parent
            error = InputError(f"{error}. The result is in {other} instead")
        raise error from None
