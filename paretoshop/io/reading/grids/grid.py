"""A sheet as rows of cells."""

from __future__ import annotations

from dataclasses import dataclass, field

TITLE_ROWS = 50  # the header is among the first so many rows


class Place(str):
    """Where something stands, in words, with the sheet and rows for a program."""

    sheet: str = ""
    rows: tuple[int, ...] = ()

    @classmethod
    def of(cls, text: str, sheet: str, rows: tuple[int, ...]) -> Place:
        place = cls(text)
        place.sheet, place.rows = sheet, rows
        return place


@dataclass(eq=False)
class Grid:
    """No stage changes a grid once it is read, so that several readings can be tried on it."""

    name: str
    place: str
    rows: list[tuple[int, list[str]]]  # numbered as the user sees them; empty ones are left out
    delimiter: str = ""  # empty in a workbook
    ends_abruptly: bool = False
    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    has_merged_cells: bool = False
    merged_into: dict[tuple[int, int], int] = field(default_factory=dict)  # by row and column: the column to its left
    broken: dict[tuple[int, int], str] = field(default_factory=dict)  # by row and column: the cell and its fault
    fault: str = ""  # why it cannot be read, which matters only if it is needed
    file: str = ""  # its name, in a folder

    def at(self, row: int, *likewise: int) -> str:
        if row < 0:  # a frame's header is no row
            return self.place
        return Place.of(f"{self.place}, row {row}", self.name, (row, *likewise))
