"""What becomes of each operation from one schedule to another."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from ..explaining.findings import Change
from ..explaining.narration import change_text
from ..explaining.wording import length_text, moment_text
from ..replanning.under_way import on_clock_of
from ..schedule import Operation, Schedule
from ..schedule.criteria import longest_rise
from ..shop import Shop
from ..shop.plan import Key
from .orders import difference


class Move(NamedTuple):
    """An operation before and after. ``was`` is None if it is new, and ``becomes`` if it is dropped.

    One that is ``displaced`` lost its place among the work that waits for its machine, which the criterion ``changes``
    counts. Others only shift in time, or had started already.
    """

    was: Operation | None
    becomes: Operation | None
    displaced: bool = False

    @property
    def operation(self) -> Operation:
        return Change(self.was, self.becomes).operation

    @property
    def shift(self) -> float:
        """How much later it starts or, if it starts as before, ends."""
        if self.was is None or self.becomes is None:
            return 0
        return difference(self.becomes.start, self.was.start) or difference(self.becomes.end, self.was.end)

    @property
    def only_shifts(self) -> bool:
        return bool(self.was and self.becomes and self.was.machine == self.becomes.machine and not self.displaced)

    @property
    def kind(self) -> str:
        if self.only_shifts:
            return "later" if self.shift > 0 else "earlier"
        return Change(self.was, self.becomes).kind


def moves_between(before: Schedule, after: Schedule) -> list[Move]:
    """By machine and in order of time, on the clock of ``after``. The work of orders that are gone is left out."""
    shop = after.shop
    old = {op.key: op for op in on_clock_of(shop, before.shop, before.operations) if op.job in shop.jobs_by_name}
    new = {op.key: op for op in after.operations}
    started = shop.history.started
    lost = _lost_places([op for key, op in old.items() if key not in started], after)
    moves = [
        Move(old.get(key), new.get(key), key in lost)
        for key in old | new
        if key in lost or old.get(key) != new.get(key)
    ]
    place = {machine: place for place, machine in enumerate(shop.machines)}
    return sorted(moves, key=lambda move: (place.get(move.operation.machine, len(place)), move.operation.start))


def _lost_places(waiting: list[Operation], after: Schedule) -> set[Key]:
    """On each machine, all but the most that are still there and in their old order."""
    places: dict[str, dict[Key, int]] = defaultdict(dict)
    for operation in sorted(waiting, key=lambda operation: operation.start):
        places[operation.machine][operation.key] = len(places[operation.machine])
    lost = set()
    for machine, old in places.items():
        kept = longest_rise([old[op.key] for op in after.queues.get(machine, ()) if op.key in old])
        lost |= {key for key, place in old.items() if place not in kept}
    return lost


def move_text(shop: Shop, move: Move) -> str:
    if not (move.only_shifts and move.was and move.becomes):
        return change_text(shop, Change(move.was, move.becomes))
    verb, time = ("ends", move.becomes.end) if move.was.start == move.becomes.start else ("starts", move.becomes.start)
    return f"{move.was.label} {verb} {length_text(shop, abs(move.shift))} {move.kind}, at {moment_text(shop, time)}"
