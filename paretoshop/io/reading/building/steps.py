"""Rows of operations or routings as steps."""

from __future__ import annotations

import math
import re
from fractions import Fraction
from typing import Any, NamedTuple

from ....model import InputError, Option, Route, Step
from ....model.explaining.wording import listed
from ....model.shop.shop import SECONDS
from ...text import is_number
from ..columns.statuses import WAITING, status_of
from ..columns.titles import NEEDS, REPORTS, TIMES
from ..record import Choice
from ..tables.table import Column, Table
from ..words import hints_at
from .details import Details, StepRows
from .resources import Staff
from .same_step import SameStep

_OF_PIECES = {
    "base_quantity": "the pieces that a time is for",
    "batch_size": "the pieces of one cycle or load, of which whole ones are run",
    "fixed_time": "the times that do not grow with the quantity",
}
OUTSIDE = "Outside"  # the machine of a step that takes none


class NoQuantity(InputError):
    """A time a piece or a rate, for an order that has no quantity."""


class RowOfStep(NamedTuple):
    """What a row of the operations became."""

    job: str
    route: str
    step: str
    quantity: Any


def _reports_anything(column: Column) -> bool:
    if column.meaning == "status":
        return any(status_of(text) != WAITING for text in column.distinct)
    return column.meaning in REPORTS and bool(column.distinct)


class Steps:
    """Builds routes from the rows of one table."""

    def __init__(self, table: Table, has_quantities: bool, staff: Staff) -> None:
        self.table, self.reading = table, (reading := staff.reading)
        self._staff = staff if table.has(*NEEDS) else None
        self._machines, self._routes, self._steps = (table.values(name) for name in ("machine", "route", "step"))
        self._has_steps, self._bases = table.has("step"), table.values("base_quantity")
        self._times = [table[name] for name in TIMES if table.has(name)]
        self._details = Details(table, reading)
        self._is_a_piece = reading.answers.assume.get("times") == "piece"
        self._sizes, self._fixed = map(table.values, ("batch_size", "fixed_time"))
        self._same_step, self._outside = SameStep(table, reading), list[int]()
        self._is_one_step = not self._has_steps and table.has("rate") and self._are_rates_choices()
        self._has_reports = any(map(_reports_anything, table.columns))
        self.of_rows: dict[int, RowOfStep] = {}
        if has_quantities and table.has("duration") and len(self._times) == 1:
            if table.has("base_quantity", "batch_size", "fixed_time") and "times" not in reading.answers.assume:
                self._is_a_piece = not table["duration"].is_answered
            else:
                self._ask_what_times_are_for()
        for column in table.columns if self._is_a_piece or table.has("unit_time") else ():
            if column.meaning in _OF_PIECES:
                reading.remark(f"{column.title!r} as {_OF_PIECES[column.meaning]}")
        if (
            has_quantities
            and not table.has("batch_size")
            and (time := table.get("unit_time"))
            and time.parts.is_a_batch
        ):
            reading.note(f"{table.place}: no column gives the size of a batch, so {time.title!r} is the whole order's")

    def _are_rates_choices(self) -> bool:
        """Without step numbers, rates on several machines may say where a product can be made, or where it must."""
        keys = self.table.filled("product" if self.table.role == "routings" else "job")
        answer = self.reading.answers.assume.get("same_step")
        if not answer and len(set(keys)) < len(keys):
            choices = (
                Choice("assume", "same_step=choice", "any one of them will do"),
                Choice("assume", "same_step=all", "all, in the order of the rows"),
            )
            if self.table["rate"].is_answered:
                self.reading.ask(f"{self.table.place}: several machines have a rate, and no step number", *choices)
            else:
                self.reading.note(f"{self.table.place}: rates on several machines are read as steps", *choices)
        return answer == "choice"

    def say_what_was_assumed(self) -> None:
        self._same_step.say_what_was_assumed()
        if self._outside and "no_machine" not in self.reading.answers.assume:
            rows = listed(sorted({self.table.rows[index] for index in self._outside}))
            text = f"a step with a time and no machine is read as done outside: a wait in clock time (row {rows})"
            self.reading.note(f"{self.table.place}: {text}", Choice("assume", "no_machine=outside", "as now"))

    def _ask_what_times_are_for(self) -> None:
        column = self.table["duration"]
        if column.is_answered or "times" in self.reading.answers.assume:
            return
        place, is_wide = self.table.grid.at(self.table.header_row), column.index < 0
        choices = (
            (Choice("assume", "times=piece", "for one piece"), Choice("assume", "times=lot", "for the whole order"))
            if is_wide
            else (
                Choice("column", f"unit_time={column.title}", "for one piece"),
                Choice("column", f"duration={column.title}", "for the whole order"),
            )
        )
        if self.table.role == "routings":
            self.reading.ask(f"{place}: {column.title!r} may be for one unit or for the whole order", *choices)
        else:
            quantity = repr(self.table["quantity"].title) if self.table.has("quantity") else "the quantity"
            times = "each time" if is_wide else repr(column.title)
            self.reading.note(
                f"{place}: {times} is read as that of the whole order, not multiplied by {quantity}", *choices
            )

    def is_heading(self, index: int) -> bool:
        """Whether a row only names its job."""
        return not (self._machines[index] or self._steps[index] or any(c.texts[index] for c in self._times))

    def routes(self, job: str, rows: list[tuple[int, Any]]) -> tuple[Route, ...]:
        """From the indices of a job's rows, each with its quantity. Faults are kept, and their rows left out."""
        routes: dict[str, dict[float | str, StepRows]] = {}
        renamed = self._same_step.names(job, [index for index, _ in rows])
        for index, quantity in rows:
            try:
                name = renamed.get(index) or self._steps[index]
                self._add(job, routes.setdefault(self._routes[index] or "", {}), name, index, quantity)
            except NoQuantity:
                raise
            except InputError as error:
                self.reading.fault(self.table.at(index), error)
        if len(routes) > 1 and "" in routes:
            self.reading.fault(
                self.table.at(rows[0][0]), f"job {job!r} has rows with and without a route; name it on each"
            )
        if self.reading.faults:
            return ()
        built = {name: [self._build(job, step) for step in self._in_order(steps)] for name, steps in routes.items()}
        return tuple(Route(tuple(filter(None, steps)), name) for name, steps in built.items())

    def _add(self, job: str, steps: dict[float | str, StepRows], name: str | None, index: int, quantity: Any) -> None:
        machines = self._machines[index]
        if not machines and not self._is_outside(index):
            has_time = any(column.values[index] for column in self._times)
            if has_time and "no_machine" not in self.reading.answers.assume:
                text = "a step that has a time and no machine may be done outside, as a wait"
                self.reading.note(f"{self.table.place}: {text}", Choice("assume", "no_machine=outside", "it is"))
            fix = ", or if it is done outside give --assume no_machine=outside" if has_time else " or remove the row"
            raise InputError(f"job {job!r} has no machine; fill it in{fix}")
        if self._has_steps and not name:
            raise InputError(f"job {job!r} has no step; fill it in or remove the row")
        name, duration = name or ("1" if self._is_one_step else str(len(steps) + 1)), self._duration(index, quantity)
        step = steps.setdefault(float(name) if is_number(name) else name, StepRows(name, index))
        if self._has_reports:
            self.of_rows[index] = RowOfStep(job, self._routes[index] or "", step.name, quantity)
        needs, for_setup = self._staff.needs(self.table, index) if self._staff else ((), None)
        for machine in machines:
            if (key := (machine, needs) if needs else machine) in step.options:
                fix = 'keep one, or if they are lines of one order, give --column line="Title"'
                raise InputError(f"job {job!r}, step {step.name} lists machine {machine!r} twice; {fix}")
            step.options[key] = Option(machine, duration)
            if needs or for_setup is not None:
                step.details.setdefault("needs", {})[key] = needs
                step.details.setdefault("setup_needs", {})[key] = for_setup
        if self._details.are_there:
            self._details.add(step, index, list(step.options)[len(step.options) - len(machines) :], quantity)
        if not machines:
            step.options[OUTSIDE] = Option(OUTSIDE, 0)
            lag = Fraction(str(duration)) + Fraction(str(step.details.get("lag", 0)))
            step.details["lag"] = self.reading.rounded(lag)
            self._outside.append(index)

    def _is_outside(self, index: int) -> bool:
        """Whether a row without a machine says so in any of its cells, or the user does."""
        if answer := self.reading.answers.assume.get("no_machine"):
            return answer == "outside"
        return any(hints_at(column.texts[index], "outside") for column in self.table.columns)

    def _duration(self, index: int, quantity: Any) -> float:
        given = [column for column in self._times if column.values[index] is not None]
        if not given:
            raise InputError("the row has no duration; fill it in, or remove the row")
        column, reading = given[0], self.reading
        value = column.values[index]
        if column.meaning == "duration" and not self._is_a_piece:
            return value if type(value) is int else reading.rounded(value)
        if column.meaning != "duration" and len(given) > 1:
            raise InputError(f"{column.title} has a second time or rate beside it; keep one")
        if column.meaning != "rate" and (self._fixed[index] or (column.parts.is_a_batch and not self._sizes[index])):
            return reading.rounded(Fraction(value))
        if quantity is None:
            raise NoQuantity(f"has no quantity, which {column.title!r} needs; fill it in")
        if column.meaning != "rate" and self._sizes[index]:
            return reading.rounded(Fraction(value * math.ceil(Fraction(quantity) / self._sizes[index])))
        if column.meaning != "rate":
            return reading.rounded(Fraction(quantity * value) / (self._bases[index] or column.parts.pieces or 1))
        if not value:
            raise InputError(f"{column.title} is 0; give the quantity made in one unit of time")
        unit = column.parts.unit or reading.plain_unit
        return reading.rounded(
            Fraction(quantity) / value * (Fraction(SECONDS[unit], SECONDS[reading.unit or unit]) if unit else 1)
        )

    def _in_order(self, steps: dict[Any, StepRows]) -> list[StepRows]:
        """By number, also after a common word as in Op 10. Steps that are only words keep the order of their rows."""
        if all(isinstance(key, float) for key in steps):
            return [steps[key] for key in sorted(steps)]
        parts = [re.fullmatch(r"(\D*)(\d{0,15})(?:\.\d+)?", step.name) for step in steps.values()]
        if all(part and not part[2] for part in parts):
            self.reading.remark("steps without numbers in the order of their rows")
            return list(steps.values())
        if not all(part and part[2] and parts[0] and part[1] == parts[0][1] for part in parts):
            odd = next(step for key, step in steps.items() if isinstance(key, str))
            self.reading.fault(self.table.at(odd.index), f"step is {odd.name[:40]!r}; number all steps of the job")
            return []
        return sorted(steps.values(), key=lambda step: float(re.sub(r"^\D*", "", step.name)))

    def _build(self, job: str, step: StepRows) -> Step | None:
        try:
            return step.built()
        except InputError as error:
            self.reading.fault(f"{self.table.at(step.index)}, job {job!r}", error)
            return None
