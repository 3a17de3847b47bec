"""A shop: its jobs and machines, setups and downtime."""

from __future__ import annotations

import datetime as dt
import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ..errors import InputError, unknown
from ..values import as_name, as_number, decimal_scale, plain, require_amount, require_distinct, settle
from .calendar import Calendar
from .jobs import Job, Step
from .plan import Key, Operation, Plan
from .precedence import Precedence, check_precedence, describe_cycle, find_cycle, parts_first

SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86_400}
MAX_MACHINES = 100_000
MAX_TICKS = 2**44  # leaves room to add and subtract times in a float without loss
MAX_WEIGHT = 2**62  # in its smallest decimal
_ALWAYS = Calendar()


class Setup(NamedTuple):
    """A changeover. An empty machine means every machine; an empty ``before``, a machine's first job."""

    machine: str
    before: str
    after: str
    duration: float


class Downtime(NamedTuple):
    """The machine does nothing in [start, end)."""

    machine: str
    start: float
    end: float


@dataclass(frozen=True)
class Shop:
    """Jobs and machines. Times are in the user's unit, and exact up to six decimals.

    ``machines`` defaults to those that the jobs name. ``problem`` is the problem that the shop's file implies, if any.
    With a ``plan``, the shop is under way: its schedules keep what has started, and count their ``changes``.
    """

    jobs: tuple[Job, ...]
    machines: tuple[str, ...] = ()
    setups: tuple[Setup, ...] = ()
    downtime: tuple[Downtime, ...] = ()
    name: str = "shop"
    problem: str | None = None
    day: float = 1440  # the unit of family_tardiness
    unit: str | None = None  # one of SECONDS, where it is known
    start: str | None = None  # the local date and time of 0, in ISO form
    calendar_end: float | None = None  # where the stops of weekly shifts run out, if a schedule could get there
    precedence: tuple[Precedence, ...] = ()
    plan: Plan | None = None
    reading: tuple[str, ...] = field(default=(), compare=False)  # how its file was read, in lines of text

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
        stops = (Downtime(as_name(m), as_number("downtime", a), as_number("downtime", b)) for m, a, b in self.downtime)
        settle(self, setups=tuple(setups), downtime=tuple(stops))
        for setup in self.setups:
            self.check_setup(setup)
        require_distinct("the setup", (" / ".join(setup[:3]) for setup in self.setups))
        for stop in self.downtime:
            self.check_downtime(stop)
        self._settle_precedence()
        self._check_sizes()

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
        if setup.machine and setup.machine not in self.machines:
            raise unknown("machine", setup.machine, self.machines)
        for family in (setup.before or setup.after, setup.after):
            if family not in self.setup_families:
                raise unknown("family", family, self.setup_families)
        require_amount("a setup's duration", setup.duration)

    def check_downtime(self, stop: Downtime) -> None:
        if stop.machine not in self.machines:
            raise unknown("machine", stop.machine, self.machines)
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
        job = self.jobs_by_name.get(operation.job)
        return (
            self.steps_by_key.get((job.name, operation.route * (len(job.routes) > 1), operation.step)) if job else None
        )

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
        plan = self.plan
        near = [op for op in plan.operations if plan.now <= op.start < plan.freeze] if plan else []
        return [op for op in near if (step := self.step_of(op)) and step.takes_time]

    @cached_property
    def _setup_times(self) -> dict[tuple[str, str, str], float]:
        return {setup[:3]: setup.duration for setup in self.setups}

    def setup(self, machine: str, before: str, after: str) -> float:
        """The changeover between two families; ``before`` is empty for the machine's first job."""
        times = self._setup_times
        return 0 if before == after else times.get((machine, before, after), times.get(("", before, after), 0))

    @cached_property
    def _calendars(self) -> dict[str, Calendar]:
        stops = defaultdict(list)
        for machine, start, end in self.downtime:
            stops[machine].append((self.ticks(start), self.ticks(end)))
        return {machine: Calendar(spans) for machine, spans in stops.items()}

    def calendar(self, machine: str) -> Calendar:
        return self._calendars.get(machine, _ALWAYS)

    def reachable_stops(self, machine: str, horizon: int | None = None) -> tuple[tuple[int, int], ...]:
        """The machine's stops, in ticks, that begin before a horizon; by default, `worst_end`."""
        stops = self.calendar(machine).stops
        return tuple(stops[: bisect_left(stops, (self.ticks(self.worst_end) if horizon is None else horizon,))])

    def working_time(self, machine: str, start: float, end: float) -> float:
        """The time from start to end, less the machine's downtime."""
        if not self.downtime:
            return end - start
        first, last = self.ticks(start), self.ticks(end)
        return end - start - self.time(last - first - self.calendar(machine).working_time(first, last))

    @cached_property
    def plant_features(self) -> list[str]:
        """What the shop has beyond a textbook one, by name."""
        present = {
            "setups": self.setups,
            "downtime": self.downtime,
            "alternative routes": any(len(job.routes) > 1 for job in self.jobs),
            **{key: self.has(key) for key in ("setup", "setup_family", "lag", "earliest")},
            "latest_end": any(job.latest_end is not None for job in self.jobs),
            "precedence": self.precedence,
            "a plan": self.plan,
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
        return bool(self.detailed_steps or self.precedence or self.plan or "latest_end" in self.plant_features)

    @cached_property
    def has_setups(self) -> bool:
        return bool(self.setups) or self.has("setup")

    def steps(self) -> Iterator[Step]:
        return (step for job in self.jobs for route in job.routes for step in route.steps)

    def _dates(self) -> list[float]:
        dates = [date for job in self.jobs for date in (job.release, job.due or 0, job.latest_end or 0)]
        planned = [time for op in self.plan.operations for time in (op.start, op.end)] if self.plan else []
        return [*dates, *planned, *(step.earliest for step in self.detailed_steps), self._opening]

    @cached_property
    def _opening(self) -> float:
        """From here on, no work waits for a date."""
        dates = [*(job.release for job in self.jobs), *(step.earliest for step in self.detailed_steps)]
        return max(*dates, self.plan.now if self.plan else 0)

    @cached_property
    def serial_work(self) -> float:
        """All work at its slowest, with the longest setup each time, and all lags."""
        setup = max((setup.duration for setup in self.setups), default=0)
        details = sum(max(step.setup or [0]) + step.lag for step in self.detailed_steps)
        return details + sum(setup + max(option.duration for option in step.options) for step in self.steps())

    @cached_property
    def horizon(self) -> float:
        """The latest release or stop, plus `serial_work`."""
        return max(self._opening, *(stop.end for stop in self.downtime), 0) + self.serial_work

    @cached_property
    def worst_end(self) -> float:
        """No schedule without needless waiting ends later: all work in a row, and only while no machine is stopped."""
        any_stopped = Calendar(stop for calendar in self._calendars.values() for stop in calendar.stops)
        return self.time(any_stopped.finish(self.ticks(self._opening), self.ticks(self.serial_work)))

    @cached_property
    def scale(self) -> int:
        """Ticks in one unit of time: every time in the shop is a whole number of ticks."""
        durations = [option.duration for step in self.steps() for option in step.options]
        durations += [self.day, *(setup.duration for setup in self.setups)]
        durations += [time for step in self.detailed_steps for time in (*step.setup, step.lag)]
        return decimal_scale(durations + self._dates() + [time for stop in self.downtime for time in stop[1:]])

    def scale_of(self, key: str) -> int:
        """The power of ten that makes each ``cost``, or each ``energy``, whole."""
        return decimal_scale(amount for step in self.detailed_steps for amount in getattr(step, key))

    @cached_property
    def weight_scale(self) -> int:
        return decimal_scale(job.weight for job in self.jobs)

    def ticks(self, time: float) -> int:
        return round(time * self.scale)

    def date(self, time: float) -> dt.datetime:
        """The real date of a time, to the second, in a shop with a start."""
        since = dt.timedelta(seconds=round(time * SECONDS[self.unit or ""]))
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
