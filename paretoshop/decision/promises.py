"""The default choice among the dates for a new order: the earliest that harms no other order."""

from __future__ import annotations

from ..model import Front
from ..model.comparing import offers

BASIS = "harm"


def ranking(front: Front) -> list[int]:
    """The rows from best to worst."""
    rows = offers(front).rows
    return sorted(range(len(front)), key=lambda row: (rows[row].harm, rows[row].end))


def reason(front: Front, row: int) -> str:
    """Why the first row of `ranking` comes first."""
    if offers(front).rows[row].payers:
        return "of these dates, it harms the other orders least"
    return "it is the earliest date that harms no other order"
