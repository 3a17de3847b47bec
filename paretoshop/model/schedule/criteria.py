"""The criteria, all minimised. C is a job's completion, d its due date, r its release and w its weight."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum, auto
from functools import partial
from typing import NamedTuple

from ..errors import InputError, lookup, unknown
from ..shop import Job, Shop, plain
from ..shop.jobs import Way
from ..shop.pins import Pin
from .schedule import Operation, Schedule


class Unit(IntEnum):
    """What a criterion is measured in."""

    TIME = auto()
    COUNT = auto()
    COST = auto()
    ENERGY = auto()


class Cause(IntEnum):
    """What in a schedule a criterion's value comes from, and so where a search makes its moves."""

    LAST_JOB = auto()
    LATEST_JOB = auto()  # against its due date
    EVERY_JOB = auto()
    LATE_JOBS = auto()
    ONE_JOB = auto()
    DEADLINES = auto()
    PINS = auto()
    MACHINE_CHOICES = auto()
    SETUPS = auto()
    PLAN = auto()
    UNKNOWN = auto()


class Data(NamedTuple):
    """What a shop must have for a criterion to count anything."""

    is_in: Callable[[Shop], object]
    advice: str


@dataclass(frozen=True)
class Criterion:
    name: str
    function: Callable[[Schedule], float]
    needs_due_dates: bool = False
    cause: Cause = Cause.UNKNOWN
    unit: Unit = Unit.TIME
    is_weighted: bool = False  # by the jobs' weights
    is_textbook: bool = False  # every problem scores it, even one that knows only durations and dates
    is_firm: bool = False  # every search holds it at 0
    typical_count: int = 2  # by how much good schedules differ, if it is a count
    needs: Data | None = None
    job: str = ""  # the one that it is about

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


def machine_loads(schedule: Schedule) -> list[float]:
    shop = schedule.shop
    if shop.is_under_way:  # finished work may have taken longer or less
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
    return _exact(sum(machine_loads(schedule)))


def max_workload(schedule: Schedule) -> float:
    """Processing time on the busiest machine."""
    return max(machine_loads(schedule))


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


def pin_delays(schedule: Schedule) -> dict[Pin, float]:
    """The pins whose steps start after their pinned time, and by how much."""
    pins = schedule.shop.open_pins
    pinned = ((pins[op.key], op) for op in schedule.operations if op.key in pins) if pins else ()
    return {pin: _exact(op.start - pin.start) for pin, op in pinned if pin.start is not None and op.start > pin.start}


def pin_delay(schedule: Schedule) -> float:
    """Time by which steps start after their pins. Every search holds it at 0."""
    return _exact(sum(pin_delays(schedule).values()))


def _end_of(job: str, schedule: Schedule) -> float:
    return schedule.completions[job]


def displaced(schedule: Schedule) -> list[Operation]:
    """The plan's operations that lost their place: on each machine, all but the most that keep their old order."""
    lost = []
    for machine, planned in schedule.shop.history.queues.items():
        places = {operation.key: place for place, operation in enumerate(planned)}
        kept = longest_rise([places[op.key] for op in schedule.queues.get(machine, ()) if op.key in places])
        lost += [operation for place, operation in enumerate(planned) if place not in kept]
    return lost


def longest_rise(places: list[int]) -> set[int]:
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


_COSTS = Data(lambda shop: shop.has("cost"), "add a `cost` column")
_ENERGIES = Data(lambda shop: shop.has("energy"), "add an `energy` column")
_DEADLINES = Data(lambda shop: any(job.latest_end is not None for job in shop.jobs), "add a `latest_end` column")
_PINS = Data(
    lambda shop: any(pin.start is not None for pin in shop.open_pins.values()), "add a table `pins` with a `start`"
)
_PLAN = Data(lambda shop: shop.plan, "it counts in `replan`, against an earlier plan")
_textbook = partial(Criterion, is_textbook=True)
_dated = partial(_textbook, needs_due_dates=True)

# A new criterion is a row here, and its scoring in the kernels. Those that need data go last: the kernels leave them
# out in a shop that has none.
_TABLE = (
    _textbook("makespan", makespan, cause=Cause.LAST_JOB),
    _dated("max_lateness", max_lateness, cause=Cause.LATEST_JOB),
    _textbook("total_flow_time", total_flow_time, cause=Cause.EVERY_JOB),
    _dated("total_tardiness", total_tardiness, cause=Cause.LATE_JOBS),
    _dated("weighted_tardiness", weighted_tardiness, cause=Cause.LATE_JOBS, is_weighted=True),
    _dated("tardy_jobs", tardy_jobs, cause=Cause.LATE_JOBS, unit=Unit.COUNT),
    _textbook("total_workload", total_workload, cause=Cause.MACHINE_CHOICES),
    _textbook("max_workload", max_workload, cause=Cause.MACHINE_CHOICES),
    Criterion("total_setup_time", total_setup_time, cause=Cause.SETUPS),
    Criterion("family_tardiness", family_tardiness, True, Cause.LATE_JOBS, Unit.COUNT, is_weighted=True),
    Criterion("total_cost", total_cost, cause=Cause.MACHINE_CHOICES, unit=Unit.COST, needs=_COSTS),
    Criterion("total_energy", total_energy, cause=Cause.MACHINE_CHOICES, unit=Unit.ENERGY, needs=_ENERGIES),
    Criterion("latest_end_overrun", latest_end_overrun, cause=Cause.DEADLINES, is_firm=True, needs=_DEADLINES),
    Criterion("changes", changes, cause=Cause.PLAN, unit=Unit.COUNT, typical_count=10, needs=_PLAN),
    Criterion("pin_delay", pin_delay, cause=Cause.PINS, is_firm=True, needs=_PINS),
)
CRITERIA = {criterion.name: criterion for criterion in _TABLE}  # and users' own, once they are registered
BUILT_IN = tuple(CRITERIA)
COMMON = tuple(criterion.name for criterion in _TABLE if not criterion.needs)
WEIGHTED = tuple(criterion.name for criterion in _TABLE if criterion.is_weighted)
FIRM = tuple(criterion.name for criterion in _TABLE if criterion.is_firm)
DEADLINES, PIN_DELAY = "latest_end_overrun", "pin_delay"
END_OF = "end_of:"  # and a job's name
MINUS = "-"  # and a criterion's name: its negative, whose upper limit is a lower limit on the criterion
_own: dict[str, Criterion] = {}  # users' criteria under the names of built-in ones that need data


def has_data(name: str, shop: Shop) -> bool:
    """Whether a criterion is built in, and the shop has what it counts."""
    if name.startswith(END_OF):
        return name.removeprefix(END_OF) in shop.jobs_by_name
    return name in BUILT_IN and ((needs := CRITERIA[name].needs) is None or bool(needs.is_in(shop)))


def register_criterion(name: str, function: Callable[[Schedule], float], needs_due_dates: bool = False) -> None:
    """Make a function of a Schedule usable as an objective or a bound. It is minimised.

    Under the name of a built-in criterion that needs data, such as ``total_cost``, it serves the shops that have none.
    """
    if name in COMMON or not name.isidentifier():
        raise InputError(f"cannot register {name!r}: use letters, digits and _, and no built-in criterion's name")
    (_own if name in BUILT_IN else CRITERIA)[name] = Criterion(name, function, needs_due_dates)


def get_criterion(name: str, shop: Shop) -> Criterion:
    if name.startswith(MINUS):
        plus = get_criterion(name.removeprefix(MINUS), shop)
        return Criterion(name, lambda schedule: -plus.function(schedule), plus.needs_due_dates)
    if name.startswith(END_OF):
        if (job := name.removeprefix(END_OF)) not in shop.jobs_by_name:
            raise unknown("job", job, shop.jobs_by_name)
        return Criterion(name, partial(_end_of, job), cause=Cause.ONE_JOB, job=job)
    criterion = lookup("criterion", name, CRITERIA)
    if criterion.needs and not has_data(name, shop):
        if name not in _own:
            raise InputError(f"{shop.name} has no data for {name}; {criterion.needs.advice}")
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
