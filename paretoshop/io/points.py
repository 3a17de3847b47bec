"""Fronts as CSV: a row a point, a column a criterion."""

from __future__ import annotations

from pathlib import Path

from ..model import Front, InputError
from .table import format_table, read_table
from .text import at, is_number, parse_number


def format_front(front: Front) -> str:
    return format_table(front.objectives, front.points)


def read_points(path: Path) -> list[dict[str, float]]:
    """The numeric columns of a table. A column with no number in it, or with no name, is a label and is left out."""
    rows = read_table(path, keep_case=True)
    names = [name for name in rows[0][1] if name and any(is_number(row[name]) for _, row in rows)]
    if not names or all(map(is_number, names)):
        raise InputError(f"{path}: expected a header that names the criteria, and a row of numbers for each point")
    points = []
    for number, row in rows:
        with at(f"{path}, row {number}"):
            points.append({name: parse_number(name, row[name], signed=True) for name in names})
    return points
