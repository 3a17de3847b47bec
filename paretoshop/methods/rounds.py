"""Depth before breadth: how a run spends its budget on a shop that the priced annealing suits.

A population of short searches cannot regroup the families on a busy machine. There, the run is a few rounds of long
annealings, which start from the archive. The first rounds reach the ends of the front, and later ones fill it in.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..problems import ShopProblem
from ..problems.running.run import Run
from ..search.graph.searches import PRICED, tabu

MANY_JOBS = 50
# Rounds do not gain on these in every shop, and would make the first run with the defaults compile 70% longer.
BRED_OBJECTIVES = {"makespan", "max_lateness"}
LEAST_MOVES = 3000  # of a search. Under a time limit the first have no more, and show how fast moves are


class Round(NamedTuple):
    until: float  # the progress of the run up to which rounds are of this kind
    share: float  # of the budget that one takes
    heat: float
    is_for_ends: bool = False


FOR_ONE_GOAL = Round(0.02, 0.05, 0.8), Round(0.5, 0.65, 1.0), Round(0.9, 0.2, 0.5), Round(1, 0.03, 0.2)
FOR_A_FRONT = (
    Round(0.02, 0.04, 0.8, is_for_ends=True),
    Round(0.15, 0.22, 1.0, is_for_ends=True),
    Round(0.72, 0.055, 0.7),
    Round(1, 0.018, 0.35),
)


def suits_rounds(problem: ShopProblem) -> bool:
    """A shop with setups and many jobs. Breeding does better with few, and it stays nearer to an earlier plan."""
    if PRICED not in problem.searches or problem.searches["tabu"] is not tabu or problem.shop.plan:
        return False
    if set(problem.objectives) <= BRED_OBJECTIVES:
        return False
    open_jobs = np.count_nonzero(problem.layout.lengths)
    return bool(problem.run and problem.run.has_budget and problem.is_compiled and open_jobs >= MANY_JOBS)


class Rounds:
    """The plan of one run. Its progress counts from the first round, so that the starts' time is left out."""

    def __init__(self, run: Run, plan: tuple[Round, ...], searches: int) -> None:
        self.run, self.plan, self.searches = run, plan, searches
        self._first_progress, self._last = run.progress, (run.moves, run.progress)
        self._budget = float(run.iterations or 0)  # in moves

    def next(self) -> tuple[Round, int]:
        """The round that is due, and the moves of each of its searches."""
        run, (moves, progress) = self.run, self._last
        if run.iterations is None and run.moves > moves and run.progress > progress:
            self._budget = (run.moves - moves) / (run.progress - progress)
        self._last, whole = (run.moves, run.progress), max(1e-9, 1 - self._first_progress)
        done = (run.progress - self._first_progress) / whole
        due = next((each for each in self.plan if done < each.until), self.plan[-1])
        share = min(whole * due.share, 1 - run.progress)
        return due, max(LEAST_MOVES, int(share * self._budget / self.searches))
