"""`explore` and `solve`."""

import runpy
import signal
import sys
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Any

import typer

import paretoshop

from ..io.folders import claim_folder, require_writable
from ..model import Front, InputError, NoSolutionError, SearchInterrupted
from . import options as o
from .output import counted, describe, print_table, progress_bar

RESULTS = Path("results")
MOST_ROWS = 16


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


def _search(command: str, shop: Path, bound: Any, plugin: Any, out: Path | None, open_page: bool, **given: Any) -> None:
    given.pop("start_from")
    for path in plugin or ():
        if not path.is_file():
            raise InputError(f"{path}: no such plugin file; check the path")
        runpy.run_path(str(path))
    loaded = o.read_shop(shop, given)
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
    try:
        choice = paretoshop.select(front, preferences)
        row, allowed = choice.index, True
    except NoSolutionError as error:
        print(f"Error: {error}", file=sys.stderr)
        row, allowed = error.index, False
    files = _save(front, out or claim_folder(RESULTS, front.shop.name), row)
    _print_front(front, row, "recommended" if allowed else "nearest, but vetoed")
    if preferences and allowed:
        print(f"Satisfaction: {choice.satisfaction:.4f}")
    print(f"Wrote {', '.join(path.name for path in files)} to {files[0].parent}")
    if open_page:
        webbrowser.open(files[0].resolve().as_uri())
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


def _print_front(front: Front, chosen: int, verdict: str) -> None:
    shop, run = front.shop, front.run
    print(f"{shop.name}: {counted(len(shop.jobs), 'job')}, {counted(len(shop.machines), 'machine')}, {run['problem']}")
    print(f"{counted(len(front), 'schedule')} by {run['method']} in {run['seconds']:.1f} s ({run['moves']:,} moves)\n")
    if len(front) > 1:
        rows = sorted({chosen, *(round(i * (len(front) - 1) / (MOST_ROWS - 1)) for i in range(MOST_ROWS))})
        is_open = front[0].status and not front.proven
        proofs = [[solution.status, solution.bound] if is_open else [] for solution in front]
        lines = ([row, *front.points[row], *proofs[row], f"<- {verdict}" if row == chosen else ""] for row in rows)
        print_table(
            ["row", *front.objectives, *(["status", f"{front.objectives[0]} >="] if is_open else []), ""], lines
        )
        print(f"  ({len(front) - len(rows)} more in front.csv)\n" if len(rows) < len(front) else "")
    proof = " (proven optimal)" if len(front) == 1 else " (the front is proven complete and optimal)"
    print(f"{verdict.capitalize()}: {describe(front[chosen].values)}{proof if front.proven else ''}")
    if shop.unit:
        ends = f"; it ends {shop.date(front[chosen].value('makespan')):%a %Y-%m-%d %H:%M}" if shop.start else ""
        print(f"Times are in {shop.unit}{ends}")
    if front.lower_bounds and not front.proven:
        print(
            "Lower bounds:", ", ".join(_bound(name, front.lower_bounds[name], gap) for name, gap in front.gaps.items())
        )
    if "epsilon_met_at_iteration" in run:
        print(
            f"max_lateness<={run['bounds']['max_lateness']} first held at iteration {run['epsilon_met_at_iteration']}"
        )


def _bound(name: str, bound: float, gap: float) -> str:
    return f"{name} {bound} (gap {gap}" + (f", {gap / (bound + gap):.1%})" if bound > 0 else ")")
