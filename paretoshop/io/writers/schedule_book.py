"""A schedule as a workbook."""

from __future__ import annotations

from ...model import Schedule, score
from .book import Book
from .schedule_csv import SHEET, schedule_table

MOST_WORK_LISTS = 200


def schedule_workbook(schedule: Schedule) -> bytes:
    """A summary, the jobs with their lateness, the whole schedule, and a work list for each machine."""
    shop, book = schedule.shop, Book()

    def when(time: float | None) -> object:
        return shop.date(time) if shop.start and time is not None else time

    facts = [("shop", shop.name), ("unit", shop.unit), ("plan starts", when(0) if shop.start else None)]
    hint = "to try a change", f"edit the sheet {SHEET}, then run paretoshop check"
    book.add("Summary", ["item", "value"], [*(fact for fact in facts if fact[1]), *score(schedule).items(), hint])
    ends = schedule.completions
    jobs = (
        (
            job.name,
            when(job.release),
            when(job.due),
            when(ends[job.name]),
            None if job.due is None else round(ends[job.name] - job.due, 6),
        )
        for job in shop.jobs
    )
    book.add("Jobs", ["job", "release", "due", "end", "lateness"], jobs)
    book.add(SHEET, *schedule_table(schedule))
    for machine, queue in list(schedule.queues.items())[:MOST_WORK_LISTS]:
        rows = ((op.job, op.step, when(op.start), when(op.end)) for op in queue)
        book.add(machine, ["job", "step", "start", "end"], rows)
    return book.close()
