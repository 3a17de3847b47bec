"""The two phases of Drótos, Erdős and Kis as pymoo operators."""

from __future__ import annotations

import math
import time
from typing import Any

from ..model import InputError
from ..model.shop import plain
from ..problems import BatchShop, ShopProblem
from ..problems.batch_bounds.days_bound import tardiness_bound
from ..problems.batch_bounds.relaxation import relax
from ..search.scoring import Array
from .common import require_count, run_of
from .mutation import LocalSearchMutation
from .sampling import DispatchSampling

BOUND_SHARE = 0.2  # of the solver's time is kept for the tighter bound, whose MIP gains little from more


class RelaxationSampling(DispatchSampling):
    """The first row comes from the MIP relaxation of a batch shop, the others from dispatching rules.

    The solver gets at most ``share`` of the time limit, for that and for a tighter lower bound, which becomes the
    problem's. With no time limit only linear programs are solved, which is repeatable. With ``greedy``, the MIP is
    solved and each batch is inserted at its best position, as in the paper; without, batches keep the order of the
    linear program, which leads the search to better ends.
    """

    def __init__(self, share: float = 0.2, greedy: bool = False) -> None:
        super().__init__(("atc", "edd", "slack", "spt", "mwkr", "fifo", "lpt"))
        if not 0 < share < 1:
            raise InputError(f"share is {share}; it must be between 0 and 1")
        self.share, self.greedy = share, greedy

    def check(self, problem: ShopProblem) -> None:
        if not isinstance(problem, BatchShop):
            raise InputError("the MIP relaxation needs a batch shop; add --problem batch-shop")

    def _do(self, problem: Any, n_samples: int, *args: Any, random_state: Any = None, **kwargs: Any) -> Array:
        self.check(problem)
        rows = super()._do(problem, n_samples, random_state=random_state)
        if "family_tardiness" not in problem.criteria:
            return rows
        limit, started = run_of(problem).time_limit, time.perf_counter()
        seconds = self.share * (limit or math.inf)
        relaxed = relax(problem, (1 - BOUND_SHARE) * seconds, integral=self.greedy and limit is not None)
        left = seconds - (time.perf_counter() - started)
        tighter = tardiness_bound(problem, left, BOUND_SHARE * seconds if limit else 0)
        bound = max(problem.lower_bounds["family_tardiness"], plain(relaxed.bound), plain(tighter))
        problem.lower_bounds = problem.floors | {"family_tardiness": bound}
        if relaxed.genes is not None:
            first = problem.insert_greedily(relaxed.genes) if self.greedy else relaxed.genes
            rows[1:], rows[0] = rows[:-1].copy(), first
        return rows


class BatchTabuMutation(LocalSearchMutation):
    """Reinsertion of critical batches in neighbourhood 1, 2 or 3, and splitting after so many idle iterations.

    ``split_after=0`` never splits.
    """

    search = "batch-tabu"

    def __init__(
        self, prob: float = 1.0, moves: int | None = None, neighbourhood: int = 3, tenure: int = 7, split_after: int = 5
    ) -> None:
        super().__init__(prob, moves)
        require_count("tenure", tenure)
        require_count("split_after", split_after, 0)
        if neighbourhood not in (1, 2, 3):
            raise InputError(f"neighbourhood is {neighbourhood!r}; it must be 1, 2 or 3")
        self.parameters = {"neighbourhood": int(neighbourhood), "tenure": tenure, "split_after": split_after}
