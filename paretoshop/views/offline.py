"""The answers that a page on disk carries, since it has no Python to ask. ``page/offline/store.js`` reads them."""

from __future__ import annotations

import base64
import json
import zlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import product
from typing import Any

from ..decision.words import capital
from ..io.writers import format_schedule
from ..model import Front, InputError, Schedule
from ..model.explaining.findings import late_jobs
from .data import answer, front_data, plan_data
from .data.chances import chances_data, spreads_of
from .data.deciding import rates_data
from .data.details import details_data, option_details
from .data.holding import held
from .data.reasons import Explainer
from .data.verdicts import verdict_tables

# Explanations are written until their orders and chains hold so many operations in all.
EXPLAINED_OPERATIONS = 200_000
REPLAYED_OPERATIONS = 10_000
HELD_OPERATIONS, MOST_HELD = 4000, 24
MISSING = {
    "plan": "This file does not hold this option with that start. The workbench and the command “select” work it out.",
    "why": "This file would be too large with every explanation, and leaves this one out. "
    "The workbench and the command “explain” have them all.",
    "chances": "For a shop of this size, this file leaves these replays out. The workbench runs them on request.",
    "firmness": "This is for the preferences that the page opened with.",
}


def answers_about_front(
    front: Front, recommended: int, others: Mapping[str, Front] | None, reason: str
) -> dict[str, str]:
    data = front_data(front, recommended, others, reason=reason)
    answers = {"front": _packed(data), "missing": _packed(MISSING)}
    for row, solution in enumerate(front):
        answers |= _about_option(front, row, str(row), solution.schedule)
    if len(front) > 1:
        answers["verdicts"] = _packed(verdict_tables(front))
        answers["rates"] = _packed(rates_data(front, range(len(front))))
        answers["firmness"] = _packed(answer(front, {"kind": "firmness"}))
    answers |= _chances(front, data["replayed"])
    firsts = dict.fromkeys([recommended, *data["replayed"]])
    rows = [*firsts, *sorted(set(range(len(front))) - set(firsts), key=lambda row: abs(row - recommended))]
    explained = {str(row): front[row].schedule for row in rows}
    for row, name, schedule in _held_back(front, list(firsts), [margin for margin, _ in data["margins"]]):
        answers |= _about_option(front, row, name, schedule)
        explained[name] = schedule
    return answers | _explanations(explained)


def _about_option(front: Front, row: int, name: str, schedule: Schedule) -> dict[str, str]:
    return {
        f"plan {name}": _packed(plan_data(schedule)),
        f"details {name}": _packed(option_details(front, row, schedule)),
        f"csv {name}": _packed({"text": format_schedule(schedule)}),
    }


def _held_back(front: Front, rows: list[int], margins: list[float]) -> Iterator[tuple[int, str, Schedule]]:
    """As many as fit: the first row with each margin, then the others. One that cannot be held back is left out."""
    count = HELD_OPERATIONS // _size(front)
    for row, margin in list(product(rows, margins))[: min(count, MOST_HELD)]:
        with suppress(InputError):
            yield row, f"{row} held {json.dumps(margin)}", held(front[row].schedule, margin)


def answers_about_plan(schedule: Schedule, now: float | None) -> dict[str, str]:
    answers = {"plan 0": plan_data(schedule, now), "details 0": details_data(schedule), "missing": MISSING}
    return {name: _packed(each) for name, each in answers.items()} | _explanations({"0": schedule})


def _size(front: Front) -> int:
    """The operations of a schedule. People, ovens and waits make each slower to time, so it counts more."""
    return max(1, len(front[0].schedule.operations)) * (3 if front.shop.needs_timeline else 1)


def _chances(front: Front, rows: list[int]) -> dict[str, str]:
    """For every spread if the shop is small, for the default one if it is larger, and else for none."""
    spreads, size = list(spreads_of(front.shop)), len(rows) * _size(front)
    kept = spreads if size * len(spreads) <= REPLAYED_OPERATIONS else [""] * (size <= REPLAYED_OPERATIONS)
    try:
        return {f"chances {spread}": _packed(chances_data(front, rows, spread)) for spread in kept}
    except InputError as refusal:
        return {"missing": _packed(MISSING | {"chances": f"{capital(str(refusal)).rstrip('.')}."})}


def _explanations(schedules: Mapping[str, Schedule]) -> dict[str, str]:
    """As many as fit: the schedules in the given order, and in each the late orders first."""
    answers, left = {}, EXPLAINED_OPERATIONS
    for name, schedule in schedules.items():
        explainer, explained = Explainer(schedule), {}
        for job in dict.fromkeys([*(late.job.name for late in late_jobs(schedule)), *schedule.shop.jobs_by_name]):
            if left > 0:
                explained[job] = why = explainer.why(job)
                left -= len(why["bars"]) + len(schedule.by_job[job])
        answers[f"why {name}"] = _packed(explained)
        if left <= 0:
            break
    return answers


def _packed(data: Any) -> str:
    return base64.b64encode(zlib.compress(json.dumps(data, separators=(",", ":")).encode(), 4)).decode()
