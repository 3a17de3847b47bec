"""The best schedules of a run."""

from __future__ import annotations

import moocore
import numpy as np
from scipy.spatial.distance import cdist

from ...search.scoring import Array

CAPACITY = 200


class Archive:
    """Non-dominated points, sorted, with their genes. Over capacity it thins its crowds and keeps its extremes.

    While nothing meets the bounds, it holds the one schedule that is nearest to them, and ``excess`` is positive.
    """

    def __init__(self, objectives: int, capacity: int = CAPACITY) -> None:
        self.capacity = capacity
        self.points: Array = np.empty((0, objectives))
        self.genes: list[Array] = []
        self.excess = np.inf
        self._owed: Array = self.points

    def __len__(self) -> int:
        return len(self.genes)

    @property
    def front(self) -> Array:
        """The points that meet the bounds."""
        return self.points if self.excess == 0 else self.points[:0]

    def clear(self) -> None:
        self.points, self.genes, self.excess = self.points[:0], [], np.inf

    def insist_on(self, points: Array) -> None:
        """Never thin away the last point that is as good as one of these."""
        self._owed = points

    def add(self, points: Array, genes: Array, excess: Array) -> None:
        if not len(points):
            return
        if excess.min() < self.excess:
            nearest = int(excess.argmin())
            self.points, self.genes, self.excess = points[[nearest]], [genes[nearest].copy()], excess[nearest]
        rows = np.flatnonzero(excess == 0)
        if not len(rows):
            return
        merged, all_genes = np.vstack([self.points, points[rows]]), self.genes + [genes[row].copy() for row in rows]
        kept = non_dominated(merged)
        stays = _thin(merged[kept], self.capacity)
        for point in self._owed if not stays.all() else ():
            covers = (merged[kept] <= point).all(axis=1)
            stays[covers.argmax()] |= covers.any() and not (covers & stays).any()
        kept = kept[stays]
        self.points, self.genes = merged[kept], [all_genes[index] for index in kept]

    def spread(self) -> Array:
        """The front's extent in each objective, or a small share of its values while it has none."""
        extent = np.ptp(self.points, axis=0)
        fallback = 0.02 * np.abs(self.points).max(axis=0)
        return np.where(extent > 0, np.maximum(extent, fallback), np.where(fallback > 0, fallback, 1))


def non_dominated(points: Array) -> Array:
    """The rows that no other row dominates, in lexicographic order; of equal rows, the first."""
    order = np.lexsort(points.T[::-1])
    ordered = points[order]
    order = order[np.r_[True, (ordered[1:] != ordered[:-1]).any(axis=1)]]
    return order[:1] if points.shape[1] == 1 else order[moocore.is_nondominated(points[order])]


def _thin(points: Array, capacity: int) -> Array:
    """Which rows stay: the best in each objective, then always the one farthest from those chosen."""
    if len(points) <= capacity:
        return np.ones(len(points), bool)
    scaled = points / np.maximum(np.ptp(points, axis=0), 1e-12)
    distances = cdist(scaled, scaled)
    chosen = np.zeros(len(points), bool)
    chosen[points.argmin(axis=0)] = True
    nearest = distances[chosen].min(axis=0)
    for _ in range(capacity - chosen.sum()):
        farthest = nearest.argmax()
        chosen[farthest] = True
        np.minimum(nearest, distances[farthest], out=nearest)
    return chosen
