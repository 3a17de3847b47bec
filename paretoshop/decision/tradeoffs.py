"""Rates: what a gain in one criterion costs in the others at a point, and where the curve bends."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from itertools import combinations
from typing import Any

import numpy as np

from ..model.shop import plain
from .compromise import Array, dominated, normalise
from .points import Points, points_of
from .words import Words, capital, rounded

LEAST_DEPTH = 0.05  # of a bend below the straight line between its neighbours, on normalised axes
MOST_BENDS = 3  # of a curve of two objectives; with more objectives, each pair gets its deepest


@dataclass(frozen=True)
class Rate:
    """The step to ``row``, the nearest point that is better in ``criterion``.

    ``changes`` are the differences in all criteria, and ``prices`` what each unit gained costs in those that suffer.
    """

    criterion: str
    row: int
    changes: dict[str, float]
    prices: dict[str, float]
    text: str


@dataclass(frozen=True)
class Bend:
    """A unit of ``criterion`` costs ``before`` in ``paid_in`` on the way to ``row``, and ``beyond`` after it."""

    row: int
    criterion: str
    paid_in: str
    before: float
    beyond: float
    text: str


@dataclass(frozen=True)
class Rates:
    row: int
    rates: tuple[Rate, ...]
    bends: tuple[Bend, ...]

    def sentences(self) -> list[str]:
        return [each.text for each in self.rates] + [each.text for each in self.bends]

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"sentences": self.sentences()}


def rates(front: Any, row: Any) -> Rates:
    """What it costs to gain in each criterion from a row or a Choice, and where the whole curve bends."""
    points = points_of(front)
    row = points.row_of(row)
    return Rates(row, tuple(_rates_at(points, row)), bends(points))


def _rates_at(points: Points, row: int) -> Iterator[Rate]:
    scaled, is_candidate = normalise(points.values), ~dominated(points.values)
    nearest_first = np.argsort(np.linalg.norm(scaled - scaled[row], axis=1), kind="stable")
    for name, column in zip(points.names, points.values.T, strict=True):
        for other in nearest_first[(is_candidate & (column < column[row]))[nearest_first]][:1].tolist():
            yield _rate(points, name, row, other)


def _rate(points: Points, name: str, row: int, other: int) -> Rate:
    words, here = Words(points.shop), points.at(row)
    changes = {key: plain(round(value - here[key], 9)) for key, value in points.at(other).items()}
    gain = here[name] - points.at(other)[name]
    costs = {key: change for key, change in changes.items() if change > 0}
    prices = {key: cost / gain for key, cost in costs.items()}
    price = f"{_price_text(words, name, prices)} here" if prices else f"a gain in {words.name(name)} is free"
    return Rate(name, other, changes, prices, f"{capital(price)}; the next step gains {words.amount(name, gain)}.")


def _price_text(words: Words, name: str, prices: Mapping[str, float]) -> str:
    unit, each = words.unit(name)
    costs = words.amounts({key: rounded(price * unit) for key, price in prices.items()})
    return f"{each} gained in {words.name(name)} costs {costs}"


def bends(front: Any) -> tuple[Bend, ...]:
    """The points beyond which a gain becomes much dearer, on the curve of each pair of criteria."""
    points = points_of(front)
    pairs = list(combinations(range(len(points.names)), 2))
    return tuple(bend for pair in pairs for bend in _bends_of(points, pair, MOST_BENDS if len(pairs) == 1 else 1))


def _bends_of(points: Points, pair: tuple[int, int], most: int) -> Iterator[Bend]:
    words, (name, paid_in), plane = Words(points.shop), (points.names[axis] for axis in pair), points.values[:, pair]
    rows = np.flatnonzero(~dominated(plane) & ~dominated(points.values))
    rows = rows[np.unique(plane[rows, 0], return_index=True)[1]]
    corners = rows[_corners(normalise(plane[rows]), most)]
    steps = np.abs(np.diff(plane[corners], axis=0))
    prices = (steps[:, 1] / steps[:, 0]).tolist()
    for row, beyond, before in zip(corners[1:-1].tolist(), prices, prices[1:], strict=False):
        place = words.values({key: points.at(row)[key] for key in (name, paid_in)})
        dearer = words.amount(paid_in, rounded(beyond * words.unit(name)[0]))
        text = f"The curve bends at {place}. Up to there, {_price_text(words, name, {paid_in: before})}"
        yield Bend(row, name, paid_in, before, beyond, f"{text}; beyond, {dearer}.")


def _corners(curve: Array, most: int) -> list[int]:
    """The ends of a sorted curve, and between them again and again the point deepest below the line so far."""
    corners = sorted({0, len(curve) - 1})
    for _ in range(most if len(curve) > 2 else 0):
        x, y = curve[corners].T
        slopes = (np.diff(y) / np.diff(x))[np.searchsorted(x[1:-1], curve[:, 0])]
        depths = (np.interp(curve[:, 0], x, y) - curve[:, 1]) / np.hypot(1, slopes)
        if depths.max() >= LEAST_DEPTH:
            corners = sorted([*corners, int(depths.argmax())])
    return corners
