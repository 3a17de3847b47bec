"""The criteria, all minimised. C is a job's completion, d its due date, r its release and w its weight."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from .errors import InputError, lookup
from .schedule import Schedule
from .shop import Job, Shop, plain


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


def _loads(schedule: Schedule) -> list[float]:
    shop = schedule.shop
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
    return _exact(sum(duration for _, _, duration in schedule.setups())) if schedule.shop.setups else 0


def family_tardiness(schedule: Schedule) -> float:
    """Over families: w * the days, rounded up, that the last job is late."""
    shop, worst = schedule.shop, dict.fromkeys(schedule.shop.families, 0.0)
    for job, late in _lateness(schedule):
        worst[job.family] = max(worst[job.family], job.weight * -(-shop.ticks(late) // shop.ticks(shop.day)))
    return _exact(sum(worst.values()))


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
    )
}
BUILT_IN = tuple(CRITERIA)
WEIGHTED = ("weighted_tardiness", "family_tardiness")


def register_criterion(name: str, function: Callable[[Schedule], float], needs_due_dates: bool = False) -> None:
    """Make a function of a Schedule usable as an objective or a bound. It is minimised."""
    if name in BUILT_IN or not name.isidentifier():
        raise InputError(f"cannot register {name!r}: use letters, digits and _, and no built-in criterion's name")
    CRITERIA[name] = Criterion(name, function, needs_due_dates)


def get_criterion(name: str, shop: Shop) -> Criterion:
    criterion = lookup("criterion", name, CRITERIA)
    if criterion.needs_due_dates and not shop.has_due_dates:
        raise InputError(f"{name} needs due dates and {shop.name} has none; add a `due` column or use --due-dates")
    return criterion


def score(schedule: Schedule) -> dict[str, float]:
    """The schedule's value in every built-in criterion that its shop has data for."""
    return {
        name: CRITERIA[name].function(schedule)
        for name in BUILT_IN
        if schedule.shop.has_due_dates or not CRITERIA[name].needs_due_dates
    }
