"""Criteria from completion times, and what a search aims at."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..model import Shop, Step
from ..model.schedule.criteria import ALWAYS_SCORED, BUILT_IN, COMMON, Cause, Unit
from ..model.shop.chains import Chain
from ..model.shop.jobs import Way
from .jit import helper, inlined

Array = np.ndarray[Any, Any]
Outcome = tuple[int, dict[str, Any]]  # of a search: the moves made, and anything else worth noting

# The rows of the model's table of criteria. Rows for any others that a problem wants follow them.
CRITERIA_COUNT, COMMON_COUNT = len(ALWAYS_SCORED), len(COMMON)
MAKESPAN = BUILT_IN.index("makespan")
LATENESS = BUILT_IN.index("max_lateness")
FLOW_TIME = BUILT_IN.index("total_flow_time")
TARDINESS = BUILT_IN.index("total_tardiness")
WEIGHTED_TARDINESS = BUILT_IN.index("weighted_tardiness")
TARDY_JOBS = BUILT_IN.index("tardy_jobs")
TOTAL_WORKLOAD = BUILT_IN.index("total_workload")
MAX_WORKLOAD = BUILT_IN.index("max_workload")
SETUP_TIME = BUILT_IN.index("total_setup_time")
FAMILY_TARDINESS = BUILT_IN.index("family_tardiness")
COST = BUILT_IN.index("total_cost")
ENERGY = BUILT_IN.index("total_energy")
DEADLINES = BUILT_IN.index("latest_end_overrun")
CHANGES = BUILT_IN.index("changes")
PIN_DELAY = BUILT_IN.index("pin_delay")
NEVER = 2**50  # the due date of a job without one, and a limit that limits nothing


def whole_record(fields: str) -> np.dtype:
    return np.dtype([(name, np.int64) for name in fields.split()], align=True)


# `ready` is when a job can first start, or is complete if it has no work. `deadline` is its latest_end.
JOB = whole_record("first last release due weight end ready deadline")
# A row a job. `leader` is the first job of its family, whose `days` are scratch for the family's weighted days late.
FAMILY = whole_record("leader day days")

# One record a criterion. The cost of a schedule is the sum of weight * value + penalty * max(0, value - limit).
CRITERION = np.dtype(
    [
        ("value", np.int64),  # of the current schedule
        ("weight", np.float64),
        ("limit", np.int64),  # of this search, or the user's if that is lower
        ("penalty", np.float64),
        ("spread", np.float64),  # a typical difference between good schedules
        ("user_limit", np.int64),  # a schedule beyond it is not archived
        ("lower_bound", np.int64),  # no schedule is below it
        ("is_ignored", np.bool_),  # its value need not be kept up
        ("is_weighted", np.bool_),
        ("cause", np.int8),  # a Cause
        ("unit", np.int8),  # a Unit
        ("job", np.int32),  # the one that it is about
    ],
    align=True,
)


class Task(NamedTuple):
    """One search: its aim and budget. It ends early when another thread sets ``stop[0]``."""

    criteria: Array
    primary: int  # the criterion to lower
    target: int  # the value of it to reach first
    moves: int
    seed: int
    stop: Array
    until: float = np.inf  # when the run's time is up, by `time.perf_counter`


def job_table(shop: Shop, chains: Mapping[str, list[Chain]]) -> Array:
    jobs = np.zeros(len(shop.jobs), JOB)
    jobs["release"] = [shop.ticks(job.release) for job in shop.jobs]
    jobs["ready"] = jobs["end"] = [min(chain.earliest[0] for chain in chains[job.name]) for job in shop.jobs]
    jobs["deadline"] = [NEVER if job.latest_end is None else shop.ticks(job.latest_end) for job in shop.jobs]
    jobs["due"] = [NEVER if job.due is None else shop.ticks(job.due) for job in shop.jobs]
    jobs["weight"] = [round(job.weight * shop.weight_scale) for job in shop.jobs]
    return jobs


def way_amounts(shop: Shop, steps: Iterable[Step | None]) -> list[tuple[int, int, int]]:
    """Each option's setup, cost and energy as whole numbers; one row of zeros for no step."""
    cost, energy = shop.scale_of("cost"), shop.scale_of("energy")
    ways = (way for step in steps for way in (step.ways if step else [Way("", 0)]))
    return [(shop.ticks(way.setup), round(way.cost * cost), round(way.energy * energy)) for way in ways]


def most_weighted_lateness(shop: Shop) -> int:
    """No schedule's weighted tardiness is above this, in ticks of time and of weight."""
    late = ((job, shop.ticks(shop.worst_end - job.due)) for job in shop.jobs if job.due is not None)
    return sum(round(job.weight * shop.weight_scale) * max(0, ticks) for job, ticks in late)


def family_table(shop: Shop) -> Array:
    leaders: dict[str, int] = {}
    families = np.zeros(len(shop.jobs), FAMILY)
    families["leader"] = [leaders.setdefault(job.family, index) for index, job in enumerate(shop.jobs)]
    families["day"] = shop.ticks(shop.day)
    return families


def copy_records(records: Array) -> Array:
    """Copying records field by field is far slower."""
    return records.view(np.uint8).copy().view(records.dtype)


def caused_by(criteria: Array, *causes: Cause) -> Array:
    """Which criteria have one of these causes."""
    return np.array([cause in causes for cause in criteria["cause"].tolist()])


def sums_of_ends(criteria: Array) -> Array:
    """Which criteria add up times over all jobs, or all late ones."""
    return caused_by(criteria, Cause.EVERY_JOB, Cause.LATE_JOBS) & (criteria["unit"] == Unit.TIME)


@inlined
def score_jobs(jobs: Array, criteria: Array) -> None:
    """Set the value of each criterion that follows from the jobs' ends."""
    makespan = flow_time = tardiness = weighted = tardy = 0
    lateness = -NEVER
    for job in jobs:
        late = job.end - job.due
        makespan = max(makespan, job.end)
        lateness = max(lateness, late)
        flow_time += job.end - job.release
        tardiness += max(late, 0)
        weighted += max(late, 0) * job.weight
        tardy += late > 0
    criteria[MAKESPAN].value = makespan
    criteria[LATENESS].value = lateness
    criteria[FLOW_TIME].value = flow_time
    criteria[TARDINESS].value = tardiness
    criteria[WEIGHTED_TARDINESS].value = weighted
    criteria[TARDY_JOBS].value = tardy
    for row in range(CRITERIA_COUNT, len(criteria)):
        if criteria[row].cause == Cause.ONE_JOB:
            criteria[row].value = jobs[criteria[row].job].end


@inlined
def overrun(jobs: Array) -> int:
    total = 0
    for job in jobs:
        total += max(0, job.end - job.deadline)
    return total


@inlined
def weighted_days(job: np.record, end: int, day: int) -> int:
    return job.weight * -((job.due - end) // day) if end > job.due else 0


@helper
def score_families(jobs: Array, families: Array, criteria: Array) -> None:
    total = 0
    for index in range(len(jobs)):
        families[index].days = 0
        leader = families[families[index].leader]
        added = max(0, weighted_days(jobs[index], jobs[index].end, leader.day) - leader.days)
        leader.days += added
        total += added
    criteria[FAMILY_TARDINESS].value = total


def with_finer_days(task: Task, families: Array) -> Task:
    """Whole days hide small gains, so family tardiness also pays for the jobs' weighted lateness itself."""
    days, criteria = task.criteria[FAMILY_TARDINESS], task.criteria.copy()
    if days["is_ignored"]:
        return task
    pull = days["weight"] + 0.1 * days["penalty"]
    criteria["weight"][WEIGHTED_TARDINESS] += pull / families["day"][0] * len(set(families["leader"])) / len(families)
    return task._replace(criteria=criteria)


@inlined
def cost(criteria: Array) -> float:
    total = 0.0
    for criterion in criteria:
        total += criterion.weight * criterion.value + criterion.penalty * max(0, criterion.value - criterion.limit)
    return total


@inlined
def is_unbeatable(criteria: Array) -> bool:
    """Whether all limits hold and every weighted criterion is at its lower bound."""
    unbeatable = True
    for criterion in criteria:
        unbeatable &= criterion.is_ignored or criterion.value <= criterion.limit
        unbeatable &= criterion.weight == 0 or criterion.value <= criterion.lower_bound
    return unbeatable
