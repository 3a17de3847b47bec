"""A matrix of changeovers as rows."""

from __future__ import annotations

from ....model import InputError
from ..grids.grid import TITLE_ROWS, Grid
from ..record import Reading
from ..tables.header import find_table
from ..tables.rows import leave_out_skipped
from ..tables.table import Column, Table
from .titles import ROLES, likeness, meanings_of, parse_title


def is_matrix(grid: Grid, reading: Reading) -> bool:
    answered = reading.answers.titles_in(grid.name)
    return all(likeness(cells, answered, ROLES["setups"]) < 3 for _, cells in grid.rows[:TITLE_ROWS])


def setup_rows(grid: Grid, reading: Reading) -> Table:
    """From a row for each family before and a column for each after. A unit may stand in the corner or above."""
    tops = (
        index for index, (_, cells) in enumerate(grid.rows) if sum(map(bool, cells)) > 1 or (not cells[0] and cells[-1])
    )
    table = find_table(grid, (), reading, top := next(tops, 0))
    leave_out_skipped(table, reading)
    machines = next((column for column in table.columns if "machine" in meanings_of(column.title, {})), None)
    used = [column for column in table.columns if column is not machines and column.distinct]
    if len(used) < 2:
        raise InputError(f"{grid.place}: expected the columns from, to and duration, or a matrix of families")
    labels, *afters = used
    titles = labels.title, *(cell for _, cells in grid.rows[:top] for cell in cells), grid.name
    unit = next(filter(None, (parse_title(title).unit for title in titles)), None)
    cells = [
        (row, after)
        for row in range(len(table.rows))
        for after in afters
        if after.texts[row] not in ("", "-", "–", "x")
    ]
    columns = [
        Column("from", [labels.texts[row] for row, _ in cells], meaning="from"),
        Column("to", [after.title for _, after in cells], meaning="to"),
        Column(f"the setup ({unit})" if unit else "the setup", [c.texts[row] for row, c in cells], meaning="duration"),
        *([Column("machine", [machines.texts[row] for row, _ in cells], meaning="machine")] if machines else []),
    ]
    for (row, index), what in grid.broken.items():
        if row in table.rows and index >= labels.index:
            reading.fault(grid.at(row), f"{what}; open the file in a spreadsheet, mend it and save")
    reading.remark(f"{grid.name} as a matrix, from the row's family to the column's")
    return Table(grid, table.header_row, [table.rows[row] for row, _ in cells], columns, "setups")
