"""Write a result folder, and reopen it."""

from __future__ import annotations

import json
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..io.folders import write_files
from ..io.points import format_front
from ..io.results import format_result, read_result
from ..io.text import read_text
from ..io.writers import format_schedule, format_table, schedule_workbook
from ..io.writers.schedule_csv import changes_table
from ..model import Front, InputError, ShopWarning
from ..model.comparing import is_promise, offers
from ..model.comparing.harm import TERMS
from .arguments import PathLike
from .selecting import recommend, recommendation

MOST_PICTURED = 3000  # operations in gantt.png
_VIEWS = ("dashboard.html", "front.png", "schedule.xlsx")
_HARMLESS = ("harmless.csv", "harmless.xlsx")
_NOT_ALWAYS = {*_VIEWS, *_HARMLESS, "gantt.png", "changes.csv"}


def save(front: Front, folder: PathLike, recommended: int | None = None, *, brief: bool = False) -> list[Path]:
    """Write the result folder; return its files. ``recommended`` is a row, by default that of `recommend`.

    A ``brief`` result has no page, picture or workbook, which take most of the time. A file that cannot be replaced,
    such as a workbook that is open in Excel, is left out with a ShopWarning.
    """
    row, folder = recommend(front) if recommended is None else range(len(front))[recommended], Path(folder)
    files = {} if brief else _views(front, row)
    files |= {"front.csv": format_front(front), "schedule.csv": format_schedule(front[row].schedule)}
    if front.shop.plan:
        files["changes.csv"] = format_table(*changes_table(front[row].schedule))
    if is_promise(front) and (harmless := offers(front).harmless) and harmless.row is None:
        files["harmless.csv"] = format_schedule(harmless.schedule)
        files |= {} if brief else {"harmless.xlsx": schedule_workbook(harmless.schedule)}
    files["result.json"] = format_result(front, row)
    stale = _outdated(folder, set(files))
    written = write_files(folder, files, needed=["result.json"])
    for name in stale:
        _remove(folder / name)
    return [folder / name for name in written]


def _remove(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        warnings.warn(f"{path} is of an earlier result and could not be removed: {error.strerror}", ShopWarning, 3)


def _views(front: Front, row: int) -> dict[str, str | bytes]:
    from ..views.dashboard import render_dashboard
    from ..views.figures import front_png
    from ..views.gantt import gantt_figure, png_of

    schedule, (recommended, reason) = front[row].schedule, recommendation(front)
    reason = reason if row == recommended else ""
    files: dict[str, str | bytes] = {
        "dashboard.html": render_dashboard(front, row, reason=reason),
        "front.png": front_png(front, row),
    }
    if front.shop.start and len(schedule.operations) <= MOST_PICTURED:
        files["gantt.png"] = png_of(gantt_figure(schedule))
    return files | {"schedule.xlsx": schedule_workbook(schedule)}


def _outdated(folder: Path, written: set[str]) -> set[str]:
    """The files of an earlier result there that this one lacks. A user's own file of such a name is not among them."""
    names = {name for name in _NOT_ALWAYS if (folder / name).exists()} - written
    with suppress(InputError, ValueError, LookupError, TypeError, AttributeError):
        return names and names & _optional_files(json.loads(read_text(folder / "result.json")))
    return set()


def _optional_files(document: dict[str, Any]) -> set[str]:
    """Those that may have been written with a result.json."""
    shop, terms = document["shop"], document["run"].get(TERMS, {})
    reasons = {"gantt.png": shop.get("start"), "changes.csv": shop.get("plan")}
    reasons |= dict.fromkeys(_HARMLESS, terms.get("harmless"))
    return {*_VIEWS, *filter(reasons.get, reasons)}


def load(path: PathLike) -> Front:
    """Reopen a result folder or its result.json."""
    return read_result(Path(path))
