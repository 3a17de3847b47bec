"""Find a grid's header, and leave out the rows that are no data."""

from __future__ import annotations

import re
from collections.abc import Collection
from statistics import median_low

from ....model import InputError
from ....model.explaining.wording import listed
from ...writers.csv_text import unguard
from ..columns.titles import likeness, parse_title
from ..columns.units import is_unit_text
from ..grids.grid import TITLE_ROWS, Grid
from ..record import Choice, Reading
from .table import Column, Table

Rows = list[tuple[int, list[str]]]
TOTAL = re.compile(r"(?i)(.* )?((grand |sub-? ?)?totals?|sum|summe|gesamt)\b.{0,40}")
_FOOTER = re.compile(r"(?i)\W*(page|printed|exported|generated|created|end of|source|notes?:|\d+ (rows|records))\b.*")
_FIGURE = re.compile(r"[-+]?[\d.,:' \u00a0\u202f]*( ?(h|min|s|pcs))?")


def header_index(grid: Grid, wanted: Collection[str], reading: Reading) -> int:
    """The row with the most known titles. Where few are known, a full row of words above it is the likelier one."""
    answered, top = reading.answers.titles_in(grid.name), [cells for _, cells in grid.rows[:TITLE_ROWS]]
    fits, filled = [likeness(cells, answered, wanted) for cells in top], [sum(map(bool, cells)) for cells in top]
    best = max(range(len(top)), key=lambda index: (fits[index], filled[index] > 1))
    if fits[best] > 2 or (fits[best] and _are_words(top[best]) and filled[best] > 1):
        return best
    width = max(2, median_low(filled), filled[best])
    worded = (i for i in range(best if fits[best] else len(top)) if filled[i] >= width and _are_words(top[i]))
    first = next(worded, best)
    return first if fits[best] or filled[best] < width - 1 else best


def _are_words(cells: list[str]) -> bool:
    return not any(cell[0].isdigit() for cell in cells if cell)


def find_table(grid: Grid, wanted: Collection[str], reading: Reading, top: int | None = None) -> Table:
    """``wanted`` are the meanings that tell the header, unless ``top`` is its index among the grid's rows."""
    if grid.fault or not grid.rows:
        raise InputError(grid.fault or f"{grid.place}: there is nothing in it")
    top = header_index(grid, wanted, reading) if top is None else top
    (number, header), rows = grid.rows[top], grid.rows[top + 1 :]
    if top:
        reading.remark("the rows above a header are not read")
    if grid.has_merged_cells:
        reading.remark(f"{grid.name}: a merged cell counts for each of its rows")
    rows = [(row, cells) for row, cells in _visible(grid, rows, reading) if cells != header]  # pages repeat the header
    titles = _with_row_above(header, grid.rows[top - 1][1]) if top else header
    if rows and all(map(is_unit_text, filter(None, rows[0][1]))):
        units = rows.pop(0)[1] + [""] * len(titles)
        titles = [f"{t} ({unit.strip('()[]')})" if unit else t for t, unit in zip(titles, units, strict=False)]
        titles = [old if parse_title(old).unit else new for old, new in zip(header, titles, strict=True)]
    rows = _without_totals(grid, rows, reading)
    _square_up(grid, rows, len(titles), reading)
    texts = list(map(list, zip(*(cells for _, cells in rows), strict=False))) or [[] for _ in titles]
    columns = [Column(title, cells, i) for i, (title, cells) in enumerate(zip(titles, texts, strict=False))]
    return Table(grid, number, [row for row, _ in rows], [each for each in columns if each.title or any(each.texts)])


def name_text(grid: Grid, text: str) -> str:
    return unguard(text) if grid.delimiter and text.startswith("'") else text


def _with_row_above(header: list[str], above: list[str]) -> list[str]:
    """A title that spans two rows stands in the upper one."""
    if sum(map(bool, above)) < 2:
        return header
    return [title or upper for title, upper in zip(header, above + [""] * len(header), strict=False)]


def _visible(grid: Grid, rows: Rows, reading: Reading) -> Rows:
    hidden, answer = [row for row, _ in rows if row in grid.hidden_rows], reading.answers.assume.get("hidden")
    if hidden and answer:
        reading.remark(f"{grid.name}: hidden rows are {'read' if answer == 'read' else 'left out'} ({listed(hidden)})")
    elif hidden:
        choices = Choice("assume", "hidden=read", "as now"), Choice("assume", "hidden=skip", "leave them out")
        reading.note(f"{grid.place}: hidden or filtered rows are read like the others ({listed(hidden)})", *choices)
    return [(row, cells) for row, cells in rows if row not in grid.hidden_rows] if answer == "skip" else rows


def _without_totals(grid: Grid, rows: Rows, reading: Reading) -> Rows:
    """A row of totals has the word and only figures beside it. A footer is one cell."""
    skipped = set()
    for row, cells in rows[1:]:
        if "" in cells or len(cells) < len(rows[0][1]) or row == rows[-1][0]:
            filled = [cell for cell in cells if cell]
            is_total = TOTAL.fullmatch(filled[0]) and all(map(_FIGURE.fullmatch, filled[1:]))
            if is_total or (len(filled) == 1 and _FOOTER.fullmatch(filled[0])):
                skipped.add(row)
    if skipped:
        reading.note(f"{grid.place}: totals and footers are not read (row {listed(sorted(skipped))})")
    return [(row, cells) for row, cells in rows if row not in skipped] if skipped else rows


def _square_up(grid: Grid, rows: Rows, width: int, reading: Reading) -> None:
    for index, (row, cells) in enumerate(rows):
        if len(cells) != width:
            is_cut_off = len(cells) < width and grid.ends_abruptly and row == grid.rows[-1][0]
            if (is_cut_off or any(cells[width:])) and row not in reading.answers.skipped_in(grid.name):
                fix = "complete the row, or quote cells that hold the separator"
                reading.fault(grid.at(row), f"{len(cells)} cells under {width} columns; {fix}")
            rows[index] = row, cells + [""] * (width - len(cells))
