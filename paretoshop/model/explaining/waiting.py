"""Why a job ends when it does: the chain of work that decides its end, and what it waited for."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import accumulate
from typing import NamedTuple

from ..errors import lookup
from ..relaxations.lower_bounds import earliest_completions
from ..schedule import Operation, Schedule
from .holdups import HOLDUP_KINDS, PEOPLE, TOOLS, Holdup, Holdups

# What the time from 0 to a job's completion is spent on.
KINDS = ("work", "machine busy", "changeover", "closed", "material", "assembly", "lag")
# Listed only where they occur: open time before now in which the machine did nothing, and time kept free for a pin.
# So are the kinds of `holdups`.
NOT_STARTED, PINNED = "not started", "pinned"


class Link(NamedTuple):
    """An operation, and what it started after: "machine", "step", "part", "material", "pin", "now" or "start".

    Else the cause is the kind of a `Holdup`, with any detail after a colon, such as "people: Turner".
    """

    operation: Operation
    cause: str


@dataclass(frozen=True)
class Explanation:
    """``times`` adds up to the completion. ``busy_with`` is its "machine busy" by the job that had the machine,
    and ``short_of`` its "people" and "tools" by what was needed.
    """

    job: str
    completion: float
    chain: tuple[Link, ...]
    times: dict[str, float]
    busy_with: dict[str, float]
    alone: float  # it could be complete no earlier if it and its parts had the shop to themselves
    short_of: dict[str, float] = field(default_factory=dict)


class _Ready(NamedTuple):
    """In ticks: when an operation's step before ends, then its lag, the wait for material, and that for parts.

    Facts may overlap, so its ``start`` and ``end`` are no earlier than the end of the steps before it.
    """

    step: int
    lag: int
    material: int
    parts: int
    last_part: str
    start: int
    end: int


@dataclass
class _Account:
    """The ticks of one job, by what they went on."""

    times: Counter[str] = field(default_factory=lambda: Counter(dict.fromkeys(KINDS, 0)))
    busy_with: Counter[str] = field(default_factory=Counter)
    short_of: Counter[str] = field(default_factory=Counter)

    def add(self, holdup: Holdup, ticks: int) -> None:
        self.times[holdup.kind] += ticks
        if holdup.kind in (PEOPLE, TOOLS):
            self.short_of[holdup.detail] += ticks


class Waiting:
    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.shop = schedule, schedule.shop
        self._readiness, self._start_of = cache(self._find_readiness), cache(self._find_start)
        self._holdups = Holdups(schedule, lambda op: self._readiness(op.job)[op].parts)

    @cached_property
    def _alone(self) -> dict[str, float]:
        return earliest_completions(self.shop)

    @cached_property
    def _busy_until(self) -> dict[str, list[float]]:
        """For each machine and place in its queue, the last end so far."""
        return {name: list(accumulate((op.end for op in queue), max)) for name, queue in self.schedule.queues.items()}

    @cached_property
    def _setups(self) -> dict[Operation, tuple[int, int]]:
        """When each operation's setup could begin, and its length."""
        ticks, history, now = self.shop.ticks, self.shop.history, self.shop.now
        begins = (
            (op, free if history.has_begun(op) or history.is_next(op) else max(free, now), setup)
            for op, free, setup in self.schedule.setups()
        )
        return {op: (ticks(begin), ticks(setup)) for op, begin, setup in begins}

    def _earlier(self, op: Operation, since: float) -> list[Operation]:
        """What started before an operation on its machine, from the first that reaches beyond a time."""
        queue = self.schedule.queues[op.machine]
        first = bisect_right(self._busy_until[op.machine], since)
        return queue[first : bisect_left(queue, op.start, key=lambda other: other.start)]

    def _lead(self, op: Operation) -> Operation:
        """The operation that has the setup of its load."""
        load = self.schedule.load_of(op) if op.machine in self.shop.capacities else None
        return load.lead if load else op

    def setup_span(self, operation: Operation) -> tuple[float, float]:
        """Unless people or tools give it a time, it is taken to run as soon as the machine is free."""
        if self.shop.resources and (runs := self.schedule.setup_runs(operation)):
            return runs[0][0], runs[-1][1]
        begin, length = self._setups[operation]
        end = self.shop.calendar(operation.machine).finish(begin, length)
        return min(self.shop.time(begin), operation.start), min(self.shop.time(end), operation.start)

    def _find_readiness(self, name: str) -> dict[Operation | None, _Ready]:
        """For each of the job's operations, and under None for its completion."""
        shop, job = self.shop, self.shop.jobs_by_name[name]
        route, ticks = self.schedule.routes_of(job)[0], shop.ticks
        placed = self.schedule.placed_steps(job)
        found: dict[Operation | None, _Ready] = {}
        end, lagged, ready = 0, 0, ticks(job.release)
        for index, step in enumerate(route.steps):
            ready = max(ready, ticks(step.earliest))
            if op := placed.get(step.name):
                links = (link for link in shop.links_into.get(job.name, ()) if link.first_waiting(route) <= index)
                done, part = max(
                    ((ticks(self.schedule.completions[k.before]), k.before) for k in links), default=(0, "")
                )
                start, finish = max(end, ticks(op.start)), max(end, ticks(op.end))
                times = (min(time, start) for time in (end, lagged, ready, max(ready, done)))
                found[op] = _Ready._make([*times, part * (done > ready), start, finish])
                end = lagged = ready = finish
            lagged, ready = lagged + ticks(step.lag), ready + ticks(step.lag)
        return found | {None: _Ready(end, lagged, ready, ready, "", ready, ready)}

    def chain(self, name: str) -> list[Link]:
        """From the first operation that it depends on to the job's last."""
        links: dict[Operation, Link] = {}
        current = _last(self.schedule.by_job[name])
        while current and current not in links:
            kind, detail, before = self._start_of(current)
            links[current], current = Link(current, f"{kind}: {detail}" if detail else kind), before
        return list(links.values())[::-1]

    def _pinned_start(self, op: Operation) -> float | None:
        pin = self.shop.open_pins.get(op.key)
        return pin.start if pin else None

    def _find_start(self, op: Operation) -> Holdup:
        """What an operation started after."""
        shop, calendar, ready = self.shop, self.shop.calendar(op.machine), self._readiness(op.job).get(op)
        if ready is None or shop.history.has_begun(op):
            return Holdup("start")
        if self._pinned_start(op) is not None:
            return Holdup("pin")
        start, (begin, setup) = shop.ticks(op.start), self._setups[self._lead(op)]
        overlaps = ready.step > start  # it takes lots from a step that is still running
        if ready.parts and not overlaps and not calendar.working_time(ready.parts, start):
            return self._job_ready(op, ready)
        before = _last(self._earlier(op, shop.time(calendar.time_of(max(0, calendar.worked_by(start) - setup)) - 1)))
        if before:
            return Holdup("machine", after=before)
        if calendar.working_time(shop.ticks(shop.now), start) <= setup:
            return Holdup("now" if shop.is_under_way else "start")
        holdup = self._holdups.of(op, max(calendar.finish(begin, setup), shop.ticks(shop.now), min(start, ready.parts)))
        return self._job_ready(op, ready) if overlaps and holdup.kind not in (PEOPLE, TOOLS) else holdup

    def _job_ready(self, op: Operation, ready: _Ready) -> Holdup:
        own = self.schedule.by_job[op.job]
        if ready.last_part:
            return Holdup("part", after=_last(self.schedule.by_job[ready.last_part]))
        if ready.step and ready.material == ready.lag:
            return Holdup("step", after=_last(own[: own.index(op)]))
        return Holdup("material")

    def explain(self, name: str) -> Explanation:
        shop, job, account = self.shop, lookup("job", name, self.shop.jobs_by_name), _Account()
        for op, ready in self._readiness(job.name).items():
            account.times.update(
                lag=ready.lag - ready.step, material=ready.material - ready.lag, assembly=ready.parts - ready.material
            )
            if op:
                self._share_out_wait(op, ready, account)
                self._share_out_run(op, ready, account)
        account.times["machine busy"] = account.busy_with.total()
        spent = {kind: shop.time(time) for kind, time in account.times.items() if time or kind in KINDS}
        busy_with, short_of = (
            {key: shop.time(time) for key, time in (+counts).most_common()}
            for counts in (account.busy_with, account.short_of)
        )
        chain, completion = tuple(self.chain(name)), self.schedule.completions[name]
        return Explanation(name, completion, chain, spent, busy_with, self._alone[name], short_of)

    def _share_out_run(self, op: Operation, ready: _Ready, account: _Account) -> None:
        """The time from its start to its end is work, unless the machine is closed or a resource is away."""
        shop, calendar, names = self.shop, self.shop.calendar(op.machine), [name for name, _ in op.uses]
        account.times["closed"] += ready.end - ready.parts - calendar.working_time(ready.parts, ready.end)
        worked = calendar.working_time(ready.start, ready.end)
        for count, name in enumerate(names, 1):
            left = shop.calendar(op.machine, *names[:count]).working_time(ready.start, ready.end)
            account.add(Holdup(self._holdups.kind_of(name), name), worked - left)
            worked = left
        account.times["work"] += worked

    def _share_out_wait(self, op: Operation, ready: _Ready, account: _Account) -> None:
        """Give the open time before an operation to setups, to the jobs that had the machine, and to idle time."""
        shop, calendar, since = self.shop, self.shop.calendar(op.machine), ready.parts

        def take_until(time: float) -> int:
            nonlocal since
            begin, since = since, max(since, min(shop.ticks(time), ready.start))
            return calendar.working_time(begin, since)

        for other in (*self._earlier(op, shop.time(ready.parts)), op):
            begin, finish = self.setup_span(self._lead(other)) if other.end > other.start else (0, 0)
            account.times[NOT_STARTED] += take_until(min(begin, shop.now))
            idle = take_until(begin)
            account.times["changeover"] += take_until(finish)
            account.times[NOT_STARTED] += take_until(min(other.start, shop.now))
            if idle := idle + take_until(other.start):
                self._share_out_idle(other, idle, other is op, account)
            account.busy_with[other.job] += take_until(other.end)

    def _share_out_idle(self, op: Operation, ticks: int, is_own: bool, account: _Account) -> None:
        """A machine that is kept for another job counts as busy with it, unless it lacks people or tools."""
        holdup = self._start_of(op)
        if holdup.kind in (PEOPLE, TOOLS) or (is_own and holdup.kind in HOLDUP_KINDS):
            account.add(holdup, ticks)
        elif is_own and holdup.kind == "pin":
            account.times[PINNED] += ticks
        else:
            account.busy_with[op.job] += ticks


def _last(operations: list[Operation]) -> Operation | None:
    return max(reversed(operations), key=lambda operation: operation.end, default=None)


def explain(schedule: Schedule, job: str) -> Explanation:
    """What a job waited for in a schedule, and the chain of operations that decides its end."""
    return Waiting(schedule).explain(job)
