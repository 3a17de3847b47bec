"""Fronts as CSV: a row a point, a column a criterion."""

from __future__ import annotations

import csv
import io
import re
import warnings
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ..model import Front, InputError, ShopWarning
from ..model.schedule.criteria import BUILT_IN
from .reading.columns.numbers import Numbers, decimal_marks
from .reading.columns.titles import squeeze
from .reading.grids.delimited import read_delimited
from .reading.record import Reading
from .reading.tables.header import find_table
from .text import at, is_number, parse_number, read_text
from .writers import format_table

_NUMERIC = re.compile(r"[-+\u2212]?[\d.,]+([eE][-+]?\d+)?")


def format_front(front: Front) -> str:
    return format_table(front.objectives, front.points)


def read_points(path: Path) -> list[dict[str, float]]:
    """The numeric columns of a table. A column with no number in it, or with no name, is a label and is left out."""
    reading = Reading()
    grid = read_delimited(path, lambda cells: len(set(map(squeeze, cells)) & set(map(squeeze, BUILT_IN))), reading)
    table = find_table(grid, (), reading)
    columns = [column for column in table.columns if column.title and any(map(_NUMERIC.fullmatch, column.distinct))]
    names, marks = [column.title for column in columns], decimal_marks(columns)
    if len(set(names)) < len(names):
        raise InputError(f"{path}: two columns have one name; rename one")
    if not names or all(map(is_number, names)):
        raise InputError(f"{path}: expected a header that names the criteria, and a row of numbers for each point")
    for column in columns:
        numbers = Numbers(table, column, min(marks) if len(marks) == 1 else None, reading)
        table.convert(column, partial(numbers.number, signed=True), reading)
        if "" in column.texts:
            reading.fault(table.first_at(column, ""), f"{column.title} is empty; write a number")
    reading.settle()
    for note in reading.notes:
        warnings.warn(note, ShopWarning, stacklevel=2)
    return [dict(zip(names, map(float, row), strict=True)) for row in zip(*(c.values for c in columns), strict=True)]


def read_objectives(path: Path, objectives: Sequence[str]) -> list[list[float]]:
    """The points of another program, whose titles may differ in case and spacing. A header alone is an empty front."""
    text, wanted = read_text(path).strip(), [squeeze(name) for name in objectives]
    if len(text.splitlines()) == 1 and all(name in squeeze(text) for name in wanted):
        return []
    rows = [{squeeze(title): value for title, value in row.items()} for row in read_points(path)]
    if missing := [name for name in objectives if squeeze(name) not in rows[0]]:
        raise InputError(f"{path}: no column of numbers is called {missing[0]}; add it")
    return [[row[name] for name in wanted] for row in rows]


def read_best_known(path: Path) -> dict[tuple[str, str], dict[str, float]]:
    """The best known value in each criterion, by file and instance. The instance is empty for a file of one shop."""
    known = {}
    rows = csv.DictReader(io.StringIO(read_text(path), newline=""), restval="")
    if not {"file", "instance"} <= set(rows.fieldnames or ()):
        raise InputError(f"{path}: expected the columns file and instance, and one for each criterion")
    for row in rows:
        with at(f"{path}, row {rows.line_num}"):
            values = {name: parse_number(name, row[name].strip(), signed=True) for name in BUILT_IN if row.get(name)}
        known[row["file"], row["instance"]] = values
    return known
