"""What a row says about its step beyond the machine and the duration."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ....model import InputError, Option, Step
from ..columns.titles import STEP, WAY
from ..record import Reading
from ..tables.header import name_text
from ..tables.table import Table

# What holds where the rows of a step differ.
_OF_SEVERAL: dict[str, Callable[[Any, Any], Any]] = {"lag": max, "earliest": max, "spread": max, "max_wait": min}
_BY_OPTION = {**dict.fromkeys(WAY, 0), "needs": (), "setup_needs": None}
_ZERO_COUNTS = ("max_wait", "may_pause", "spread", "lots", "size")


@dataclass
class StepRows:
    """A step while its rows are read. An option goes by its machine, or with needs by both."""

    name: str
    index: int
    options: dict[Any, Option] = field(default_factory=dict)
    details: dict[str, Any] = field(default_factory=dict)

    def built(self) -> Step:
        for name in self.details.keys() & _BY_OPTION.keys() if self.details else ():
            self.details[name] = [self.details[name].get(key, _BY_OPTION[name]) for key in self.options]
        return Step(self.name, tuple(self.options.values()), **self.details)


class Details:
    def __init__(self, table: Table, reading: Reading) -> None:
        self.table, self.reading = table, reading
        self.columns = [column for column in table.columns if column.meaning in (*WAY, *STEP, "spread")]
        self._descriptions = table["description"].texts if table.has("description") else None
        self.are_there = bool(self.columns or self._descriptions)

    def add(self, step: StepRows, index: int, keys: list[Any], quantity: Any) -> None:
        """``keys`` are those of the options that the row gave."""
        if self._descriptions and self._descriptions[index]:
            step.details.setdefault("description", str(name_text(self.table.grid, self._descriptions[index])))
        for name, value in self._given(index, quantity).items():
            if name in WAY:
                step.details.setdefault(name, {}).update(dict.fromkeys(keys, value))
                if keys and not step.options[keys[0]].duration:
                    self._note_no_machine(index, name)
            elif (known := step.details.setdefault(name, value)) != value:
                if name not in _OF_SEVERAL:
                    raise InputError(f"step {step.name} has the {name} {value} here and {known} above; keep one")
                step.details[name], which = (
                    _OF_SEVERAL[name](known, value),
                    "least" if name == "max_wait" else "largest",
                )
                self.reading.remark(f"the {which} {name} of a step's rows as the step's")

    def _given(self, index: int, quantity: Any) -> dict[str, Any]:
        given: dict[str, Any] = {}
        for column in self.columns:
            name, value = column.meaning, column.values[index]
            if value or (value is not None and name in _ZERO_COUNTS):
                given[name] = given[name] + value if name in given else value
        if (pieces := given.pop("transfer_batch", None)) and "lots" not in given:
            if quantity is None:
                raise InputError("the job has no quantity, which a transfer batch needs; fill it in")
            given["lots"] = max(1, math.ceil(Fraction(quantity) / pieces))
        return {name: self._plain(name, value) for name, value in given.items()}

    def _plain(self, name: str, value: Any) -> Any:
        if name in ("setup_family", "load_group", "earliest", "may_pause"):
            return value
        return float(value) if name == "spread" else self.reading.rounded(value, down=name == "max_wait")

    def _note_no_machine(self, index: int, name: str) -> None:
        if not any("takes no machine" in question.text for question in self.reading.questions):
            text = f"a step of duration 0 takes no machine, so its {name} does not count"
            self.reading.note(f"{self.table.at(index)}: {text}")
