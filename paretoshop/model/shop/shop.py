"""A shop: its jobs and machines, their setups and calendars, and what has happened in it."""

from __future__ import annotations

import copy
import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar

from ..errors import unknown
from ..values import decimal_scale, plain, settle
from . import validation
from .calendar import Calendar
from .history import History
from .jobs import Job, Option, Step, Way
from .overtime import Overtime, WeeklyOvertime, by_name, in_week, on_offer, weekly_block
from .pins import Pin
from .plan import Key, Operation, Plan
from .precedence import Precedence, parts_first
from .progress import Progress
from .resources import Absence, Crew, Needs, Oven, Resource, crews_for, members_of
from .setups import Setup
from .shifts import WEEK, ExtraShift, Shifts, Timetable, timetable
from .spans import without
from .stops import Calendars, Downtime, Stop
from .tariffs import Prices, Tariff, WeeklyTariff, first_week
from .validation import MAX_MACHINES, MAX_TICKS

__all__ = ["MAX_MACHINES", "MAX_TICKS", "SECONDS", "Downtime", "Job", "Setup", "Shop", "plain"]

SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86_400}
# What a shop remembers that changes when overtime is opened.
_FOLLOWS_CALENDARS = ("bought", "calendars", "history", "worst_tick", "_shared_crews")


@dataclass(frozen=True)
class Shop:
    """Jobs and machines. Times are in the user's unit, and exact up to six decimals.

    ``machines`` defaults to those that the jobs name. ``problem`` is the problem that the shop's file implies, if any.

    A machine or resource stops outside its ``shifts``, and in ``closures`` and ``absences``; ``extra_shifts`` and
    bought overtime open those times. Nothing opens ``breakdowns``. ``downtime`` counts as breakdowns in a shop with
    shifts, and else as closures, since it then holds the nights.

    With a ``plan``, ``progress`` or ``as_of``, the shop is under way: its schedules keep what has started, and plan the
    rest from `now`. What has started is told by ``progress``, unless that is None, and then by the plan.
    """

    # The fields whose rows have a ``machine``.
    MACHINE_TABLES: ClassVar = (
        *("setups", "downtime", "shifts", "extra_shifts", "breakdowns", "closures"),
        *("ovens", "overtime", "weekly_overtime"),
    )

    jobs: tuple[Job, ...]
    machines: tuple[str, ...] = ()
    setups: tuple[Setup, ...] = ()
    downtime: tuple[Downtime, ...] = ()
    name: str = "shop"
    problem: str | None = None
    day: float = 1440  # the unit of family_tardiness
    unit: str | None = None  # one of SECONDS, where it is known
    start: str | None = None  # the local date and time of 0, in ISO form
    calendar_end: float | None = None  # where shifts that are given as downtime run out, if a schedule could get there
    precedence: tuple[Precedence, ...] = ()
    plan: Plan | None = None
    reading: tuple[str, ...] = field(default=(), compare=False)  # how its file was read, in lines of text
    shifts: tuple[Shifts, ...] = ()
    extra_shifts: tuple[ExtraShift, ...] = ()
    breakdowns: tuple[Downtime, ...] = ()
    progress: tuple[Progress, ...] | None = None
    pins: tuple[Pin, ...] = ()
    as_of: float | None = None  # now, where there is no plan to say it
    # Stops before time 0, which count if that is moved back.
    past_downtime: tuple[Downtime, ...] = field(default=(), compare=False)
    closures: tuple[Downtime, ...] = ()
    resources: tuple[Resource, ...] = ()
    absences: tuple[Absence, ...] = ()
    ovens: tuple[Oven, ...] = ()
    overtime: tuple[Overtime, ...] = ()
    weekly_overtime: tuple[WeeklyOvertime, ...] = ()
    tariffs: tuple[Tariff, ...] = ()
    weekly_tariffs: tuple[WeeklyTariff, ...] = ()
    machine_order: tuple[str, ...] = field(default=(), compare=False)  # as its file lists them, for charts and sheets

    def __post_init__(self) -> None:
        validation.settle_shop(self)

    def check_setup(self, setup: Setup) -> None:
        validation.check_setup(self, setup)

    def check_downtime(self, stop: Downtime | ExtraShift) -> None:
        validation.check_span(self, stop)

    def check_progress(self, row: Progress) -> Progress:
        """Return the row as the shop would keep it."""
        return validation.check_progress(self, row)

    def check_pin(self, pin: Pin) -> Pin:
        """Return the pin as the shop would keep it. Whether it can hold depends on all else, and is not tested here."""
        return validation.check_pin(self, pin)

    @property
    def listed_machines(self) -> list[str]:
        """The machines in the order in which to show them."""
        listed = [name for name in self.machine_order if name in self.machines]
        return list(dict.fromkeys([*listed, *self.machines]))

    @cached_property
    def families(self) -> dict[str, None]:
        return dict.fromkeys(job.family for job in self.jobs)

    @cached_property
    def setup_families(self) -> dict[str, None]:
        """The families that changeovers may name: those of the jobs, those of single steps, and load groups."""
        own = (family for step in self.detailed_steps for family in (step.setup_family, step.load_group))
        return self.families | dict.fromkeys(filter(None, own))

    @cached_property
    def jobs_by_name(self) -> dict[str, Job]:
        return {job.name: job for job in self.jobs}

    @cached_property
    def steps_by_key(self) -> dict[Key, Step]:
        routes = ((job, route) for job in self.jobs for route in job.routes)
        return {(job.name, job.route_label(route), step.name): step for job, route in routes for step in route.steps}

    def step_of(self, operation: Operation) -> Step | None:
        """Its step; of one that was broken off, what is left."""
        if (job := self.jobs_by_name.get(operation.job)) is None:
            return None
        key = job.name, operation.route * (len(job.routes) > 1), operation.step
        return self.remainders.get(key) or self.steps_by_key.get(key)

    def way_of(self, operation: Operation) -> Way:
        """What an operation takes on its machine and with its resources; nothing, if its step cannot run there."""
        step = self.step_of(operation)
        if step is None or not step.takes_time:
            return Way(operation.machine, 0)
        return self.way_with(step, operation.machine, operation.uses)

    def way_with(self, step: Step, machine: str, crew: Crew) -> Way:
        """The first way on a machine that a crew fits, or else the first."""
        if step.needs and step.machines.count(machine) > 1:
            for way in step.ways:
                if way.machine == machine and self.meets(crew, way.needs):
                    return way
        return step.way(machine)

    def family_of(self, operation: Operation) -> str:
        """The family that changeovers see: in an oven, the load group."""
        job = self.jobs_by_name.get(operation.job)
        step = self.step_of(operation) if self.detailed_steps else None
        if operation.machine in self.capacities:
            return step.load_group if step else ""
        return (step and step.setup_family) or (job.family if job else operation.job)

    @cached_property
    def resources_by_name(self) -> dict[str, Resource]:
        return {resource.name: resource for resource in self.resources}

    @cached_property
    def members(self) -> dict[str, list[Resource]]:
        """The resources that each name in a need stands for."""
        return members_of(self.resources)

    @cached_property
    def capacities(self) -> dict[str, float]:
        return dict(self.ovens)

    def is_tool(self, name: str) -> bool:
        return name in self.resources_by_name and self.resources_by_name[name].is_tool

    @cached_property
    def _crews(self) -> dict[Needs, dict[Crew, None]]:
        return {}

    @cached_property
    def _shared_crews(self) -> dict[tuple[Needs, str], list[Crew]]:
        return {}

    def _all_crews(self, needs: Needs) -> dict[Crew, None]:
        if needs not in self._crews:
            self._crews[needs] = dict.fromkeys(crews_for(needs, self.members))
        return self._crews[needs]

    def crews(self, needs: Needs, machine: str = "") -> list[Crew]:
        """Every way to meet the needs. With a machine, only the crews that share an hour with it every week."""
        if (needs, machine) not in self._shared_crews:
            crews = list(self._all_crews(needs))
            if machine and self.shifts:
                crews = [crew for crew in crews if self.calendar(machine, *dict(crew)).ever_opens]
            self._shared_crews[needs, machine] = crews
        return self._shared_crews[needs, machine]

    def meets(self, crew: Crew, needs: Needs) -> bool:
        return crew in self._all_crews(needs)

    @cached_property
    def remainders(self) -> dict[Key, Step]:
        """The steps that were broken off, each with the work that is left as its duration on all of its machines."""
        steps = ((key, self.steps_by_key[key], left) for key, left in self.history.broken_off.items())
        return {key: replace(step, options=tuple(Option(m, left) for m in step.machines)) for key, step, left in steps}

    @property
    def is_under_way(self) -> bool:
        return not (self.plan is None and self.progress is None and self.as_of is None)

    @cached_property
    def now(self) -> float:
        """The time from which it is planned: as given, or else the last that its progress reports."""
        if self.plan:
            return self.plan.now
        return max([0, *self.reported_times]) if self.as_of is None else self.as_of

    @property
    def reported_times(self) -> list[float]:
        return [time for row in self.progress or () for time in row.times]

    @cached_property
    def history(self) -> History:
        return History(self)

    @cached_property
    def open_pins(self) -> dict[Key, Pin]:
        """The pins of the steps that have not started, under the step's key on each route that fits."""
        begun, found = {(job, step) for job, _, step in self.history.started}, dict[Key, Pin]()
        for pin in (pin for pin in self.pins if pin[:2] not in begun):
            job = self.jobs_by_name[pin.job]
            found |= {(job.name, job.route_label(route), pin.step): pin for route in job.routes if pin.fits(route)}
        return found

    @cached_property
    def links_into(self) -> dict[str, list[Precedence]]:
        links = defaultdict(list)
        for link in self.precedence:
            links[link.after].append(link)
        return dict(links)

    @cached_property
    def jobs_parts_first(self) -> list[Job]:
        """The jobs, each after those that it waits for."""
        names = dict.fromkeys([*parts_first(self.precedence), *self.jobs_by_name])
        return [self.jobs_by_name[name] for name in names]

    @cached_property
    def frozen(self) -> list[Operation]:
        """The plan's operations that have not started and stay first on their machines."""
        plan, history = self.plan, self.history
        if not (plan and plan.freeze):
            return []
        near = (op for op in plan.operations if op.start < min(plan.freeze, op.end) and not history.has_begun(op))
        near = (op for op in near if (step := self.step_of(op)) and step.takes_time)
        taken = {name: self.jobs_by_name[name].route_label(route) for name, route in history.routes.items()}
        return [op for op in near if taken.get(op.job, op.route) == op.route]

    @cached_property
    def frozen_keys(self) -> set[Key]:
        return {operation.key for operation in self.frozen}

    @cached_property
    def _setup_times(self) -> dict[tuple[str, str, str], float]:
        return {setup[:3]: setup.duration for setup in self.setups}

    def setup(self, machine: str, before: str, after: str) -> float:
        """The changeover between two families; ``before`` is empty for the machine's first job."""
        times = self._setup_times
        return 0 if before == after else times.get((machine, before, after), times.get(("", before, after), 0))

    @property
    def has_stops(self) -> bool:
        return bool(self.downtime or self.shifts or self.breakdowns or self.closures)

    @cached_property
    def timetables(self) -> dict[str, Timetable]:
        """The shifts of each machine that has them, on the shop's clock."""
        return {
            row.machine: timetable(row._replace(machine=""), self.date(0), self.seconds_a_unit) for row in self.shifts
        }

    @cached_property
    def calendars(self) -> Calendars:
        return Calendars(self)

    def calendar(self, machine: str, *resources: str) -> Calendar:
        """When a machine works, or any of a resource is there; of several, when all do."""
        return self.calendars.joint((machine, *resources)) if resources else self.calendars.of(machine)

    def away(self, resource: str) -> list[tuple[float, float, float]]:
        """The spans in which some of a pool are away, but not all, each with their number."""
        return [(start, end, count or 0) for _, start, end, count in self.calendars.away.get(resource, ())]

    def open_times(self, start: float, end: float, machine: str, *resources: str) -> list[tuple[float, float]]:
        """The parts of a span in which a machine and resources all work."""
        if not (calendar := self.calendar(machine, *resources)).has_stops:
            return [(start, end)] if start < end else []
        stops = calendar.between(self.ticks(start) - 1, self.ticks(end) + 1)
        return without([(start, end)], [(self.time(first), self.time(last)) for first, last in stops])

    @property
    def week_ticks(self) -> int:
        """The length of a week; 0 if nothing repeats weekly."""
        is_weekly = self.shifts or self.weekly_tariffs or self.weekly_overtime
        return self.ticks(WEEK / self.seconds_a_unit) if is_weekly else 0

    @property
    def repeats_from(self) -> float:
        """From this time on, all calendars and prices repeat weekly or never change."""
        return max(self.time(self.calendars.last_change), *(row.end for row in self.tariffs[-1:]), 0)

    @property
    def has_overtime(self) -> bool:
        return bool(self.overtime or self.weekly_overtime)

    @cached_property
    def _dated_blocks(self) -> dict[str, tuple[Overtime, ...]]:
        return by_name(self.overtime)

    def block(self, name: str) -> tuple[Overtime, ...]:
        """The rows of a block of overtime; none if there is no such block."""
        weekly = weekly_block(self, name) if self.weekly_overtime else ()
        return (*self._dated_blocks.get(name, ()), *weekly)

    @cached_property
    def blocks(self) -> dict[str, tuple[Overtime, ...]]:
        """The blocks of overtime that can still be bought, in order of time."""
        return on_offer(self)

    @cached_property
    def bought(self) -> tuple[str, ...]:
        """The blocks that are open: those of the plan that have begun, and any that `opened` adds."""
        names = self.plan.overtime if self.plan else ()
        return tuple(name for name in names if any(row.start < self.now for row in self.block(name)))

    def opened(self, names: Iterable[str]) -> Shop:
        """The shop with just these blocks of overtime open, beside those that have begun."""
        shop = copy.copy(self)
        for key in _FOLLOWS_CALENDARS:
            vars(shop).pop(key, None)
        starts = {}
        for name in (*shop.bought, *names):
            if not (rows := self.block(name)):
                raise unknown("overtime", name, self.blocks)
            starts[name] = min(row.start for row in rows)
        settle(shop, bought=tuple(sorted(starts, key=lambda name: (starts[name], name))))
        return self if shop.bought == self.bought else shop

    @property
    def has_tariffs(self) -> bool:
        return bool(self.tariffs or self.weekly_tariffs)

    @cached_property
    def price_list(self) -> Prices:
        return Prices(self)

    def prices(self, start: float, end: float) -> list[Tariff]:
        """The price of energy between two times, without gaps."""
        rows = self.price_list.between(self.ticks(start), self.ticks(end))
        return [Tariff(self.time(int(first)), self.time(int(last)), price) for first, last, price in rows]

    def stops(self, machine: str, start: float, end: float) -> list[Stop]:
        """When and why a machine does not work between two times, in order."""
        return self.calendars.stops(machine, self.ticks(start), self.ticks(end))

    def all_stopped(self, start: float, end: float) -> list[tuple[float, float]]:
        """The spans between two times in which no machine works."""
        return [(self.time(a), self.time(b)) for a, b in self.calendars.all_stopped(self.ticks(start), self.ticks(end))]

    def laid_out_downtime(self) -> tuple[Downtime, ...]:
        """Stops of every kind as rows of downtime; those between shifts, for as long as a schedule could last."""
        if not (self.shifts or self.extra_shifts):
            return tuple(
                row for row in (*self.downtime, *self.closures, *self.breakdowns) if row.machine in self.machines
            )
        stops = ((machine, stop) for machine in self.machines for stop in self.calendar(machine).stops)
        return tuple(Downtime(machine, self.time(start), self.time(end)) for machine, (start, end) in stops)

    def reachable_stops(self, machine: str, horizon: int | None = None) -> tuple[tuple[int, int], ...]:
        """The machine's stops, in ticks, that begin before a horizon; by default, `worst_end`.

        They are for a search, and exact from now on: the shifts of the weeks gone by count as one stop.
        """
        return self.calendars.reachable(machine, self.worst_tick if horizon is None else horizon)

    def working_time(self, machine: str, start: float, end: float) -> float:
        """The time from start to end, less the machine's stops."""
        if not self.has_stops:
            return end - start
        first, last = self.ticks(start), self.ticks(end)
        return end - start - self.time(last - first - self.calendar(machine).working_time(first, last))

    @property
    def plant_features(self) -> list[str]:
        """The released name of `features`."""
        return self.features

    @cached_property
    def features(self) -> list[str]:
        """What the shop has beyond a textbook one, by name."""
        present = {
            "setups": self.setups,
            "downtime": self.has_stops,
            "alternative routes": any(len(job.routes) > 1 for job in self.jobs),
            **{key: self.has(key) for key in ("setup", "setup_family", "lag", "earliest")},
            "latest_end": any(job.latest_end is not None for job in self.jobs),
            "precedence": self.precedence,
            "a plan": self.plan,
            "progress": self.is_under_way and (self.progress is not None or not self.plan),
            "pins": self.pins,
            "resources": self.has("needs") or self.has("setup_needs"),
            "ovens": self.ovens,
            **{key: self.has(key) for key in ("max_wait", "lots", "may_pause")},
            "overtime": self.has_overtime,
            "tariffs": self.has_tariffs,
        }
        return [name for name in present if present[name]]

    @cached_property
    def detailed_steps(self) -> list[Step]:
        """The steps that have more than machines and durations."""
        return [step for step in self.steps() if step.is_detailed]

    @cached_property
    def _details(self) -> dict[str, bool]:
        return {}

    def has(self, detail: str) -> bool:
        """Whether any step uses a field such as ``setup``, ``lag``, ``cost``, ``needs`` or ``lots``."""
        if detail not in self._details:
            self._details[detail] = any(step.has(detail) for step in self.detailed_steps)
        return self._details[detail]

    @cached_property
    def needs_timeline(self) -> bool:
        """Whether it has people, tools, ovens or limits on waiting, so that orders on machines do not fix the times."""
        return bool(self.ovens) or any(map(self.has, ("needs", "setup_needs", "max_wait", "lots", "may_pause")))

    @cached_property
    def has_waits(self) -> bool:
        return self.has("lag") or self.has("earliest")

    @cached_property
    def has_details(self) -> bool:
        """Whether it has more than durations, changeovers, stops and routes."""
        has_deadlines = "latest_end" in self.features
        return bool(self.detailed_steps or self.precedence or self.is_under_way or self.pins or has_deadlines)

    @cached_property
    def has_setups(self) -> bool:
        return bool(self.setups) or self.has("setup")

    def steps(self) -> Iterator[Step]:
        return (step for job in self.jobs for route in job.routes for step in route.steps)

    def dates(self) -> list[float]:
        """The times that jobs, the plan, progress and pins name."""
        dates = [date for job in self.jobs for date in (job.release, job.due or 0, job.latest_end or 0)]
        planned = (
            [time for op in self.plan.operations for time in (op.start, op.end, op.setup_start or 0)]
            if self.plan
            else []
        )
        dates += [*self.reported_times, *(pin.start or 0 for pin in self.pins), self.now]
        return [*dates, *planned, *(step.earliest for step in self.detailed_steps)]

    @cached_property
    def _opening(self) -> float:
        """From here on, no work waits for a date."""
        dates = [*(job.release for job in self.jobs), *(step.earliest for step in self.detailed_steps)]
        return max(*dates, *(pin.start or 0 for pin in self.pins), self.now)

    def _work_in_a_row(self, steps: list[Step]) -> float:
        setup = max((setup.duration for setup in self.setups), default=0)
        details = sum(max(step.setup or [0]) + step.lag for step in steps) if self.detailed_steps else 0
        return details + sum(setup + max(option.duration for option in step.options) for step in steps)

    @cached_property
    def serial_work(self) -> float:
        """All work at its slowest, with the longest setup each time, and all lags."""
        return self._work_in_a_row(list(self.steps())) + sum(row.remaining or 0 for row in self.progress or ())

    @cached_property
    def horizon(self) -> float:
        """The latest release or dated stop, plus `serial_work`."""
        ends = [stop.end for stop in (*self.downtime, *self.breakdowns, *self.closures)]
        return max(self._opening, *ends, *(absence.end for absence in self.absences), 0) + self.serial_work

    @cached_property
    def worst_tick(self) -> int:
        """`worst_end` in ticks."""
        started, opening, steps = self.history.started, self._opening, list(self.steps())
        if started or self.remainders:
            steps = [self.remainders.get(key, step) for key, step in self.steps_by_key.items() if key not in started]
            opening = max([opening, *(op.end + self.steps_by_key[key].lag for key, op in started.items())])
        work = self.ticks(self._work_in_a_row(steps))
        return self.calendars.latest_finish(self.ticks(opening), work, pieces=len(steps) * (1 + self.has_setups))

    @property
    def worst_end(self) -> float:
        """No schedule without needless waiting ends later: it is the end of all open work, done in a row."""
        return self.time(self.worst_tick)

    @cached_property
    def scale(self) -> int:
        """Ticks in one unit of time: every time in the shop is a whole number of ticks."""
        durations = [option.duration for step in self.steps() for option in step.options]
        durations += [self.day, *(setup.duration for setup in self.setups)]
        durations += [time for step in self.detailed_steps for time in (*step.setup, step.lag, step.max_wait or 0)]
        durations += [row.remaining or 0 for row in self.progress or ()]
        tables = self.downtime, self.breakdowns, self.closures, self.extra_shifts, self.absences
        spans = [row[1:3] for table in tables for row in table]
        spans += [row[2:4] for row in (*self.overtime, *(in_week(self, 1) if self.weekly_overtime else ()))]
        spans += [row[:2] for row in (*self.tariffs, *(first_week(self) if self.weekly_tariffs else ()))]
        spans += [span for table in set(self.timetables.values()) for part in table for span in part]
        return decimal_scale(durations + self.dates() + [time for span in spans for time in span])

    def scale_of(self, key: str) -> int:
        """The power of ten that makes each ``cost``, or each ``energy``, whole."""
        return decimal_scale(amount for step in self.detailed_steps for amount in getattr(step, key))

    @cached_property
    def weight_scale(self) -> int:
        return decimal_scale(weight for job in self.jobs for weight in (job.weight, job.earliness_weight))

    def ticks(self, time: float) -> int:
        return round(time * self.scale)

    @property
    def seconds_a_unit(self) -> int:
        return SECONDS[self.unit or ""]

    def date(self, time: float) -> dt.datetime:
        """The real date of a time, to the second, in a shop with a start."""
        since = dt.timedelta(seconds=round(time * self.seconds_a_unit))
        return dt.datetime.fromisoformat(self.start or "") + since

    def time(self, ticks: int) -> float:
        return ticks if self.scale == 1 else plain(ticks / self.scale)

    @cached_property
    def has_due_dates(self) -> bool:
        return any(job.due is not None for job in self.jobs)

    @cached_property
    def is_flexible(self) -> bool:
        """Whether any step has a choice of machines."""
        return any(len(step.options) > 1 for step in self.steps())

    def __repr__(self) -> str:
        return f"Shop({self.name!r}, {len(self.jobs)} jobs, {len(self.machines)} machines)"
