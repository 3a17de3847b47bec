"""A shop: its jobs and machines, their setups and calendars, and what has happened in it."""

from __future__ import annotations

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, NamedTuple

from ..errors import InputError, lookup, unknown
from ..values import as_name, as_number, decimal_scale, plain, require_amount, require_distinct, settle
from .calendar import Calendar
from .history import History
from .jobs import Job, Option, Step
from .pins import Pin, as_pin
from .plan import Key, Operation, Plan
from .precedence import Precedence, check_precedence, describe_cycle, find_cycle, parts_first
from .progress import Progress, as_progress
from .shifts import ExtraShift, Shifts, Timetable, as_shifts, timetable
from .stops import Calendars, Downtime, Stop

SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86_400}
MAX_MACHINES = 100_000
MAX_TICKS = 2**44  # leaves room to add and subtract times in a float without loss
MAX_WEIGHT = 2**62  # in its smallest decimal


class Setup(NamedTuple):
    """A changeover. An empty machine means every machine; an empty ``before``, a machine's first job."""

    machine: str
    before: str
    after: str
    duration: float


@dataclass(frozen=True)
class Shop:
    """Jobs and machines. Times are in the user's unit, and exact up to six decimals.

    ``machines`` defaults to those that the jobs name. ``problem`` is the problem that the shop's file implies, if any.

    A machine stops outside its ``shifts``, in its ``downtime`` and in its ``breakdowns``. ``extra_shifts`` open the
    time outside shifts; in a shop without shifts, whose nights are rows of downtime, they open those.

    With a ``plan``, ``progress`` or ``as_of``, the shop is under way: its schedules keep what has started, and plan the
    rest from `now`. What has started is told by ``progress``, unless that is None, and then by the plan.
    """

    MACHINE_TABLES: ClassVar = ("setups", "downtime", "shifts", "extra_shifts", "breakdowns")  # rows with a machine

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
    past_downtime: tuple[Downtime, ...] = field(
        default=(), compare=False
    )  # before time 0; it counts if that moves back

    def __post_init__(self) -> None:
        settle(self, jobs=tuple(self.jobs), name=as_name(self.name), day=as_number("the length of a day", self.day))
        settle(self, start=as_name(self.start) or None)
        if not self.jobs:
            raise InputError("the shop has no job; add at least one")
        require_distinct("job", (job.name for job in self.jobs))
        used = dict.fromkeys(option.machine for step in self.steps() for option in step.options)
        settle(self, machines=tuple(map(as_name, self.machines)) or tuple(used))
        require_distinct("machine", self.machines)
        if missing := used.keys() - set(self.machines):
            raise InputError(f"machine {min(missing)!r} is used but is not among the shop's machines; add it")
        if len(self.machines) > MAX_MACHINES:
            raise InputError(f"{len(self.machines):,} machines; at most {MAX_MACHINES:,} are supported")
        if not 0 < self.day < math.inf:
            raise InputError(f"the length of a day is {self.day}; give a number above 0")
        setups = (
            Setup(as_name(m), as_name(a), as_name(b), as_number("a setup", time)) for m, a, b, time in self.setups
        )
        settle(self, setups=tuple(setups))
        for setup in self.setups:
            self.check_setup(setup)
        require_distinct("the setup", (" / ".join(setup[:3]) for setup in self.setups))
        self._settle_calendars()
        self._settle_precedence()
        self._settle_progress()
        self._settle_pins()
        self._check_sizes()

    def _settle_calendars(self) -> None:
        for key, kind in (("downtime", Downtime), ("breakdowns", Downtime), ("extra_shifts", ExtraShift)):
            rows = [kind(as_name(m), as_number(key, a), as_number(key, b)) for m, a, b in getattr(self, key)]
            settle(self, **{key: tuple(rows)})
            for row in rows:
                self.check_downtime(row)
        settle(self, shifts=tuple(as_shifts(*row) for row in self.shifts))
        require_distinct("the shifts of machine", (row.machine for row in self.shifts))
        for row in self.shifts:
            self._check_machine(row.machine)
        try:
            self.shifts and self.date(0)
        except (KeyError, ValueError):
            raise InputError("shifts are times of day; give the shop a date as its start, and a unit") from None

    def _settle_progress(self) -> None:
        if self.as_of is not None:
            settle(self, as_of=as_number("now", self.as_of))
            require_amount("now", self.as_of)
        if self.progress is not None:
            settle(self, progress=tuple(map(self.check_progress, self.progress)))
            require_distinct("the progress of", (row.label for row in self.progress))

    def _settle_pins(self) -> None:
        settle(self, pins=tuple(dict.fromkeys(map(self.check_pin, self.pins))))
        require_distinct("the pin of", (pin.label for pin in self.pins))

    def _settle_precedence(self) -> None:
        settle(self, precedence=tuple(dict.fromkeys(Precedence(*map(as_name, link)) for link in self.precedence)))
        for link in self.precedence:
            check_precedence(link, self.jobs_by_name)
        if ring := find_cycle(self.precedence):
            raise InputError(describe_cycle([self.precedence[row] for row in ring]))

    def _check_sizes(self) -> None:
        for key in ("cost", "energy"):
            if sum(max(getattr(step, key) or [0]) for step in self.detailed_steps) * self.scale_of(key) > MAX_TICKS:
                raise InputError(f"the {key} is too large to add up exactly; use a larger unit or fewer decimals")
        if max(self.horizon, *map(abs, self._dates())) * self.scale * len(self.jobs) > MAX_TICKS:
            raise InputError("the shop's times are too large to add up exactly; use a larger unit or fewer decimals")
        if (heaviest := max(job.weight for job in self.jobs)) * self.weight_scale > MAX_WEIGHT:
            raise InputError(f"the weight {heaviest} is too large to add up exactly; use smaller weights")
        if self.start:
            try:
                self.date(self.horizon), self.date(min(self._dates())), self.date(max(self._dates()))
            except (KeyError, ValueError, OverflowError):
                raise InputError(f"the times are no real dates from {self.start}; check the start and unit") from None

    def check_setup(self, setup: Setup) -> None:
        if setup.machine:
            self._check_machine(setup.machine)
        for family in (setup.before or setup.after, setup.after):
            if family not in self.setup_families:
                raise unknown("family", family, self.setup_families)
        require_amount("a setup's duration", setup.duration)

    def _check_machine(self, name: str) -> None:
        if name not in self.machines:
            raise unknown("machine", name, self.machines)

    def _check_names(self, row: Progress | Pin) -> list[Step]:
        """Return the steps that it may mean, one for each route."""
        routes = {route.name: route for route in lookup("job", row.job, self.jobs_by_name).routes}
        meant = [lookup(f"route of job {row.job!r}:", row.route, routes)] if row.route else routes.values()
        steps = [step for route in meant for step in route.steps]
        lookup(f"step of job {row.job!r}:", row.step, {step.name: step for step in steps})
        if row.machine:
            self._check_machine(row.machine)
        return [step for step in steps if step.name == row.step]

    def check_progress(self, row: Progress) -> Progress:
        """Return the row as the shop would keep it."""
        self._check_names(row := as_progress(row))
        if not self.start and min(row.times, default=0) < 0:
            raise InputError(f"{row.label} is reported at {row.times[0]}; count times from 0, or use dates")
        return row

    def check_pin(self, pin: Pin) -> Pin:
        """Return the pin as the shop would keep it. Whether it can hold depends on all else, and is not tested here."""
        pin = as_pin(pin)
        steps = [step for step in self._check_names(pin) if step.takes_time]
        if not steps:
            raise InputError(f"{pin.label} takes no time and no machine, so it cannot be pinned; remove the pin")
        machines = dict.fromkeys(machine for step in steps for machine in step.machines)
        if pin.machine and pin.machine not in machines:
            raise InputError(
                f"{pin.label} is pinned to {pin.machine}, but needs {' or '.join(machines)}; correct either"
            )
        return pin

    def check_downtime(self, stop: Downtime | ExtraShift) -> None:
        self._check_machine(stop.machine)
        if isinstance(stop, ExtraShift) and not 0 <= stop.start <= stop.end < math.inf:
            raise InputError(
                f"an extra shift of {stop.machine} from {stop.start} to {stop.end}; keep 0 <= start <= end"
            )
        if stop.end == math.inf:
            raise InputError(
                f"{stop.machine} is never available from {stop.start} on; give an end, or drop the machine"
            )
        if not 0 <= stop.start <= stop.end:
            raise InputError(f"downtime of {stop.machine} from {stop.start} to {stop.end}; keep 0 <= start <= end")

    @cached_property
    def families(self) -> dict[str, None]:
        return dict.fromkeys(job.family for job in self.jobs)

    @cached_property
    def setup_families(self) -> dict[str, None]:
        """The families that changeovers may name: those of the jobs, and those of single steps."""
        return self.families | dict.fromkeys(step.setup_family for step in self.detailed_steps if step.setup_family)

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
        begun, found = {(job, step) for job, _, step in self.history.started}, {}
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
    def _setup_times(self) -> dict[tuple[str, str, str], float]:
        return {setup[:3]: setup.duration for setup in self.setups}

    def setup(self, machine: str, before: str, after: str) -> float:
        """The changeover between two families; ``before`` is empty for the machine's first job."""
        times = self._setup_times
        return 0 if before == after else times.get((machine, before, after), times.get(("", before, after), 0))

    @property
    def has_stops(self) -> bool:
        return bool(self.downtime or self.shifts or self.breakdowns)

    @cached_property
    def timetables(self) -> dict[str, Timetable]:
        """The shifts of each machine that has them, on the shop's clock."""
        return {
            row.machine: timetable(row._replace(machine=""), self.date(0), self.seconds_a_unit) for row in self.shifts
        }

    @cached_property
    def calendars(self) -> Calendars:
        return Calendars(self)

    def calendar(self, machine: str) -> Calendar:
        return self.calendars.of(machine)

    def stops(self, machine: str, start: float, end: float) -> list[Stop]:
        """When and why a machine does not work between two times, in order."""
        return self.calendars.stops(machine, self.ticks(start), self.ticks(end))

    def all_stopped(self, start: float, end: float) -> list[tuple[float, float]]:
        """The spans between two times in which no machine works."""
        return [(self.time(a), self.time(b)) for a, b in self.calendars.all_stopped(self.ticks(start), self.ticks(end))]

    def laid_out_downtime(self) -> tuple[Downtime, ...]:
        """Stops of every kind as rows of downtime; those between shifts, for as long as a schedule could last."""
        if not (self.shifts or self.extra_shifts):
            return (*self.downtime, *self.breakdowns)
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

    @cached_property
    def plant_features(self) -> list[str]:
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
        }
        return [name for name in present if present[name]]

    @cached_property
    def detailed_steps(self) -> list[Step]:
        """The steps that have more than machines and durations."""
        return [s for s in self.steps() if s.setup or s.lag or s.earliest or s.setup_family or s.cost or s.energy]

    def has(self, detail: str) -> bool:
        """Whether any step has a ``setup``, ``setup_family``, ``lag``, ``earliest``, ``cost`` or ``energy``."""
        return any(getattr(step, detail) for step in self.detailed_steps)

    @cached_property
    def has_waits(self) -> bool:
        return self.has("lag") or self.has("earliest")

    @cached_property
    def has_details(self) -> bool:
        """Whether it has more than durations, changeovers, stops and routes."""
        has_deadlines = "latest_end" in self.plant_features
        return bool(self.detailed_steps or self.precedence or self.is_under_way or self.pins or has_deadlines)

    @cached_property
    def has_setups(self) -> bool:
        return bool(self.setups) or self.has("setup")

    def steps(self) -> Iterator[Step]:
        return (step for job in self.jobs for route in job.routes for step in route.steps)

    def _dates(self) -> list[float]:
        dates = [date for job in self.jobs for date in (job.release, job.due or 0, job.latest_end or 0)]
        planned = [time for op in self.plan.operations for time in (op.start, op.end)] if self.plan else []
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
        return max(self._opening, *(stop.end for stop in (*self.downtime, *self.breakdowns)), 0) + self.serial_work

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
        durations += [time for step in self.detailed_steps for time in (*step.setup, step.lag)]
        durations += [row.remaining or 0 for row in self.progress or ()]
        spans = [row[1:] for row in (*self.downtime, *self.breakdowns, *self.extra_shifts)]
        spans += [span for table in set(self.timetables.values()) for part in table for span in part]
        return decimal_scale(durations + self._dates() + [time for span in spans for time in span])

    def scale_of(self, key: str) -> int:
        """The power of ten that makes each ``cost``, or each ``energy``, whole."""
        return decimal_scale(amount for step in self.detailed_steps for amount in getattr(step, key))

    @cached_property
    def weight_scale(self) -> int:
        return decimal_scale(job.weight for job in self.jobs)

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
