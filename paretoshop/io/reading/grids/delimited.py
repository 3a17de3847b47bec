"""CSV files, and reports with ruled lines or aligned columns."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable
from itertools import islice
from pathlib import Path

from ....model import InputError
from ...text import MAX_ROWS, read_text
from ..record import Reading
from .grid import TITLE_ROWS, Grid

Likeness = Callable[[list[str]], int]  # how much a row looks like the header
_RULE = re.compile(r"^(?:[ \t|+:]*[-=_─-╿]{3}[-=_─-╿ \t|+:]*|```\w*)(?=\r|$)", re.MULTILINE)
_ERROR = re.compile(r"#(N/A|NV|REF!|DIV/0!|VALUE!|NAME\?|NUM!|NULL!|WERT!|BEZUG!|#{3,})")


def read_delimited(path: Path, likeness: Likeness, reading: Reading) -> Grid:
    text, skipped = read_text(path, reading.answers.encoding, reading.note), 0
    if _RULE.search(text[:20_000]):
        text = re.sub("[│┃║]", "|", _RULE.sub("", text))
    top = text[:100_000].splitlines()[:TITLE_ROWS]

    def fit(mark: str) -> tuple[int, int]:
        return max(((likeness(row), len(row)) for row in csv.reader(top, delimiter=mark)), default=(0, 0))

    if stated := re.match(r'"?sep=(.)"?[ \t,;]*(\r\n|\r|\n)', text, re.IGNORECASE):
        delimiter, text, skipped = stated[1], text[stated.end() :], 1
    else:
        delimiter = max(",;\t|", key=fit)
        if fit(delimiter)[0] < 2 and (aligned := _aligned_rows(text, likeness)):
            return Grid(path.stem, str(path), aligned, " ")
    grid = Grid(path.stem, str(path), _rows(path, text, delimiter, skipped), delimiter, not text.endswith(("\n", "\r")))
    for row, cells in grid.rows if _ERROR.search(text) else ():
        grid.broken |= {(row, i): f"a cell holds {cell}" for i, cell in enumerate(cells) if _ERROR.fullmatch(cell)}
    return grid


def _rows(path: Path, text: str, delimiter: str, skipped: int) -> list[tuple[int, list[str]]]:
    rows, number = [], skipped
    try:
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True, skipinitialspace=True)
        for number, cells in enumerate(islice(reader, MAX_ROWS + 1), skipped + 1):
            if any(stripped := [cell.strip() for cell in cells]):
                rows.append((number, stripped))
    except (csv.Error, ValueError) as error:
        raise InputError(f"{path}, row {number + 1}: {error}; check the quotes, or whether it is cut off") from None
    if number > MAX_ROWS:
        raise InputError(f"{path}: more than {MAX_ROWS:,} rows; split the plan")
    return rows


def _aligned_rows(text: str, likeness: Likeness) -> list[tuple[int, list[str]]]:
    """Columns that are set apart by spaces: they end where every line from the header on has a blank."""
    lines = [(number, line.expandtabs()) for number, line in enumerate(text.splitlines()[:MAX_ROWS], 1) if line.strip()]
    fits = [max(likeness(re.split(gap, line.strip())) for gap in ("  +", " +")) for _, line in lines[:TITLE_ROWS]]
    if max(fits, default=0) < 3:
        return []
    lines = lines[fits.index(max(fits)) :]
    words = [(number, line.split()) for number, line in lines]
    if len({len(cells) for _, cells in words}) == 1 and likeness(words[0][1]) == len(words[0][1]):
        return words
    filled = {place for _, line in lines for place, mark in enumerate(line[:1000]) if mark != " "}
    spans = re.finditer("x+(?: x+)*", "".join("x" if place in filled else " " for place in range(max(filled) + 1)))
    edges = [span.span() for span in spans]
    return [(number, [line[start:end].strip() for start, end in edges]) for number, line in lines]
