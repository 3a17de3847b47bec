"""One schedule against the plan in force, in the words that the page, the workbook and the terminal share."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from ..explaining.findings import Late, late_jobs
from ..explaining.narration import late_by
from ..explaining.wording import counted, due_text, length_text, listed, moment_text
from ..schedule import Schedule
from ..shop import Job, Shop
from .comparison import Comparison, compare, shortened, subject
from .orders import difference, planned_ends
from .purchases import shift_texts


@dataclass(frozen=True)
class Summary:
    """Sentences without their full stops, so that they can be titles and cells too.

    ``tone`` is "good" if no open order is late, "bad" if one is, and "neutral" in a shop without due dates. ``late``,
    ``losses`` and ``gains`` have a sentence an order. Without a plan, ``against`` is empty and ``comparison`` is None.
    """

    headline: str
    tone: Literal["good", "bad", "neutral"]
    finish: str
    late: tuple[str, ...]
    against: str = ""
    losses: tuple[str, ...] = ()
    gains: tuple[str, ...] = ()
    comparison: Comparison | None = field(default=None, repr=False)
    overtime: tuple[str, ...] = ()  # a sentence for each block that is still to be worked

    def sentences(self, most: int = 10) -> list[str]:
        """All but the moves of single operations, which ``comparison`` has."""
        lines = [f"{self.headline}{':' if self.late else '.'}"]
        lines += [f"  {line}" for line in shortened(self.late, most, "that are late")]
        if self.finish != self.headline:
            lines.append(f"{self.finish}.")
        if self.overtime:
            lines += ["Overtime:", *(f"  {line}" for line in shortened(self.overtime, most, "shifts"))]
        if self.comparison:
            lines += [f"{self.against}.", *(f"  {line}" for line in self.comparison.order_sentences(most))]
        return lines

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, without the comparison."""
        return {key: value for key, value in vars(self).items() if key != "comparison"}

    def __str__(self) -> str:
        return "\n".join(self.sentences())


def summarise(schedule: Schedule, plan: Schedule | None = None, called: str = "the plan in force") -> Summary:
    """``plan`` is by default the one that the schedule was replanned from, if any, with today's due dates."""
    shop, late = schedule.shop, _late_and_open(schedule)
    finish = f"All work ends {_when(shop, max(schedule.completions.values()))}"
    lines = tuple(
        f"{each.job.name}, due {due_text(shop, each.job.due or 0)}, by {late_by(shop, each)}" for each in late
    )
    tone: Literal["good", "bad", "neutral"] = "bad" if late else "good" if shop.has_due_dates else "neutral"
    headline = _headline(schedule) if shop.has_due_dates else finish
    overtime = shift_texts(schedule)
    if (plan := plan or earlier_plan(shop)) is None:
        return Summary(headline, tone, finish, lines, overtime=overtime)
    comparison = compare(plan, schedule)
    losses, gains = (tuple(map(comparison.order_text, side)) for side in (comparison.losers, comparison.gainers))
    return Summary(headline, tone, finish, lines, _against(comparison, called), losses, gains, comparison, overtime)


def earlier_plan(shop: Shop) -> Schedule | None:
    """The plan that a shop is under way with, as a schedule."""
    plan = shop.plan
    return Schedule(shop.opened(plan.overtime), plan.operations) if plan and plan.operations else None


def _when(shop: Shop, time: float) -> str:
    return moment_text(shop, time) if shop.start else f"at {moment_text(shop, time)}"


def _late_and_open(schedule: Schedule) -> list[Late]:
    """About an order that was finished late, nothing can be done."""
    return [each for each in late_jobs(schedule) if not _is_finished(schedule, each.job)]


def _is_finished(schedule: Schedule, job: Job) -> bool:
    return schedule.shop.is_under_way and schedule.completions[job.name] <= schedule.shop.now


def _headline(schedule: Schedule) -> str:
    shop, late = schedule.shop, _late_and_open(schedule)
    past = len(late_jobs(schedule)) - len(late)
    history = f"; {past:,} {'more ' * bool(late)}{'was' if past == 1 else 'were'} finished late" * bool(past)
    if late:
        worst = f"{'up to ' * (len(late) > 1)}{length_text(shop, late[0].by)}"
        return f"{counted(len(late), 'order')} late, by {worst}{history}"
    open_jobs = (job for job in shop.jobs if not _is_finished(schedule, job))
    slacks = [difference(job.due, schedule.completions[job.name]) for job in open_jobs if job.due is not None]
    spare = f", with {length_text(shop, min(slacks)) if min(slacks) else 'nothing'} to spare" if slacks else ""
    return f"All {'open orders ' * bool(past)}on time{spare}{history}"


def _against(comparison: Comparison, called: str) -> str:
    overtime = _other_overtime(comparison)
    if not (comparison.orders or comparison.moves or overtime):
        return f"The same as {called}"
    count = len(comparison.displaced)
    moves = f"{subject(count, 'operation', 'change')} place" if count else "no operation changes place"
    parts = [_late_orders(comparison)] if comparison.after.shop.has_due_dates else []
    return f"Against {called}: {'; '.join([*parts, moves, *overtime, _end_of_work(comparison)])}"


def _other_overtime(comparison: Comparison) -> list[str]:
    shop, old, new = comparison.after.shop, comparison.before.overtime, comparison.after.overtime
    added = [name for name in new if name not in old]
    dropped = [name for name in old if name in shop.blocks and name not in new]
    return [
        f"{counted(len(names), 'shift')} of overtime {verb} ({listed(names, 3)})"
        for names, verb in ((added, "added"), (dropped, "given up"))
        if names
    ]


def _late_orders(comparison: Comparison) -> str:
    more = sum(change.is_late - change.was_late for change in comparison.orders)
    if more:
        return counted(abs(more), f"{'more' if more > 0 else 'fewer'} late order")
    if any(change.is_late != change.was_late for change in comparison.orders):
        return "as many late orders, but not the same ones"
    if _late_and_open(comparison.after):
        return "the same orders are late"
    return "still no late order" + " that is open" * bool(late_jobs(comparison.after))


def _end_of_work(comparison: Comparison) -> str:
    shop, ends = comparison.after.shop, planned_ends(comparison.after)
    earlier = ends | {change.job: change.was_end for change in comparison.orders}
    was, end = (max((time for time in side.values() if time is not None), default=0) for side in (earlier, ends))
    if not difference(end, was):
        return "work ends at the same time"
    return f"work ends {_when(shop, end)} instead of {moment_text(shop, was)}"
