"""The ε-constraint sweep."""

from __future__ import annotations

import math
import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from pymoo.core.population import Population

from ..model import InputError, ShopWarning
from ..operators.common import run_of
from ..problems import Aim
from ..search.scoring import Array
from .memetic import Memetic

END_SHARE = 0.2  # of the searches after the first generation
BREEDING_SHARE = 0.8  # of the budget; the rest spreads the best schedules along the front
SPREADING_LENGTH, NEAREST_START = 0.4, 0.4  # of a usual search; the chance that it starts at the point nearest its aim
JUST_UNDER = 0.5  # ticks


class EpsilonSweep(Memetic):
    """For two objectives: minimise one while the other stays within ε, for ever new ε.

    It aims at both ends first, then mostly at the gaps of the front so far, wider ones more often. In the end,
    short searches start from the front's own points. With ``epsilons``, it minimises the first objective under those
    limits on the second, and keeps the best schedule for each.
    """

    two_at_most = True

    def __init__(self, epsilons: Sequence[float] | None = None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.epsilons = sorted(float(epsilon) for epsilon in (() if epsilons is None else epsilons))
        if any(math.isnan(epsilon) for epsilon in self.epsilons):
            raise InputError("an ε is nan; give a number")

    def _setup(self, problem: Any, **kwargs: Any) -> None:
        super()._setup(problem, **kwargs)
        if (problem.n_obj > 2 and self.two_at_most) or (self.epsilons and problem.n_obj != 2):
            raise InputError(f"the ε sweep takes two objectives, not {problem.n_obj}; use the method memetic")

    def aims(self) -> list[Aim]:
        count, rng = self.n_offsprings, self.random_state
        if self.problem.n_obj != 2:
            return super().aims()
        if self.epsilons:
            turns = range(self.n_iter * count, (self.n_iter + 1) * count)
            return [self._constrained(0, self.epsilons[turn % len(self.epsilons)]) for turn in turns]
        if self._is_at_hardest_end():
            return [self._constrained(self._hardest_end[0], np.inf) for _ in range(count)]
        if not len(self.pop) or not len(self.found.front):
            return [self._constrained(turn % 2, np.inf) for turn in range(count)]
        return [self._end() if rng.random() < END_SHARE else self._gap() for _ in range(count)]

    @property
    def _wants_whole_front(self) -> bool:
        run = run_of(self.problem)
        return run.has_budget and self.problem.n_obj == 2 and not (self.epsilons or self.preferences or run.is_ranked)

    @property
    def _hardest_end(self) -> tuple[int, float]:
        return self.problem.hardest_end() if self._wants_whole_front else (0, 0.0)

    @property
    def _breeding_share(self) -> float:
        return self._hardest_end[1] or (BREEDING_SHARE if self._wants_whole_front else 1.0)

    def _is_at_hardest_end(self) -> bool:
        axis, share = self._hardest_end
        least = self.problem.lower_bounds.get(self.problem.objectives[axis], -np.inf)
        return self._progress() < share and self.found.front[:, axis].min(initial=np.inf) > least

    def _cooling(self) -> float:
        return min(1.0, self._progress() / self._breeding_share)

    def _ranking(self, points: Array, excess: Array) -> Array:
        if self._is_at_hardest_end():
            return np.lexsort([points[:, self._hardest_end[0]], excess])
        return super()._ranking(points, excess)

    def _wants_ends(self) -> bool:
        return super()._wants_ends() and not self.epsilons

    def _bred(self) -> Population:
        if self._hardest_end[1] and not self._is_at_hardest_end():  # the population knows nothing of the rest
            return self._spread(1.0, 1.0)
        if self._wants_whole_front and len(self.pop) and self._progress() >= self._breeding_share:
            return self._spread(SPREADING_LENGTH, NEAREST_START)
        return super()._bred()

    def _spread(self, length: float, nearest: float) -> Population:
        """Search towards each aim from a point of the archive that is near it."""
        aims, points = [replace(aim, length=length) for aim in self._next_aims()], self.found.points
        ranks = np.minimum(self.random_state.geometric(nearest, len(aims)), len(points)) - 1
        rows = [np.argsort(aim.costs(points), kind="stable")[rank] for aim, rank in zip(aims, ranks, strict=True)]
        return self._searched(np.array([self.found.genes[row] for row in rows]), aims)

    def _constrained(self, primary: int, epsilon: float) -> Aim:
        front, limits = self.found.front, np.full(2, epsilon, float)
        limits[primary] = np.inf
        known = front[front[:, 1 - primary] <= epsilon, primary].min(initial=np.inf)
        return Aim.single(primary, limits, self.found.spread(), known, self.random_state.choice([1.5, 4, 10]))

    def _end(self) -> Aim:
        """Push an end out, or break its tie in the other objective."""
        axis = int(self.random_state.integers(2))
        best = self.found.front[:, axis].min()
        is_optimal = best <= self.problem.lower_bounds.get(self.problem.objectives[axis], -np.inf)
        if is_optimal or self.random_state.random() < 0.3:
            return self._constrained(1 - axis, best)
        return self._constrained(axis, np.inf)

    def _gap(self) -> Aim:
        """Aim between two neighbours: anything there that beats the corner they leave open is a new point."""
        front, rng = self.found.front, self.random_state
        if len(front) < 2:
            return self._end()
        widths = np.abs(np.diff(front, axis=0)) @ (1 / self.found.spread())
        left = rng.choice(len(widths), p=widths / widths.sum())
        primary = int(rng.integers(2))
        low, high = sorted(front[left : left + 2, 1 - primary])
        high = max(low, high - JUST_UNDER / self.problem.shop.scale / self.problem.shop.weight_scale)
        return self._constrained(primary, high if rng.random() < 0.5 else rng.uniform(low, high))

    def _finalize(self) -> None:
        unmet = [f"{epsilon:g}" for epsilon in self.epsilons if epsilon < self.found.points[:, 1].min()]
        if 0 < len(unmet) < len(self.epsilons):
            warnings.warn(f"no schedule found meets ε = {', '.join(unmet)}", ShopWarning, stacklevel=2)

    def wanted(self, points: Array) -> list[int]:
        """The rows of a sorted front that answer the given ε values; all rows if none were given."""
        if not self.epsilons:
            return super().wanted(points)
        return sorted({int(np.argmax(points[:, 1] <= e)) for e in self.epsilons if (points[:, 1] <= e).any()})
