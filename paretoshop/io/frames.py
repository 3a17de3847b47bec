"""A shop from data frames, which are read as a workbook's sheets are."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from ..model import InputError, Shop
from ..model.errors import unknown
from .cells import Conventions
from .sheets import Exact, Sheet, cell_text
from .spreadsheets import TABLES, role_of, shop_from_sheets, with_clock


def read_frames(source: Any, conventions: Conventions) -> Shop:
    """From one frame of operations, or a mapping of table names to frames. Messages count rows from 0."""
    frames = source if isinstance(source, Mapping) else {"operations": source}
    for name in frames:
        if not role_of(str(name)):
            raise unknown("table", name, TABLES)
    sheets = [_sheet(name, frame, conventions) for name, frame in frames.items()]
    if not any(role_of(sheet.name) in TABLES[:3] and sheet.rows for sheet in sheets):
        raise InputError("there are no operations; give a frame `operations` with rows, or `orders` and `routings`")
    return with_clock(shop_from_sheets("the frames", "shop", sheets, conventions), conventions)


def _sheet(name: str, native: Any, conventions: Conventions) -> Sheet:
    import narwhals

    try:
        frame = narwhals.from_native(native, eager_only=True)
    except TypeError:
        raise InputError(f"cannot read a {type(native).__name__}; give a path, or a pandas or Polars frame") from None
    index = narwhals.maybe_get_index(frame)
    if index is not None and any(index.names):  # a named index of pandas holds data
        frame = narwhals.from_native(native.reset_index(), eager_only=True)
    columns = [_texts(column, conventions) for column in frame.iter_columns()]
    rows = [(row, list(cells)) for row, cells in enumerate(zip(*columns, strict=True)) if any(cells)]
    header = -1, [str(title).strip() for title in frame.columns]
    return Sheet(name, f"the frame {name}", [header, *rows] if rows else [])


def _texts(column: Any, conventions: Conventions) -> list[str]:
    """Frames keep plain dates as midnights, so a column that has only those holds dates."""
    pairs = zip(column.to_list(), column.is_null().to_list(), strict=True)
    values = [None if is_null or value != value else value for value, is_null in pairs]
    moments = [value for value in values if isinstance(value, dt.datetime)]
    if moments and all(moment.time() == dt.time() for moment in moments):
        conventions.notes[f"{column.name!r} holds dates without times"] = None
        values = [value.date() if isinstance(value, dt.datetime) else value for value in values]
    digits = 7 if str(column.dtype) == "Float32" else 15
    return [_text(value, digits) for value in values]


def _text(value: Any, digits: int) -> str:
    if isinstance(value, float | Decimal):
        return Exact(f"{float(value):.{digits}g}")
    if isinstance(value, dt.datetime):
        value = value.replace(tzinfo=None)
    return "" if value is None else cell_text(value)
