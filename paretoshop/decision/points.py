"""What a decision is made on: a table with a row a point and a column a criterion, from wherever a user has it."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import numpy as np

from ..io.points import read_points
from ..io.results import read_result
from ..model import Front, InputError, Shop
from ..model.shop import plain
from .compromise import Array

# Each criterion's best and worst value, where the points are only a part of the front that was found.
Ranges = Mapping[str, Sequence[float]]


@dataclass(frozen=True)
class Points:
    names: tuple[str, ...]
    values: Array = field(repr=False)
    front: Front | None = None

    @property
    def shop(self) -> Shop | None:
        return self.front.shop if self.front else None

    @property
    def ranges(self) -> Ranges | None:
        return self.front.run.get("ranges") if self.front else None

    def __len__(self) -> int:
        return len(self.values)

    def at(self, row: int) -> dict[str, float]:
        return dict(zip(self.names, map(plain, self.values[row].tolist()), strict=True))

    def row_of(self, given: Any) -> int:
        """From a row, a Choice, or one of the front's solutions or schedules."""
        schedule = getattr(given, "schedule", None) or given
        for row, solution in enumerate(self.front or ()):
            if solution.schedule is schedule:
                return row
        if self.front and hasattr(schedule, "operations"):
            rows = [row for row, each in enumerate(self.front) if each.schedule.operations == schedule.operations]
            if not rows:
                raise InputError("this schedule is not in the front; give one that is, or its row")
            return rows[0]
        index = getattr(given, "index", given)
        if not isinstance(index, Integral) or not -len(self) <= int(index) < len(self):
            raise InputError(f"there is no row {index!r}; the rows are 0 to {len(self) - 1}")
        return int(index) % len(self)


def points_of(source: Any, also: Iterable[str] = ()) -> Points:
    """From a Front, a result folder, a CSV of points, a pandas or Polars frame, or a list of ``{criterion: value}``.

    A front is scored in the criteria ``also`` as well as in its objectives.
    """
    if isinstance(source, Points):
        return points_of(source.front, [*source.names, *also]) if source.front and also else source
    if isinstance(source, str | os.PathLike):
        path = Path(source)
        source = read_result(path) if path.is_dir() or path.suffix == ".json" else read_points(path)
    if isinstance(source, Front):
        source.shop  # noqa: B018, an empty part has none and says so
        names = tuple(dict.fromkeys([*source.objectives, *also]))
        return Points(names, np.array([[each.value(name) for name in names] for each in source], float), source)
    rows = _records(source) if hasattr(source, "columns") else source
    names = tuple(rows[0]) if _are_records(rows) else ()
    if not names or any(set(row) != set(names) or not all(map(_is_finite, row.values())) for row in rows):
        raise InputError("every point needs a finite value for each of the same criteria")
    return Points(names, np.array([[row[name] for name in names] for row in rows], float))


def _are_records(rows: Any) -> bool:
    is_list = hasattr(rows, "__len__") and not isinstance(rows, Mapping)
    if not is_list or not all(isinstance(row, Mapping) for row in rows):
        raise InputError(
            f"cannot choose from this {type(rows).__name__}; "
            "give a front, a path, a frame of points or a list of {criterion: value}"
        )
    return len(rows) > 0


def _is_finite(value: Any) -> bool:
    return (isinstance(value, Real) or hasattr(value, "__float__")) and math.isfinite(value)


def _records(native: Any) -> list[dict[str, Any]]:
    """A column that is not of numbers holds labels, and is left out."""
    import narwhals

    frame = narwhals.from_native(native, eager_only=True)
    columns = {str(column.name): column.to_list() for column in frame.iter_columns() if column.dtype.is_numeric()}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
