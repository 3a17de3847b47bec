"""What one local search tries to achieve."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...search.scoring import Array


@dataclass(frozen=True)
class Aim:
    """Lower a weighted sum of the objectives, and keep each within its limit.

    ``spread`` is a typical difference between good schedules; weights apply to objectives divided by it. ``target`` is
    the value of the heaviest objective that would be news. With one weight and one limit this is an ε-constraint.
    """

    weights: Array
    limits: Array
    spread: Array
    target: float = np.inf
    penalty: float = 4.0
    length: float = 1.0  # of the search, as a share of the default
    heat: float = 0.0  # above 0, the search is the priced annealing, which undoes more of its start the nearer to 1
    done_by: float = 1.0  # the share of the time limit by which a search that cools by the clock has ended

    @classmethod
    def single(cls, primary: int, limits: Array, spread: Array, target: float = np.inf, penalty: float = 4.0) -> Aim:
        """Lower one objective, with the others as tie-breakers."""
        weights = np.full(len(limits), 0.01)
        weights[primary] = 1
        return cls(weights, limits, spread, target, penalty)

    @property
    def primary(self) -> int:
        return int(np.argmax(self.weights))

    @property
    def is_single(self) -> bool:
        return bool(self.weights.sum() < 1.1 * self.weights.max())

    def costs(self, points: Array) -> Array:
        """How bad each point is for this aim."""
        return (self.weights * points + self.penalty * np.maximum(0, points - self.limits)) @ (1 / self.spread)
