"""Workbooks: xlsx, xls, xlsb and ods."""

from __future__ import annotations

import datetime as dt
import zipfile
from pathlib import Path
from typing import Any

from ....model import InputError
from ...text import MAX_BYTES
from .grid import Grid, Midnight, cell_text
from .xlsx_marks import Marks, read_marks

MAX_UNPACKED = 4 * MAX_BYTES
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
    for row, column in marks.timed if marks else _dates_beside_times(values):
        if row <= len(values) and column < len(values[0]) and type(values[row - 1][column]) is dt.date:
            cells[row - 1][column] = Midnight(cells[row - 1][column])
    for (top, left), (bottom, _) in source.merged_cell_ranges or ():
        for merged in cells[top + 1 : bottom + 1]:
            if left < len(merged) and any(merged):
                merged[left], grid.has_merged_cells = cells[top][left], True
    if marks:
        grid.broken, grid.hidden_rows = marks.broken, marks.hidden_rows
    grid.rows = [(number, row) for number, row in enumerate(cells, 1) if any(row)]


def _dates_beside_times(values: list[list[Any]]) -> list[tuple[int, int]]:
    """Where formats are not known, a date may be a midnight if its row has a date with a time."""
    rows = ((number, row) for number, row in enumerate(values, 1) if dt.datetime in map(type, row))
    return [(number, column) for number, row in rows for column in range(len(row))]
