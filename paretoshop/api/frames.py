"""A shop to data frames, and a schedule from one. `read` and `Schedule.to_dataframe` go the other ways."""

from __future__ import annotations

import os
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from ..io import schedules
from ..io.writers.shop_tables import operations_table, plant_tables, plant_tables_used
from ..model import InputError, Schedule, Shop
from ..model.errors import lookup
from .arguments import PathLike

_LIBRARIES = dict.fromkeys(("pandas", "polars"))


def to_frames(shop: Shop, library: str = "pandas") -> dict[str, Any]:
    """The shop's clean tables by name, as frames of pandas or Polars, which `read` takes back.

    Times are numbers in the shop's unit, so give `read` the shop's ``unit`` and ``start`` to keep its dates.
    """
    lookup("library", library, _LIBRARIES)
    if not isinstance(shop, Shop):
        raise InputError(f"expected a Shop, not {shop!r}; a front and a schedule have .to_dataframe()")
    others = plant_tables(shop)
    tables = {"operations": operations_table(shop)} | {name: others[name] for name in plant_tables_used(shop)}
    return {
        name: import_module(library).DataFrame({title: _column(rows, index) for index, title in enumerate(header)})
        for name, (header, rows) in tables.items()
    }


def _column(rows: Sequence[Sequence[Any]], index: int) -> list[Any]:
    """Of one type, as Polars needs it, with None for a blank."""
    cells = [None if row[index] == "" else row[index] for row in rows]
    kinds = {type(cell) for cell in cells if cell is not None}
    kind = str if any(issubclass(each, str) for each in kinds) else float if float in kinds else None
    return [kind(cell) if kind and cell is not None else cell for cell in cells]


def read_schedule(source: PathLike | Any, shop: Shop) -> Schedule:
    """A schedule of a shop from a pandas or Polars frame, a CSV or a workbook. `violations` checks it.

    It needs the columns job, step, machine, start and end, as `Schedule.to_dataframe` gives them.
    """
    if not isinstance(shop, Shop):
        raise InputError(f"expected the schedule first and its Shop second, not a {type(shop).__name__}")
    return schedules.read_schedule(Path(source) if isinstance(source, str | os.PathLike) else source, shop)
