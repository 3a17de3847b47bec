"""What the floor reports: the table `progress`, or such columns of the operations."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from ....model import InputError, Progress, Step
from ....model.explaining.wording import counted, listed
from ..columns.bearing_out import says_done_by_a_tick
from ..columns.moments import is_date
from ..columns.statuses import CANCELLED, DONE, PAUSED, RUNNING, WAITING, status_of
from ..columns.titles import AMOUNTS_DONE, REPORTS
from ..record import Choice, Reading
from ..tables.table import Table
from ..words import is_word
from .naming import job_named, step_named
from .plant import Plant
from .steps import RowOfStep

StepKey = tuple[str, str, str]  # job, route, step


class Report(NamedTuple):
    """One row. Systems that confirm work in parts have several for a step."""

    place: str
    machine: str
    status: str
    start: Any
    end: Any
    remaining: Any
    quantity: Any
    quantity_done: Any
    scrapped: Any
    quantity_left: Any
    share_done: Any

    @property
    def says_anything(self) -> bool:
        return self.status != WAITING or any(value is not None for value in (*self[3:6], *self[7:]))


def read_progress(tables: dict[str, Table], rows: dict[int, RowOfStep], plant: Plant) -> tuple[Progress, ...] | None:
    """None if there is no table, and the operations report nothing. For one step, the table overrides their columns."""
    found: dict[StepKey, Progress] = {}
    if rows:
        found |= _merged(_of_operations(tables["operations"], rows, plant), plant)
        if found:
            _note_columns(tables["operations"], found.values(), plant.reading)
    if "progress" in tables:
        found |= _merged(_of_table(tables["progress"], plant), plant)
    return tuple(found.values()) if found or "progress" in tables else None


def _reports(table: Table, reading: Reading) -> list[Report]:
    def either(*meanings: str) -> list[Any]:
        return table.values(next((name for name in meanings if table.has(name)), meanings[0]))

    starts, ends = either("actual_start", "start"), either("actual_end", "end")
    if column := table.get("actual_end") or table.get("end"):  # on a day with no time, it ended after it started
        days = {text for text in column.distinct if is_date(text) and ":" not in text}
        rows = zip(column.texts, starts, ends, strict=True)
        ends = [max(start, end) if text in days and start is not None else end for text, start, end in rows]
    machines = either("actual_machine", *["machine"] * (table.role == "progress"))
    amounts = map(table.values, ("remaining", "quantity", *AMOUNTS_DONE))
    columns = machines, _statuses(table, reading), starts, ends, *amounts
    return [Report(table.at(i), name or "", *rest) for i, (name, *rest) in enumerate(zip(*columns, strict=True))]


def _statuses(table: Table, reading: Reading) -> list[str]:
    if not (column := table.get("status")):
        return [WAITING] * len(table.rows)
    known = {text: status_of(text) for text in ("", *column.distinct)}
    if says_done_by_a_tick(column):
        known = {text: DONE if is_word(text, "yes") else WAITING for text in known}
    strange = [text for text, status in known.items() if status is None]
    if strange and table.role == "progress":
        for text in strange:
            rows = (row for row, own in zip(table.rows, column.texts, strict=True) if own == text)
            reading.fault(table.grid.at(*rows), f"{column.title} is {text!r}; write done, running or nothing")
    elif strange:
        reading.note(f"{table.place}: {column.title} {listed(map(repr, strange))} is read as not started")
    return [known[text] or WAITING for text in column.texts]


def _of_operations(table: Table, rows: dict[int, RowOfStep], plant: Plant) -> dict[StepKey, list[Report]]:
    """Of a step's several rows, the one that says the most is taken. If it alone does, it names the machine."""
    by_step: dict[StepKey, list[tuple[Report, tuple[str, ...]]]] = defaultdict(list)
    for index, report in enumerate(_reports(table, plant.reading)):
        if index in rows and report.says_anything and not _is_untouched(report, table, index):
            by_step[rows[index][:3]].append(
                (report._replace(quantity=rows[index].quantity), table["machine"].values[index])
            )
    found = {}
    for key, own in by_step.items():
        begun = [
            pair for pair in own if pair[0].status != WAITING or pair[0].start is not None or pair[0].quantity_done
        ]
        report, machines = (begun or own)[0]
        is_named = len(begun) == 1 and len(machines) == 1
        found[key] = [report._replace(machine=report.machine or (machines[0] if is_named else ""))]
    return found


def _is_untouched(report: Report, table: Table, index: int) -> bool:
    """Whether all that a row says is that its whole time remains."""
    whole = table["duration"].values[index] if table.has("duration") else None
    return (
        None not in (whole, report.remaining)
        and report.remaining >= whole
        and not report._replace(remaining=None).says_anything
    )


def _of_table(table: Table, plant: Plant) -> dict[StepKey, list[Report]]:
    """An export of confirmations has closed orders too, which are passed over."""
    found: dict[StepKey, list[Report]] = defaultdict(list)
    closed, is_export = dict[str, None](), table.has("quantity_done", "actual_end")
    names = zip(*map(table.values, ("job", "route", "step")), strict=True)
    for report, (name, route, step) in zip(_reports(table, plant.reading), names, strict=True):
        if not report.says_anything or report.status == CANCELLED:
            continue
        if is_export and name and name not in plant.shop.jobs_by_name and report.status != RUNNING:
            closed[name] = None
            continue
        with plant.reading.at(report.place):
            job = job_named(plant.shop, name)
            found[job.name, route or "", step_named(job, step, report.machine).name].append(report)
    if closed:
        plant.reading.note(f"{table.place}: the rows of {listed(closed)} are not used, as the shop has no such job")
    return found


def _merged(reports: dict[StepKey, list[Report]], plant: Plant) -> dict[StepKey, Progress]:
    shop, found = plant.shop, {}
    scrapped = {key: sum(report.scrapped or 0 for report in own) for key, own in reports.items()}
    for key, own in reports.items():
        job = shop.jobs_by_name[key[0]]
        routes = [route for route in job.routes if key[1] in ("", route.name)] or job.routes
        steps = next(
            (list(r.steps) for r in routes if any(s.name == key[2] for s in r.steps)), list(job.routes[0].steps)
        )
        place = next((i for i, step in enumerate(steps) if step.name == key[2]), 0)
        lost = sum(scrapped.get((*key[:2], step.name), 0) for step in steps[: place + 1])
        with plant.reading.at(own[-1].place):
            if len(own) > 1 and all(report.quantity_done is None for report in own) and len({r[1:] for r in own}) > 1:
                raise InputError(f"{job.name} step {key[2]} is also reported in {own[0].place}; keep one row")
            own = [report._replace(quantity=report.quantity or job.quantity) for report in own]
            if row := _progress(key, own, steps[place], lost, plant):
                found[key] = shop.check_progress(row)
    return found


def _progress(key: StepKey, reports: list[Report], step: Step, lost: Any, plant: Plant) -> Progress | None:
    """``lost`` is the scrap up to and including this step."""
    reports = sorted(reports, key=lambda report: (report.end is None, report.end or 0))
    last, reading = reports[-1], plant.reading
    machine = last.machine if len(plant.members.get(last.machine, "1")) == 1 else ""  # a group names none
    machine = plant.members[machine][0][0] if machine in plant.members else machine
    start = min((report.start for report in reports if report.start is not None), default=None)
    whole, share = Fraction(str(step.way(machine).duration or step.shortest)), _share_left(reports, lost)
    left = last.remaining if last.remaining is not None or share is None else whole * share
    is_part = bool(left) and (len(reports) > 1 or last.status in (RUNNING, PAUSED))
    row = Progress(key[0], key[2], machine, start, route=key[1])
    if any(report.status == DONE for report in reports) or (last.end is not None and not is_part) or left == 0:
        if last.status != DONE and share and last.end is not None:
            reading.note(f"{last.place}: {row.label} has an end, so it is finished, though not all its pieces are")
        return row._replace(end=last.end, status=DONE * (last.end is None))
    remaining = None if left is None else reading.rounded(Fraction(left))
    if last.end is None and (last.status == RUNNING or (start is not None and last.status != PAUSED)):
        return row._replace(remaining=remaining, status=RUNNING * (start is None))
    if left is None or share == 1:
        return None
    is_stated = last.remaining is not None and last.status == WAITING and machine  # on it, so it goes on there
    return (
        row._replace(remaining=remaining, status=RUNNING)
        if is_stated
        else Progress(key[0], key[2], remaining=remaining, route=key[1])
    )


def _share_left(reports: list[Report], lost: Any) -> Fraction | None:
    last, done = reports[-1], sum(report.quantity_done or 0 for report in reports)
    if last.share_done is not None:
        return max(Fraction(), 1 - Fraction(last.share_done))
    if last.quantity_left is None and not done:
        return None
    if last.quantity_left == 0:
        return Fraction()
    if not last.quantity and last.quantity_left is None:
        if last.status == DONE or last.end is not None:
            return None
        raise InputError("pieces are reported, but the job has no quantity; add one, or give the time remaining")
    quantity = Fraction(str(last.quantity or done + last.quantity_left))
    left = quantity - done - lost if last.quantity_left is None else last.quantity_left
    return min(Fraction(1), max(Fraction(), left / quantity))


def _note_columns(table: Table, rows: Iterable[Progress], reading: Reading) -> None:
    kinds = [("finished" if row.is_finished else "running" if row.is_running else "partly done") for row in rows]
    counts = ", ".join(f"{counted(kinds.count(kind), 'step')} {kind}" for kind in dict.fromkeys(kinds))
    titles = [column.title for column in table.columns if column.meaning in REPORTS and column.distinct]
    ignore = Choice.of_all([Choice("column", f"ignore={title}") for title in titles], "plan every row in full")
    reading.note(f"{table.place}: by {listed(map(repr, titles))}, {counts}; only the rest is planned", ignore)
