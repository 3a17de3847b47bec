"""Workbooks: xlsx, xls, xlsb and ods."""

from __future__ import annotations

import datetime as dt
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ....model import InputError
from ...text import MAX_BYTES
from .cells import DayZero, Midnight, Percent, cell_text
from .grid import Grid
from .xlsx_marks import Marks, read_marks

MAX_UNPACKED = 4 * MAX_BYTES
_ZERO = cell_text(dt.time())
_OLD_WORKBOOK = bytes.fromhex("d0cf11e0a1b11ae1")


def is_workbook(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(8) == _OLD_WORKBOOK or zipfile.is_zipfile(file)
    except OSError:
        return False


def read_workbook(path: Path) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        marks = _marks(path)
        with path.open("rb") as file:
            book, grids = CalamineWorkbook.from_filelike(file), []
            for sheet in (sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet):
                grids.append(grid := Grid(sheet.name, f"{path}, sheet {sheet.name!r}", []))
                grid.is_hidden, own = sheet.visible != SheetVisibleEnum.Visible, marks.get(sheet.name)
                if own and own.fault:
                    grid.fault = f"{grid.place}: {own.fault}"
                else:
                    _fill(grid, book.get_sheet_by_name(sheet.name), own)
            return grids
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a damaged file can make the Rust reader panic
        raise InputError(f"{path}: cannot read this as a workbook ({error}); save it again as xlsx") from None


def _marks(path: Path) -> dict[str, Marks]:
    """Refuse, before loading, what is too large."""
    if path.stat().st_size > MAX_BYTES:
        raise InputError(f"{path}: larger than {MAX_BYTES >> 20} MB; remove the sheets that are not needed")
    if not zipfile.is_zipfile(path):
        return {}
    with zipfile.ZipFile(path) as archive:
        if sum(item.file_size for item in archive.infolist()) > MAX_UNPACKED:
            raise InputError(f"{path}: over {MAX_UNPACKED >> 20} MB unpacked; remove the sheets that are not needed")
        return read_marks(archive) if "xl/workbook.xml" in archive.namelist() else {}


def _fill(grid: Grid, source: Any, marks: Marks | None) -> None:
    values = source.to_python(skip_empty_area=False)
    cells = [[cell_text(value) for value in row] for row in values]
    _apply_formats(cells, values, marks)
    _spread_merged(grid, cells, source.merged_cell_ranges or ())
    if marks:
        grid.broken, grid.hidden_rows = marks.broken, marks.hidden_rows
    grid.rows = [(number, row) for number, row in enumerate(cells, 1) if any(row)]


def _apply_formats(cells: list[list[str]], values: list[list[Any]], marks: Marks | None) -> None:
    def holding(kind: type, places: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int]]:
        inside = ((row - 1, column) for row, column in places if row <= len(values) and column < len(values[0]))
        return ((row, column) for row, column in inside if type(values[row][column]) is kind)

    for row, column in holding(dt.date, marks.showing("timed") if marks else _dates_beside_times(values)):
        cells[row][column] = Midnight(cells[row][column]) if type(cells[row][column]) is str else cells[row][column]
    for row, column in holding(float, marks.showing("percent") if marks else ()):
        cells[row][column] = Percent.of(values[row][column])
    if marks and any(_ZERO in row for row in cells):  # 0 in a date's format comes as the time 00:00
        for row, column in holding(dt.time, marks.showing("date")):
            cells[row][column] = DayZero(_ZERO) if cells[row][column] == _ZERO else cells[row][column]


def _spread_merged(grid: Grid, cells: list[list[str]], ranges: Iterable[Any]) -> None:
    """A merged cell counts for each of its rows. What it means for its other columns depends on the table."""
    for (top, left), (bottom, right) in ranges:
        for number, row in enumerate(cells[top : bottom + 1], top + 1):
            if left < len(row) and any(row):
                row[left] = cells[top][left]
                grid.has_merged_cells |= number > top + 1
                grid.merged_into |= {(number, column): left for column in range(left + 1, min(right + 1, len(row)))}


def _dates_beside_times(values: list[list[Any]]) -> list[tuple[int, int]]:
    """Where formats are not known, a date may be a midnight if its row has a date with a time."""
    rows = ((number, row) for number, row in enumerate(values, 1) if dt.datetime in map(type, row))
    return [(number, column) for number, row in rows for column in range(len(row))]
