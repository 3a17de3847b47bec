"""A few points that really differ and together cover the front, each named by what it is good at."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass
from itertools import combinations, count
from typing import Any

import moocore
import numpy as np

from ..model import InputError
from .compromise import Array, dominated, normalise
from .points import Points, points_of
from .words import Words, capital

MOST_SUBSETS = 5000  # up to so many, all are tried
MOST_EXCHANGED = 10  # a longer list is left as the greedy choice made it
MOST_CRITERIA = 31  # that moocore measures a hypervolume in
GOOD, POOR = 1 / 4, 2 / 3  # of the way from the shortlist's best value to its worst

Volume = Callable[[Sequence[int]], float]


@dataclass(frozen=True)
class Portrait:
    """A point of the shortlist, described beside the others. ``row`` is its row in the whole front."""

    row: int
    values: dict[str, float]
    good_at: tuple[str, ...]
    gives_up: tuple[str, ...]
    title: str
    text: str

    def sentences(self) -> list[str]:
        return [f"{self.title}. {self.text}".strip()]

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def shortlist(front: Any, n: int = 5, keep: Iterable[Any] = ()) -> Any:
    """The ``n`` schedules that together have the largest hypervolume, as a Front. The rows ``keep`` are among them.

    It takes what `select` takes. Of points without schedules it gives a list of ``{criterion: value}``.
    """
    points = points_of(front)
    rows = shortlist_rows(points, n, keep)
    return points.front[rows] if points.front else list(map(points.at, rows))


def portraits(front: Any, n: int = 5, keep: Iterable[Any] = (), among: Iterable[int] | None = None) -> list[Portrait]:
    """The `shortlist`, with what each point is good at and what it gives up. ``among`` are the rows to choose from."""
    points = points_of(front)
    rows = shortlist_rows(points, n, keep, among)
    return [_portrait(points, row, rows) for row in rows]


def shortlist_rows(points: Points, n: int, keep: Iterable[Any] = (), among: Iterable[int] | None = None) -> list[int]:
    kept = list(dict.fromkeys(map(points.row_of, keep)))
    require_length(n, max(1, len(kept)))
    if len(points.names) > MOST_CRITERIA:
        raise InputError(f"a shortlist takes at most {MOST_CRITERIA} criteria, not {len(points.names)}; drop columns")
    rows = np.array([*kept, *(row for row in (range(len(points)) if among is None else among) if row not in kept)], int)
    values = points.values[rows]
    firsts = np.sort(np.unique(values, axis=0, return_index=True)[1])
    candidates = [index for index in firsts[~dominated(values[firsts])].tolist() if index >= len(kept)]
    chosen = _best_subset(_volume_of(normalise(values), n), list(range(len(kept))), candidates, n - len(kept))
    return sorted(rows[chosen].tolist())


def require_length(n: object, least: int = 1) -> None:
    if isinstance(n, bool) or not isinstance(n, int | np.integer) or n < least:
        raise InputError(f"a list of {n!r} schedules is asked for; give a whole number, {least} or more")


def reference_for(n: int, objectives: int) -> float:
    """One step beyond the worst value, in the finest even lattice that ``n`` points fill.

    A nearer reference point would draw a short list into the middle of the front, and lose its ends.
    """
    if objectives == 1:
        return 2.0
    steps = next(steps for steps in count(1) if math.comb(steps + objectives, objectives - 1) > n)
    return 1 + 1 / steps


def _volume_of(scaled: Array, n: int) -> Volume:
    scaled = np.c_[scaled, np.zeros((len(scaled), int(scaled.shape[1] == 1)))]  # moocore needs two objectives
    volume = moocore.Hypervolume(ref=np.full(scaled.shape[1], reference_for(n, scaled.shape[1])))
    return lambda rows: round(volume(scaled[list(rows)]), 12) if rows else 0.0


def _best_subset(volume: Volume, kept: list[int], candidates: list[int], size: int) -> list[int]:
    if size >= len(candidates):
        return kept + candidates
    if math.comb(len(candidates), size) <= MOST_SUBSETS and size <= MOST_EXCHANGED:
        return max(([*kept, *subset] for subset in combinations(candidates, size)), key=volume)
    chosen = _greedy(volume, kept, candidates, size)
    return _exchanged(volume, chosen, len(kept), candidates) if size <= MOST_EXCHANGED else chosen


def _greedy(volume: Volume, kept: list[int], candidates: list[int], size: int) -> list[int]:
    """Add the point that adds most. What a point adds only shrinks, so most need not be measured again."""
    chosen, losses = list(kept), [(-math.inf, row) for row in candidates]
    for _ in range(size):
        before, measured = volume(chosen), set()
        while (row := losses[0][1]) not in measured:
            measured.add(row)
            heapq.heapreplace(losses, (before - volume([*chosen, row]), row))
        chosen.append(heapq.heappop(losses)[1])
    return chosen


def _exchanged(volume: Volume, chosen: list[int], fixed: int, candidates: list[int]) -> list[int]:
    """Put the best point in each place in turn, until no place gains."""
    before = -math.inf
    while before < (before := volume(chosen)):
        for place in range(fixed, len(chosen)):
            others = [row for row in candidates if row not in chosen]
            chosen = max(([*chosen[:place], row, *chosen[place + 1 :]] for row in (chosen[place], *others)), key=volume)
    return chosen


def _portrait(points: Points, row: int, rows: list[int]) -> Portrait:
    words, values, listed = Words(points.shop), points.at(row), points.values[rows]
    behind = dict(zip(points.names, (points.values[row] - listed.min(axis=0)).tolist(), strict=True))
    spans = zip(points.names, np.ptp(listed, axis=0), strict=True)
    places = {name: behind[name] / span for name, span in spans if span}
    if not places:
        return Portrait(row, values, (), (), "The only one", f"{capital(words.values(values))}.")
    order = sorted(places, key=places.__getitem__)
    good_at = tuple(name for name in order if places[name] <= GOOD) or (order[0],)
    rest = [name for name in reversed(order) if name not in good_at]
    gives_up = tuple(name for name in rest if places[name] >= POOR) or tuple(rest[:1])
    strengths = words.values({name: values[name] for name in good_at})
    losses = words.amounts({name: behind[name] for name in gives_up})
    text = f"Good for {strengths}." + (f" It gives up {losses}, against the best of these." if gives_up else "")
    return Portrait(row, values, good_at, gives_up, _title(words, places, order), text)


def _title(words: Words, places: dict[str, float], order: list[str]) -> str:
    if best := [name for name in order if places[name] == 0]:
        return f"Best for {words.names(best)}"
    if places[order[-1]] < POOR:
        return f"Balanced, leaning to {words.name(order[0])}"
    return f"{capital(words.name(order[0]))} before {words.name(order[-1])}"
