"""The course that work takes if the floor keeps to a plan's machines and order, after all that has happened."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..schedule import Operation, Schedule
from ..shop import Job, Shop
from ..shop.plan import Plan
from ..shop.progress import Progress
from .draft import Draft, Event
from .steps import WentAsPlanned
from .walk import Walk


class Course:
    """Reported steps are where the reports put them. Each other step starts as planned, or as soon after as it can.

    What no report has as started by ``since`` had not started then. ``operations`` lacks the steps that the plan has no
    place for, and what waits for those; ``unplanned`` names their orders.
    """

    def __init__(self, draft: Draft, plan: Sequence[Operation], since: float = 0, overtime: Iterable[str] = ()) -> None:
        self.shop, self._draft = draft.shop(), draft
        self.overtime = tuple(name for name in overtime if self.shop.block(name))  # the plan's, if still on offer
        # The floor knows of no pin that the plan lacks.
        under_way = replace(self.shop, as_of=None, pins=(), plan=Plan(tuple(plan), max(since, self.shop.now)))
        self._worked = under_way.opened(self.overtime)
        self.operations = Walk(draft, self._worked, since).operations()
        self.unplanned = [job.name for job in self.shop.jobs if not self._has_all_of(job)]

    def _has_all_of(self, job: Job) -> bool:
        return any(
            all((job.name, job.route_label(route), step.name) in self.operations for step in route.working_steps)
            for route in job.routes
        )

    def work_between(self, op: Operation, start: float, end: float) -> float:
        """The time in which its machine and its people all work."""
        return round(
            sum(last - first for first, last in self._worked.open_times(start, end, op.machine, *dict(op.uses))), 6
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
        left = self.work_between(op, until, op.end)
        return Progress(op.job, op.step, op.machine, op.start, None, left, route=op.route)


def course_of(shop: Shop, plan: Schedule, events: Iterable[Event] = ()) -> Course:
    """``plan`` is on the shop's clock."""
    draft = Draft(shop)
    for event in events:
        event.edit(draft)
    return Course(draft, plan.operations, 0 if shop.progress is None else shop.now, plan.overtime)
