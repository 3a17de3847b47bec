"""The arguments and options that commands share."""

import inspect
import runpy
import sys
import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

import paretoshop

from ..io.folders import write_files
from ..model import InputError, Shop

if TYPE_CHECKING:
    from ..io.reading.record import Reading


def _option(panel: str, metavar: str, text: str, *flags: str) -> Any:
    return Option(*flags, metavar=metavar, help=text, rich_help_panel=panel, show_default=False)


ShopPath = Annotated[Path, Argument(metavar="SHOP", help="A CSV, a workbook, a folder of tables or a benchmark file.")]
Format = Annotated[str | None, _option("Shop", "NAME", "The file's layout, if its content does not tell.")]
Instance = Annotated[str | None, _option("Shop", "NAME_OR_NUMBER", "Which shop of a file of several, from 1.")]
DueDates = Annotated[str | None, _option("Shop", "RULE", "Add due dates: vilcot, daniels-chambers or factor:1.3.")]
Day = Annotated[float | None, _option("Shop", "LENGTH", "A day, for family_tardiness. Default: 1440.")]
Column = Annotated[list[str] | None, _option("Spreadsheet", "NAME=TITLE", "Such as duration='Std Value'. Repeatable.")]
Sheet = Annotated[list[str] | None, _option("Spreadsheet", "TABLE=NAME", "Such as orders='Week 12'. Repeatable.")]
Assume = Annotated[list[str] | None, _option("Spreadsheet", "WHAT=HOW", "Settles a note, such as hidden=skip.")]
ColumnUnit = Annotated[list[str] | None, _option("Spreadsheet", "TITLE=UNIT", "Such as Run=min/pc. Repeatable.")]
Skip = Annotated[list[str] | None, _option("Spreadsheet", "SHEET=ROWS", "Leave rows out: orders=4,7. Repeatable.")]
Answers = Annotated[Path | None, _option("Spreadsheet", "FILE", "Kept answers. Default: the file beside the shop.")]
Remember = Annotated[
    bool, Option("--remember", help="Keep these answers for next time.", rich_help_panel="Spreadsheet")
]
Unit = Annotated[str | None, _option("Spreadsheet", "s|min|h|d", "The unit of plain times and of the results.")]
Start = Annotated[
    str | None, _option("Spreadsheet", "DATE", "When the plan begins, '2027-03-01 06:00' or 'monday 06:00'.")
]
Decimal = Annotated[str | None, _option("Spreadsheet", "MARK", "The decimal mark, if the numbers do not tell.")]
DateOrder = Annotated[str | None, _option("Spreadsheet", "dmy|mdy", "If the dates do not tell.")]
Encoding = Annotated[str | None, _option("Spreadsheet", "NAME", "A code page such as cp1250.")]
Problem = Annotated[str | None, _option("Shop", "NAME", "The problem, if not the one that the data implies.")]

Plan = Annotated[Path, Option(metavar="RESULT_OR_SCHEDULE", help="The plan in force, perhaps with actual times.")]
Now = Annotated[str, Option(metavar="TIME", help="A date and time, or a number. What started before stays.")]
AsOf = Annotated[
    str | None, Option("--now", metavar="TIME", help="Nothing starts before, but what the shop's progress reports.")
]
Freeze = Annotated[str | None, Option(metavar="TIME", help="What was to start before stays first.")]

Objectives = Annotated[str | None, _option("Goals", "A,B", "One to five criteria. Default: makespan,max_lateness.")]
ReplanObjectives = Annotated[str | None, _option("Goals", "A,B", "Default: tardiness, or else makespan, and changes.")]
PromiseObjectives = Annotated[str | None, _option("Goals", "A,B", "Default: end_of:JOB, and the others' tardiness.")]
ByHarm = Annotated[
    bool, Option("--by-harm", help="Count only added delay: no gain makes up for a loss.", rich_help_panel="Goals")
]
Objective = Annotated[
    str | None, _option("Goals", "NAME", "The criterion to minimise; with A,B first A, then B. Default: makespan.")
]
Bound = Annotated[
    list[str] | None, _option("Goals", "LIMIT", "Such as 'max_lateness<=8h' or 'makespan<=2027-04-02'. Repeatable.")
]
Epsilon = Annotated[list[float] | None, _option("Goals", "VALUE", "Solve for this limit on the second objective.")]
Delta = Annotated[float | None, _option("Goals", "SHARE", "Limit max_lateness to this share of heuristic H's.")]
Preferences = Annotated[Path | None, _option("Goals", "FILE", "A TOML file of weights and thresholds.")]

Method = Annotated[str | None, _option("Search", "NAME", "See `paretoshop list`.")]
Recipe = Annotated[Path | None, _option("Search", "FILE_OR_NAME", "A TOML file, or a name from `paretoshop list`.")]
From = Annotated[Path | None, _option("Search", "RESULT_OR_SCHEDULE", "Start from earlier schedules.", "--from")]
TimeLimit = Annotated[float | None, _option("Search", "SECONDS", "Search time. Default: 10.")]
Iterations = Annotated[int | None, _option("Search", "N", "A repeatable budget of moves; 1000000 is some seconds.")]
Evaluations = Annotated[int | None, _option("Search", "N", "A repeatable budget of calls of your own criteria.")]
Seed = Annotated[int, _option("Search", "N", "Seeds the search and --due-dates. Default: 0.")]
Workers = Annotated[int | None, _option("Search", "N", "Threads. Default: all cores.")]
Plugin = Annotated[list[Path] | None, _option("Search", "FILE", "A Python file that registers your own parts.")]

Open = Annotated[bool, Option("--open", help="Open the dashboard in your browser.")]
Out = Annotated[Path | None, Option(metavar="DIR", help="The result folder. Default: a new one under results/.")]

READING = {
    "format": Format,
    "instance": Instance,
    "due_dates": DueDates,
    "day": Day,
    "column": Column,
    "sheet": Sheet,
    "assume": Assume,
    "column_unit": ColumnUnit,
    "skip": Skip,
    "unit": Unit,
    "start": Start,
    "decimal": Decimal,
    "date_order": DateOrder,
    "encoding": Encoding,
    "answers": Answers,
    "remember": Remember,
    "seed": Seed,
}
SEARCHING = {
    "bound": Bound,
    "preferences": Preferences,
    "method": Method,
    "recipe": Recipe,
    "start_from": From,
    "time_limit": TimeLimit,
    "iterations": Iterations,
    "evaluations": Evaluations,
    "workers": Workers,
    "plugin": Plugin,
    "out": Out,
    "open_page": Open,
}
_DEFAULTS = {"seed": 0, "remember": False, "open_page": False}


def taking(*groups: dict[str, Any]) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command whole groups of options. They arrive among its further keywords."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        kinds, signature = {name: kind for group in groups for name, kind in group.items()}, inspect.signature(command)
        own = [each for each in signature.parameters.values() if each.kind != each.VAR_KEYWORD]
        added = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=_DEFAULTS.get(name), annotation=kind)
            for name, kind in kinds.items()
        ]
        vars(command).update(__signature__=signature.replace(parameters=own + added))
        command.__annotations__ |= kinds
        return command

    return decorate


def _pairs(option: str, texts: list[str] | None, example: str) -> dict[str, list[str]]:
    pairs: dict[str, list[str]] = {}
    for text in texts or ():
        name, _, value = text.rpartition("=") if option in ("column-unit", "skip") else text.partition("=")
        if option == "sheet" and "=" not in text:
            name, value = "operations", text
        if not value or not name:
            raise InputError(f"cannot read --{option} {text!r}; write it like {example}")
        pairs.setdefault(name, []).append(value)
    return pairs


def take_answers(given: dict[str, Any]) -> dict[str, Any]:
    """Take what is said about the file out of a command's arguments, as the keywords of `Answers`."""
    units = _pairs("column-unit", given.pop("column_unit"), "Run=min/pc")
    return {key: given.pop(key) for key in ("unit", "start", "decimal", "date_order", "encoding")} | {
        "columns": _pairs("column", given.pop("column"), "duration='Std Value'"),
        "sheets": _pairs("sheet", given.pop("sheet"), "orders='Week 12'"),
        "assume": {name: texts[-1] for name, texts in _pairs("assume", given.pop("assume"), "hidden=skip").items()},
        "units": {name: texts[-1] for name, texts in units.items()},
        "skip": _pairs("skip", given.pop("skip"), "orders=4,7"),
    }


def read_shop(path: Path, given: dict[str, Any]) -> Shop:
    """Read a command's shop and say how. The options for that are taken out of its arguments, except the seed."""
    answers, others = (
        take_answers(given),
        {key: given.pop(key) for key in ("format", "instance", "due_dates", "day", "answers")},
    )
    answers["start"] = answers["start"] or _start_from_now(path, given.get("now"), answers, others)
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        shop = paretoshop.read(path, seed=given["seed"], **answers, **others)
    lines = [line for line in shop.reading if not line.startswith("Note: ")]
    print(*lines, *(f"Note: {note.message}" for note in notes), sep="\n", file=sys.stderr)
    if given.pop("remember"):
        _remember(path, answers, others)
    return shop


def _examined(path: Path, answers: dict[str, Any], others: dict[str, Any]) -> "Reading":
    """A quiet reading, for what the shop itself does not tell."""
    with warnings.catch_warnings(action="ignore"):
        return paretoshop.examine(path, **answers, **{key: others[key] for key in ("format", "instance", "answers")})


def _start_from_now(path: Path, now: str | None, answers: dict[str, Any], others: dict[str, Any]) -> str | None:
    """A date in --now also says when the plan begins, if the file leaves that open."""
    from ..io.reading.columns.moments import is_date

    if not now or not is_date(now):
        return None
    open_questions = [question for question in _examined(path, answers, others).questions if question.blocks]
    return now if any(choice.option == "start" for each in open_questions for choice in each.choices) else None


def _remember(shop: Path, given: dict[str, Any], others: dict[str, Any]) -> None:
    from ..io.reading import answers

    path, new = others["answers"] or answers.answers_path(shop), answers.Answers(**given)
    kept = new.lasting().over(answers.read_answers(path) if path.exists() else answers.Answers())
    kept = replace(kept, seen=_examined(shop, given, others).seen)
    write_files(path.parent, {path.name: answers.format_answers(kept)})
    stale = "; a fixed start is not kept, but one like 'monday 06:00' would be" * (new.lasting().start != new.start)
    stale += "; rows to skip are not kept" * bool(new.skip)
    print(f"Kept the answers in {path}{stale}", file=sys.stderr)


def run_plugins(paths: list[Path] | None) -> None:
    for path in paths or ():
        if not path.is_file():
            raise InputError(f"{path}: no such plugin file; check the path")
        runpy.run_path(str(path))
