"""What the components ask about a front, once it is on show."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from ...io.writers import format_schedule
from ...model import Front, InputError, Schedule
from ...model.errors import lookup
from .chances import chances_data
from .deciding import firmness_data, rates_data
from .details import option_details
from .holding import held
from .plans import plan_data
from .reasons import why_data
from .wishes import panel_data, verdict_data


def answer(front: Front, question: Mapping[str, Any]) -> dict[str, Any]:
    """For ``mountResult``. A question has a ``kind``, and perhaps a ``row``, a ``job`` or ``wishes``."""
    if not isinstance(question, Mapping):
        raise InputError("a question must be a mapping with a kind")

    def row() -> int:
        return _checked(front, question.get("row"))

    def rows() -> list[int]:
        given = question.get("rows")
        return [row(), *(_checked(front, each) for each in (given if isinstance(given, list) else ()))]

    def schedule() -> Schedule:
        return held(front[row()].schedule, question.get("hold"))

    wishes = question.get("wishes")
    kinds: dict[str, Callable[[], dict[str, Any]]] = {
        "plan": lambda: plan_data(schedule()),
        "details": lambda: option_details(front, row(), schedule()),
        "why": lambda: why_data(schedule(), str(question.get("job"))),
        "csv": lambda: {"text": format_schedule(schedule())},
        "panel": lambda: panel_data(front, wishes),
        "verdict": lambda: verdict_data(front, wishes or {}),
        "rates": lambda: rates_data(front, [row()])[row()],
        "firmness": lambda: firmness_data(front, wishes),
        "chances": lambda: chances_data(front, rows(), str(question.get("spread", ""))),
    }
    return lookup("kind of question", str(question.get("kind")), kinds)()


def _checked(front: Front, row: Any) -> int:
    if type(row) is not int or not 0 <= row < len(front):
        raise InputError(f"there is no row {row!r}; the rows are 0 to {len(front) - 1}")
    return row
