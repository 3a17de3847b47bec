"""Starting schedules."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any, TypeGuard

import numpy as np
from pymoo.core.sampling import Sampling

from ..model import InputError
from ..model.errors import lookup
from ..problems import FlexibleJobShop, ShopProblem
from ..search.rules import RULES
from ..search.scoring import Array
from .common import draw_seed, run_of

LARGE = 2000  # operations; from here on, the search has no time to mend what noise spoils
TUNING_SHARE = 0.2  # of the budget, for the first starts that come from rules between others
GOLDEN_RATIO = (1 + 5**0.5) / 2  # its multiples spread evenly over 0 to 1, however many are taken


class DispatchSampling(Sampling):
    """Each dispatching rule's own schedule, then noisy versions of them.

    ``noise`` is the highest chance that a waiting job is passed over. In a job shop with setups, or a large one with a
    due date objective, the later rows come from rules between ``mwkr`` and ``slack`` instead. For sums over
    jobs, half of them let whole jobs in one by one.
    """

    def __init__(self, rules: Sequence[str] = tuple(RULES), noise: float = 0.8) -> None:
        super().__init__()
        self.rules = [rules] if isinstance(rules, str) else list(rules)
        self.noise = noise
        for rule in self.rules:
            lookup("dispatching rule", rule, RULES)
        if not self.rules or not 0 <= noise <= 1:
            raise InputError(f"the rules are {self.rules} and the noise {noise}; give a rule, and noise from 0 to 1")

    def _do(self, problem: ShopProblem, n_samples: int, *args: Any, random_state: Any = None, **kwargs: Any) -> Array:
        run = run_of(problem)
        rows: list[Array] = []
        first_share = random_state.random() if self._mixes_rules(problem) else 0.0
        noises = [0.0 if i < len(self.rules) else self.noise * random_state.random() for i in range(n_samples)]
        noisy = max(1, n_samples - len(self.rules))
        effort = TUNING_SHARE * min(1, (run.workers if run.time_limit else 1) / noisy) * self._tunes(problem)

        def build(index: int, seed: int) -> Array | None:
            if index and run.stop[0]:
                return None
            if noises[index] and index % 2 and self.packs_jobs(problem):
                return problem.dispatch_jobs(noises[index], seed)
            if noises[index] and self._mixes_rules(problem):
                return problem.dispatch_between((first_share + index * GOLDEN_RATIO) % 1, index % 2 == 0, seed, effort)
            return problem.dispatch(self.rules[index % len(self.rules)], noises[index], seed)

        def collect(genes: Array | None) -> None:
            rows.append(rows[0] if genes is None else genes)
            if genes is not None and problem.run:
                problem.offer(genes[None])

        run.map([partial(build, index, draw_seed(random_state)) for index in range(n_samples)], collect)
        return np.array([*problem.own_seeds(), *rows][:n_samples])

    def packs_jobs(self, problem: ShopProblem) -> TypeGuard[FlexibleJobShop]:
        return (
            isinstance(problem, FlexibleJobShop)
            and problem.has_sums
            and len(self.rules) == len(RULES)
            and self.noise > 0
        )

    def _tunes(self, problem: ShopProblem) -> bool:
        """For sums without setups, tuned rules start lower than whole jobs let in one by one, but end higher."""
        if not self._mixes_rules(problem) or run_of(problem).moves:
            return False
        return not problem.has_sums or problem.layout.has_setups

    def _mixes_rules(self, problem: ShopProblem) -> TypeGuard[FlexibleJobShop]:
        if not isinstance(problem, FlexibleJobShop) or (problem.layout.size < LARGE and not problem.layout.has_setups):
            return False
        minds_due_dates = any(problem.criteria[name].needs_due_dates for name in problem.objectives)
        return (minds_due_dates or problem.layout.has_setups) and {"mwkr", "slack"} <= set(self.rules)
