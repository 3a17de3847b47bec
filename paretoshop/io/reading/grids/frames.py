"""Data frames, which are read as a workbook's sheets are."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from ....model import InputError
from ..record import Reading
from .cells import Exact, cell_text
from .grid import Grid


def frame_grids(source: Any, reading: Reading) -> list[Grid]:
    """From one frame of operations, or a mapping of table names to frames. Messages count rows from 0."""
    frames = source if isinstance(source, Mapping) else {"operations": source}
    return [_grid(str(name), frame, reading) for name, frame in frames.items()]


def _grid(name: str, native: Any, reading: Reading) -> Grid:
    import narwhals

    try:
        frame = narwhals.from_native(native, eager_only=True)
    except TypeError:
        raise InputError(f"cannot read a {type(native).__name__}; give a path, or a pandas or Polars frame") from None
    index = narwhals.maybe_get_index(frame)
    if index is not None and any(index.names):  # a named index of pandas holds data
        frame = narwhals.from_native(native.reset_index(), eager_only=True)
    columns = [_texts(column, reading) for column in frame.iter_columns()]
    rows = [(row, list(cells)) for row, cells in enumerate(zip(*columns, strict=True)) if any(cells)]
    header = -1, [str(title).strip() for title in frame.columns]
    return Grid(name, f"the frame {name}", [header, *rows] if rows or name == "progress" else [])


def _texts(column: Any, reading: Reading) -> list[str]:
    """Frames keep plain dates as midnights, so a column that has only those holds dates."""
    pairs = zip(column.to_list(), column.is_null().to_list(), strict=True)
    values = [None if is_null or value != value else value for value, is_null in pairs]
    moments = [value for value in values if isinstance(value, dt.datetime)]
    if moments and all(moment.time() == dt.time() for moment in moments):
        reading.remark(f"{column.name!r} holds dates without times")
        values = [value.date() if isinstance(value, dt.datetime) else value for value in values]
    digits = 7 if str(column.dtype) == "Float32" else 15
    return [_text(value, digits) for value in values]


def _text(value: Any, digits: int) -> str:
    if isinstance(value, float | Decimal):
        return Exact(f"{float(value):.{digits}g}")
    return "" if value is None else cell_text(value)
