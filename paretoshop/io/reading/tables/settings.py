"""A workbook may say itself when its plan starts, as the template does."""

from __future__ import annotations

from ....model import InputError
from ..answers import Answers
from ..columns.titles import squeeze
from ..grids.grid import Grid
from ..record import Reading


def without_settings(grids: list[Grid], reading: Reading) -> list[Grid]:
    """Take the start from the cell beside `plan starts` on a sheet `settings`, unless the user gave one."""
    for grid in (grid for grid in grids if squeeze(grid.name) == "settings"):
        for row, (key, value, *_) in ((row, [*cells, ""]) for row, cells in grid.rows):
            if squeeze(key) == "planstarts":
                if value and reading.start is None:
                    try:
                        stated = Answers(start=value)
                    except InputError as error:
                        raise InputError(f"{grid.at(row)}: {error}") from None
                    reading.start, reading.utc_offset = stated.start_time(), stated.utc_offset()
                    reading.remark(f"the start from {grid.name}")
                return [other for other in grids if other is not grid]
    return grids
