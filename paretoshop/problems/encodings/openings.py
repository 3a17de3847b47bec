"""An encoding for each choice of overtime, made quickly enough to try thousands of choices."""

from __future__ import annotations

import copy
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ...model import Schedule, Shop
from ...model.shop.spans import Span, clipped, merged, without
from ...search.clocks import Clocks, lay_out_clocks
from ...search.scoring import Array, copy_records
from .encoding import Encoding
from .graph import GraphEncoding
from .timeline import TimelineEncoding

T = TypeVar("T")
Stops = tuple[Span, ...]
MOST_NODES_KEPT = 100_000  # in all encodings that are kept for further use
MOST_CLOCKS_KEPT = 4000


class Openings:
    """A choice is a mask over ``names``, the blocks that can still be bought."""

    def __init__(self, regular: Encoding, shop: Shop) -> None:
        self.regular, self.shop, self.names = regular, shop, list(shop.blocks)
        self._most = max(8, MOST_NODES_KEPT // max(1, regular.layout.size))
        self._rebuilt: dict[bytes, Encoding] = {}
        self._clocks = _ClockSets(shop) if isinstance(regular, GraphEncoding) else None
        self.starts = np.array([shop.ticks(rows[0].start) for rows in shop.blocks.values()], np.int64)
        self.needs_rebuilding = self._moves_placed_work() if self._clocks else np.ones(len(self.names), bool)

    def _moves_placed_work(self) -> Array:
        """Whether each block may move running or frozen work, on which a whole layout rests."""
        free = {name: state.free for name, state in self.regular.layout.placement.machines.items()}
        blocks, ticks = self.shop.blocks.values(), self.shop.ticks
        return np.array([any(ticks(row.start) < free.get(row.machine, 0) for row in rows) for rows in blocks], bool)

    def encoding(self, choice: Array) -> Encoding:
        """One that measures and searches. To get a schedule, use `decode`."""
        deep = choice & self.needs_rebuilding
        encoding = self.regular
        if deep.any():
            encoding = _kept(self._rebuilt, deep.tobytes(), partial(self._rebuild, deep), self._most)
        if self._clocks and (choice != deep).any() and encoding.layout.has.stops:
            return self._clocks.put_into(encoding, choice)
        return encoding

    def decode(self, canonical: Array, choice: Array) -> Schedule:
        encoding: Any = copy.copy(self.encoding(choice))
        if self._clocks:
            encoding.shop = self._opened(choice)
        return encoding.decode(canonical)

    def _opened(self, choice: Array) -> Shop:
        return self.shop.opened(self.names[block] for block in np.flatnonzero(choice))

    def _rebuild(self, choice: Array) -> Encoding:
        shop = self._opened(choice)
        return self.regular.with_calendars(shop) if isinstance(self.regular, TimelineEncoding) else GraphEncoding(shop)


class _OneMachine(NamedTuple):
    """As much of a shop as it takes to lay out a clock."""

    stops: Stops
    machines: tuple[str] = ("",)

    def reachable_stops(self, _: str) -> Stops:
        return self.stops


class _ClockSets:
    """Each machine's clock is laid out once for each choice among its own blocks."""

    def __init__(self, shop: Shop) -> None:
        all_open = shop.opened(shop.blocks)
        self._stops = [shop.reachable_stops(machine) for machine in shop.machines]
        self._opens: list[dict[int, list[Span]]] = []  # by machine and block
        for machine, stops in zip(shop.machines, self._stops, strict=True):
            lifted = without(stops, all_open.reachable_stops(machine, shop.worst_tick))
            spans = [[row[2:4] for row in rows if row.machine == machine] for rows in shop.blocks.values()]
            self._opens.append(
                {
                    block: [part for span in own for part in clipped(lifted, *map(shop.ticks, span))]
                    for block, own in enumerate(spans)
                    if own
                }
            )
        self._blocks = [np.array(list(opens), np.int64) for opens in self._opens]
        self._by_choice: dict[tuple[int, bytes], tuple[Clocks, int]] = {}
        self._by_stops: dict[Stops, tuple[Clocks, int]] = {}

    def put_into(self, encoding: Any, choice: Array) -> Encoding:
        """A copy of a graph's encoding with other clocks."""
        pieces = [self._piece(machine, choice[blocks]) for machine, blocks in enumerate(self._blocks)]
        unlike = {id(clocks): clocks for clocks, _ in pieces}
        firsts = np.cumsum([0, *(len(clocks.indexes) // 2 for clocks in unlike.values())]).tolist()
        first_of = dict(zip(unlike, firsts, strict=False))
        encoding = copy.copy(encoding)
        encoding.layout = layout = copy.copy(encoding.layout)
        layout.clocks, layout.nodes = _joined(list(unlike.values())), copy_records(layout.nodes)
        layout.nodes["clock"][layout.size + 1 :] = [own and own + first_of[id(clocks)] for clocks, own in pieces]
        return encoding

    def _piece(self, machine: int, choice: Array) -> tuple[Clocks, int]:
        """The clocks of a shop of one machine, and the number of its own."""

        def find() -> tuple[Clocks, int]:
            opens = merged(span for block in self._blocks[machine][choice] for span in self._opens[machine][block])
            stops = tuple(without(self._stops[machine], opens))
            return _kept(self._by_stops, stops, partial(_lay_out, stops), MOST_CLOCKS_KEPT)

        return _kept(self._by_choice, (machine, choice.tobytes()), find, MOST_CLOCKS_KEPT)


def _lay_out(stops: Stops) -> tuple[Clocks, int]:
    clocks, (own,) = lay_out_clocks(_OneMachine(stops))  # type: ignore[arg-type]
    return clocks, own


def _joined(pieces: list[Clocks]) -> Clocks:
    """One after another, so the first keeps the clock of real time at 0."""
    rows, indexes, buckets = np.array([[len(table) for table in piece] for piece in pieces]).T
    joined = Clocks(
        np.concatenate([piece.closes for piece in pieces]),
        np.concatenate([piece.indexes.view(np.uint8) for piece in pieces]).view(pieces[0].indexes.dtype),
        np.concatenate([piece.buckets for piece in pieces]) + np.repeat(np.cumsum(rows) - rows, buckets),
    )
    for field in ("first_bucket", "last_bucket"):
        joined.indexes[field] += np.repeat(np.cumsum(buckets) - buckets, indexes)
    return joined


def _kept(store: dict[Any, T], key: Any, make: Callable[[], T], most: int) -> T:
    """A cache that threads may share and that can be copied. When full, it starts anew."""
    if (found := store.get(key)) is None:
        if len(store) >= most:
            store.clear()
        found = store[key] = make()
    return found
