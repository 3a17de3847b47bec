"""How much of each resource is held over time, as a sorted list of steps. The last resource is all people together."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..jit import by_reference, inlined, outlined, unsigned
from ..scoring import Array, whole_record
from .calendars import FAR

LEVEL = whole_record("since held")
RESOURCE = whole_record("first stop cursor capacity")  # its levels are rows `first` to `stop`
FREE = -FAR  # in place of the end of a blocked span


@by_reference
class Levels(NamedTuple):
    resources: Array
    rows: Array


@outlined
def clear_levels(levels: Levels) -> None:
    for resource in levels.resources:
        resource.stop, resource.cursor = resource.first + 2, resource.first
        levels.rows[resource.first].since, levels.rows[resource.first + 1].since = -FAR, FAR
        levels.rows[resource.first].held = levels.rows[resource.first + 1].held = 0


@inlined
def _row_at(levels: Levels, resource: np.record, time: int) -> int:
    rows, row = levels.rows, min(resource.cursor, resource.stop - 2)
    while rows[unsigned(row)].since > time:
        row -= 1
    while rows[unsigned(row + 1)].since <= time:
        row += 1
    resource.cursor = row
    return row


@inlined
def blocked_span(levels: Levels, number: int, start: int, end: int, amount: int) -> tuple[int, int]:
    """The first span that lacks room for an amount and reaches into a time; its end is FREE if there is none.

    An amount above the capacity, which only a cap on people can bring about, has room when nothing else is held.
    """
    resource, rows = levels.resources[number], levels.rows
    row, most = _row_at(levels, resource, start), max(0, resource.capacity - amount)
    while rows[unsigned(row)].held <= most:
        row += 1
        if rows[unsigned(row)].since >= end:
            return FREE, FREE
    since = rows[unsigned(row)].since
    while rows[unsigned(row)].held > most:
        row += 1
    return since, rows[unsigned(row)].since


@inlined
def _split(levels: Levels, resource: np.record, time: int) -> int:
    """The row that begins at a time."""
    rows, row = levels.rows, _row_at(levels, resource, time)
    if rows[unsigned(row)].since == time:
        return row
    for later in range(resource.stop, row, -1):
        rows[unsigned(later)] = rows[unsigned(later - 1)]
    rows[unsigned(row + 1)].since = time
    resource.stop += 1
    return row + 1


@inlined
def _join(levels: Levels, resource: np.record, row: int) -> None:
    rows = levels.rows
    if rows[unsigned(row)].held == rows[unsigned(row - 1)].held:
        resource.stop -= 1
        for later in range(row, resource.stop):
            rows[unsigned(later)] = rows[unsigned(later + 1)]


@outlined
def hold(levels: Levels, number: int, start: int, end: int, amount: int) -> None:
    """A negative amount gives back."""
    if start < end:
        resource = levels.resources[number]
        first = _split(levels, resource, start)
        stop = _split(levels, resource, end)
        for row in range(first, stop):
            levels.rows[unsigned(row)].held += amount
        _join(levels, resource, stop)
        _join(levels, resource, first)


@outlined
def highest_level(levels: Levels, number: int) -> int:
    highest = 0
    for row in range(levels.resources[number].first, levels.resources[number].stop):
        highest = max(highest, levels.rows[row].held)
    return highest
