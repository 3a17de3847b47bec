"""Recombination of two schedules."""

from __future__ import annotations

from typing import Any

import numpy as np
from pymoo.core.crossover import Crossover

from ..problems import ShopProblem
from ..search.scoring import Array


class PathRelinkingCrossover(Crossover):
    """A child part of the way along the path from one parent to the other.

    With chance ``shake``, and always if the path is too short to leave its ends, the child gets a random change too.
    """

    def __init__(self, prob: float = 1.0, shake: float = 0.1) -> None:
        super().__init__(n_parents=2, n_offsprings=1, prob=prob)
        self.shake = shake

    def _do(self, problem: ShopProblem, X: Array, *args: Any, random_state: Any = None, **kwargs: Any) -> Array:
        return np.array([[self.child(problem, a, b, random_state) for a, b in zip(*X, strict=True)]])

    def child(self, problem: ShopProblem, a: Array, b: Array, rng: np.random.Generator) -> Array:
        child = problem.canonical(problem.blend(a, b, rng.uniform(0.3, 0.6), rng))
        if rng.random() < self.shake or np.array_equal(child, a) or np.array_equal(child, b):
            child = problem.canonical(problem.shake(child, rng))
        return child
