"""What has happened up to now: by the reported progress, or else by the earlier plan."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property
from operator import truediv
from typing import TYPE_CHECKING

from .calendar import Calendar
from .jobs import Job, Route, Step
from .plan import Key, Operation, Plan
from .progress import DONE, Progress
from .resources import Crew

if TYPE_CHECKING:
    from .shop import Shop


class History:
    """The facts that every schedule of a shop begins with.

    ``started`` has the finished and the running operations in order of start, the latter with their expected ends. A
    finished one whose times are not known ends as it starts. ``broken_off`` has the work left of each such step, and
    ``routes`` the route of each job that has begun. ``queues`` has the plan's operations that still wait, by machine.
    """

    def __init__(self, shop: Shop) -> None:
        self._shop, self._finished = shop, set[Key]()
        self._planned = {op.key: op for op in shop.plan.operations} if shop.plan else {}
        self.started: dict[Key, Operation] = {}
        self.broken_off: dict[Key, float] = {}
        self.routes: dict[str, Route] = {}
        if shop.progress is not None:
            self._follow_progress(shop.progress)
        elif shop.plan:
            self._follow_plan(shop.plan)
        self._end_loads_together()
        self.started = dict(sorted(self.started.items(), key=lambda item: item[1].start))
        self.queues: dict[str, list[Operation]] = {}
        for key, operation in self._planned.items():
            if key not in self.started and operation.end > operation.start:
                self.queues.setdefault(operation.machine, []).append(operation)

    @cached_property
    def finished_jobs(self) -> dict[str, int]:
        """The jobs that have no work left, each with its number of operations."""
        counts = Counter(job for job, _, _ in self._finished)
        return {job: count for job, count in counts.items() if count == len(self.routes[job].working_steps)}

    def has_begun(self, operation: Operation) -> bool:
        """Whether it is finished or running."""
        return bool(self.started) and operation.key in self.started

    def has_finished(self, key: Key) -> bool:
        return key in self._finished

    def is_next(self, operation: Operation) -> bool:
        """Whether it was planned next on the machine that it is on, so that its setup may have begun."""
        queue = self.queues.get(operation.machine)
        return bool(queue and queue[0].key == operation.key) and operation.key not in self.broken_off

    def _follow_plan(self, plan: Plan) -> None:
        shop, extended = self._shop, set(plan.extended)
        for key, op in plan.started.items():
            if (step := shop.steps_by_key.get(key)) is None or not step.takes_time:
                continue
            self.routes[op.job] = shop.jobs_by_name[op.job].route_named(op.route)
            if step.needs or op.uses:
                op = self._with_crew(op, step, is_running=not plan.has_finished(key))
            if plan.has_finished(key):
                self._finished.add(key)
                self.started[key] = op
            else:
                end = self._finish(op, op.start, self._duration(step, op))
                self.started[key] = op._replace(end=max(end, op.end) if key in extended else end)

    def _follow_progress(self, progress: Sequence[Progress]) -> None:
        by_job = defaultdict(list)
        for row in progress:
            if row.is_finished or row.is_running or row.is_broken_off:
                by_job[row.job].append(row)
        for name, rows in by_job.items():
            job = self._shop.jobs_by_name[name]
            route = self.routes[name] = max(job.routes, key=lambda route: self._fit(job, route, rows))
            self._follow_job(job, route, _with_implied(job, route, rows))

    def _fit(self, job: Job, route: Route, rows: list[Progress]) -> tuple[int, ...]:
        """How well a route explains a job's progress. Of two that do so equally, the planned one wins."""
        steps = {step.name: step for step in route.steps}
        return (
            sum(row.route == route.name for row in rows if row.route),
            sum(row.step in steps for row in rows),
            sum(row.step in steps and row.machine in steps[row.step].machines for row in rows),
            any((job.name, route.name, name) in self._planned for name in steps),
        )

    def _follow_job(self, job: Job, route: Route, rows: list[tuple[Step, Progress]]) -> None:
        now = self._shop.now
        earliest = min(job.release, now)
        for index, (step, row) in enumerate(rows):
            key = job.name, job.route_label(route), step.name
            if row.is_broken_off:
                self.broken_off[key] = row.remaining or 0
                continue
            op = Operation(job.name, step.name, row.machine or self._likely_machine(key, step, row), 0, 0, key[1])
            if step.needs:
                was = self._planned.get(key, op)
                op = self._with_crew(op._replace(uses=was.uses, start=row.start or 0), step, row.is_running)
            if row.is_running:
                start, end = self._running_times(step, row, op)
            else:
                latest = min([now, *(time for _, later in rows[index + 1 :] for time in later.times)])
                start, end = self._finished_times(step, row, op, earliest, latest)
                if start == end and not row.times and index + 1 == len(rows) and _has_lag_after(step, route):
                    start = end = now  # so that the lag is not cut short
                self._finished.add(key)
            self.started[key], earliest = op._replace(start=start, end=end), end

    def _with_crew(self, op: Operation, step: Step, is_running: bool) -> Operation:
        """With the resources that it has, if they fit; else with some that do, for running work the least busy."""
        shop = self._shop
        crews = [crew for way in step.ways if way.machine == op.machine for crew in shop.crews(way.needs, op.machine)]
        if op.uses in crews:
            return op
        others = [each for each in self.started.values() if is_running and each.key not in self._finished]

        def strain(crew: Crew) -> tuple[bool, float]:
            is_there = shop.calendar(op.machine, *dict(crew)).is_open(shop.ticks(shop.now if is_running else op.start))
            taken = [sum(dict(each.uses).get(name, 0) for each in others) + amount for name, amount in crew]
            counts = (shop.resources_by_name[name].count for name, _ in crew)
            return not is_there, max(map(truediv, taken, counts), default=0)

        return op._replace(uses=min(crews, key=strain, default=()), setup_start=None, setup_uses=None)

    def _end_loads_together(self) -> None:
        ovens, loads = self._shop.capacities, defaultdict(list)
        for key, op in self.started.items() if ovens else ():
            if op.machine in ovens and key not in self._finished:
                loads[op.machine, op.start].append(op)
        for load in loads.values():
            self.started |= {op.key: op._replace(end=max(each.end for each in load)) for op in load}

    def _likely_machine(self, key: Key, step: Step, row: Progress) -> str:
        """The planned one; or else the quickest, for running work of those on which nothing else runs."""
        if key in self._planned and self._planned[key].machine in step.machines:
            return self._planned[key].machine
        busy = set()
        if row.is_running and len(step.options) > 1:
            busy = {other.machine for other in self._shop.progress or () if other.is_running}
            busy |= {op.machine for op in self.started.values() if op.key not in self._finished}
        return min(step.options, key=lambda option: (option.machine in busy, option.duration)).machine

    def _running_times(self, step: Step, row: Progress, op: Operation) -> tuple[float, float]:
        shop, duration = self._shop, self._duration(step, op)
        start = shop.now if row.start is None else row.start
        resumes = max(start, shop.now)
        worked = shop.time(self._calendar(op).working_time(shop.ticks(start), shop.ticks(resumes)))
        return start, self._finish(op, resumes, row.remaining or max(duration - worked, min(1, duration)))

    def _finished_times(
        self, step: Step, row: Progress, op: Operation, earliest: float, latest: float
    ) -> tuple[float, float]:
        """As reported. A missing time follows from the other and the duration; with neither, the plan's may fit."""
        shop, duration = self._shop, self._duration(step, op)
        if row.start is not None and row.end is not None:
            return row.start, row.end
        if row.start is not None:
            return row.start, max(row.start, min(latest, self._finish(op, row.start, duration)))
        if row.end is not None:
            worked = max(0, self._calendar(op).worked_by(shop.ticks(row.end)) - shop.ticks(duration))
            start = max(shop.time(self._calendar(op).time_of(worked + 1) - 1), earliest if earliest < row.end else 0)
            return min(start, row.end), row.end
        was = self._planned.get(op.key)
        if was and was.machine == op.machine and earliest <= was.start and was.end <= latest:
            return was.start, was.end
        return min(earliest, latest), min(earliest, latest)

    def _calendar(self, op: Operation) -> Calendar:
        return self._shop.calendar(op.machine, *dict(op.uses))

    def _finish(self, op: Operation, start: float, work: float) -> float:
        shop = self._shop
        return shop.time(self._calendar(op).finish(shop.ticks(start), shop.ticks(work)))

    def _duration(self, step: Step, op: Operation) -> float:
        """On a machine that should not have done the step, its shortest."""
        return self._shop.way_with(step, op.machine, op.uses).duration or step.shortest


def _has_lag_after(step: Step, route: Route) -> bool:
    later = route.steps[route.steps.index(step) + 1 :]
    working = next((index for index, each in enumerate(later) if each.takes_time), len(later))
    return any(each.lag for each in (step, *later[:working]))


def _with_implied(job: Job, route: Route, rows: list[Progress]) -> list[tuple[Step, Progress]]:
    """A row for each working step up to the last that has begun.

    All steps before a finished one are finished. So are those before any other, unless their own rows say otherwise.
    """
    reported = {row.step: row for row in rows if row.route in ("", route.name)}
    found, is_over = list[tuple[Step, Progress]](), False
    for step in reversed(route.steps):
        row = reported.get(step.name)
        if row is None and not found:
            continue
        row = row or Progress(job.name, step.name, status=DONE)
        is_over = is_over or (step.name in reported and row.is_finished)
        found.append((step, row._replace(status=DONE) if is_over else row))
    return [(step, row) for step, row in reversed(found) if step.takes_time]
