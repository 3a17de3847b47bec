"""The criteria, all minimised. C is a job's completion, d its due date, r its release and w its weight."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass

from ..errors import InputError, lookup
from ..shop import Job, Shop, plain
from ..shop.jobs import Way
from .schedule import Operation, Schedule


@dataclass(frozen=True)
class Criterion:
    name: str
    function: Callable[[Schedule], float]
    needs_due_dates: bool = False

    @property
    def description(self) -> str:
        return (self.function.__doc__ or "").strip().split("\n")[0]


def _exact(value: float) -> float:
    """Drop the float noise that adding decimal times leaves."""
    return plain(float(f"{round(value, 9):.15g}"))


def _lateness(schedule: Schedule) -> list[tuple[Job, float]]:
    return [
        (job, _exact(schedule.completions[job.name] - job.due)) for job in schedule.shop.jobs if job.due is not None
    ]


def _way(shop: Shop, operation: Operation) -> Way:
    step = shop.step_of(operation)
    return step.way(operation.machine) if step and step.takes_time else Way(operation.machine, 0)


def _loads(schedule: Schedule) -> list[float]:
    shop = schedule.shop
    if shop.plan:  # finished work may have taken longer or less
        return [_exact(sum(_way(shop, op).duration for op in queue)) for queue in schedule.queues.values()]
    return [
        shop.time(sum(shop.ticks(shop.working_time(op.machine, op.start, op.end)) for op in queue))
        for queue in schedule.queues.values()
    ]


def makespan(schedule: Schedule) -> float:
    """When the last job ends: max C."""
    return max(schedule.completions.values())


def max_lateness(schedule: Schedule) -> float:
    """The worst lateness, negative if all jobs are early: max (C - d)."""
    return max(late for _, late in _lateness(schedule))


def total_flow_time(schedule: Schedule) -> float:
    """Time that jobs spend in the shop: sum of (C - r)."""
    return _exact(sum(schedule.completions[job.name] - job.release for job in schedule.shop.jobs))


def total_tardiness(schedule: Schedule) -> float:
    """Time past due dates: sum of max(0, C - d)."""
    return _exact(sum(max(0, late) for _, late in _lateness(schedule)))


def weighted_tardiness(schedule: Schedule) -> float:
    """Time past due dates, by importance: sum of w * max(0, C - d)."""
    return _exact(sum(job.weight * max(0, late) for job, late in _lateness(schedule)))


def tardy_jobs(schedule: Schedule) -> float:
    """The number of jobs with C > d."""
    return sum(late > 0 for _, late in _lateness(schedule))


def total_workload(schedule: Schedule) -> float:
    """Processing time on all machines."""
    return _exact(sum(_loads(schedule)))


def max_workload(schedule: Schedule) -> float:
    """Processing time on the busiest machine."""
    return max(_loads(schedule))


def total_setup_time(schedule: Schedule) -> float:
    """All setups, each machine's first included."""
    return _exact(sum(duration for _, _, duration in schedule.setups())) if schedule.shop.has_setups else 0


def family_tardiness(schedule: Schedule) -> float:
    """Over families: w * the days, rounded up, that the last job is late."""
    shop, worst = schedule.shop, dict.fromkeys(schedule.shop.families, 0.0)
    for job, late in _lateness(schedule):
        worst[job.family] = max(worst[job.family], job.weight * -(-shop.ticks(late) // shop.ticks(shop.day)))
    return _exact(sum(worst.values()))


def total_cost(schedule: Schedule) -> float:
    """The cost of each step on the machine that does it."""
    return _exact(math.fsum(_way(schedule.shop, operation).cost for operation in schedule.operations))


def total_energy(schedule: Schedule) -> float:
    """The energy of each step on the machine that does it."""
    return _exact(math.fsum(_way(schedule.shop, operation).energy for operation in schedule.operations))


def overruns(schedule: Schedule) -> dict[str, float]:
    """The jobs that end after their latest_end, and by how much."""
    ends = schedule.completions
    over = ((job, _exact(ends[job.name] - job.latest_end)) for job in schedule.shop.jobs if job.latest_end is not None)
    return {job.name: time for job, time in over if time > 0}


def latest_end_overrun(schedule: Schedule) -> float:
    """Time past firm deadlines. Every search holds it at 0."""
    return _exact(sum(overruns(schedule).values()))


def displaced(schedule: Schedule) -> list[Operation]:
    """The plan's operations that lost their place: on each machine, all but the most that keep their old order."""
    lost = []
    for machine, planned in schedule.shop.plan.queues.items() if schedule.shop.plan else ():
        places = {operation.key: place for place, operation in enumerate(planned)}
        kept = _longest_rise([places[op.key] for op in schedule.queues.get(machine, ()) if op.key in places])
        lost += [operation for place, operation in enumerate(planned) if place not in kept]
    return lost


def _longest_rise(places: list[int]) -> set[int]:
    tops: list[int] = []
    below: dict[int, int | None] = {}
    for place in places:
        length = bisect_left(tops, place)
        tops[length : length + 1], below[place] = [place], tops[length - 1] if length else None
    kept, top = set(), tops[-1] if tops else None
    while top is not None:
        kept.add(top)
        top = below[top]
    return kept


def changes(schedule: Schedule) -> float:
    """In replanning, the planned operations that lost their place on their machine."""
    return len(displaced(schedule))


CRITERIA = {
    criterion.name: criterion
    for criterion in (
        Criterion("makespan", makespan),
        Criterion("max_lateness", max_lateness, needs_due_dates=True),
        Criterion("total_flow_time", total_flow_time),
        Criterion("total_tardiness", total_tardiness, needs_due_dates=True),
        Criterion("weighted_tardiness", weighted_tardiness, needs_due_dates=True),
        Criterion("tardy_jobs", tardy_jobs, needs_due_dates=True),
        Criterion("total_workload", total_workload),
        Criterion("max_workload", max_workload),
        Criterion("total_setup_time", total_setup_time),
        Criterion("family_tardiness", family_tardiness, needs_due_dates=True),
        Criterion("total_cost", total_cost),
        Criterion("total_energy", total_energy),
        Criterion("latest_end_overrun", latest_end_overrun),
        Criterion("changes", changes),
    )
}
BUILT_IN = tuple(CRITERIA)
WEIGHTED = ("weighted_tardiness", "family_tardiness")
DEADLINES = "latest_end_overrun"
# The criteria that only some shops have data for: whether a shop has, and what to do if not.
_OPTIONAL: dict[str, tuple[Callable[[Shop], object], str]] = {
    "total_cost": (lambda shop: shop.has("cost"), "add a `cost` column"),
    "total_energy": (lambda shop: shop.has("energy"), "add an `energy` column"),
    DEADLINES: (lambda shop: "latest_end" in shop.plant_features, "add a `latest_end` column"),
    "changes": (lambda shop: shop.plan, "it counts in `replan`, against an earlier plan"),
}
COMMON = tuple(name for name in BUILT_IN if name not in _OPTIONAL)
_own: dict[str, Criterion] = {}  # users' criteria under the names of optional ones


def has_data(name: str, shop: Shop) -> bool:
    """Whether the shop has what a built-in criterion counts."""
    return bool(_OPTIONAL[name][0](shop)) if name in _OPTIONAL else name in COMMON


def register_criterion(name: str, function: Callable[[Schedule], float], needs_due_dates: bool = False) -> None:
    """Make a function of a Schedule usable as an objective or a bound. It is minimised.

    Under the name ``total_cost``, ``total_energy`` or ``changes``, it serves the shops that have no data for those.
    """
    if name in COMMON or not name.isidentifier():
        raise InputError(f"cannot register {name!r}: use letters, digits and _, and no built-in criterion's name")
    (_own if name in _OPTIONAL else CRITERIA)[name] = Criterion(name, function, needs_due_dates)


def get_criterion(name: str, shop: Shop) -> Criterion:
    criterion = lookup("criterion", name, CRITERIA)
    if name in _OPTIONAL and not has_data(name, shop):
        if name not in _own:
            raise InputError(f"{shop.name} has no data for {name}; {_OPTIONAL[name][1]}")
        criterion = _own[name]
    if criterion.needs_due_dates and not shop.has_due_dates:
        raise InputError(f"{name} needs due dates and {shop.name} has none; add a `due` column or use --due-dates")
    return criterion


def score(schedule: Schedule) -> dict[str, float]:
    """The schedule's value in every built-in criterion that its shop has data for."""
    return {name: CRITERIA[name].function(schedule) for name in scored_criteria(schedule.shop)}


def scored_criteria(shop: Shop) -> list[str]:
    dated = shop.has_due_dates
    return [name for name in BUILT_IN if has_data(name, shop) and (dated or not CRITERIA[name].needs_due_dates)]
