"""A schedule as a workbook."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence

from ...model import Operation, Schedule, score
from ...model.comparing import Comparison, Summary, goal_name, goal_text, summarise
from ...model.comparing.orders import lateness_text
from ...model.explaining.findings import Change, bottlenecks, changes_to_plan, late_jobs
from ...model.explaining.narration import load_text
from ...model.explaining.wording import due_date, length_text, moment_text
from ...model.schedule.criteria import FIRM
from ...model.shop.progress import DONE, RUNNING
from .book import Book
from .schedule_csv import ACTUAL_COLUMNS, AS_PLANNED, SHEET, changes_table, info_titles, schedule_table, when
from .work_lists import add_work_lists

MOST_NAMED = 30  # orders in each part of the summary


def schedule_workbook(
    schedule: Schedule, *, number: int | None = None, made: dt.datetime | None = None, before: Schedule | None = None
) -> bytes:
    """A summary, the jobs with their lateness, the whole schedule, what changed, and a work list for each machine.

    The plan's ``number`` and the date that it was ``made`` head the summary and the work lists. ``before`` is the
    schedule to compare with, by default the one that this was replanned from.
    """
    book, summary, name = Book(), summarise(schedule, before, "the plan before"), _name(schedule, number, made)
    book.add("Summary", ["item", "value"], _summary(schedule, summary), heading=name)
    _add_jobs(book, schedule)
    _add_schedule(book, schedule)
    changes = changes_to_plan(schedule)
    if summary.comparison:
        _add_comparison(book, summary.comparison)
        moved = [Change(move.was, move.becomes) for move in summary.comparison.moves if not move.only_shifts]
        changes = moved if before else changes
    if summary.comparison or schedule.shop.plan:
        book.add("Changes", *changes_table(schedule, changes))
    if schedule.overtime:
        _add_overtime(book, schedule, name)
    add_work_lists(book, schedule, name, {change.becomes: change.kind for change in changes})
    return book.close()


def _name(schedule: Schedule, number: int | None, made: dt.datetime | None) -> str:
    shop, name = schedule.shop, "Plan" if number is None else f"Plan {number}"
    if made:
        return f"{name}, made {made:%a %Y-%m-%d %H:%M}"
    return f"{name} from {moment_text(shop, shop.now)}" if shop.start or shop.now else name


def _summary(schedule: Schedule, summary: Summary) -> list[tuple[object, ...]]:
    shop = schedule.shop
    rows: list[tuple[object, ...]] = [("Shop", shop.name), ("Orders", summary.headline)]
    rows += _in_rows("Late", summary.late)
    rows += [("Compared", summary.against)] * bool(summary.against)
    rows += [*_in_rows("Loses", summary.losses), *_in_rows("Gains", summary.gains)]
    rows += [("Plan starts", when(shop, 0))] if shop.start else [("Unit", shop.unit)] * bool(shop.unit)
    rows += [("Replanned at", when(shop, shop.now))] * shop.is_under_way
    for name, value in score(schedule).items():
        if value or name not in FIRM:
            rows.append((goal_name(name), goal_text(shop, name, value) if shop.start else value))
    rows += _in_rows("Bottleneck", [f"{load.machine}: {load_text(shop, load)}" for load in bottlenecks(schedule)])
    return [
        *rows,
        ("To say what happened", f"Fill in the actual times on the sheet {SHEET}, and replan from this file"),
    ]


def _in_rows(title: str, lines: Sequence[str]) -> list[tuple[object, ...]]:
    rest = [f"and {len(lines) - MOST_NAMED:,} more"] * (len(lines) > MOST_NAMED)
    return [(title * (index == 0), line) for index, line in enumerate([*lines[:MOST_NAMED], *rest])]


def _add_jobs(book: Book, schedule: Schedule) -> None:
    """With dates, the lateness as a number is hidden, and stands in words beside it."""
    shop, ends, titles = schedule.shop, schedule.completions, info_titles(schedule.shop)
    late = {each.job.name: each for each in late_jobs(schedule)}
    in_words = ["late by", "of it working time", "to spare"] * bool(shop.start)
    rows = []
    for job in shop.jobs:
        due, end, own = job.due, ends[job.name], late.get(job.name)
        words = [length_text(shop, own.by), length_text(shop, own.working, in_days=False)] if own else ["", ""]
        words.append(length_text(shop, due - end) if due is not None and not own else "")
        times = when(shop, job.release), due_date(shop, due) if shop.start and due is not None else due, when(shop, end)
        lateness = None if due is None else round(end - due, 6)
        rows.append(
            [job.name, *times, lateness, *words[: len(in_words)], *(dict(job.info).get(title, "") for title in titles)]
        )
    sheet = book.add("Jobs", ["job", "release", "due", "end", "lateness", *in_words, *titles], rows)
    if shop.start:
        sheet.set_column(4, 4, options={"hidden": True})


def _add_schedule(book: Book, schedule: Schedule) -> None:
    """The hidden columns tell, when it is read back, what the planner moved and what had happened already."""
    shop, (header, rows) = schedule.shop, schedule_table(schedule)

    def state(operation: Operation) -> str | None:
        return (
            DONE if shop.history.has_finished(operation.key) else RUNNING if shop.history.has_begun(operation) else None
        )

    in_order = sorted(schedule.operations, key=lambda operation: operation.start)
    rows = [[*row, None, None, None, op.machine, state(op)] for row, op in zip(rows, in_order, strict=True)]
    actual = [*ACTUAL_COLUMNS[:2], f"{ACTUAL_COLUMNS[2]} ({shop.unit})" if shop.unit else ACTUAL_COLUMNS[2]]
    sheet, first = book.add(SHEET, [*header, *actual, *AS_PLANNED], rows), len(header)
    if shop.start:
        book.leave_for_dates(sheet, first, first + 1)
    sheet.set_column(first + len(actual), first + len(actual) + 1, options={"hidden": True})
    sheet.autofilter(0, 0, len(rows), first + len(actual) + 1)  # so that sorting takes the hidden columns along


def _add_overtime(book: Book, schedule: Schedule, plan_name: str) -> None:
    """The hours to work, for the foreman, with the orders that are worked on in them."""
    shop, rows = schedule.shop, list[list[object]]()
    blocks = sorted((row for name in schedule.overtime for row in shop.block(name)), key=lambda row: row.start)
    in_order = sorted(schedule.operations, key=lambda operation: operation.start)
    for name, who, start, end, cost in blocks:
        during = (op for op in in_order if op.start < end and start < op.end)
        orders = dict.fromkeys(op.job for op in during if who == op.machine or who in dict(op.uses))
        length = length_text(shop, end - start, in_days=False)
        rows.append([when(shop, start), when(shop, end), length, who, cost, ", ".join(orders), name])
    rows.append(["Total", None, None, None, round(sum(row.cost for row in blocks), 6)])
    book.add("Overtime", ["start", "end", "length", "who", "cost", "orders", "block"], rows, f"Overtime · {plan_name}")


def _add_comparison(book: Book, comparison: Comparison) -> None:
    shop = comparison.after.shop
    rows = [
        [change.job, change.kind]
        + [None if end is None else when(shop, end) for end in (change.was_end, change.end)]
        + [
            f"{length_text(shop, abs(change.shift))} {'later' if change.shift > 0 else 'earlier'}"
            if change.shift
            else ""
        ]
        + ["" if late is None else lateness_text(shop, late) for late in (change.was_lateness, change.lateness)]
        for change in comparison.orders
    ]
    book.add("Compared", ["order", "change", "ended before", "ends now", "by", "before", "now"], rows)
