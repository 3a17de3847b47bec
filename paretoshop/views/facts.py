"""What the views show about a front or a schedule, apart from how they draw it."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

import numpy as np

from ..decision import Preference, Preferences, Satisfaction, parse_preferences
from ..decision.selector import resolve
from ..model import Front, Operation, Schedule
from ..model.explaining.waiting import Waiting

BLUE, ORANGE, INK, GREY = "#0072b2", "#d55e00", "#1c2733", "#e4e8ec"
# Paul Tol's light scheme, which is safe for colour-blind readers and carries dark text. Grey is for closed time.
JOB_COLOURS = ("#77aadd", "#ee8866", "#eedd88", "#ffaabb", "#99ddff", "#44bb99", "#bbcc33", "#aaaa00", "#c5a9e3")


class Span(NamedTuple):
    machine: str
    start: float
    end: float


def label(criterion: str) -> str:
    return criterion.replace("_", " ").capitalize()


def job_colours(schedule: Schedule) -> dict[str, str]:
    return {job.name: JOB_COLOURS[index % len(JOB_COLOURS)] for index, job in enumerate(schedule.shop.jobs)}


def late_jobs(schedule: Schedule) -> set[str]:
    return {job.name for job in schedule.shop.jobs if job.due is not None and schedule.completions[job.name] > job.due}


def short_names(names: list[str]) -> dict[str, str]:
    """Without the words that all of them begin with, for narrow bars."""
    shared = re.match(r".*[^\w]|[^\d]*", os.path.commonprefix(names), re.DOTALL)
    return {name: name[shared.end() if shared else 0 :] or name for name in names}


def setups_of(schedule: Schedule) -> dict[Operation, Span]:
    """Each setup, drawn from when its machine is free."""
    waiting, setups = Waiting(schedule), schedule.setups() if schedule.shop.has_setups else ()
    return {op: Span(op.machine, *waiting.setup_span(op)) for op, _, duration in setups if duration}


def setup_spans(schedule: Schedule) -> list[Span]:
    return list(setups_of(schedule).values())


def downtime_spans(schedule: Schedule, kind: str | None = None) -> list[Span]:
    """The stops up to the schedule's end: all, or those of one kind, "closed" or "down"."""
    shop, finish = schedule.shop, max(schedule.completions.values())
    stops = ((machine, stop) for machine in shop.machines for stop in shop.stops(machine, 0, finish))
    return [Span(machine, stop.start, stop.end) for machine, stop in stops if kind in (None, stop.kind)]


def critical_path(schedule: Schedule) -> set[Operation]:
    """A chain of operations back from the last, in which each starts as soon as the one before it allows."""
    last = max(schedule.completions, key=schedule.completions.__getitem__)
    return {link.operation for link in Waiting(schedule).chain(last)}


def satisfaction_functions(front: Front, preferences: Preferences | None = None) -> dict[str, Satisfaction]:
    """For each objective: the given preference, or the run's. An objective that these leave out has no weight."""
    stated = preferences or front.run.get("preferences")
    parsed = parse_preferences(stated) if stated else dict.fromkeys(front.objectives, Preference())
    wishes = {name: parsed.get(name, Preference(weight=0)) for name in front.objectives}
    return resolve(front.objectives, np.array(front.points, float), wishes, front.run.get("ranges"))


def curve_of(function: Satisfaction, values: list[float]) -> tuple[list[float], list[float]]:
    """Values from the ideal to past the worst, and their satisfaction."""
    reach = max(function.nil, max(values) - function.ideal) or 1
    grid = np.linspace(function.ideal, function.ideal + 1.05 * reach, 200).tolist()
    return grid, [function(value) for value in grid]
