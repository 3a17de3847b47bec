"""A schedule as a workbook."""

from __future__ import annotations

from ...model import Schedule, Shop, score
from ...model.explaining.findings import bottlenecks, changes_to_plan, late_jobs
from ...model.explaining.narration import load_text
from ...model.explaining.wording import criterion_text, due_date, length_text, listed
from .book import Book
from .schedule_csv import SHEET, changes_table, info_titles, schedule_table, when

MOST_WORK_LISTS = 200


def schedule_workbook(schedule: Schedule) -> bytes:
    """A summary, the jobs with their lateness, the whole schedule, any changes, and a work list for each machine."""
    book = Book()
    book.add("Summary", ["item", "value", ""], _summary(schedule))
    _add_jobs(book, schedule)
    book.add(SHEET, *schedule_table(schedule))
    if schedule.shop.plan:
        book.add("Changes", *changes_table(schedule))
    _add_work_lists(book, schedule)
    return book.close()


def _summary(schedule: Schedule) -> list[tuple[object, ...]]:
    shop, late = schedule.shop, [each.job.name for each in late_jobs(schedule)]
    facts = {"shop": shop.name, "unit": shop.unit, "plan starts": shop.start and when(shop, 0)}
    facts |= {
        "replanned at": shop.plan and when(shop, shop.plan.now),
        "late orders": listed(late) or "none" * shop.has_due_dates,
    }
    rows: list[tuple[object, ...]] = [fact for fact in facts.items() if fact[1]]
    for name, value in score(schedule).items():
        words = criterion_text(shop, name, value)
        rows.append((name, value, words if shop.start and words != f"{value:,}" else ""))
    rows += [("bottleneck", load.machine, load_text(shop, load)) for load in bottlenecks(schedule)]
    return [*rows, ("to say what happened", f"edit the sheet {SHEET}", "then run paretoshop check, or replan")]


def _add_jobs(book: Book, schedule: Schedule) -> None:
    shop, ends, titles = schedule.shop, schedule.completions, info_titles(schedule.shop)
    late, in_words = (
        {each.job.name: each for each in late_jobs(schedule)},
        ["late by", "of it working time"] * bool(shop.start),
    )
    rows = []
    for job in shop.jobs:
        due, end, own = job.due, ends[job.name], late.get(job.name)
        words = [length_text(shop, own.by), length_text(shop, own.working, in_days=False)] if own else ["", ""]
        times = when(shop, job.release), due_date(shop, due) if shop.start and due is not None else due, when(shop, end)
        lateness = None if due is None else round(end - due, 6)
        rows.append(
            [job.name, *times, lateness, *words[: len(in_words)], *(dict(job.info).get(title, "") for title in titles)]
        )
    book.add("Jobs", ["job", "release", "due", "end", "lateness", *in_words, *titles], rows)


def _add_work_lists(book: Book, schedule: Schedule) -> None:
    """In replanning, what is finished is left out."""
    shop, setups = schedule.shop, {op: setup for op, _, setup in schedule.setups()}
    titles = [title for title in ("product", "quantity") if title in info_titles(shop)]
    changed = {change.becomes: change.kind for change in changes_to_plan(schedule)}
    header = ["job", "step", *titles, *["setup"] * shop.has_setups, "start", "end", *["change"] * bool(shop.plan)]
    for machine, queue in list(schedule.queues.items())[:MOST_WORK_LISTS]:
        rows = (
            [op.job, op.step, *(dict(shop.jobs_by_name[op.job].info).get(title, "") for title in titles)]
            + [_setup_text(shop, setups[op])] * shop.has_setups
            + [when(shop, op.start), when(shop, op.end), *[changed.get(op, "")] * bool(shop.plan)]
            for op in queue
            if not (shop.plan and op.end <= shop.plan.now)
        )
        book.add(machine, header, rows, heading=machine)


def _setup_text(shop: Shop, setup: float) -> object:
    return length_text(shop, setup, in_days=False) if setup and shop.unit else setup or ""
