"""Rows of operations or routings as steps."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ....model import InputError, Option, Route, Step
from ....model.shop.shop import SECONDS
from ...text import is_number
from ..columns.titles import STEP, TIMES, WAY
from ..record import Choice, Reading
from ..tables.table import Table


class NoQuantity(InputError):
    """A time a piece or a rate, for an order that has no quantity."""


@dataclass
class _StepRows:
    name: str
    index: int
    options: dict[str, float] = field(default_factory=dict)
    details: dict[str, Any] = field(default_factory=dict)


class Steps:
    """Builds routes from the rows of one table."""

    def __init__(self, table: Table, has_quantities: bool, reading: Reading) -> None:
        self.table, self.reading = table, reading
        self._machines, self._routes, self._steps = (table.values(name) for name in ("machine", "route", "step"))
        self._has_steps, self._bases = table.has("step"), table.values("base_quantity")
        self._times = [table[name] for name in TIMES if table.has(name)]
        self._details = [column for column in table.columns if column.meaning in (*WAY, *STEP)]
        self._is_a_piece = reading.answers.assume.get("times") == "piece"
        if has_quantities and table.has("duration") and len(self._times) == 1:
            self._ask_what_times_are_for()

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
        routes: dict[str, dict[float | str, _StepRows]] = {}
        for index, quantity in rows:
            try:
                self._add(job, routes.setdefault(self._routes[index] or "", {}), index, quantity)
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

    def _add(self, job: str, steps: dict[float | str, _StepRows], index: int, quantity: Any) -> None:
        machines, name = self._machines[index], self._steps[index]
        if not machines or (self._has_steps and not name):
            raise InputError(f"job {job!r} has no {'step' if machines else 'machine'}; fill it in or remove the row")
        name, duration = name or str(len(steps) + 1), self._duration(index, quantity)
        step = steps.setdefault(float(name) if is_number(name) else name, _StepRows(name, index))
        for machine in machines:
            if machine in step.options:
                fix = 'keep one, or if they are lines of one order, give --column line="Title"'
                raise InputError(f"job {job!r}, step {step.name} lists machine {machine!r} twice; {fix}")
            step.options[machine] = duration
        if self._details:
            self._add_details(step, index, duration)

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
        if quantity is None:
            raise NoQuantity(f"has no quantity, which {column.title!r} needs; fill it in")
        if column.meaning != "rate":
            return reading.rounded(Fraction(quantity * value) / (self._bases[index] or column.parts.pieces or 1))
        if not value:
            raise InputError(f"{column.title} is 0; give the quantity made in one unit of time")
        unit = column.parts.unit or reading.plain_unit
        return reading.rounded(
            Fraction(quantity) / value * (Fraction(SECONDS[unit], SECONDS[reading.unit or unit]) if unit else 1)
        )

    def _add_details(self, step: _StepRows, index: int, duration: float) -> None:
        given: dict[str, Any] = {}
        for column in self._details:
            if value := column.values[index]:
                given[column.meaning] = given[column.meaning] + value if column.meaning in given else value
        for name, value in given.items():
            value = value if name in ("setup_family", "earliest") else self.reading.rounded(value)
            if name in WAY:
                step.details.setdefault(name, {}).update(dict.fromkeys(self._machines[index], value))
                if not duration and not any("takes no machine" in question.text for question in self.reading.questions):
                    self.reading.note(
                        f"{self.table.at(index)}: a step of duration 0 takes no machine, so its {name} does not count"
                    )
            elif (known := step.details.setdefault(name, value)) != value:
                if name == "setup_family":
                    raise InputError(f"step {step.name} has the {name} {value} here and {known} above; keep one")
                step.details[name] = max(known, value)
                self.reading.remark(f"the largest {name} of a step's rows as the step's")

    def _in_order(self, steps: dict[Any, _StepRows]) -> list[_StepRows]:
        """By number, also after a common word as in Op 10. Steps that are only words keep the order of their rows."""
        if all(isinstance(key, float) for key in steps):
            return [steps[key] for key in sorted(steps)]
        parts = [re.fullmatch(r"(\D*)(\d{0,15})", step.name) for step in steps.values()]
        if all(part and not part[2] for part in parts):
            self.reading.remark("steps without numbers in the order of their rows")
            return list(steps.values())
        if not all(part and part[2] and parts[0] and part[1] == parts[0][1] for part in parts):
            odd = next(step for key, step in steps.items() if isinstance(key, str))
            self.reading.fault(self.table.at(odd.index), f"step is {odd.name[:40]!r}; number all steps of the job")
            return []
        return sorted(steps.values(), key=lambda step: int(re.sub(r"\D", "", step.name)))

    def _build(self, job: str, step: _StepRows) -> Step | None:
        try:
            return Step(step.name, tuple(map(Option._make, step.options.items())), **step.details)
        except InputError as error:
            self.reading.fault(f"{self.table.at(step.index)}, job {job!r}", error)
            return None
