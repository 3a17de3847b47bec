"""The difference between two schedules, as data and as sentences."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from ..explaining.wording import counted
from ..schedule import Schedule
from .moves import Move, move_text, moves_between
from .orders import OrderChange, order_changes, order_text


@dataclass(frozen=True, repr=False)
class Comparison:
    """The ``orders`` and the operations (``moves``) that differ. All times are on the clock of ``after``."""

    before: Schedule
    after: Schedule
    orders: tuple[OrderChange, ...]
    moves: tuple[Move, ...]

    @property
    def became_late(self) -> tuple[OrderChange, ...]:
        return tuple(change for change in self.losers if not change.was_late)

    @property
    def became_on_time(self) -> tuple[OrderChange, ...]:
        return tuple(change for change in self.gainers if not change.is_late)

    @property
    def losers(self) -> tuple[OrderChange, ...]:
        """The orders that end further past their due dates, the worst first."""
        return tuple(change for change in self.orders if change.harm > 0)

    @property
    def gainers(self) -> tuple[OrderChange, ...]:
        """The late orders that are now less so, or not at all, the greatest gain first."""
        return tuple(change for change in reversed(self.orders) if change.harm < 0)

    @property
    def displaced(self) -> tuple[Move, ...]:
        """The operations that lost their place on their machine."""
        return tuple(move for move in self.moves if move.displaced)

    def order_text(self, change: OrderChange) -> str:
        return order_text(self.after.shop, change)

    def move_text(self, move: Move) -> str:
        return move_text(self.after.shop, move)

    def sentences(self, most: int = 10) -> list[str]:
        """The orders, then the operations, with at most so many lines of each sort."""
        return [*self.order_sentences(most), *self.move_sentences(most)] or ["The two schedules are the same."]

    def order_sentences(self, most: int = 10) -> list[str]:
        """Each order that loses, gains, comes or goes. Those that only shift within their due dates are counted."""
        new, gone = ([change for change in self.orders if change.kind == kind] for kind in ("new", "gone"))
        lines = []
        for changes, rest in ((self.losers, "lose"), (self.gainers, "gain"), (new, "are new"), (gone, "are gone")):
            lines += shortened([f"{self.order_text(change)}." for change in changes], most, f"that {rest}")
        unharmed = [change.shift for change in self.orders if change.shift and not change.harm]
        later, earlier = sum(shift > 0 for shift in unharmed), sum(shift < 0 for shift in unharmed)
        other = "other " if lines else ""
        if later:
            lines.append(f"{subject(later, f'{other}order', 'end')} later, with no harm to a due date.")
        if earlier:
            lines.append(f"{subject(earlier, f'{other}order', 'end')} earlier.")
        return lines

    def move_sentences(self, most: int = 10, rest: str = "more") -> list[str]:
        """By machine, each operation that is new or leaves its place. Those that only shift in time are counted."""
        changes = [move for move in self.moves if not move.only_shifts]
        lines = []
        for machine, own in groupby(changes[:most], key=lambda move: move.operation.machine):
            lines += [f"Changes on {machine}:", *(f"  {self.move_text(move)}" for move in own)]
        if changes[most:]:
            lines.append(f"  and {len(changes) - most:,} {rest}")
        if shifted := len(self.moves) - len(changes):
            lines.append(f"{subject(shifted, 'other operation' if changes else 'operation', 'shift')} in time only.")
        return lines

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, each row with its sentence."""
        orders = [
            change._asdict()
            | {"kind": change.kind, "shift": change.shift, "harm": change.harm, "text": self.order_text(change)}
            for change in self.orders
        ]
        moves = [
            {"was": move.was and move.was._asdict(), "becomes": move.becomes and move.becomes._asdict()}
            | {"displaced": move.displaced, "kind": move.kind, "shift": move.shift, "text": self.move_text(move)}
            for move in self.moves
        ]
        return {"orders": orders, "moves": moves, "sentences": self.sentences()}

    def __str__(self) -> str:
        return "\n".join(self.sentences())

    def __repr__(self) -> str:
        orders = f"{counted(len(self.became_late), 'order')} became late, {len(self.became_on_time)} on time"
        return f"Comparison({orders}, {counted(len(self.displaced), 'operation')} changed place)"


def compare(before: Schedule, after: Schedule) -> Comparison:
    """The shops may differ in their orders, due dates, unit and start."""
    return Comparison(before, after, tuple(order_changes(before, after)), tuple(moves_between(before, after)))


def subject(count: int, noun: str, verb: str) -> str:
    """Such as "1 order ends" and "2 orders end"."""
    return f"{counted(count, noun)} {verb}{'s' if count == 1 else ''}"


def shortened(lines: Sequence[str], most: int, rest: str) -> list[str]:
    """One line too many is shown, as it takes no more room than saying that it is not."""
    return list(lines) if len(lines) <= most + 1 else [*lines[:most], f"And {len(lines) - most:,} more {rest}."]
