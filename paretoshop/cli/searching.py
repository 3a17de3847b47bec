"""`explore`, `solve`, `replan` and `promise`."""

import signal
import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument

import paretoshop

from ..io.folders import require_writable
from ..model import SearchInterrupted, Shop
from . import options as o
from .delivering import RESULTS, deliver
from .output import progress_bar


@o.taking(o.READING, o.SEARCHING)
def explore(
    shop: o.ShopPath,
    objectives: o.Objectives = None,
    epsilon: o.Epsilon = None,
    delta: o.Delta = None,
    problem: o.Problem = None,
    now: o.AsOf = None,
    **given: Any,
) -> None:
    """Find the front of best trade-offs."""
    _search("explore", shop, objectives=objectives, epsilons=epsilon, delta=delta, problem=problem, now=now, **given)


@o.taking(o.READING, o.SEARCHING)
def solve(
    shop: o.ShopPath,
    objective: o.Objective = None,
    delta: o.Delta = None,
    problem: o.Problem = None,
    now: o.AsOf = None,
    **given: Any,
) -> None:
    """Find one best schedule."""
    _search("solve", shop, objective=objective, delta=delta, problem=problem, now=now, **given)


@o.taking(o.READING, o.SEARCHING)
def replan(
    shop: o.ShopPath,
    plan: o.Plan,
    now: o.Now,
    freeze: o.Freeze = None,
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


@o.taking(o.READING, o.SEARCHING)
def promise(
    shop: o.ShopPath,
    job: Annotated[str, Argument(metavar="JOB", help="An order that is in the shop and not in the plan.")],
    plan: o.Plan,
    now: o.Now,
    freeze: o.Freeze = None,
    by_harm: o.ByHarm = False,
    objectives: o.PromiseObjectives = None,
    epsilon: o.Epsilon = None,
    problem: o.Problem = None,
    **given: Any,
) -> None:
    """When can a new order be done, and who pays for an earlier date?"""
    given |= {"job": job, "plan": plan, "now": now, "freeze": freeze, "by_harm": by_harm}
    _search("promise", shop, objectives=objectives, epsilons=epsilon, problem=problem, **given)


def _todays_shop(path: Path, given: dict[str, Any]) -> Shop:
    """Read from the plan's own start, unless told otherwise."""
    from ..io.earlier import chosen_schedule, start_of

    given["plan"] = chosen_schedule(given["plan"])
    given["start"] = given["start"] or start_of(given["plan"])
    return o.read_shop(path, given)


def _search(command: str, shop: Path, bound: Any, plugin: Any, out: Path | None, open_page: bool, **given: Any) -> None:
    o.run_plugins(plugin)
    loaded = _todays_shop(shop, given) if "plan" in given else o.read_shop(shop, given)
    require_writable(out or RESULTS)
    try:
        with progress_bar() as progress:
            front = getattr(paretoshop, command)(loaded, bounds=bound, progress=progress, **given)
    except SearchInterrupted as interruption:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # a second Ctrl-C must not lose the front
        print("Interrupted; saving the front so far.", file=sys.stderr)
        deliver(interruption.front, given["preferences"], out, given.get("plan"))
        raise typer.Exit(130) from None
    if not deliver(front, given["preferences"], out, given.get("plan"), open_page):
        raise typer.Exit(3)
