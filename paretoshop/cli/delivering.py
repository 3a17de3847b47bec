"""What follows a search: choose a row, save the result, and print it."""

import shlex
import sys
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Any

import paretoshop

from ..io.folders import claim_folder
from ..model import Front, InputError, NoSolutionError, Schedule
from ..model.comparing import more_time_text
from .reports import print_front

RESULTS = Path("results")


def deliver(
    front: Front, preferences: Path | None, out: Path | None, plan: Schedule | Path | None, open_page: bool = False
) -> bool:
    """Return whether any point passes the vetoes."""
    from ..api import default_reason

    try:
        choice = paretoshop.select(front, preferences)
        row, allowed = choice.index, True
    except NoSolutionError as error:
        print(f"Error: {error}", file=sys.stderr)
        row, allowed = error.index, False
    files = _save(front, out or claim_folder(RESULTS, front.shop.name), row)
    reason = default_reason(front, row) if plan and len(front) > 1 and not preferences else ""
    verdict = "recommended" if allowed else "nearest, but vetoed"
    print_front(front, row, verdict, reason, plan if isinstance(plan, Schedule) else None)
    if preferences and allowed:
        print(_fulfilment(front, choice, preferences))
    print(f"Wrote {', '.join(path.name for path in files)} to {files[0].parent}")
    if advice := more_time_text(front):
        print(f"{advice} To go on from here, repeat the command with --from {shlex.quote(str(files[0].parent))}")
    if open_page:
        webbrowser.open((files[0].parent / "dashboard.html").resolve().as_uri())
    return allowed


def _fulfilment(front: Front, choice: Any, preferences: Path) -> str:
    from ..decision import aspiration
    from ..decision.satisfaction import preferences_of
    from ..decision.selector import ASPIRATION
    from ..decision.words import Words

    if choice.basis != ASPIRATION:
        return f"Satisfaction: {choice.satisfaction:.4f}"
    wishes = preferences_of(preferences, front.shop) or {}
    levels = {name: wish.aspiration for name, wish in wishes.items() if wish.aspiration is not None}
    return aspiration.verdict(Words(front.shop), choice.values, levels)


def _save(front: Front, folder: Path, row: int) -> list[Path]:
    """If the folder cannot take the result, a new one beside it does, so that the search is not lost."""
    try:
        return paretoshop.save(front, folder, row)
    except InputError as error:
        with suppress(InputError):
            other = claim_folder(folder.absolute().parent, folder.absolute().name)
            paretoshop.save(front, other, row)
            error = InputError(f"{error}. The result is in {other} instead")
        raise error from None
