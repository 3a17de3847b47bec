"""A shop: its jobs and machines, setups and downtime."""

from __future__ import annotations

import datetime as dt
import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from .calendar import Calendar
from .errors import InputError, unknown
from .jobs import Job, Option, Route, Step
from .values import as_name, as_number, decimal_scale, plain, require_amount, require_distinct, settle

__all__ = ["Downtime", "Job", "Option", "Route", "Setup", "Shop", "Step", "plain"]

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
            if family not in self.families:
                raise unknown("family", family, self.families)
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

    def reachable_stops(self, machine: str) -> tuple[tuple[int, int], ...]:
        """The machine's stops, in ticks, that begin before `latest_end`."""
        stops = self.calendar(machine).stops
        return tuple(stops[: bisect_left(stops, (self.ticks(self.latest_end),))])

    def working_time(self, machine: str, start: float, end: float) -> float:
        """The time from start to end, less the machine's downtime."""
        if not self.downtime:
            return end - start
        first, last = self.ticks(start), self.ticks(end)
        return end - start - self.time(last - first - self.calendar(machine).working_time(first, last))

    @cached_property
    def plant_features(self) -> list[str]:
        """Which of setups, downtime and alternative routes the shop has."""
        routes = any(len(job.routes) > 1 for job in self.jobs)
        present = {"setups": self.setups, "downtime": self.downtime, "alternative routes": routes}
        return [name for name in present if present[name]]

    def steps(self) -> Iterator[Step]:
        return (step for job in self.jobs for route in job.routes for step in route.steps)

    def _dates(self) -> list[float]:
        return [date for job in self.jobs for date in (job.release, job.due or 0)]

    @cached_property
    def serial_work(self) -> float:
        """All work at its slowest, with the longest setup each time."""
        setup = max((setup.duration for setup in self.setups), default=0)
        return sum(setup + max(option.duration for option in step.options) for step in self.steps())

    @cached_property
    def horizon(self) -> float:
        """The latest release or stop, plus `serial_work`."""
        return max(*(job.release for job in self.jobs), *(stop.end for stop in self.downtime), 0) + self.serial_work

    @cached_property
    def latest_end(self) -> float:
        """No schedule without needless waiting ends later: all work in a row, and only while no machine is stopped."""
        any_stopped = Calendar(stop for calendar in self._calendars.values() for stop in calendar.stops)
        return self.time(
            any_stopped.finish(self.ticks(max(job.release for job in self.jobs)), self.ticks(self.serial_work))
        )

    @cached_property
    def scale(self) -> int:
        """Ticks in one unit of time: every time in the shop is a whole number of ticks."""
        durations = [option.duration for step in self.steps() for option in step.options]
        durations += [self.day, *(setup.duration for setup in self.setups)]
        return decimal_scale(durations + self._dates() + [time for stop in self.downtime for time in stop[1:]])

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
