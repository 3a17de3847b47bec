"""`check`, `convert`, `generate` and `list`."""

import sys
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

from ..io import generators
from ..io.folders import write_files
from ..io.reading.summary import routing_of
from ..io.schedules import read_schedule
from ..io.shops import FORMATS
from ..io.writers import format_operations, template_workbook
from ..io.writers.shop_tables import plant_tables_used, write_clean_tables
from ..model import InputError, Shop, score, violations
from ..model.explaining.wording import counted, criterion_text
from ..model.schedule.criteria import CRITERIA, scored_criteria
from . import options as o
from .output import print_table

Target = Annotated[str, Argument(metavar="OUT", help="A .csv file, a folder, or - for standard output.")]


@o.taking(o.READING)
def check(
    shop: o.ShopPath,
    schedule: Annotated[Path, Argument(metavar="SCHEDULE_CSV", help="A schedule.csv or schedule.xlsx.")],
    problem: o.Problem = None,
    now: o.AsOf = None,
    **given: Any,
) -> None:
    """Is this schedule feasible, and what does it score?"""
    from ..api.arguments import as_of

    loaded = as_of(o.read_shop(shop, given | {"now": now}), now)
    rules = False, False
    if name := problem or loaded.problem:
        from ..problems import get_problem

        kind = get_problem(name, loaded)
        rules = kind.is_permutation, kind.keeps_batches
    placed = read_schedule(schedule, loaded)
    if faults := violations(placed, *rules):
        print(f"Not feasible: {counted(len(faults), 'violation')}", *faults, sep="\n  ")
        raise Exit(3)
    print("Feasible.")
    values = score(placed)
    rows = (
        [name, values[name], *[criterion_text(loaded, name, values[name])] * bool(loaded.start)]
        for name in scored_criteria(loaded, waiting=True)
    )
    print_table(["criterion", "value", *[""] * bool(loaded.start)], rows)


@o.taking(o.READING)
def convert(shop: o.ShopPath, out: Target, **given: Any) -> None:
    """Show how a shop is read, and write it as clean tables."""
    if Path(out).resolve() == shop.resolve():
        raise InputError(f"{out} is the shop itself; write to another place")
    loaded = o.read_shop(shop, given)
    print(*routing_of(loaded, loaded.jobs[0]), sep="\n", file=sys.stderr)
    _write_shop(loaded, out)


def generate(
    kind: Annotated[
        str, Argument(help="job-shop, flexible-job-shop, machine-shop, flow-shop, batch-shop or template.")
    ],
    out: Target = "-",
    jobs: Annotated[int, Option(metavar="N")] = 10,
    machines: Annotated[int, Option(metavar="N")] = 5,
    seed: Annotated[int, Option(metavar="N", help="For a flow shop, Taillard's time seed.")] = 1,
    due_dates: o.DueDates = None,
    families: Annotated[int | None, Option(metavar="N", help="Add changeovers between so many families.")] = None,
    shifts: Annotated[str | None, Option(metavar="NAME", help="Add weekday shifts: one, two or mixed.")] = None,
    features: Annotated[
        str,
        Option(
            "--with",
            metavar="A,B",
            help="Add any of: setups, lags, assemblies, costs, deadlines, "
            "people, tools, waits, ovens, overtime, tariffs.",
        ),
    ] = "",
    like: Annotated[int, Option(metavar="N", help="Make each machine so many like ones.")] = 1,
) -> None:
    """Make up a seeded shop, or write a template to fill in."""
    if kind == "template" and out.lower().endswith(".xlsx"):
        write_files(Path(out).parent, {Path(out).name: template_workbook()})
        print(f"Wrote {out}")
        return
    more: dict[str, Any] = {"families": families, "shifts": shifts, "like": like}
    more["features"] = features.split(",") if features else ()
    shop = generators.generate(kind, jobs, machines, seed, due_dates=due_dates or None, **more)
    _write_shop(shop, out)


def _write_shop(shop: Shop, out: str) -> None:
    table, path, others = format_operations(shop), Path(out), ", ".join(plant_tables_used(shop))
    is_file = path.suffix.lower() == ".csv"
    if out == "-":
        sys.stdout.buffer.write(table.encode())
        if others:
            print(f"Note: the other tables ({others}) are not printed; name a folder to get them", file=sys.stderr)
        return
    if is_file and others:
        raise InputError(f"{out}: one file cannot hold the other tables ({others}); name a folder")
    if path.suffix and not is_file and not path.is_dir():
        raise InputError(f"cannot write {path.suffix} files; name a .csv file or a folder")
    if is_file:
        write_files(path.parent, {path.name: table})
    else:
        write_clean_tables(shop, path)
    print(f"Wrote {path}" + (f"; use it with --problem {shop.problem}" if shop.problem else ""))


def list_names() -> None:
    """The problems, criteria, methods and formats."""
    from ..methods.recipes import METHODS
    from ..methods.shipped import RECIPES
    from ..problems.registry import PROBLEMS
    from ..search.rules import RULES

    sections = {
        "Problems": {name: (problem.__doc__ or "").split("\n")[0] for name, problem in PROBLEMS.items()},
        "Criteria": {name: criterion.description for name, criterion in CRITERIA.items()}
        | {"end_of:JOB": "When that job is complete: its C."},
        "Methods": {name: text for name, (text, _) in METHODS.items()},
        "Recipes": {name: text for name, (text, _) in RECIPES.items()},
        "Dispatching rules": RULES,
        "Formats": FORMATS,
    }
    print(
        "\n\n".join("\n".join([title, *(f"  {k:19} {v}" for k, v in rows.items())]) for title, rows in sections.items())
    )
