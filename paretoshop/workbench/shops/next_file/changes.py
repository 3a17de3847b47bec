"""How a shop's next file differs from its last, in words."""

from __future__ import annotations

from collections.abc import Iterator

from ....model import Job, Shop, due_text, moment_text
from ....model.events import OrderAdded
from ....model.explaining.wording import counted, listed
from ...words import Json, sentence
from ..situation import Situation
from ..standing.today import orders_of


def file_changes(situation: Situation, new: Shop) -> Json:
    old, orders = situation.file, orders_of(situation)
    added = [job for job in new.jobs if job.name not in old.jobs_by_name]
    gone = [job.name for job in old.jobs if job.name not in new.jobs_by_name]
    kept = [(old.jobs_by_name[job.name], job) for job in new.jobs if job.name in old.jobs_by_name]
    changed = {job.name: words for was, job in kept if (words := order_changes(new, was, job))}

    def fate(name: str) -> str:
        if name not in situation.shop.jobs_by_name:
            return "was cancelled"
        row = orders.row(situation.shop.jobs_by_name[name])
        return (
            "is finished" if row["status"] == "done" else f"is gone though it is not finished: {row['progress_text']}"
        )

    counts = counted(len(added), "new order"), f"{len(gone):,} gone", f"{len(changed):,} changed"
    return {
        "text": sentence(", ".join(counts)) if added or gone or changed else "The orders are the same.",
        "new": [{"order": job.name, "text": sentence(OrderAdded(job).text(new))} for job in added],
        "gone": [{"order": name, "text": sentence(f"{name} {fate(name)}")} for name in gone],
        "changed": [
            {"order": name, "text": sentence(f"{name}: {'; '.join(words)}")} for name, words in changed.items()
        ],
        "other": list(map(sentence, _other_changes(old, new))),
    }


def order_changes(shop: Shop, was: Job, job: Job) -> list[str]:
    def date(time: float | None) -> str:
        return "none" if time is None else due_text(shop, time)

    def amount(number: float | None) -> str:
        return "none" if number is None else f"{number:,.12g}"

    pairs = {
        "due": (date(was.due), date(job.due)),
        "quantity": (amount(was.quantity), amount(job.quantity)),
        "priority": (amount(was.weight), amount(job.weight)),
        "release": (moment_text(shop, was.release), moment_text(shop, job.release)),
        "firm deadline": (date(was.latest_end), date(job.latest_end)),
        "product": (was.product or "none", job.product or "none"),
    }
    words = [f"{what} {new} instead of {old}" for what, (old, new) in pairs.items() if old != new]
    has_other_work = was.routes != job.routes and (was.quantity, was.product) == (job.quantity, job.product)
    return [*words, *["other steps or times"] * has_other_work]


def _other_changes(old: Shop, new: Shop) -> Iterator[str]:
    for word, one, other in (("New machines", new, old), ("Machines that are gone", old, new)):
        if names := [name for name in one.machines if name not in other.machines]:
            yield f"{word}: {listed(names)}"
    hours = {shifts.machine: shifts for shifts in old.shifts}
    if names := [
        each.machine for each in new.shifts if each.machine in old.machines and each != hours.get(each.machine)
    ]:
        yield f"Other working hours or holidays: {listed(names)}"
    for word, one, other in (("New downtime", new, old), ("Downtime that is gone", old, new)):
        known = set(other.downtime)
        stops = [f"{stop.machine} from {moment_text(new, stop.start)}" for stop in one.downtime if stop not in known]
        if stops:
            yield f"{word}: {listed(stops, 4)}"
    times = {setup[:3]: setup.duration for setup in old.setups}
    if count := sum(times.get(setup[:3], setup.duration) != setup.duration for setup in new.setups):
        yield f"{counted(count, 'changeover')} with another time"
    if new.progress is not None:
        yield f"It reports progress, which alone then says what has happened up to {moment_text(new, new.now)}"
