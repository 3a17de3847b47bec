"""CSV tables with named columns."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..model import InputError
from .text import read_text

# A spreadsheet would run these as formulas. Leading apostrophes count, so that guarding can be undone exactly.
_FORMULA = re.compile(r"'*[=+\-@]")

Row = tuple[int, dict[str, str]]


def read_table(
    path: Path, required: Sequence[str] = (), keep_case: bool = False, may_be_empty: bool = False
) -> list[Row]:
    """Each row's line number and its cells by lower-case column name. Empty rows are skipped."""
    text = read_text(path)
    delimiter = max(",;\t", key=text.lstrip().splitlines()[0].count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
    try:
        lines = [(reader.line_num, cells) for cells in reader if any(cell.strip() for cell in cells)]
    except csv.Error as error:
        raise InputError(
            f"{path}, row {reader.line_num}: {error}; check the quotes, or whether it is cut off"
        ) from None
    if len(lines) < 2 - may_be_empty:
        raise InputError(f"{path}: there is no row under the header; add one")
    header = [cell.strip() if keep_case else cell.strip().lower() for cell in lines[0][1]]
    _check_header(f"{path}, row {lines[0][0]}", header, required)
    for number, cells in lines[1:]:
        if len(cells) < len(header) or any(cell.strip() for cell in cells[len(header) :]):
            raise InputError(
                f"{path}, row {number}: {len(cells)} cells under {len(header)} columns; "
                "complete the row, or quote cells that hold the separator"
            )
    return [(number, dict(zip(header, map(_unguard, cells), strict=False))) for number, cells in lines[1:]]


def _check_header(place: str, header: list[str], required: Sequence[str]) -> None:
    for name in header:
        if name and header.count(name) > 1:
            raise InputError(f"{place}: two columns are called {name!r}; rename one")
    for name in required:
        if name not in header:
            raise InputError(f"{place}: no column {name!r}; the header needs {', '.join(required)}")


def _unguard(cell: str) -> str:
    cell = cell.strip()
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _guard(cell: object) -> object:
    return "'" + cell if isinstance(cell, str) and _FORMULA.match(cell) else cell


def format_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """CSV text in which no name can be taken for a formula."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_guard, row) for row in [header, *rows])
    return text.getvalue()
