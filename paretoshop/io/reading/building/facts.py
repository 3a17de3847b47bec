"""What the rows say about whole jobs."""

from __future__ import annotations

from collections import defaultdict
from typing import Any, NamedTuple

from ....model.explaining.wording import listed
from ..columns.titles import FACTS
from ..record import Choice, Reading
from ..tables.table import Column, Table

MOST_INFO = 12  # columns
_FIELDS = ("product", "quantity")  # they travel under these names, whatever their titles
_SHOWN = ("", *_FIELDS, "customer", "description", "status")
_OF_A_STEP = {"family": "setup_family", "release": "earliest"}  # what a job's fact is if it varies


class Fact(NamedTuple):
    value: Any
    table: Table
    row: int  # its index
    text: str

    @property
    def place(self) -> str:
        return self.table.at(self.row)


class Facts:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.of: dict[str, dict[str, Fact]] = defaultdict(dict)
        self.info: dict[str, dict[str, str]] = defaultdict(dict)
        self.fields: dict[str, dict[str, Any]] = defaultdict(dict)  # those of a Job that only describe it

    def gather(self, table: Table, jobs: list[str]) -> None:
        """A family or a release that varies within a job moves to its steps."""
        if table.role == "operations":
            self._sort_out_steps(table, jobs)
        for column in table.columns:
            if column.meaning in FACTS or (column.meaning == "setup_family" and table.role == "orders"):
                self._add(table, column, jobs)
        shown = [column for column in table.columns if column.meaning in _SHOWN]
        for column in [column for column in shown if column.title][:MOST_INFO]:
            self._add_info(column, jobs)
        for column in filter(None, map(table.get, (*_FIELDS, "customer"))):
            for job, value in zip(jobs, column.values or column.texts, strict=True):
                if value and column.meaning not in self.fields[job]:
                    self.fields[job][column.meaning] = float(value) if column.meaning == "quantity" else str(value)

    def _add(self, table: Table, column: Column, jobs: list[str]) -> None:
        name, values = column.meaning, column.values
        if name == "rank" and not table.has("weight"):
            name, last = "weight", max((value for value in values if value is not None), default=0)
            values = [None if value is None else self.reading.rounded(last + 1 - value) for value in values]
            self.reading.remark(f"{column.title!r} as a rank: the first has the weight {last}, and the last 1")
        for index, (job, value) in enumerate(zip(jobs, values, strict=True)):
            if value is not None:
                known = self.of[job].get(name)
                if known is None:
                    self.of[job][name] = Fact(value, table, index, column.texts[index])
                elif known.value != value:
                    where = f"row {known.table.rows[known.row]}" if known.table is table else known.place
                    text = f"job {job!r} has {name} {column.texts[index]} here and {known.text} in {where}; keep one"
                    self.reading.fault(table.at(index), text)

    def _add_info(self, column: Column, jobs: list[str]) -> None:
        pairs = {(job, text) for job, text in zip(jobs, column.texts, strict=True) if text}
        if len(pairs) == len(dict(pairs)):
            column.is_carried = bool(pairs)
            for job, text in pairs:
                self.info[job].setdefault(column.meaning if column.meaning in _FIELDS else column.title, str(text))

    def _sort_out_steps(self, table: Table, jobs: list[str]) -> None:
        if table.has("setup_family") and not table.has("family") and not _varying(jobs, table["setup_family"].values):
            table["setup_family"].meaning = "family"
        for column in [column for column in table.columns if column.meaning in _OF_A_STEP]:
            meaning, varying = _OF_A_STEP[column.meaning], _varying(jobs, column.values)
            if varying and not table.has(meaning):
                self._move_to_steps(table, column, jobs, varying)
            elif column.meaning == "release" and not column.is_answered:
                self._doubt_release(table, column, jobs)

    def _move_to_steps(self, table: Table, column: Column, jobs: list[str], varying: dict[str, None]) -> None:
        rows = list(zip(jobs, column.values, strict=True))
        of_steps = Column(column.title, column.texts, column.index, _OF_A_STEP[column.meaning])
        of_steps.values = [value if job in varying else None for job, value in rows]
        table.columns.append(of_steps)
        firsts: dict[str, Any] = {}
        for job, value in rows if column.meaning == "release" else ():
            firsts[job] = min(firsts.get(job, value or 0), value or 0)
        column.values = [firsts.get(job) if job in varying else value for job, value in rows]
        what = "earliest start" if column.meaning == "release" else "setup family"
        text = f"{table.place}: {column.title!r} varies within job {listed(varying, 3)}, so it is each step's {what}"
        self.reading.note(text, Choice("column", f"{of_steps.meaning}={column.title}", "as now"))

    def _doubt_release(self, table: Table, column: Column, jobs: list[str]) -> None:
        first_rows = dict(zip(reversed(jobs), reversed(column.values), strict=True))
        if late := {
            job: None for job, value in zip(jobs, column.values, strict=True) if value and first_rows[job] is None
        }:
            text = (
                f"{table.place}: {column.title!r} stands on a later step of {listed(late, 3)}, and holds the whole job"
            )
            choices = (Choice("column", f"{name}={column.title}") for name in ("release", "earliest"))
            self.reading.note(text, *choices)


def _varying(jobs: list[str], values: list[Any]) -> dict[str, None]:
    first: dict[str, Any] = {}
    pairs = zip(jobs, values, strict=True)
    return {job: None for job, value in pairs if value is not None and first.setdefault(job, value) != value}
