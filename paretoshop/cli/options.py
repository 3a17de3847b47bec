"""The arguments and options that commands share."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import paretoshop

from ..model import InputError, Shop


def _option(panel: str, metavar: str, text: str, *flags: str) -> Any:
    return Option(*flags, metavar=metavar, help=text, rich_help_panel=panel, show_default=False)


ShopPath = Annotated[Path, Argument(metavar="SHOP", help="A CSV, a workbook, a folder of tables or a benchmark file.")]
Format = Annotated[str | None, _option("Shop", "NAME", "The file's layout, if its content does not tell.")]
Instance = Annotated[str | None, _option("Shop", "NAME_OR_NUMBER", "Which shop of a file of several, from 1.")]
DueDates = Annotated[str | None, _option("Shop", "RULE", "Add due dates: vilcot, daniels-chambers or factor:1.3.")]
Day = Annotated[float | None, _option("Shop", "LENGTH", "A day, for family_tardiness. Default: 1440.")]
Column = Annotated[list[str] | None, _option("Spreadsheet", "NAME=TITLE", "Such as duration='Std Value'. Repeatable.")]
Unit = Annotated[str | None, _option("Spreadsheet", "s|min|h|d", "The unit of plain times and of the results.")]
Start = Annotated[str | None, _option("Spreadsheet", "DATE", "When the plan begins, such as '2027-03-01 06:00'.")]
Decimal = Annotated[str | None, _option("Spreadsheet", "MARK", "The decimal mark, if the numbers do not tell.")]
DateOrder = Annotated[str | None, _option("Spreadsheet", "dmy|mdy", "If the dates do not tell.")]
Encoding = Annotated[str | None, _option("Spreadsheet", "NAME", "A code page such as cp1250.")]
Problem = Annotated[str | None, _option("Shop", "NAME", "The problem, if not the one that the data implies.")]

Objectives = Annotated[str | None, _option("Goals", "A,B", "One to five criteria. Default: makespan,max_lateness.")]
Objective = Annotated[
    str | None, _option("Goals", "NAME", "The criterion to minimise; with A,B first A, then B. Default: makespan.")
]
Bound = Annotated[list[str] | None, _option("Goals", "LIMIT", "A limit such as 'max_lateness<=40'. Repeatable.")]
Epsilon = Annotated[list[float] | None, _option("Goals", "VALUE", "Solve for this limit on the second objective.")]
Delta = Annotated[float | None, _option("Goals", "SHARE", "Limit max_lateness to this share of heuristic H's.")]
Preferences = Annotated[Path | None, _option("Goals", "FILE", "A TOML file of weights and thresholds.")]

Method = Annotated[str | None, _option("Search", "NAME", "See `paretoshop list`.")]
Recipe = Annotated[Path | None, _option("Search", "FILE", "A TOML file: algorithm, operators, parameters.")]
TimeLimit = Annotated[float | None, _option("Search", "SECONDS", "Search time. Default: 10.")]
Iterations = Annotated[int | None, _option("Search", "N", "A repeatable budget of moves; 1000000 is some seconds.")]
Seed = Annotated[int, _option("Search", "N", "Seeds the search and --due-dates. Default: 0.")]
Workers = Annotated[int | None, _option("Search", "N", "Threads. Default: all cores.")]
Plugin = Annotated[list[Path] | None, _option("Search", "FILE", "A Python file that registers your own parts.")]

Open = Annotated[bool, Option("--open", help="Open the dashboard in your browser.")]
Out = Annotated[Path | None, Option(metavar="DIR", help="The result folder. Default: a new one under results/.")]

_READING = ("format", "instance", "due_dates", "day", "unit", "start", "decimal", "date_order", "encoding")


def read_shop(given: dict[str, Any]) -> Shop:
    """Read a command's shop, and take the options that say how out of its arguments."""
    columns = {}
    for text in given.pop("column") or ():
        name, _, columns[name] = text.partition("=")
        if not columns[name]:
            raise InputError(f"cannot read --column {text!r}; write it like duration='Std Value'")
    options = {key: given.pop(key) for key in _READING if key in given}
    return paretoshop.read(given.pop("shop"), seed=given["seed"], columns=columns, **options)
