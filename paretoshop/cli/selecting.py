"""`select`."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import paretoshop

from ..io.folders import write_files
from ..io.writers import format_schedule, schedule_workbook
from ..model import InputError
from ..model.explaining.narration import lateness_lines
from ..model.explaining.wording import MOMENTS, counted, criterion_text, length_text, values_text
from . import options as o
from .output import print_table

OTHER_FORMATS = (".xls", ".xlsm", ".xlsb", ".ods", ".tsv", ".json", ".html", ".pdf", ".png", ".parquet")


def select(
    source: Annotated[Path, Argument(metavar="RESULT_DIR_OR_POINTS_CSV")],
    preferences: o.Preferences = None,
    metric: Annotated[str | None, Option(metavar="NAME", help="Choose by distance: l1, l2, linf or knee.")] = None,
    top: Annotated[int, Option(min=1, metavar="N", help="How many points to rank.")] = 5,
    export: Annotated[Path | None, Option(metavar="FILE", help="Write the chosen schedule as .csv or .xlsx.")] = None,
    index: Annotated[int | None, Option(metavar="ROW", help="Export this row, from 0, not the chosen one.")] = None,
    as_json: Annotated[bool, Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Pick a point of a stored front, and explain the choice."""
    if index is not None and export is None:
        raise InputError("--index says which row to export; add --export FILE")
    choice = paretoshop.select(source, preferences, metric)
    if export:
        row = choice.index if index is None else index
        _export(source, choice, row, export)
    if as_json:
        ranking = [asdict(assessment) for assessment in choice.ranking]
        vetoed = [assessment for assessment in ranking if assessment["vetoed_by"]]
        print(json.dumps(ranking[0] | {"ranking": ranking[:top], "vetoed": vetoed}))
        return
    shop = choice.schedule.shop if choice.schedule else None
    basis = f"by the {metric or 'l2'} measure" if metric or not preferences else "by satisfaction"
    values = values_text(shop, choice.values)
    print(f"Chosen {basis}: row {choice.index}, {values}; satisfaction {choice.satisfaction:.4f}")
    print(*(lateness_lines(choice.schedule) if choice.schedule and shop and shop.start else ()), sep="\n")
    _explain(choice, top)
    if export:
        print(f"\nWrote row {row} to {export}")


def _export(source: Path, choice: Any, row: int, path: Path) -> None:
    if choice.schedule is None:
        raise InputError(f"{source} holds points but no schedules; give a result folder to export one")
    if not 0 <= row < len(choice.ranking):
        raise InputError(f"--index is {row}; the rows are 0 to {len(choice.ranking) - 1}")
    if path.suffix.lower() in OTHER_FORMATS:
        raise InputError(f"cannot write {path.suffix} files; name a .csv or .xlsx file")
    write = schedule_workbook if path.suffix.lower() == ".xlsx" else format_schedule
    write_files(path.parent, {path.name: write(paretoshop.load(source)[row].schedule)})


def _explain(choice: Any, top: int) -> None:
    shop = choice.schedule and choice.schedule.shop

    def shown(name: str, value: float, is_difference: bool = False) -> object:
        if not (shop and shop.start):
            return value
        return length_text(shop, value) if is_difference and name in MOMENTS else criterion_text(shop, name, value)

    total = sum(function.weight for function in choice.functions.values())
    print_table(
        ["criterion", "weight", "value", "ideal", "deviation", "satisfaction"],
        (
            [
                name,
                f"{f.weight / total:.2f}",
                shown(name, choice.values[name]),
                shown(name, f.ideal),
                shown(name, choice.deviations[name], True),
                f"{f(choice.values[name]):.4f}",
            ]
            for name, f in choice.functions.items()
        ),
    )
    allowed = [point for point in choice.ranking if not point.vetoed_by][:top]
    print("\nThe best:")
    print_table(
        ["row", *choice.values, "satisfaction"],
        (
            [point.index, *(shown(*item) for item in point.values.items()), f"{point.satisfaction:.4f}"]
            for point in allowed
        ),
    )
    if neighbours := choice.neighbours():
        print("\nIts neighbours:")
    for other in neighbours:
        changes = {name: round(other.values[name] - value, 9) for name, value in choice.values.items()}
        gains = values_text(None, {name: shown(name, -change, True) for name, change in changes.items() if change < 0})
        costs = (
            values_text(None, {name: shown(name, change, True) for name, change in changes.items() if change > 0})
            or "nothing"
        )
        print(f"  row {other.index} gains {gains} and costs {costs}" + (" (vetoed)" if other.vetoed_by else ""))
    for name, function in choice.functions.items():
        if rows := sorted(point.index for point in choice.ranking if name in point.vetoed_by):
            listed = ", ".join(map(str, rows[:20])) + (", ..." if len(rows) > 20 else "")
            limit = f"{function.ideal + function.veto:.12g}"
            print(f"\nThe veto on {name} (above {limit}) excludes {counted(len(rows), 'row')}: {listed}")
