"""Why an operation did not start, though its job and its machine were ready. Times are in ticks."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from ..schedule import Operation, Schedule
from ..schedule.loads import Holding, setup_crew
from ..shop.resources import Crew, Needs
from ..shop.spans import levels
from ..values import TOLERANCE

HOLDUP_KINDS = ("people", "tools", "filling load", "no pause", "max_wait", "held back")
PEOPLE, TOOLS, FILLING, NO_PAUSE, MAX_WAIT, HELD_BACK = HOLDUP_KINDS


class Holdup(NamedTuple):
    """``detail`` is the need that was short, or what it was held back for. It started after the operation ``after``."""

    kind: str
    detail: str = ""
    after: Operation | None = None


class Holdups:
    """``ready_at`` gives the time from which an operation's job was ready for it."""

    def __init__(self, schedule: Schedule, ready_at: Callable[[Operation], int]) -> None:
        self.schedule, self.shop, self._ready_at = schedule, schedule.shop, ready_at

    @cached_property
    def _held(self) -> dict[str, list[Holding]]:
        held = defaultdict(list)
        for holding in sorted(self.schedule.holdings(), key=lambda holding: holding.end):
            held[holding.resource].append(holding)
        return held

    @cached_property
    def _levels(self) -> dict[str, list[tuple[float, float, float]]]:
        """How many of each resource are held or away."""
        shop = self.shop
        return {
            name: levels([*(each[1:4] for each in self._held[name]), *shop.away(name)])
            for name in shop.resources_by_name
        }

    def of(self, op: Operation, free: int) -> Holdup:
        """``free`` is when the machine could have started it."""
        return self._resource(op) or self._load(op) or self._stop(op, free) or self._tie(op) or self._purpose(op, free)

    def _resource(self, op: Operation) -> Holdup | None:
        load, shop = self.schedule.load_of(op), self.shop
        if load is None or not shop.resources:
            return None
        lead, setup_runs = load.lead, self.schedule.setup_runs(load.lead)
        if setup_runs and not shop.open_times(setup_runs[-1][1], lead.start, lead.machine):
            tools = tuple(use for use in lead.uses if shop.is_tool(use[0]))
            crew, needs = (*setup_crew(lead), *tools), (*load.way.setup_needs, *load.way.needs)
            if holdup := self._short_before(lead, setup_runs[0][0], crew, needs):
                return holdup
        crew = tuple(use for use in lead.uses if not (setup_runs and shop.is_tool(use[0])))
        return self._short_before(lead, lead.start, crew, load.way.needs)

    def _short_before(self, op: Operation, time: float, crew: Crew, needs: Needs) -> Holdup | None:
        """The resource that was not to be had in the machine's last open moment before a time."""
        shop, calendar = self.shop, self.shop.calendar(op.machine)
        tick = calendar.time_of(calendar.worked_by(shop.ticks(time))) - 1
        for name, amount in crew:
            if not self._is_free(name, amount, tick, op):
                need = next((need for need, _ in needs if shop.resources_by_name[name] in shop.members[need]), name)
                return Holdup(self.kind_of(name), need, self._last_holder(name, tick, time, op))
        return None

    def kind_of(self, resource: str) -> str:
        return TOOLS if self.shop.is_tool(resource) else PEOPLE

    def _is_free(self, name: str, amount: float, tick: int, op: Operation) -> bool:
        shop, steps = self.shop, self._levels[name]
        if not shop.calendar(name).is_open(tick):
            return False
        place = bisect_right(steps, shop.time(tick), key=lambda step: step[0]) - 1
        taken = steps[place][2] if place >= 0 and shop.time(tick) < steps[place][1] else 0
        if any(start <= shop.time(tick) < end for start, end in self.schedule.setup_runs(op)):
            taken -= dict(setup_crew(op)).get(name, 0)
        return taken + amount <= shop.resources_by_name[name].count + TOLERANCE

    def _last_holder(self, name: str, tick: int, time: float, op: Operation) -> Operation | None:
        held = self._held[name]
        first, last = (bisect_right(held, edge, key=lambda each: each.end) for edge in (self.shop.time(tick), time))
        return next((each.operation for each in held[first:last] if each.operation != op), None)

    def _load(self, op: Operation) -> Holdup | None:
        load, shop = self.schedule.load_of(op), self.shop
        for other in load.operations if load else ():
            if other != op and not shop.calendar(op.machine).working_time(self._ready_at(other), shop.ticks(op.start)):
                return Holdup(FILLING, after=other)
        return None

    def _stop(self, op: Operation, free: int) -> Holdup | None:
        shop, step = self.shop, self.shop.step_of(op)
        if op.machine not in shop.capacities and (step is None or step.may_pause):
            return None
        start = shop.ticks(op.start)
        return (
            None if start <= free or shop.calendar(op.machine, *dict(op.uses)).is_open(start - 1) else Holdup(NO_PAUSE)
        )

    def _following(self, op: Operation) -> Operation | None:
        own = self.schedule.by_job[op.job]
        return next(iter(own[own.index(op) + 1 :]), None)

    def _tie(self, op: Operation) -> Holdup | None:
        step, following = self.shop.step_of(op), self._following(op)
        if step and following and step.max_wait is not None and following.start >= op.end + step.max_wait - TOLERANCE:
            return Holdup(MAX_WAIT)
        return None

    def _purpose(self, op: Operation, free: int) -> Holdup:
        """A schedule does not say what it was made for, so this goes by what the wait achieves."""
        shop, following, due = self.shop, self._following(op), self.shop.jobs_by_name[op.job].due
        if shop.has_tariffs and shop.way_of(op).energy:
            work, calendar = shop.ticks(shop.way_of(op).duration), shop.calendar(op.machine, *dict(op.uses))
            sooner = op._replace(start=shop.time(free), end=shop.time(calendar.finish(free, work)))
            if self._mean_price(op) < self._mean_price(sooner) - TOLERANCE:
                return Holdup(HELD_BACK, "for cheaper energy")
        if following:
            is_needed = not shop.open_times(shop.time(self._ready_at(following)), following.start, op.machine)
            return Holdup(HELD_BACK, "until its next step needs it" * is_needed)
        is_early = due is not None and self.schedule.completions[op.job] <= due
        return Holdup(HELD_BACK, "to end nearer its due date" * is_early)

    def _mean_price(self, op: Operation) -> float:
        rows = [row for run in self.schedule.runs(op) for row in self.shop.prices(*run)]
        return sum((end - start) * price for start, end, price in rows) / (sum(b - a for a, b, _ in rows) or 1)
