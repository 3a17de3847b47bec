"""Read a shop."""

from __future__ import annotations

import datetime as dt
import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..io import shops
from ..io.reading.answers import Answers
from ..io.reading.record import Reading
from ..model import InputError, Shop, ShopWarning, with_due_dates
from .arguments import PathLike


def read(
    path: PathLike | Any, *, due_dates: str | None = None, seed: int = 0, day: float | None = None, **how: Any
) -> Shop:
    """Read a shop from a file or folder, a pandas or Polars frame, or a mapping of table names to frames.

    ``due_dates`` names a rule that gives it new ones, drawn with ``seed``. ``day`` is the length of a day for
    family_tardiness. The other keywords are those of `examine`. Each doubt is a ShopWarning, and `Shop.reading` says
    how the file was read.
    """
    reading = examine(path, **how)
    if (shop := reading.shop) is None:
        raise InputError(reading.error)
    for note in reading.notes:
        warnings.warn(note, ShopWarning, stacklevel=2)
    if day is not None:
        shop = replace(shop, day=day)
    if due_dates is None:
        return shop
    if shop.has_due_dates:
        source = path if isinstance(path, str | os.PathLike) else shop.name
        warnings.warn(f"{source}: the rule {due_dates} replaces the file's due dates", ShopWarning, stacklevel=2)
    return with_due_dates(shop, str(due_dates), seed)


def examine(
    path: PathLike | Any,
    *,
    format: str | None = None,
    instance: str | int | None = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    sheets: Mapping[str, str | Sequence[str]] | None = None,
    assume: Mapping[str, str] | None = None,
    unit: str | None = None,
    start: dt.date | str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
    answers: PathLike | None = None,
    units: Mapping[str, str] | None = None,
    skip: Mapping[str, Sequence[int] | str] | None = None,
) -> Reading:
    """Read a shop as far as it can be read: its ``tables``, the ``questions`` and ``faults``, and the ``shop`` or None.

    The keywords answer what a file leaves open: the title for each meaning in ``columns``, the name for each table in
    ``sheets``, the ``unit`` of plain times and the date of time 0, the ``units`` of single columns by title, and the
    rows to ``skip`` by sheet. ``answers`` is a file that keeps them.
    """
    begins = None if start is None else str(start)
    given = Answers(columns or {}, sheets or {}, assume or {}, unit, begins, decimal, date_order, encoding)
    given = replace(given, units=units or {}, skip=skip or {})
    is_file = isinstance(path, str | os.PathLike)
    if not is_file and (format, instance, encoding) != (None, None, None):
        raise InputError("format, instance and encoding say how to read a file; leave them out for a frame")
    return shops.examine(Path(path) if is_file else path, format, instance, given, Path(answers) if answers else None)
