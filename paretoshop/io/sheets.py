"""The raw cells of CSV files and workbooks, as text."""

from __future__ import annotations

import csv
import datetime as dt
import io
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from ..model import InputError
from .text import MAX_BYTES, MAX_ROWS, read_text

MAX_UNPACKED = 4 * MAX_BYTES
MAX_CELLS = 30_000_000
TITLE_ROWS = 50  # the header is among the first so many rows
_CELL_NAME = re.compile(rb'<(?:\w+:)?c\s[^>]*?\br="([A-Z]{1,3})(\d{1,9})"')
_NO_VALUE = re.compile(rb'<c r="(\w+)"(?:[^>]* t="e"|(?![^>]* t="str")[^>]*><f[^>]*>[^<]*</f>(?:</c>|<v ?/>|<v></v>))')


class Exact(str):
    """The text of a workbook's number. Its decimal mark is a point, whatever the text cells around it use."""


@dataclass
class Sheet:
    name: str
    place: str
    rows: list[tuple[int, list[str]]]  # numbered as the user sees them; empty ones are left out
    delimiter: str = ""  # empty in a workbook
    ends_abruptly: bool = False


def is_workbook(path: Path) -> bool:
    return path.is_file() and zipfile.is_zipfile(path)


def read_csv(path: Path, likeness: Callable[[list[str]], int], encoding: str | None = None) -> Sheet:
    """``likeness`` says how much a row looks like the header, which tells the delimiter."""
    text, skipped = read_text(path, encoding), 0
    if stated := re.match(r'"?sep=(.)"?[ \t,;]*(\r\n|\r|\n)', text, re.IGNORECASE):
        delimiter, text, skipped = stated[1], text[stated.end() :], 1
    else:
        top = text[:100_000].splitlines()[:TITLE_ROWS]
        delimiter = max(
            ",;\t|", key=lambda mark: max((likeness(row), len(row)) for row in csv.reader(top, delimiter=mark))
        )
    rows, number = [], skipped
    try:
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
        for number, cells in enumerate(islice(reader, MAX_ROWS + 1), skipped + 1):
            if any(stripped := [cell.strip() for cell in cells]):
                rows.append((number, stripped))
    except (csv.Error, ValueError) as error:
        raise InputError(f"{path}, row {number + 1}: {error}; check the quotes, or whether it is cut off") from None
    if number > MAX_ROWS:
        raise InputError(f"{path}: more than {MAX_ROWS:,} rows; split the plan")
    return Sheet(path.stem, str(path), rows, delimiter, not text.endswith(("\n", "\r")))


def read_workbook(path: Path) -> list[Sheet]:
    from python_calamine import CalamineWorkbook

    try:
        _check_workbook(path)
        with path.open("rb") as file:
            book = CalamineWorkbook.from_filelike(file)
            return [_sheet(path, name, book.get_sheet_by_name(name)) for name in book.sheet_names]
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a damaged file can make the Rust reader panic
        raise InputError(f"{path}: cannot read this as a workbook ({error}); save it again as xlsx") from None


def _check_workbook(path: Path) -> None:
    """Refuse, before loading, what is too large, and formulas whose missing values would read as empty cells."""
    with zipfile.ZipFile(path) as archive:
        if path.stat().st_size > MAX_BYTES or sum(item.file_size for item in archive.infolist()) > MAX_UNPACKED:
            raise InputError(f"{path}: over {MAX_UNPACKED >> 20} MB unpacked; remove the sheets that are not needed")
        for name in (name for name in archive.namelist() if "worksheets/" in name and name.endswith(".xml")):
            xml, place = archive.read(name), f"{path}, {Path(name).stem}"
            cells = _CELL_NAME.findall(xml)
            widest = max({column for column, _ in cells}, key=lambda column: (len(column), column), default=b"A")
            columns = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(widest)))
            if columns * max((int(row) for _, row in cells), default=0) > MAX_CELLS:
                raise InputError(f"{place}: the used range has over {MAX_CELLS:,} cells; delete stray cells")
            if (b"<f" in xml or b't="e"' in xml) and (broken := _NO_VALUE.search(xml)):
                raise InputError(
                    f"{place}, cell {broken[1].decode()}: an error or a formula with no value; fix it and save"
                )


def _sheet(path: Path, name: str, source: Any) -> Sheet:
    grid = [[cell_text(value) for value in row] for row in source.to_python(skip_empty_area=False)]
    for (top, left), (bottom, _) in source.merged_cell_ranges or ():
        for row in grid[top + 1 : bottom + 1]:
            if left < len(row) and any(row):
                row[left] = grid[top][left]
    return Sheet(name, f"{path}, sheet {name!r}", [(number, row) for number, row in enumerate(grid, 1) if any(row)])


def cell_text(value: Any) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float):
        return Exact(f"{value:.15g}")
    if isinstance(value, dt.time):
        value = dt.datetime.combine(dt.date.min, value) - dt.datetime.min
    if isinstance(value, dt.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value)
