"""The outer loops of the published methods, and of plain dispatching."""

from __future__ import annotations

import copy
from dataclasses import replace
from typing import Any

import numpy as np
from pymoo.core.population import Population

from ..decision import Preference, Satisfaction
from ..model import InputError
from ..operators import BatchTabuMutation, CompromiseTabuMutation, DispatchSampling, RandomOrderSampling
from ..operators.common import run_of
from ..operators.papers import UNTIL_IT_STOPS
from ..problems import Aim
from ..search.scoring import Array
from . import steering
from .sweep import EpsilonSweep

CURVE_KNOTS = 64


class MultiStart(EpsilonSweep):
    """Search from sampled starts, with no recombination. With several objectives, the sweep chooses the aims.

    With ``repeat`` it takes new starts while it has budget. Without, every search begins at the first start, and a
    single objective gets one search.
    """

    two_at_most = False

    def __init__(self, repeat: bool = True, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.repeat = repeat

    def _may_anneal(self) -> bool:
        return False

    def _initialize_infill(self) -> Population:
        return self._sample(1)

    def _initialize_advance(self, infills: Any = None, **kwargs: Any) -> None:
        self._first_start = infills[0].X
        if isinstance(self.mutation, BatchTabuMutation) and not self.mutation.moves and run_of(self.problem).has_budget:
            self.mutation = copy.copy(self.mutation)  # it has no end of its own
            self.mutation.moves = UNTIL_IT_STOPS if self.problem.n_obj == 1 else 20 * self.problem.search_length()
        self.pop = Population.empty()

    def _infill(self) -> Population:
        aims = self._next_aims()
        if self.repeat:
            return self._searched(self._fresh_starts(len(aims)), aims)
        aims = aims[:1] if self.problem.n_obj == 1 else aims
        return self._searched(np.tile(self._first_start, (len(aims), 1)), aims)

    def _fresh_starts(self, count: int) -> Array:
        return np.resize(self._sample(count).get("X"), (count, self.problem.n_var))

    def _advance(self, infills: Any = None, **kwargs: Any) -> None:
        self.pop = infills
        if not self.repeat and self.problem.n_obj == 1:
            self.termination.terminate()


class Dispatch(MultiStart):
    """Each dispatching rule once, and no search."""

    def _initialize_infill(self) -> Population:
        count = len(self.sampling.rules) if isinstance(self.sampling, DispatchSampling) else self.pop_size
        return self._sample(count)

    def _initialize_advance(self, infills: Any = None, **kwargs: Any) -> None:
        self.termination.terminate()


class CompromiseSearch(MultiStart):
    """Allouche's two steps: one search for each criterion's ideal, then one for the highest satisfaction.

    The second starts from the most satisfying sequence of the first.
    Without preferences, satisfaction falls evenly from each criterion's best value to its worst.
    """

    def __init__(self, sampling: Any = None, mutation: Any = None, **kwargs: Any) -> None:
        super().__init__(
            sampling=RandomOrderSampling() if sampling is None else sampling,
            mutation=mutation or CompromiseTabuMutation(),
            **kwargs,
        )

    def _setup(self, problem: Any, **kwargs: Any) -> None:
        super()._setup(problem, **kwargs)
        if not isinstance(self.mutation, CompromiseTabuMutation) or not problem.is_compiled:
            raise InputError("the compromise search needs the mutation compromise-tabu and built-in criteria")
        self.mutation, self._knows_ideals = copy.copy(self.mutation), False

    def _infill(self) -> Population:
        count, spread = self.problem.n_obj, self.found.spread()
        if not self._knows_ideals:
            aims = [Aim(weights, np.full(count, np.inf), spread) for weights in np.eye(count)]
            return self._searched(self._fresh_starts(count), aims)
        preferences = self.preferences or dict.fromkeys(self.problem.objectives, Preference())
        functions = steering.functions_of(self.problem, preferences)
        self.mutation.curves = self._curves(functions)
        start = steering.rank(self.problem, preferences, self.pop.get("F"), self.pop.get("CV")[:, 0])[0]
        return self._searched(self.pop[start].X[None], [self._within_vetoes(functions)])

    def _advance(self, infills: Any = None, **kwargs: Any) -> None:
        self.pop = infills
        if self._knows_ideals or self.problem.n_obj == 1:
            self.termination.terminate()
        self._knows_ideals = True

    def _within_vetoes(self, functions: dict[str, Satisfaction]) -> Aim:
        """A heavy penalty beyond a veto, and a faint slope for where satisfaction is flat."""
        limits = [functions[n].ideal + functions[n].veto if n in functions else np.inf for n in self.problem.objectives]
        aim = steering.relaxed_aim(self.problem, functions)
        return replace(aim, weights=aim.weights * 1e-3, limits=np.array(limits), penalty=1e3)

    def _curves(self, functions: dict[str, Satisfaction]) -> Array:
        """Each function as knots for the kernel: at its corners, just past them, and evenly between."""
        total, tables = sum(function.weight for function in functions.values()), {}
        for name, function in functions.items():
            index = self.problem.table.row_of[name]
            ticks = self.problem.ticks[index]
            reach = max(function.nil, function.indifference + 4 * function.sigma * (function.shape == "gaussian"))
            corners = np.array([function.indifference, function.nil, *(deviation for deviation, _ in function.points)])
            even = np.linspace(0, reach, CURVE_KNOTS if function.shape == "gaussian" else 1)
            values = function.ideal + np.unique(np.r_[corners, corners + 1e-3 / ticks, even])
            tables[index] = np.array([values * ticks, [function.weight / total * function(value) for value in values]])
        curves = np.zeros((len(self.problem.ticks), 2, max(table.shape[1] for table in tables.values())))
        for index, table in tables.items():
            curves[index] = np.pad(table, ((0, 0), (0, curves.shape[2] - table.shape[1])), "edge")
        return curves
