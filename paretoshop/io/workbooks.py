"""The workbooks that paretoshop writes: a schedule, and a template for a shop."""

from __future__ import annotations

import datetime as dt
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from ..model import Schedule, score
from .schedules import SHEET, schedule_table

MOST_WORK_LISTS = 200
_PLAIN_TEXT = {"strings_to_formulas": False, "strings_to_urls": False, "in_memory": True}


class _Book:
    def __init__(self) -> None:
        import xlsxwriter

        self.file = io.BytesIO()
        self.book = xlsxwriter.Workbook(self.file, _PLAIN_TEXT | {"default_date_format": "yyyy-mm-dd hh:mm"})
        self.bold = self.book.add_format({"bold": True, "bottom": 1})

    def add(self, title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> Any:
        name = stem = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", "_", title)[:26] or "_"
        taken = {sheet.name.lower() for sheet in self.book.worksheets()} | {"history"}
        while name.lower() in taken:
            name = f"{stem} {len(taken)}"
            taken.add(f" {len(taken)}")
        sheet, widths = self.book.add_worksheet(name), [len(text) for text in header]
        sheet.write_row(0, 0, header, self.bold)
        for row, values in enumerate(rows, 1):
            for column, value in enumerate(values):
                # `write` would still take {=...} for an array formula
                (sheet.write_string if isinstance(value, str) else sheet.write)(row, column, value)
                widths[column] = max(widths[column], 16 if isinstance(value, dt.datetime) else len(str(value)))
        for column, width in enumerate(widths):
            sheet.set_column(column, column, min(60, width + 3))
        sheet.freeze_panes(1, 0)
        return sheet

    def close(self) -> bytes:
        self.book.close()
        return self.file.getvalue()


def schedule_workbook(schedule: Schedule) -> bytes:
    """A summary, the jobs with their lateness, the whole schedule, and a work list for each machine."""
    shop, book = schedule.shop, _Book()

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


_TEMPLATE: dict[str, tuple[dict[str, str], list[list[object]]]] = {
    "operations": (
        {
            "job": "The order. An empty cell means the one above.",
            "step": "Steps run in numeric order. Repeat a step for each machine that can do it.",
            "machine": "One machine, or several that take the same time, with commas.",
            "duration (min)": "A number, or a time such as 1:30 or 1.5 h.",
            "due": "Optional. Minutes from the start, or a date if you give --start.",
            "release": "Optional. The job cannot start earlier.",
            "weight": "Optional. A larger weight is more important.",
            "family": "Optional. Jobs of one family need no setup between them.",
        },
        [
            ["Order 1", 10, "Machine A, Machine B", 30, 60],
            [None, 20, "Machine C", 15],
            ["Order 2", 10, "Machine A", 25, 90],
        ],
    ),
    "setups": (
        {
            "machine": "Empty for every machine.",
            "from": "The family before. Empty for a machine's first job.",
            "to": "The family after.",
            "duration (min)": "A missing pair takes no time.",
        },
        [],
    ),
    "downtime": (
        {"machine": "The machine that stops.", "start": "Minutes, or a date.", "end": "When it works again."},
        [],
    ),
}


def template_workbook() -> bytes:
    book = _Book()
    for title, (comments, rows) in _TEMPLATE.items():
        sheet = book.add(title, list(comments), rows)
        for column, comment in enumerate(comments.values()):
            sheet.write_comment(0, column, comment)
    return book.close()
