"""Better here; this may suffer: the classes that NIMBUS puts objectives in at a point, and the points that answer."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..io.typed_times import bounds_in_numbers
from ..model import InputError
from ..model.errors import unknown
from ..model.values import as_number, unquoted
from .aspiration import AUGMENTATION
from .compromise import Array, dominated, extents
from .points import Points, points_of
from .shortlisting import require_length, shortlist_rows
from .words import Words, capital

# Names, or for each name a value or None.
Named = str | Iterable[str] | Mapping[str, Any]
TOLERANCE = 1e-9


class Classification:
    """What should change from a row of a front.

    ``better`` names the objectives that must improve, each perhaps with a value that would be enough. ``may_suffer``
    names those that may get worse, each perhaps with a limit. All others must stay at least as good as they are.
    """

    def __init__(self, front: Any, row: Any, better: Named, may_suffer: Named = ()) -> None:
        self.points = points = points_of(front)
        self.row, self.words = points.row_of(row), Words(points.shop)
        self.values = points.at(self.row)
        self.better, self.may_suffer = _values_named(points, better), _values_named(points, may_suffer)
        if not self.better:
            raise InputError("nothing is to be better; name an objective")
        for name in self.better.keys() & self.may_suffer.keys():
            raise InputError(f"{name} is to be better and may suffer; keep one")
        for name, level in self.better.items():
            if level is not None and level >= self.values[name]:
                raise InputError(f"{name} is {self.values[name]} already; give a value below that, or none")
        for name, limit in self.may_suffer.items():
            if limit is not None and limit < self.values[name]:
                raise InputError(f"{name} is {self.values[name]} already; give a limit above that, or none")

    @property
    def limits(self) -> dict[str, float]:
        """The worst that an answer may be in each objective that is not free."""
        limits = {name: self.may_suffer.get(name, value) for name, value in self.values.items()}
        return {name: limit for name, limit in limits.items() if limit is not None}

    @property
    def aspirations(self) -> dict[str, float]:
        """What a search aims at: what would be enough, or else a little beyond the best value so far."""
        values = self.points.values
        beyond = dict(zip(self.points.names, (values.min(axis=0) - extents(values) / 10).tolist(), strict=True))
        return {name: beyond[name] if level is None else level for name, level in self.better.items()}

    def answers(self, front: Any = None, most: int = 3) -> list[int]:
        """Up to so many rows that do what is asked, from small to large gain; by default, rows of the same front.

        The first choices are the ones that NIMBUS's own problem gives, which gains most, and the one that gives up
        least for its gain. The rest are as in a shortlist.
        """
        require_length(most)
        points = self.points if front is None else points_of(front)
        rows = np.flatnonzero(self._allows(points.values))
        rows = rows[~dominated(points.values[rows])] if len(rows) else rows
        if not len(rows):
            return []
        scale = extents(np.vstack([self.points.values, points.values]))
        changes = (points.values[rows] - self.points.values[self.row]) / scale
        gains, losses = -changes[:, self._is_better].sum(axis=1), np.maximum(changes, 0).sum(axis=1)
        firsts = [self._misses(points.values[rows], scale).argmin(), np.lexsort([-gains, losses / gains])[0]]
        chosen = shortlist_rows(points, most, rows[firsts[:most]].tolist(), rows.tolist())
        return sorted(chosen, key=dict(zip(rows.tolist(), gains, strict=True)).__getitem__)

    @property
    def _is_better(self) -> Array:
        return np.array([name in self.better for name in self.points.names])

    def _allows(self, values: Array) -> Array:
        limits = np.array([self.limits.get(name, np.inf) for name in self.points.names])
        return (values <= limits + np.where(self._is_better, -TOLERANCE, TOLERANCE)).all(axis=1)

    def _misses(self, values: Array, scale: Array) -> Array:
        """The worst miss of what would be enough, or else of the best value. Beyond enough, the others get the room."""
        best = np.minimum(self.points.values.min(axis=0), values.min(axis=0))
        wanted = np.array([self.better.get(name) for name in self.points.names], float)
        misses = np.maximum(0, values - np.where(np.isnan(wanted), best, wanted)) / scale
        return misses[:, self._is_better].max(axis=1) + AUGMENTATION * misses.sum(axis=1)

    def describe(self, values: Mapping[str, float]) -> str:
        """What an answer gains and what it costs."""
        changes = {name: round(values[name] - value, 9) for name, value in self.values.items()}
        gains = {name: changes[name] for name in (*self.better, *changes) if changes[name] < 0}
        costs = {name: change for name, change in changes.items() if change > 0}
        return f"Gains {self.words.amounts(gains) or 'nothing'}, for {self.words.amounts(costs) or 'nothing'}."

    def refusal(self) -> str:
        """What to say when there is no answer."""
        held = [name for name in self.limits if name not in self.better]
        limits = self.words.values({name: self.limits[name] for name in held})
        found = f"no schedule found is better in {self.words.names(self.better)}"
        advice = "let more suffer, or search longer" if held else "it may be at its best; search longer to be surer"
        return f"{found}{f' and keeps {limits}' if held else ''}. {capital(advice)}."


def _values_named(points: Points, given: Named) -> dict[str, float | None]:
    names = [name.strip() for name in given.split(",")] if isinstance(given, str) else given
    values = dict(given) if isinstance(given, Mapping) else dict.fromkeys(names)
    for name in values:
        if name not in points.names:
            raise unknown("objective", name, points.names)
    stated = {name: value for name, value in values.items() if value is not None}
    stated = bounds_in_numbers(stated, points.shop) if points.shop else stated
    return values | {name: as_number(f"the value for {name}", unquoted(value)) for name, value in stated.items()}
