"""`select`."""

import json
from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import paretoshop

from ..io.folders import claim_folder, require_writable, write_files
from ..io.writers import format_schedule, schedule_workbook
from ..model import InputError, NoSolutionError, Schedule
from ..model.schedule.criteria import scored_criteria
from . import options as o

OTHER_FORMATS = (".xls", ".xlsm", ".xlsb", ".ods", ".tsv", ".json", ".html", ".pdf", ".png", ".parquet")
TOP, SHORTLIST = 5, 5
MANY = 10  # points; with more, and three criteria, the best few are near-copies, and a shortlist takes their place


def _option(panel: str, metavar: str | None, text: str, *flags: str, **limits: Any) -> Any:
    return Option(*flags, metavar=metavar, help=text, rich_help_panel=panel, show_default=False, **limits)


Aspire = Annotated[list[str] | None, _option("Goals", "NAME=VALUE", "I would like about this. Repeatable.")]
Metric = Annotated[str | None, _option("Goals", "NAME", "Choose by distance: l1, l2, linf or knee.")]
Top = Annotated[int | None, _option("Show", "N", "How many points to rank. Default: 5.", min=1)]
Shortlist = Annotated[int | None, _option("Show", "N", "So many points that differ and cover the front.", min=1)]
Rates = Annotated[bool, _option("Show", None, "What a gain costs here, and where the curve bends.", "--rates")]
Firmness = Annotated[bool, _option("Show", None, "How much the choice owes to its weights.", "--firmness")]
Json = Annotated[bool, _option("Show", None, "Print one JSON object.", "--json")]
Replay = Annotated[bool, _option("Will it hold?", None, "Replay the shortlist under random durations.", "--replay")]
Spread = Annotated[float | None, _option("Will it hold?", "SHARE", "A duration's standard deviation. Default: 0.2.")]
Runs = Annotated[int | None, _option("Will it hold?", "N", "Replays of each schedule. Default: 1000.", min=1)]
HoldBack = Annotated[bool, _option("Hold back", None, "Start all work as late as does no harm.", "--hold-back")]
Margin = Annotated[str | None, _option("Hold back", "LENGTH", "Keep so much time in hand, such as 4h.")]
UpToDue = Annotated[bool, _option("Hold back", None, "Let orders end later, up to their due dates.", "--up-to-due")]
Better = Annotated[list[str] | None, _option("Search on", "NAME[=ENOUGH]", "Must get better. Repeatable.")]
MaySuffer = Annotated[list[str] | None, _option("Search on", "NAME[=LIMIT]", "May get worse. Repeatable.")]
TimeLimit = Annotated[float | None, _option("Search on", "SECONDS", "Search time. Default: 2.")]
Iterations = Annotated[int | None, _option("Search on", "N", "A repeatable budget of moves.")]
Out = Annotated[Path | None, _option("Search on", "DIR", "For the answers. Default: a new folder beside the result.")]
Plugin = Annotated[list[Path] | None, _option("Goals", "FILE", "A Python file that registers your own criteria.")]


def select(
    source: Annotated[Path, Argument(metavar="RESULT_DIR_OR_POINTS_CSV")],
    preferences: o.Preferences = None,
    metric: Metric = None,
    top: Top = None,
    export: Annotated[Path | None, Option(metavar="FILE", help="Write the chosen schedule as .csv or .xlsx.")] = None,
    index: Annotated[int | None, Option(metavar="ROW", help="Work on this row, from 0, not the chosen one.")] = None,
    as_json: Json = False,
    aspire: Aspire = None,
    shortlist: Shortlist = None,
    rates: Rates = False,
    firmness: Firmness = False,
    replay: Replay = False,
    spread: Spread = None,
    runs: Runs = None,
    hold_back: HoldBack = False,
    margin: Margin = None,
    up_to_due: UpToDue = False,
    better: Better = None,
    may_suffer: MaySuffer = None,
    time_limit: TimeLimit = None,
    iterations: Iterations = None,
    out: Out = None,
    seed: Annotated[int, Option(metavar="N", help="Seeds the replays and the search.")] = 0,
    plugin: Plugin = None,
) -> None:
    """Pick a point of a stored front, explain the choice, and help to decide."""
    from .. import decision
    from ..decision.shortlisting import MOST_CRITERIA
    from . import decisions

    replay = replay or spread is not None or runs is not None
    hold_back = hold_back or up_to_due or margin is not None
    uses_row = export or rates or replay or hold_back or better
    _require("--index", index, "--export FILE, --rates, --replay, --hold-back or --better", uses_row)
    searching = {"--may-suffer": may_suffer, "--time-limit": time_limit, "--iterations": iterations, "--out": out}
    for flag, value in searching.items():
        _require(flag, value, "--better NAME", better)
    if aspire and metric:
        raise InputError("both --aspire and --metric are given; keep one way to choose")
    o.run_plugins(plugin)
    points = decision.points_of(source)
    wishes = _wishes(points, preferences, _pairs("aspire", aspire, needs_value=True))
    choice = paretoshop.select(points.front or list(map(points.at, range(len(points)))), wishes, metric)
    row = choice.index if index is None else index
    if not 0 <= row < len(points):
        raise InputError(f"--index is {row}; the rows are 0 to {len(points) - 1}")
    is_crowded = 2 < len(points.names) <= MOST_CRITERIA and len(points) > MANY
    found = decisions.Findings(points, choice, wishes or {}, row)
    if shortlist or replay or is_crowded:
        allowed = [each.index for each in choice.ranking if not each.vetoed_by]
        found.shortlist = decision.portraits(points, shortlist or SHORTLIST, [row], sorted(allowed))
    found.rates = decision.rates(points, row) if rates else None
    found.firmness = decision.firmness(points, wishes, metric) if firmness else None
    if replay:
        found.replays = decision.replays(points, [each.row for each in found.shortlist], spread, runs or 1000, seed)
    if better:
        wish = decision.Classification(points, row, _pairs("better", better), _pairs("may-suffer", may_suffer))
        budget = {"time_limit": time_limit, "iterations": iterations, "seed": seed}
        found.answers, found.answers_folder = _answers(wish, source, out, budget)
    if hold_back:
        found.held_back = _held_back(points, row, source, margin or 0, up_to_due)
    if export:
        _export(found.held_back or _schedule(points, row, source), export)
    if as_json:
        ranking = [asdict(assessment) for assessment in choice.ranking]
        vetoed = [assessment for assessment in ranking if assessment["vetoed_by"]]
        print(json.dumps(ranking[0] | {"ranking": ranking[: top or TOP], "vetoed": vetoed} | found.to_dict()))
        return
    decisions.print_findings(found, top or (0 if is_crowded else TOP))
    if export:
        print(f"\nWrote row {row}{', held back,' * hold_back} to {export}")


def _require(flag: str, value: object, needs: str, is_met: object) -> None:
    if value is not None and not is_met:
        raise InputError(f"{flag} does nothing by itself; add {needs}")


def _pairs(flag: str, texts: list[str] | None, needs_value: bool = False) -> dict[str, str | None]:
    """From NAME=VALUE, or where that will do, from names with commas between them."""
    pairs: dict[str, str | None] = {}
    for text in texts or ():
        name, _, value = (part.strip() for part in text.partition("="))
        if not value and (needs_value or "=" in text):
            raise InputError(f"cannot read --{flag} {text!r}; write it like makespan=950")
        pairs |= {name: value} if value else dict.fromkeys(each.strip() for each in name.split(","))
    return pairs


def _wishes(points: Any, path: Path | None, levels: dict[str, str | None]) -> Any:
    """The file's preferences, with the aspiration levels of the command line."""
    from ..decision.satisfaction import preferences_of

    wishes = preferences_of(path, points.shop)
    if not levels:
        return wishes
    aspired = preferences_of({name: {"aspiration": level} for name, level in levels.items()}, points.shop) or {}
    stated = wishes or {}
    return stated | {name: replace(stated.get(name, new), aspiration=new.aspiration) for name, new in aspired.items()}


def _answers(wish: Any, source: Path, out: Path | None, budget: dict[str, Any]) -> tuple[list[Any], Path | None]:
    """Each answer's row, values and words. Of a result they are searched for, and saved as a result of their own."""
    from .decisions import Answer

    points, folder = wish.points, None
    if points.front is None:
        if not (rows := wish.answers()):
            raise NoSolutionError(wish.refusal(), wish.values, wish.row)
        listed = {row: points.at(row) for row in rows}
    else:
        home = source.resolve() if source.is_dir() else source.resolve().parent
        if out and out.resolve() == home:
            raise InputError(f"--out is {out}, where the answers would replace the front; name another folder")
        require_writable(out or home.parent)
        front = paretoshop.improve(points.front, wish.row, wish.better, wish.may_suffer, **budget)
        paretoshop.save(front, folder := out or claim_folder(home.parent, f"{home.name}-better"))
        listed = {row: {name: each.values[name] for name in points.names} for row, each in enumerate(front)}
    return [Answer(row, values, wish.describe(values)) for row, values in listed.items()], folder


def _schedule(points: Any, row: int, source: Path) -> Schedule:
    if points.front is None:
        raise InputError(f"{source} holds points but no schedules; give a result folder")
    return points.front[row].schedule


def _held_back(points: Any, row: int, source: Path, margin: str | float, up_to_due: bool) -> Schedule:
    """The front's objectives and bounds hold. Unless orders may end later, so does every built-in criterion."""
    schedule = _schedule(points, row, source)
    names = [*points.front[row].values, *(() if up_to_due else scored_criteria(schedule.shop))]
    return paretoshop.hold_back(schedule, margin, list(dict.fromkeys(names)))


def _export(schedule: Schedule, path: Path) -> None:
    if path.suffix.lower() in OTHER_FORMATS:
        raise InputError(f"cannot write {path.suffix} files; name a .csv or .xlsx file")
    write = schedule_workbook if path.suffix.lower() == ".xlsx" else format_schedule
    write_files(path.parent, {path.name: write(schedule)})
