"""Why a job ends when it does: the chain of work that decides its end, and what it waited for."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import accumulate
from typing import NamedTuple

from ..errors import lookup
from ..relaxations.lower_bounds import earliest_completions
from ..schedule import Operation, Schedule

# What the time from 0 to a job's completion is spent on.
KINDS = ("work", "machine busy", "changeover", "closed", "material", "assembly", "lag")
# Listed only where they occur: open time before now in which the machine did nothing, and time kept free for a pin.
NOT_STARTED, PINNED = "not started", "pinned"


class Link(NamedTuple):
    """An operation, and what it started after: "machine", "step", "part", "material", "pin", "now" or "start"."""

    operation: Operation
    cause: str


@dataclass(frozen=True)
class Explanation:
    """``times`` adds up to the completion. ``busy_with`` is its "machine busy" by the job that had the machine."""

    job: str
    completion: float
    chain: tuple[Link, ...]
    times: dict[str, float]
    busy_with: dict[str, float]
    alone: float  # it could be complete no earlier if it and its parts had the shop to themselves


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


class Waiting:
    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.shop = schedule, schedule.shop
        self._readiness = cache(self._find_readiness)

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

    @cached_property
    def _before(self) -> dict[Operation, Operation]:
        """The operation that each one's machine was last busy with."""
        found = {}
        for queue in self.schedule.queues.values():
            last = accumulate(queue, lambda earlier, later: later if later.end >= earlier.end else earlier)
            found |= dict(zip(queue[1:], last, strict=False))
        return found

    def setup_span(self, operation: Operation) -> tuple[float, float]:
        """It is taken to run as soon as the machine is free."""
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
        links = []
        current = _last(self.schedule.by_job[name])
        while current:
            cause, before = self._cause(current, self._readiness(current.job).get(current))
            links.append(Link(current, cause))
            current = before
        return links[::-1]

    def _pinned_start(self, op: Operation) -> float | None:
        pin = self.shop.open_pins.get(op.key)
        return pin.start if pin else None

    def _cause(self, op: Operation, ready: _Ready | None) -> tuple[str, Operation | None]:
        shop, calendar = self.shop, self.shop.calendar(op.machine)
        if ready is None or shop.history.has_begun(op):
            return "start", None
        if self._pinned_start(op) is not None:
            return "pin", None
        start, setup, own = shop.ticks(op.start), self._setups[op][1], self.schedule.by_job[op.job]
        if ready.parts and not calendar.working_time(ready.parts, start):
            if ready.last_part:
                return "part", _last(self.schedule.by_job[ready.last_part])
            if ready.step and ready.material == ready.lag:
                return "step", _last(own[: own.index(op)])
            return "material", None
        before = self._before.get(op)
        if before and calendar.working_time(shop.ticks(before.end), start) <= setup:
            return "machine", before
        return "now" if shop.is_under_way else "start", None

    def explain(self, name: str) -> Explanation:
        shop, job = self.shop, lookup("job", name, self.shop.jobs_by_name)
        times, busy = Counter(dict.fromkeys(KINDS, 0)), Counter[str]()
        for op, ready in self._readiness(job.name).items():
            times.update(
                lag=ready.lag - ready.step, material=ready.material - ready.lag, assembly=ready.parts - ready.material
            )
            if op:
                calendar = shop.calendar(op.machine)
                times["work"] += calendar.working_time(ready.start, ready.end)
                times["closed"] += ready.end - ready.parts - calendar.working_time(ready.parts, ready.end)
                self._share_out(op, ready, times, busy)
        times["machine busy"] = busy.total()
        spent = {kind: shop.time(time) for kind, time in times.items() if time or kind in KINDS}
        others = {other: shop.time(time) for other, time in (+busy).most_common()}
        chain, alone = tuple(self.chain(name)), self._alone[name]
        return Explanation(name, self.schedule.completions[name], chain, spent, others, alone)

    def _share_out(self, op: Operation, ready: _Ready, times: Counter[str], busy: Counter[str]) -> None:
        """Give the open time before an operation to setups, and to the jobs that had or were to get the machine."""
        shop, calendar, since = self.shop, self.shop.calendar(op.machine), ready.parts

        def take_until(time: float) -> int:
            nonlocal since
            begin, since = since, max(since, min(shop.ticks(time), ready.start))
            return calendar.working_time(begin, since)

        queue = self.schedule.queues[op.machine]
        first = bisect_right(self._busy_until[op.machine], shop.time(ready.parts))
        earlier = queue[first : bisect_left(queue, op.start, key=lambda other: other.start)]
        for other in (*earlier, op):
            if other.end > other.start:
                begin, finish = self.setup_span(other)
                times[NOT_STARTED] += take_until(begin)
                times["changeover"] += take_until(finish)
            times[NOT_STARTED] += take_until(min(other.start, shop.now))
            if other is op and self._pinned_start(op) is not None:
                times[PINNED] += take_until(op.start)
            busy[other.job] += take_until(other.end)


def _last(operations: list[Operation]) -> Operation | None:
    return max(reversed(operations), key=lambda operation: operation.end, default=None)


def explain(schedule: Schedule, job: str) -> Explanation:
    """What a job waited for in a schedule, and the chain of operations that decides its end."""
    return Waiting(schedule).explain(job)
