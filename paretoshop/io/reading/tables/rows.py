"""Rows that are no work to plan: those that the user leaves out, closed orders, and the rows of people and tools."""

from __future__ import annotations

from collections import defaultdict
from itertools import accumulate

from ....model.explaining.wording import counted, listed
from ..columns.bearing_out import says_done_by_a_tick
from ..columns.names import key_of
from ..columns.statuses import CANCELLED, DONE, RUNNING, status_of
from ..record import Choice, Reading
from ..words import hints_at, is_word
from .table import Column, Table


def leave_out_skipped(table: Table, reading: Reading) -> None:
    if skipped := reading.answers.skipped_in(table.grid.name) & set(table.rows):
        table.leave_out({index for index, row in enumerate(table.rows) if row in skipped})
        reading.remark(f"{table.grid.name}: row {listed(sorted(skipped), 12)} left out, as asked")


def leave_out_closed(tables: dict[str, Table], reading: Reading) -> None:
    """Cancelled rows, and finished jobs with no actual times. Other tables' rows about those jobs go with them."""
    gone: set[str] = set()
    for table in (tables[role] for role in ("orders", "operations", "progress") if role in tables):
        if table.has("status") and table.has("job"):
            gone |= _leave_out_closed(table, reading)
    for table in tables.values() if gone else ():
        keys = [table.filled(name) for name in ("job", "before", "after") if table.has(name)]
        table.leave_out({index for names in keys for index, name in enumerate(names) if key_of(name) in gone})


def _leave_out_closed(table: Table, reading: Reading) -> set[str]:
    """Returns the jobs that are gone altogether."""
    jobs = table.filled("job")
    if table.role == "operations":
        _spread_order_status(table, jobs, reading)
    column = table["status"]
    known = {text: status_of(text) for text in {"", *column.texts}}
    known |= {text: DONE for text in known if is_word(text, "yes")} if says_done_by_a_tick(column) else {}
    statuses = [known[text] for text in column.texts]
    is_whole = table.role == "orders" or (table.role == "progress" and not table.has("step", "machine"))
    if table.role == "progress" and not is_whole:
        return set()
    ends = table["actual_end"].texts if table.has("actual_end") and not is_whole else [""] * len(jobs)
    open_jobs = {
        job for job, status, end in zip(jobs, statuses, ends, strict=True) if end or status not in (DONE, CANCELLED)
    }
    closed = {
        i
        for i, status in enumerate(statuses)
        if status == CANCELLED or (status == DONE and is_whole) or jobs[i] not in open_jobs
    }
    if closed:
        names, rows = dict.fromkeys(jobs[index] for index in sorted(closed)), sorted(table.rows[i] for i in closed)
        text = f"{counted(len(rows), 'finished or cancelled row')} of {listed(names)} (row {listed(rows)})"
        reading.note(f"{table.place}: {text} {'are' if rows[1:] else 'is'} not planned", _plan_all(column))
        table.leave_out(closed)
    return {key_of(job) for job in set(jobs) - set(table.filled("job"))}


def _plan_all(status: Column) -> Choice:
    return Choice("column", f"ignore={status.title}", "plan every row")


def _spread_order_status(table: Table, jobs: list[str], reading: Reading) -> None:
    """An order's status may stand on its first row, or on all. That it is running says nothing about any one step."""
    column, named = table["status"], table["job"].texts
    if "" in named and all(bool(text) <= bool(job) for text, job in zip(column.texts, named, strict=True)):
        firsts = dict(zip(reversed(jobs), reversed(column.texts), strict=True))
        column.texts = [firsts[job] for job in jobs]
    running = {text for text in column.distinct if status_of(text) == RUNNING}
    steps = table["step"].texts if table.has("step") else list(map(str, table.rows))
    by_job: dict[str, dict[str, str]] = defaultdict(dict)
    for job, step, text in zip(jobs, steps, column.texts, strict=True) if running else ():
        by_job[job][step] = text
    if vague := [job for job, own in by_job.items() if len(own) > 1 and running >= set(own.values())]:
        column.texts = ["" if job in vague else text for job, text in zip(jobs, column.texts, strict=True)]
        text = f"{column.title!r} says that {listed(vague)} is under way, but not at which step"
        reading.note(f"{table.place}: {text}; give each step its own status")


def fold_in_helpers(table: Table, reading: Reading) -> None:
    """A row for a person or a tool beside the machine's is needed as well as the machine, not in its place."""
    key = "job" if table.role == "operations" else "product"
    if not (table.has(key) and table.has("machine")) or reading.answers.assume.get("same_step") == "choice":
        return
    kinds = next((column for column in table.unused if not column.is_answered and _holds_kinds(column)), None)
    column = kinds or table["machine"]
    helpers = {text for text in column.distinct if _is_helper(text, is_kind=column is kinds)}
    if not helpers or not (kinds or table.has("step")):
        return
    steps, by_step = _steps_of_rows(table, key, [text in helpers for text in column.texts]), defaultdict(list)
    with_machines = {step for step, text in zip(steps, column.texts, strict=True) if text not in helpers}
    rows = [index for index, text in enumerate(column.texts) if text in helpers and steps[index] in with_machines]
    for index in rows:
        kind = "tool" if kinds and hints_at(kinds.texts[index], "tool") else "person"
        by_step[kind, steps[index]].append(table["machine"].texts[index])
    for kind in dict.fromkeys(kind for kind, _ in by_step):
        texts = [" + ".join(by_step.get((kind, step), ())) for step in steps]
        table.columns.append(Column(f"the {kind}'s row", texts, meaning=kind, is_answered=True))
    if rows:
        column.meaning = column.meaning or "kind"
        text = f"a row of {listed(sorted(map(repr, helpers)), 3)} is needed as well as the machine, for the whole step"
        as_choice = Choice("assume", "same_step=choice", "it can do the step in place of the machine")
        reading.note(f"{table.place}: {text} (row {listed(table.rows[index] for index in rows)})", as_choice)
        table.leave_out(set(rows))


def _steps_of_rows(table: Table, key: str, are_helpers: list[bool]) -> list[tuple]:
    """Without step numbers, a helper's row belongs to the machine's above it."""
    steps = table.filled("step") if table.has("step") else list(accumulate(not each for each in are_helpers))
    routes = table["route"].texts if table.has("route") else [""] * len(steps)
    return list(zip(table.filled(key), steps, routes, strict=True))


def _is_helper(text: str, is_kind: bool) -> bool:
    return hints_at(text, "person") or (is_kind and hints_at(text, "tool"))


def _holds_kinds(column: Column) -> bool:
    """Such as Machine and Labor."""
    texts = column.distinct
    return 1 < len(texts) < 6 and any(hints_at(t, "machine") for t in texts) and any(_is_helper(t, True) for t in texts)
