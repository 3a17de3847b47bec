"""What the views show about a front or a schedule, apart from how they draw it."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..decision import Preference, Preferences, Satisfaction, parse_preferences
from ..decision.selector import resolve
from ..model import Front, Operation, Schedule

BLUE, ORANGE, INK, GREY = "#0072b2", "#d55e00", "#1c2733", "#e4e8ec"
# Paul Tol's light scheme, which is safe for colour-blind readers and carries dark text.
JOB_COLOURS = ("#77aadd", "#ee8866", "#eedd88", "#ffaabb", "#99ddff", "#44bb99", "#bbcc33", "#aaaa00", "#cccccc")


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


def setup_spans(schedule: Schedule) -> list[Span]:
    """Each setup, drawn from when its machine is free."""
    shop = schedule.shop
    return [
        Span(op.machine, free, shop.time(shop.calendar(op.machine).finish(shop.ticks(free), shop.ticks(duration))))
        for op, free, duration in (schedule.setups() if shop.setups else ())
        if duration
    ]


def downtime_spans(schedule: Schedule) -> list[Span]:
    """The stops up to the schedule's end."""
    shop, finish = schedule.shop, max(schedule.completions.values())
    stops = [Span(m, shop.time(a), shop.time(b)) for m in shop.machines for a, b in shop.calendar(m).stops]
    return [Span(machine, start, min(end, finish)) for machine, start, end in stops if start < finish]


def critical_path(schedule: Schedule) -> set[Operation]:
    """A chain of operations back from the last, in which each starts as soon as the one before it allows."""
    shop, families = schedule.shop, {job.name: job.family for job in schedule.shop.jobs}
    by_job = pairwise(sorted(schedule.operations, key=lambda op: (op.job, op.start)))
    job_before = {later: earlier for earlier, later in by_job if earlier.job == later.job}
    machine_before = {later: earlier for queue in schedule.queues.values() for earlier, later in pairwise(queue)}

    def holds_up(earlier: Operation, later: Operation) -> bool:
        shared = earlier.machine == later.machine
        setup = shop.setup(later.machine, families[earlier.job], families[later.job]) if shared else 0
        return shop.working_time(later.machine, earlier.end, later.start) <= setup + 1e-7

    path, current = set(), max(schedule.operations, key=lambda op: op.end, default=None)
    while current:
        path.add(current)
        candidates = job_before.get(current), machine_before.get(current)
        current = next((earlier for earlier in candidates if earlier and holds_up(earlier, current)), None)
    return path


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
