"""The course that work takes if the floor keeps to a plan's machines and order, after all that has happened."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..schedule import Operation, Schedule
from ..shop import Job, Shop
from ..shop.chains import Chain, chains_of
from ..shop.plan import Key, Plan
from ..shop.progress import Progress
from .draft import Draft, Event
from .steps import WentAsPlanned


class Course:
    """Reported steps are where the reports put them. Each other step starts as planned, or as soon after as it can.

    What no report has as started by ``since`` had not started then. ``operations`` lacks the steps that the plan has no
    place for, and what waits for those; ``unplanned`` names their orders.
    """

    def __init__(self, draft: Draft, plan: Sequence[Operation], since: float = 0) -> None:
        self.shop, self._draft = draft.shop(), draft
        self.operations = _Walk(draft, self.shop, plan, since).operations()
        self.unplanned = [job.name for job in self.shop.jobs if not self._has_all_of(job)]

    def _has_all_of(self, job: Job) -> bool:
        return any(
            all((job.name, job.route_label(route), step.name) in self.operations for step in route.working_steps)
            for route in job.routes
        )

    def as_planned(self, until: float) -> WentAsPlanned:
        """The event that says that work has taken this course so far."""
        rows = (self._progress_of(op, until) for op in self.operations.values() if self._has_news(op, until))
        return WentAsPlanned(until, tuple(rows))

    def _has_news(self, op: Operation, until: float) -> bool:
        row = self._draft.progress.get(op.key)
        if op.start >= until or op.start == op.end or (row and row.is_finished):
            return False
        return not (row and row.is_running) or self._draft.reported_at[op.key] < until

    def _progress_of(self, op: Operation, until: float) -> Progress:
        if op.end <= until:
            return Progress(op.job, op.step, op.machine, op.start, op.end, route=op.route)
        left = round(self.shop.working_time(op.machine, until, op.end), 6)
        return Progress(op.job, op.step, op.machine, op.start, None, left, route=op.route)


def course_of(shop: Shop, plan: Schedule, events: Iterable[Event] = ()) -> Course:
    """``plan`` is on the shop's clock."""
    draft = Draft(shop)
    for event in events:
        event.edit(draft)
    return Course(draft, plan.operations, 0 if shop.progress is None else shop.now)


class _Walk:
    """Through the plan in order of start. Times are in ticks."""

    def __init__(self, draft: Draft, shop: Shop, plan: Sequence[Operation], since: float) -> None:
        self.draft, self.planned = draft, {op.key: op for op in plan}
        # The plan makes the shop's ticks fine enough for its times. The floor knows of no pin that the plan lacks.
        self.shop = replace(shop, as_of=None, pins=(), plan=Plan(tuple(plan), max(since, shop.now)))
        self.since = self.shop.ticks(since)
        self.placed = self._facts()
        self.free: dict[str, tuple[int, str]] = defaultdict(lambda: (0, ""))  # from when, and set up for what
        self.held: dict[str, list[Operation]] = defaultdict(list)  # by reported work that others must get round
        for op in sorted(self.placed.values(), key=lambda op: op.start):
            self.held[op.machine] += [op] * (op.end > max(since, op.start))
        routes = {job: route for job, route, _ in (*self.planned, *draft.progress)}
        self.chains = {job.name: self._chain(job, routes.get(job.name, "")) for job in shop.jobs}

    def _chain(self, job: Job, label: str) -> Chain:
        chains = chains_of(self.shop, job)
        return next((chain for chain in chains if job.route_label(chain.route) == label), chains[0])

    def _facts(self) -> dict[Key, Operation]:
        """The reported steps. Running work goes on from its report, and the history knows what a report leaves out."""
        shop, base, facts = self.shop, self.draft.base, {}
        for key, row in self.draft.progress.items():
            if shop.history.has_finished(key):
                facts[key] = shop.history.started[key]
            elif op := shop.history.started.get(key):
                at = self.draft.reported_at[key]
                left = row.remaining or base.working_time(op.machine, at, base.history.started[key].end)
                end = shop.calendar(op.machine).finish(shop.ticks(at), max(1, shop.ticks(left)))
                facts[key] = op._replace(start=min(op.start, at), end=shop.time(end))
        return facts

    def operations(self) -> dict[Key, Operation]:
        for op in sorted((self.placed | self.planned).values(), key=lambda op: (op.start, op.end)):
            if op.key in self.placed:
                self._occupy(self.placed[op.key])
            elif op.job in self.chains and (placed := self._place(op)):
                self.placed[op.key] = placed
                self._occupy(placed)
        for name in self.chains:
            self._fill_in(name)
        return self.placed

    def _keys(self, name: str) -> list[Key]:
        job, chain = self.shop.jobs_by_name[name], self.chains[name]
        return [(name, job.route_label(chain.route), step.name) for step in chain.steps]

    def _family(self, op: Operation) -> str:
        return self.shop.jobs_by_name[op.job].family_at(self.shop.steps_by_key[op.key])

    def _occupy(self, op: Operation) -> None:
        if op.end > op.start and self.shop.ticks(op.end) >= self.free[op.machine][0]:
            self.free[op.machine] = self.shop.ticks(op.end), self._family(op)

    def _place(self, op: Operation) -> Operation | None:
        shop, keys = self.shop, self._keys(op.job)
        if op.key not in keys or op.machine not in shop.steps_by_key[op.key].machines:
            return None
        index = keys.index(op.key)
        if (ready := self._ready(op.job, index)) is None:
            return None
        reported = shop.ticks(self.draft.reported_at.get(op.key, 0))
        start, end = self._first_gap(op, max(ready, shop.ticks(op.start), self.since, reported))
        overtaken_at = self._overtaken_at(keys[index + 1 :])
        if overtaken_at is not None and shop.time(end) > overtaken_at:
            return None
        return op._replace(start=shop.time(start), end=shop.time(end))

    def _overtaken_at(self, later: list[Key]) -> float | None:
        """When the first of a job's later steps that has a report had begun, by which time this one was done."""
        for key in (key for key in later if key in self.draft.progress):
            if key in self.placed:
                return self.placed[key].start
            if self.draft.progress[key].is_broken_off:
                return self.draft.reported_at[key]
        return None

    def _ready(self, name: str, index: int) -> int | None:
        """For a job's step, or past the last for its completion. None while something before it has no place."""
        chain, keys = self.chains[name], self._keys(name)
        times: list[int | None] = [chain.earliest[index]]
        if index and (before := self.placed.get(keys[index - 1])):
            times.append(self.shop.ticks(before.end) + chain.lags[index - 1])
        elif index and self._overtaken_at(keys[index:]) is None:
            return None
        times += [self._ready(part, len(self.chains[part].steps)) for first, part in chain.parts if first == index]
        return None if None in times else max(time or 0 for time in times)

    def _first_gap(self, op: Operation, earliest: int) -> tuple[int, int]:
        shop, calendar = self.shop, self.shop.calendar(op.machine)
        way, row = shop.steps_by_key[op.key].way(op.machine), self.draft.progress.get(op.key)
        work = shop.ticks(row.remaining if row and row.remaining else way.duration)

        def after(free: int, family: str) -> tuple[int, int]:
            setup = shop.ticks(shop.setup(op.machine, family, self._family(op)) + way.setup)
            start = calendar.finish(max(earliest, calendar.finish(free, setup)), 1) - 1
            return start, calendar.finish(start, work)

        start, end = after(*self.free[op.machine])
        for fact in self.held[op.machine]:
            if start < shop.ticks(fact.end) and shop.ticks(fact.start) < end:
                start, end = after(shop.ticks(fact.end), self._family(fact))
        return start, end

    def _fill_in(self, name: str) -> None:
        """A step before one that has begun is done, though nobody knows when: it takes no time."""
        keys = self._keys(name)
        for index, key in enumerate(keys):
            if key not in self.placed and (time := self._overtaken_at(keys[index + 1 :])) is not None:
                self.placed[key] = Operation(name, key[2], self.shop.steps_by_key[key].machines[0], time, time, key[1])
