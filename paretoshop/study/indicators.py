"""How good a front is, on one normalisation for all the fronts of a shop."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import moocore
import numpy as np

from ..problems.running.archive import non_dominated
from ..search.scoring import Array

REFERENCE = 1.1  # on each normalised axis: beyond the worst point, so that every point adds volume
HIGHER_IS_BETTER = ("hypervolume", "coverage")


class Scale:
    """Maps each objective's best value in any run to 0, and its worst to 1. Fronts are held against the best front.

    That is the non-dominated set of all runs; with one objective, the best known value if one is given.
    """

    def __init__(self, fronts: Iterable[Any], objectives: int, best_known: float | None = None) -> None:
        points = np.vstack([np.reshape(np.array(front, float), (-1, objectives)) for front in fronts])
        if not len(points):
            points = np.zeros((1, objectives))
        self.best, self.worst = points.min(axis=0), points.max(axis=0)
        self.extent = np.where(self.worst > self.best, self.worst - self.best, 1)
        self.reference = self.best + REFERENCE * self.extent
        self.target = self.best[0] if best_known is None else best_known
        self._front = self._normalised(points[non_dominated(points)])

    def scores(self, front: Any) -> dict[str, float]:
        """An empty front scores as the reference point does, which is worse than any other."""
        if len(self.best) == 1:
            return {"gap": self.headline(front)}
        points = self._normalised(front)
        return {
            "hypervolume": self.headline(front),
            "IGD+": moocore.igd_plus(points, self._front),
            "epsilon": moocore.epsilon_additive(points, self._front),
            "coverage": coverage(points, self._front),
        }

    def headline(self, front: Any) -> float:
        """The share of the best front's hypervolume; with one objective, the gap in percent."""
        if len(self.best) == 1:
            value = np.min(front) if len(front) else self.reference[0]
            return float(100 * (value - self.target) / (abs(self.target) or 1))
        corner = np.full(len(self.best), REFERENCE)
        return moocore.hypervolume(self._normalised(front), ref=corner) / moocore.hypervolume(self._front, ref=corner)

    def _normalised(self, front: Any) -> Array:
        if not len(front):
            return np.full((1, len(self.best)), REFERENCE)
        return (np.array(front, float) - self.best) / self.extent


def coverage(front: Any, other: Any) -> float:
    """The share of the other's points that the front equals or beats."""
    if not len(front) or not len(other):
        return float(len(front) > 0)
    return float((np.array(front)[:, None] <= np.array(other)[None]).all(axis=2).any(axis=0).mean())
