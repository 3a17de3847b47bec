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
from ..shop.pins import Pin
from ..shop.spans import levels
from ..values import TOLERANCE, decimal_scale
from .schedule import Operation, Schedule


class Unit(IntEnum):
    """What a criterion is measured in."""

    TIME = auto()
    COUNT = auto()
    AMOUNT = auto()  # of money or energy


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
    PEOPLE = auto()
    PRICES = auto()
    OVERTIME = auto()
    EARLY_JOBS = auto()
    OFF_DUE_JOBS = auto()  # early or late
    STOCK = auto()  # work that has begun and is not complete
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
    scale: Callable[[Shop], int] | None = None  # of an amount: the power of ten that makes it whole in the kernels
    needs_timeline: bool = False  # it depends on who works, or waiting can lower it; an order of work does not fix it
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


def machine_loads(schedule: Schedule) -> list[float]:
    shop = schedule.shop
    if shop.is_under_way or shop.needs_timeline:  # finished work may have taken longer or less; a load counts once
        return [_exact(sum(load.way.duration for load in loads)) for loads in schedule.loads().values()]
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
    return _exact(math.fsum(schedule.shop.way_of(operation).cost for operation in schedule.operations))


def total_energy(schedule: Schedule) -> float:
    """The energy of each step on the machine that does it."""
    return _exact(math.fsum(schedule.shop.way_of(operation).energy for operation in schedule.operations))


def energy_cost(schedule: Schedule) -> float:
    """Each step's energy, drawn evenly while it runs, times the price at that time."""
    shop, costs = schedule.shop, []
    for operation in schedule.operations:
        if (energy := shop.way_of(operation).energy) and (runs := schedule.runs(operation)):
            paid = math.fsum((end - start) * price for run in runs for start, end, price in shop.prices(*run))
            costs.append(energy * paid / math.fsum(end - start for start, end in runs))
    return plain(round(math.fsum(costs) * (scale := energy_cost_scale(shop))) / scale)


def energy_cost_scale(shop: Shop) -> int:
    """Energy costs are fractions. They are rounded to seven decimals, or fewer where they are very large."""
    highest = max((abs(price) for *_, price in (*shop.tariffs, *shop.weekly_tariffs)), default=0)
    most = highest * sum(max(step.energy or [0]) for step in shop.detailed_steps)
    return 10 ** max(0, min(7, int(14 - math.log10(most + 1))))


def overtime_cost(schedule: Schedule) -> float:
    """The cost of the overtime that is worked."""
    return _exact(math.fsum(row.cost for name in schedule.overtime for row in schedule.shop.block(name)))


def _overtime_scale(shop: Shop) -> int:
    return decimal_scale(cost for *_, cost in (*shop.overtime, *shop.weekly_overtime))


def peak_people(schedule: Schedule) -> float:
    """The most people at work at one time, rounded up."""
    held = [holding[1:4] for holding in schedule.holdings() if not schedule.shop.is_tool(holding.resource)]
    return math.ceil(max((level for *_, level in levels(held)), default=0) - TOLERANCE)


def total_earliness(schedule: Schedule) -> float:
    """Time before due dates: sum of max(0, d - C)."""
    return _exact(sum(max(0, -late) for _, late in _lateness(schedule)))


def earliness_tardiness(schedule: Schedule) -> float:
    """Time off due dates, by importance: sum of max(w * (C - d), e * (d - C)), where e is the early_weight."""
    return _exact(sum(max(job.weight * late, -job.earliness_weight * late) for job, late in _lateness(schedule)))


def work_in_progress(schedule: Schedule) -> float:
    """Time that jobs spend begun and not complete: sum of (C - the start of the job's first operation)."""
    starts = ((name, [op.start for op in own if op.end > op.start]) for name, own in schedule.by_job.items())
    return _exact(sum(schedule.completions[name] - times[0] for name, times in starts if times))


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
        there = sorted((op.start, places[op.key]) for op in schedule.queues.get(machine, ()) if op.key in places)
        kept = longest_rise([place for _, place in there])  # within a load, the plan's order holds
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
_PEOPLE = Data(
    lambda shop: any(not row.is_tool for row in shop.resources), "add a table `resources` and a `needs` column"
)
_PRICES = Data(lambda shop: shop.has_tariffs and shop.has("energy"), "add a table `tariffs` and an `energy` column")
_OVERTIME = Data(lambda shop: shop.has_overtime, "add a table `overtime`")
_amount = partial(Criterion, cause=Cause.MACHINE_CHOICES, unit=Unit.AMOUNT)
_timed = partial(Criterion, needs_timeline=True)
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
    _amount("total_cost", total_cost, needs=_COSTS, scale=lambda shop: shop.scale_of("cost")),
    _amount("total_energy", total_energy, needs=_ENERGIES, scale=lambda shop: shop.scale_of("energy")),
    Criterion("latest_end_overrun", latest_end_overrun, cause=Cause.DEADLINES, is_firm=True, needs=_DEADLINES),
    Criterion("changes", changes, cause=Cause.PLAN, unit=Unit.COUNT, typical_count=10, needs=_PLAN),
    Criterion("pin_delay", pin_delay, cause=Cause.PINS, is_firm=True, needs=_PINS),
)
# These are scored only where a problem names them.
_ON_REQUEST = (
    _amount("overtime_cost", overtime_cost, cause=Cause.OVERTIME, needs=_OVERTIME, scale=_overtime_scale),
    _timed("peak_people", peak_people, cause=Cause.PEOPLE, unit=Unit.COUNT, needs=_PEOPLE),
    _timed("energy_cost", energy_cost, cause=Cause.PRICES, unit=Unit.AMOUNT, needs=_PRICES, scale=energy_cost_scale),
    _timed("total_earliness", total_earliness, True, Cause.EARLY_JOBS),
    _timed("earliness_tardiness", earliness_tardiness, True, Cause.OFF_DUE_JOBS, is_weighted=True),
    _timed("work_in_progress", work_in_progress, cause=Cause.STOCK),
)
CRITERIA = {criterion.name: criterion for criterion in (*_TABLE, *_ON_REQUEST)}  # and users' own, once registered
BUILT_IN = tuple(CRITERIA)
ALWAYS_SCORED = tuple(criterion.name for criterion in _TABLE)
COMMON = tuple(criterion.name for criterion in _TABLE if not criterion.needs)
# Any shop has these, and they mean little unless work is held back on purpose.
WAITING = tuple(criterion.name for criterion in _ON_REQUEST if not criterion.needs)
WEIGHTED = tuple(name for name in BUILT_IN if CRITERIA[name].is_weighted)
FIRM = tuple(criterion.name for criterion in _TABLE if criterion.is_firm)
DEADLINES, PIN_DELAY = "latest_end_overrun", "pin_delay"
END_OF = "end_of:"  # and a job's name
OVERTIME_COST = "overtime_cost"
MINUS = "-"  # and a criterion's name: its negative, whose upper limit is a lower limit on the criterion
_own: dict[str, Criterion] = {}  # users' criteria under the names of built-in ones


def has_data(name: str, shop: Shop) -> bool:
    """Whether a criterion is built in, and the shop has what it counts."""
    if name.startswith(END_OF):
        return name.removeprefix(END_OF) in shop.jobs_by_name
    if name not in BUILT_IN:
        return False
    return bool(needs.is_in(shop)) if (needs := CRITERIA[name].needs) else name not in _own


def register_criterion(name: str, function: Callable[[Schedule], float], needs_due_dates: bool = False) -> None:
    """Make a function of a Schedule usable as an objective or a bound. It is minimised.

    Under the name of a built-in criterion that needs data, such as ``total_cost``, it serves the shops that have none.
    Under ``total_earliness``, ``earliness_tardiness`` or ``work_in_progress``, it replaces the built-in one.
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
    if name in BUILT_IN and not has_data(name, shop):
        if criterion.needs and name not in _own:
            raise InputError(f"{shop.name} has no data for {name}; {criterion.needs.advice}")
        criterion = _own[name]
    if criterion.needs_due_dates and not shop.has_due_dates:
        raise InputError(f"{name} needs due dates and {shop.name} has none; add a `due` column or use --due-dates")
    return criterion


class _Scores(dict[str, float]):
    def __init__(self, schedule: Schedule) -> None:
        super().__init__((name, CRITERIA[name].function(schedule)) for name in scored_criteria(schedule.shop))
        self._schedule = schedule

    def __missing__(self, name: str) -> float:
        try:
            return get_criterion(name, self._schedule.shop).function(self._schedule)
        except InputError as error:
            raise KeyError(name) from error

    def __reduce__(self) -> tuple[type, tuple[dict[str, float]]]:
        """A copy need not carry the schedule."""
        return dict, (dict(self),)


def score(schedule: Schedule) -> dict[str, float]:
    """The schedule's value in each of `scored_criteria`. Any other criterion is computed when it is looked up."""
    return _Scores(schedule)


def scored_criteria(shop: Shop, waiting: bool = False) -> list[str]:
    """The built-in criteria that a shop has data for; those of `WAITING` only if asked."""
    names = (name for name in BUILT_IN if has_data(name, shop) and (waiting or name not in WAITING))
    return [name for name in names if shop.has_due_dates or not CRITERIA[name].needs_due_dates]
