"""Findings and explanations as sentences."""

from __future__ import annotations

from ..schedule import Schedule
from ..shop import Shop
from .findings import Change, Late, Load, bottlenecks, late_jobs
from .waiting import Explanation, Link
from .wording import counted, due_text, length_text, listed, moment_text, pin_text

MOST_LINKS = 14
_CAUSES = {
    "machine": "when the machine was free and set up",
    "step": "after its step before",
    "part": "when its last part was complete",
    "material": "when its material was there",
    "pin": "at the time that it is pinned to",
    "now": "as soon as it could after now",
    "start": "at the start",
    "people": "after a wait for {}",
    "tools": "after a wait for {}",
    "filling load": "when the rest of its load was there",
    "no pause": "in the first stretch that holds it without a pause",
    "max_wait": "late enough for its next step to follow within max_wait",
    "held back": "held back {}",
}


def late_by(shop: Shop, late: Late) -> str:
    working = f" ({length_text(shop, late.working, in_days=False)} of working time)" * (late.working != late.by)
    return length_text(shop, late.by) + working


def lateness_lines(schedule: Schedule, most: int = 10) -> list[str]:
    shop, late = schedule.shop, late_jobs(schedule)
    if not late:
        return ["No order is late."] * shop.has_due_dates
    lines = [
        f"  {each.job.name}, due {due_text(shop, each.job.due or 0)}, by {late_by(shop, each)}" for each in late[:most]
    ]
    return [f"{counted(len(late), 'order')} late:", *lines, *[f"  and {len(late) - most} more"] * (len(late) > most)]


def load_text(shop: Shop, load: Load) -> str:
    return f"{load.share:.0%} ({length_text(shop, load.busy, False)} of {length_text(shop, load.open, False)} open)"


def bottleneck_text(schedule: Schedule) -> str:
    shop = schedule.shop
    return ", ".join(f"{load.machine} {load_text(shop, load)}" for load in bottlenecks(schedule))


def change_text(shop: Shop, change: Change) -> str:
    was, becomes = change
    if was is None or becomes is None:
        when = moment_text(shop, change.operation.start)
        return f"{change.operation.label} " + (f"is new, at {when}" if becomes else f"is dropped; it was at {when}")
    where = f"moves to {becomes.machine}" if becomes.machine != was.machine else "takes another turn"
    return f"{was.label} {where}, at {moment_text(shop, becomes.start)}; it was at {moment_text(shop, was.start)}"


def explanation_lines(schedule: Schedule, why: Explanation) -> list[str]:
    shop, job = schedule.shop, schedule.shop.jobs_by_name[why.job]
    late = next((each for each in late_jobs(schedule) if each.job is job), None)
    verdict = f"late by {late_by(shop, late)}" if late else "on time"
    lines = [f"{job.name} is complete at {moment_text(shop, why.completion)}."]
    if job.due is not None:
        lines[0] += f" It is due {due_text(shop, job.due)}, so it is {verdict}."
    lines += [f"{pin_text(shop, pin)}." for pin in dict.fromkeys(shop.open_pins.values()) if pin.job == job.name]
    lines += filter(None, [alone_text(shop, why)])
    lines += filter(None, [shortage_text(shop, why)])
    lines += ["", "Its time goes on:"]
    for kind, time in why.times.items():
        others = (f"{name} {length_text(shop, own, False)}" for name, own in why.busy_with.items())
        detail = f", with {listed(others, 4)}" * (kind == "machine busy")
        lines += [f"  {kind:13}{length_text(shop, time, False)}{detail}"] * bool(time)
    skipped = [f"  ({counted(len(why.chain) - MOST_LINKS, 'earlier operation')})"] * (len(why.chain) > MOST_LINKS)
    return [
        *lines,
        "",
        "The chain that decides its end:",
        *skipped,
        *(_link_text(shop, link) for link in why.chain[-MOST_LINKS:]),
    ]


def alone_text(shop: Shop, why: Explanation) -> str:
    """A sentence for a job that no schedule has on time; else nothing."""
    due = shop.jobs_by_name[why.job].due
    if due is None or why.alone <= due or why.completion <= shop.now:
        return ""
    alone = moment_text(shop, why.alone)
    return f"It could not be on time even alone in the shop, where it would end at {alone} at best."


def shortage_text(shop: Shop, why: Explanation) -> str:
    """A sentence for a job that waited for people or tools; else nothing."""
    waits = (f"{length_text(shop, time, False)} for {need}" for need, time in why.short_of.items())
    return f"It waited {listed(waits, 4)}." if why.short_of else ""


def cause_text(shop: Shop, link: Link) -> str:
    if shop.history.has_begun(link.operation):
        return "finished" if shop.history.has_finished(link.operation.key) else "under way"
    kind, _, detail = link.cause.partition(": ")
    return _CAUSES[kind].format(detail).strip()


def _link_text(shop: Shop, link: Link) -> str:
    op = link.operation
    if op.start == op.end:
        return f"  {op.label} is finished, at a time that was not reported"
    times = f"{moment_text(shop, op.start)} to {moment_text(shop, op.end)}"
    return f"  {times}  {op.label} on {op.machine}, {cause_text(shop, link)}"
