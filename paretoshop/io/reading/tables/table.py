"""The columns under a header."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Any

from ....model import InputError
from ....model.explaining.wording import listed
from ..columns.titles import FACTS, Title, parse_title
from ..grids.grid import Grid
from ..record import Reading


@dataclass(eq=False)
class Column:
    title: str
    texts: list[str]
    index: int = -1  # in the grid
    meaning: str = ""  # empty while it is not used
    is_answered: bool = False  # the user said what it is
    is_carried: bool = False  # its cells travel with the jobs
    stated_units: set[str] = field(default_factory=set)  # in a column of their own
    values: list[Any] = field(default_factory=list)  # None for an empty cell

    def __post_init__(self) -> None:
        self.parts: Title = parse_title(self.title)

    @property
    def distinct(self) -> list[str]:
        return [text for text in dict.fromkeys(self.texts) if text]


@dataclass(eq=False)
class Table:
    grid: Grid
    header_row: int
    rows: list[int]
    columns: list[Column]
    role: str = ""
    is_wide: bool = False  # a column a machine or a step, where it is else a row
    idle_names: set[str] = field(default_factory=set)  # in the rows that were left out
    weekly_rows: int = 0  # that went into a table of their own

    def get(self, meaning: str) -> Column | None:
        return next((column for column in self.columns if column.meaning == meaning), None)

    def has(self, *meanings: str) -> bool:
        """Whether it has any of them."""
        return any(column.meaning in meanings for column in self.columns)

    def __getitem__(self, meaning: str) -> Column:
        return next(column for column in self.columns if column.meaning == meaning)

    def values(self, meaning: str) -> list[Any]:
        return column.values if (column := self.get(meaning)) else [None] * len(self.rows)

    def filled(self, meaning: str) -> list[str]:
        """A column's texts, with an empty cell as the one above."""
        above = ""
        return [above := text or above for text in self[meaning].texts]

    def leave_out(self, indices: Collection[int]) -> None:
        """Drop rows before they have values. What one says about its whole job goes on to the job's next row."""
        key = self.get("product" if self.role == "routings" else "job")
        if key and self.role in ("operations", "routings"):
            self._hand_on(key, sorted(indices))
        kept = [index for index in range(len(self.rows)) if index not in indices]
        self.rows = [self.rows[index] for index in kept]
        for column in self.columns:
            if column.meaning in ("job", "machine", "product", "family", "setup_family"):
                self.idle_names.update(column.texts[index] for index in indices)
            column.texts = [column.texts[index] for index in kept]

    def _hand_on(self, key: Column, indices: list[int]) -> None:
        names = self.filled(key.meaning)
        of_jobs = [key, *(c for c in self.columns if c.meaning in (*FACTS, "product", "line", "quantity", "customer"))]
        for index in indices:
            for column in of_jobs if names[index + 1 : index + 2] == [names[index]] else ():
                column.texts[index + 1] = column.texts[index + 1] or column.texts[index]

    @property
    def unused(self) -> list[Column]:
        return [column for column in self.columns if not column.meaning]

    @property
    def place(self) -> str:
        return self.grid.place

    def at(self, index: int) -> str:
        return self.grid.at(self.rows[index])

    def first_at(self, column: Column, text: str) -> str:
        return self.at(column.texts.index(text))

    def convert(self, column: Column, parse: Callable[[str], Any], reading: Reading) -> None:
        """Set a column's values. Each different text is read once, and all that fail make one fault."""
        values: dict[str, Any] = {"": None}
        errors: dict[str, InputError] = {}
        for text in column.distinct:
            try:
                values[text] = parse(text)
            except InputError as error:
                values[text], errors[text] = None, error
        column.values = [values[text] for text in column.texts]
        if errors:
            first, *others = (row for row, text in zip(self.rows, column.texts, strict=True) if text in errors)
            likewise = f" (also in {'rows' if others[1:] else 'row'} {listed(others)})" if others else ""
            reading.fault(self.grid.at(first, *others), f"{next(iter(errors.values()))}{likewise}")
