"""Which table a grid looks like, by its titles and the shape of its cells."""

from __future__ import annotations

import re

from ...text import is_number
from ..columns.titles import MEANINGS, REPORTS, TIMES, meanings_of, parse_title
from ..columns.wide import STEP_TITLE, names_a_machine
from ..grids.grid import Grid
from ..record import Reading
from .header import header_index


def shape_of(grid: Grid, reading: Reading) -> str | None:
    """The table that a sheet's titles fit, or "matrix"."""
    found = meanings_in(grid, reading)
    has_time, has_span = bool(found & set(TIMES)), {"start", "end"} <= found
    if "machine" in found and has_time and found & {"job", "product"}:
        return "operations" if "job" in found else "routings"
    if {"job", "step"} <= found and found & set(REPORTS) and not has_time:
        return "progress"
    if "product" in found and not found & {"job", "machine"} and has_machine_titles(grid):
        return "routings"
    if {"before", "after"} <= found and not has_time:
        return "precedence"
    if ({"from", "to"} <= found and has_time) or _is_square(grid):
        return "setups"
    if has_span and "job" not in found and not ("machine" in found and found & {"count", "speed"}):
        return "shifts" if "day" in found else "holidays" if re.search("(?i)holiday|clos", grid.name) else "downtime"
    if (
        "machine" in found
        and not has_time
        and found & {"count", "group", "speed", "daily_hours"}
        and "job" not in found
    ):
        return "machines"
    if found & {"due", "product", "release", "quantity", "weight"} and "machine" not in found and not is_matrix(grid):
        is_demand = {"product", "quantity"} <= found and not found & {"after", "step"}
        return "orders" if "job" in found or _has_blank_corner(grid) else "demand" if is_demand else None
    if "date" in found and re.search("(?i)holiday|clos", grid.name):
        return "holidays"
    return "matrix" if is_matrix(grid) else None


def meanings_in(grid: Grid, reading: Reading) -> set[str]:
    header = grid.rows[header_index(grid, MEANINGS, reading)][1] if grid.rows else []
    answered = reading.answers.titles_in(grid.name)
    return {meaning for title in header for meaning in meanings_of(title, answered)}


def _wide_rows(grid: Grid) -> list[list[str]]:
    return [cells for _, cells in grid.rows[:200] if sum(map(bool, cells)) > 1]


def _has_blank_corner(grid: Grid) -> bool:
    rows = _wide_rows(grid)
    return len(rows) > 1 and not rows[0][0] and bool(rows[1][0])


def _is_square(grid: Grid) -> bool:
    """Whether the titles come again as the names of rows."""
    header, *rows = _wide_rows(grid) or [[]]
    labels = {cell for cells in rows for cell in cells[:3] if not is_number(cell)}
    return len(labels & set(header) - {""}) >= max(2, len(header) // 2) and header not in rows


def has_machine_titles(grid: Grid) -> bool:
    header = next(iter(_wide_rows(grid)), [])
    free = [title for title in header if title and not meanings_of(title, {})]
    return len(free) > 1 and (2 * sum(map(names_a_machine, free)) > len(free) or parse_title(grid.name).is_rate)


def lists_machines(grid: Grid) -> bool:
    """Whether each row of a matrix has the same few entries, each once: machines in order, and not their times."""
    rows = [[cell for cell in cells[1:] if cell] for cells in _wide_rows(grid)[1:]]
    entries = {cell for cells in rows for cell in cells}
    is_once_each = all(len(set(cells)) == len(cells) for cells in rows)
    return len(rows) > 1 and is_once_each and len(entries) == max(map(len, rows))


def is_matrix(grid: Grid) -> bool:
    """A column of jobs, and two or more that have no meaning of their own and are filled with short texts."""
    header, *rows = _wide_rows(grid) or [[]]
    free = [i for i, title in enumerate(header) if title and not meanings_of(title, {})]
    filled = [i for i in free if any(re.fullmatch(r".{0,14}\d", cells[i]) for cells in rows if i < len(cells))]
    has_jobs = _has_blank_corner(grid) or any("job" in meanings_of(title, {}) for title in header)
    has_jobs = has_jobs or (len(header) > 2 and all(STEP_TITLE.fullmatch(t) and not t.isdigit() for t in header[1:]))
    return has_jobs and len(filled) >= max(2, len(header) // 2)
