"""Small mixed-integer programs for SciPy's HiGHS."""

from __future__ import annotations

import math
import time
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from ...search.scoring import Array


class Program:
    """A linear program with variables from 0 to 1, built a column and a row at a time."""

    def __init__(self) -> None:
        self.costs: list[float] = []
        self.binary: list[bool] = []
        self.entries: list[tuple[int, int, float]] = []
        self.sides: list[tuple[float, float]] = []

    def variable(self, cost: float = 0, binary: bool = False) -> int:
        self.costs.append(cost)
        self.binary.append(binary)
        return len(self.costs) - 1

    def row(self, terms: dict[int, float], low: float, high: float) -> None:
        self.entries += [(len(self.sides), column, value) for column, value in terms.items()]
        self.sides.append((low, high))

    def least(self, deadline: float, mixed_seconds: float) -> tuple[int, Array | None]:
        """A lower bound on a whole cost, and the best solution: of the linear program, then of the mixed one.

        The bound holds wherever the solver is stopped. The deadline is by `time.perf_counter`.
        """
        linear = self._solve(False, deadline - time.perf_counter())
        if not linear.success:
            return 0, None
        bound, solution = linear.fun, linear.x
        if (seconds := min(mixed_seconds, deadline - time.perf_counter())) > 0:
            mixed = self._solve(True, seconds)
            bound = max(bound, mixed.get("mip_dual_bound") or 0)
            solution = solution if mixed.x is None else mixed.x
        return math.ceil(bound - 1e-4 * (1 + bound)), solution

    def _solve(self, integral: bool, seconds: float) -> Any:
        rows, columns, values = zip(*self.entries, strict=True)
        matrix = coo_array((values, (rows, columns)), shape=(len(self.sides), len(self.costs)))
        return milp(
            self.costs,
            constraints=LinearConstraint(matrix, *np.transpose(self.sides)),
            integrality=np.array(self.binary) * int(integral),
            bounds=Bounds(0, 1),
            options={"time_limit": max(seconds, 0.01)},
        )
