"""The non-dominated schedules that one search passes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .jit import by_reference, helper, inlined
from .scoring import NEVER, Array

ROOM = 64  # for new points, beyond the slots of the known points that they displace


@by_reference
class Finds(NamedTuple):
    """Slots of points. Points already known have no genes; they are there to keep what they dominate out."""

    columns: Array  # the criteria that are objectives
    points: Array  # a free slot holds NEVER
    genes: Array
    is_new: Array
    state: Array  # slots in use, and the slot that last refused a point
    best: Array  # the genes of the schedule that is best for the search's aim


def new_finds(columns: Array, known: Array, width: int) -> Finds:
    slots = len(known) + ROOM
    points = np.full((slots, len(columns)), NEVER, np.int64)
    points[: len(known)] = known
    genes = np.empty((slots, width), np.int64)
    return Finds(columns, points, genes, np.zeros(slots, bool), np.array([len(known), 0]), np.empty(width, np.int64))


@inlined
def _covers(finds: Finds, slot: int, criteria: Array) -> bool:
    covers = True
    for axis in range(len(finds.columns)):
        covers &= finds.points[slot, axis] <= criteria[finds.columns[axis]].value
    return covers


@inlined
def is_news(finds: Finds, criteria: Array) -> bool:
    """Whether the current point meets the bounds, and nothing found so far is as good."""
    if _covers(finds, finds.state[1], criteria):
        return False
    for criterion in criteria:
        if criterion.value > criterion.user_limit and not criterion.is_ignored:
            return False
    for slot in range(finds.state[0]):
        if _covers(finds, slot, criteria):
            finds.state[1] = slot
            return False
    return True


@inlined
def claim_slot(finds: Finds, criteria: Array) -> int:
    """Enter the current point and return the slot for its genes, or -1 if it is not wanted."""
    return _displace(finds, criteria) if is_news(finds, criteria) else -1


@helper
def _displace(finds: Finds, criteria: Array) -> int:
    columns, points, free = finds.columns, finds.points, finds.state[0]
    for slot in range(finds.state[0]):
        beaten = True
        for axis in range(len(columns)):
            beaten &= criteria[columns[axis]].value <= points[slot, axis]
        if beaten:
            for axis in range(len(columns)):
                points[slot, axis] = NEVER
            finds.is_new[slot] = False
            free = min(free, slot)
    if free == len(points):
        return -1
    for axis in range(len(columns)):
        points[free, axis] = criteria[columns[axis]].value
    finds.is_new[free] = True
    finds.state[0] = max(finds.state[0], free + 1)
    return free
