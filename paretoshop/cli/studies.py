"""`study`."""

import sys
import webbrowser
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from ..model.explaining.wording import counted
from .output import print_table, runs_bar


def study(
    file: Annotated[Path, Argument(metavar="STUDY_TOML", help="Suites, recipes, seeds and a budget.")],
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Holds the runs and the report. Default: results/NAME.")
    ] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    processes: Annotated[int | None, Option(metavar="N", help="Local runs at a time. Default: fill the cores.")] = None,
    time_limit: Annotated[float | None, Option(metavar="SECONDS", help="Replaces the study's budget.")] = None,
    iterations: Annotated[int | None, Option(metavar="N", help="Replaces the study's budget.")] = None,
    retry_crashed: Annotated[bool, Option("--retry-crashed", help="Run again what crashed before.")] = False,
    dry_run: Annotated[bool, Option("--dry-run", help="Only validate, and say how long it will take.")] = False,
    open_page: Annotated[bool, Option("--open", help="Open the report in your browser.")] = False,
) -> None:
    """Compare recipes on suites of shops, and write a report."""
    from ..study import read_study, run_study
    from ..study.runner import run_trials

    plan, out = read_study(file, time_limit=time_limit, iterations=iterations), out or Path("results") / file.stem
    sizes = counted(len(plan.entries), "shop"), counted(len(plan.recipes), "recipe"), counted(len(plan.seeds), "seed")
    print(f"{plan.title}: {', '.join(sizes)}", file=sys.stderr)
    options: dict[str, Any] = {"scheduler": scheduler, "processes": processes, "retry_crashed": retry_crashed}
    if dry_run:
        run_trials(plan.trials(), out / "runs", dry_run=True, **options)
        return
    try:
        with runs_bar() as progress:
            analysis = run_study(plan, out, progress=progress, **options)
    except KeyboardInterrupt:
        print(f"Interrupted. Finished runs are kept in {out}; the same command goes on.", file=sys.stderr)
        raise typer.Exit(130) from None
    _print_findings(analysis)
    print(f"Wrote report.html, tables, figures and the best fronts to {out}")
    if open_page:
        webbrowser.open((out / "report.html").resolve().as_uri())


def _print_findings(analysis: Any) -> None:
    from ..study.findings import unequal_effort, verdict
    from ..study.tables import crashes, summary

    table = summary(analysis)
    print_table(table.titles, table.text)
    print(table.note)
    print(verdict(analysis))
    if warning := unequal_effort(analysis):
        print(f"Note: {warning}", file=sys.stderr)
    if crashed := crashes(analysis).rows:
        shop, recipe, seed, error = crashed[0]
        first = f"The first is {recipe} on {shop}, seed {seed}: {error}"
        print(
            f"Note: {counted(len(crashed), 'run')} crashed; --retry-crashed runs them again. {first}", file=sys.stderr
        )
