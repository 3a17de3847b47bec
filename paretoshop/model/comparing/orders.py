"""What becomes of each order from one schedule to another."""

from __future__ import annotations

from typing import NamedTuple

from ..explaining.wording import length_text, moment_text
from ..replanning.under_way import on_clock_of
from ..schedule import Operation, Schedule
from ..shop import Shop
from ..values import MAX_DECIMALS, plain


def difference(later: float, earlier: float) -> float:
    """Without the float noise that subtracting decimal times leaves."""
    return plain(round(later - earlier, MAX_DECIMALS))


class OrderChange(NamedTuple):
    """An order's end and lateness before and after. Lateness is negative if it is early, and None with no due date.

    ``was_end`` is None for a new order, and ``end`` for one that is gone.
    """

    job: str
    was_end: float | None
    end: float | None
    was_lateness: float | None
    lateness: float | None

    @property
    def shift(self) -> float:
        """How much later it ends."""
        return 0 if self.was_end is None or self.end is None else difference(self.end, self.was_end)

    @property
    def was_late(self) -> bool:
        return (self.was_lateness or 0) > 0

    @property
    def is_late(self) -> bool:
        return (self.lateness or 0) > 0

    @property
    def harm(self) -> float:
        """How much further past its due date it ends. Time to spare that is used up is no harm."""
        if self.was_end is None or self.end is None:
            return 0
        return difference(max(0, self.lateness or 0), max(0, self.was_lateness or 0))

    @property
    def kind(self) -> str:
        if self.was_end is None or self.end is None:
            return "new" if self.was_end is None else "gone"
        if self.was_late != self.is_late:
            return "became late" if self.is_late else "became on time"
        if self.shift:
            return "later" if self.shift > 0 else "earlier"
        return "due date changed"


def planned_ends(schedule: Schedule) -> dict[str, float]:
    """When each job is complete. One whose work the schedule lacks has no end."""
    return {
        job.name: schedule.completions[job.name]
        for job in schedule.shop.jobs
        if schedule.by_job[job.name] or not job.work
    }


def order_changes(before: Schedule, after: Schedule) -> list[OrderChange]:
    """The orders that differ, on the clock of ``after``, the most harmed first. Each side has its own due dates."""
    old, new = _standings(before, after.shop), _standings(after, after.shop)
    changes = []
    for job in new | old:
        (was_end, was_lateness), (end, lateness) = old.get(job, (None, None)), new.get(job, (None, None))
        if (was_end, was_lateness) != (end, lateness):
            changes.append(OrderChange(job, was_end, end, was_lateness, lateness))
    return sorted(changes, key=lambda change: (-change.harm, -change.shift))


def _standings(schedule: Schedule, clock: Shop) -> dict[str, tuple[float, float | None]]:
    """Each order's end and lateness."""
    jobs = schedule.shop.jobs_by_name
    due_to_end = [Operation(name, "", "", jobs[name].due or 0, end) for name, end in planned_ends(schedule).items()]
    return {
        span.job: (span.end, None if jobs[span.job].due is None else difference(span.end, span.start))
        for span in on_clock_of(clock, schedule.shop, due_to_end)
    }


def lateness_text(shop: Shop, lateness: float) -> str:
    if lateness == 0:
        return "just on time"
    return f"{length_text(shop, lateness)} late" if lateness > 0 else f"{length_text(shop, -lateness)} to spare"


def order_text(shop: Shop, change: OrderChange) -> str:
    job, was_end, end, was_lateness, lateness = change
    if end is None:
        return f"{job} is no longer in the plan"
    ends = f"ends {'' if shop.start else 'at '}{moment_text(shop, end)}"
    standing = "" if lateness is None else f", {lateness_text(shop, lateness)}"
    if was_end is None:
        return f"{job} is new and {ends}{standing}"
    if change.is_late and not change.was_late:
        return f"{job} becomes late, by {length_text(shop, lateness or 0)}: it {ends}{_how_it_moved(shop, change)}"
    if change.was_late and not change.is_late:
        was = length_text(shop, was_lateness or 0)
        return f"{job} is now on time, after being {was} late: it {ends}{_how_it_moved(shop, change)}"
    return f"{job} {ends}{_how_it_moved(shop, change)}{standing}"


def _how_it_moved(shop: Shop, change: OrderChange) -> str:
    if not change.shift:
        return " as before, but its due date has changed"
    return f" ({length_text(shop, abs(change.shift))} {'later' if change.shift > 0 else 'earlier'})"
