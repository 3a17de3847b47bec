"""Local searches as pymoo mutations."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

import numpy as np
from pymoo.core.mutation import Mutation
from pymoo.core.population import Population

from ..model import InputError
from ..problems import Aim, ShopProblem
from ..problems.running.run import MOVES_A_CALL
from ..search.finds import Finds, new_finds
from ..search.graph.searches import PRICED
from ..search.scoring import NEVER, Array, Task
from .common import draw_seed, require_count, run_of


@dataclass
class _Outcome:
    finds: Finds
    moves: int
    notes: dict[str, Any]


class LocalSearchMutation(Mutation):
    """Improve each chosen row by a local search, on all cores.

    ``prob`` is the chance that a row is searched, and ``moves`` the length of a search (by default scaled to the shop).
    A row's aim is the ``aim`` set on its individual. Without one, the search lowers a random objective and lets the
    others grow by a random margin.
    """

    search: ClassVar[str]
    parameters: Mapping[str, Any] = {}

    def __init__(self, prob: float = 1.0, moves: int | None = None) -> None:
        super().__init__()
        if moves is not None:
            require_count("moves", moves)
        if not 0 <= prob <= 1:
            raise InputError(f"prob is {prob}; it must be from 0 to 1")
        self.chance, self.moves = prob, moves

    def settings(self) -> dict[str, Any]:
        """The search's own parameters."""
        return dict(self.parameters)

    def check(self, problem: ShopProblem) -> None:
        """Refuse a problem that the search does not fit."""
        run_of(problem)
        if self.search not in problem.searches:
            fitting = ", ".join(problem.searches)
            raise InputError(f"{self.search} does not fit a {type(problem).__name__}; these searches do: {fitting}")

    def do(self, problem: ShopProblem, pop: Population, *args: Any, random_state: Any = None, **kwargs: Any) -> Any:
        # pymoo's own `do` would search every row and only then apply the probability.
        rng = np.random.default_rng(random_state)
        self.check(problem)
        X = np.array([problem.canonical(individual.X) for individual in pop])
        rows = np.flatnonzero(rng.random(len(X)) < self.chance)
        aims = [pop[row].data.get("aim") or self._own_aim(problem, X[row], rng) for row in rows]
        if len(rows):
            X[rows] = self.improve(problem, X[rows], aims, rng)
        return pop.set("X", X) if kwargs.get("inplace", True) else Population.new(X=X)

    def improve(self, problem: ShopProblem, X: Array, aims: Sequence[Aim], rng: np.random.Generator) -> Array:
        """Search from each row towards its aim; return the best genes of each search."""
        self.check(problem)
        run = run_of(problem)
        length = max((aim.length for aim in aims), default=1)
        moves = run.allowance(self.moves or math.ceil(length * problem.search_length()), len(X))
        known = problem.to_ticks(run.archive.front if problem.is_compiled else run.archive.front[:0])
        if any(aim.heat for aim in aims):  # a long search passes many points, so it gets free slots for them
            known = np.vstack([known, np.full((run.archive.capacity, known.shape[1]), NEVER)])
        best: list[Array] = []

        def collect(outcome: _Outcome) -> None:
            finds = outcome.finds
            best.append(finds.best)
            run.moves += max(outcome.moves, min(moves, 100), 1)  # a search that ends at once still costs its set-up
            run.notes = outcome.notes | run.notes
            if problem.run and problem.is_compiled:
                points = problem.from_ticks(finds.points[finds.is_new])
                run.archive.add(points, finds.genes[finds.is_new], np.zeros(len(points)))
            elif problem.run:
                problem.offer(np.vstack([finds.genes[finds.is_new], finds.best]))

        until = run.started + min((aim.done_by for aim in aims), default=1) * (run.time_limit or np.inf)
        tasks = [problem.task(aim, moves, draw_seed(rng), run.stop)._replace(until=until) for aim in aims]
        run.map([partial(self._search, problem, known, *item) for item in zip(X, aims, tasks, strict=True)], collect)
        return np.array(best)

    def _search(self, problem: ShopProblem, known: Array, genes: Array, aim: Aim, task: Task) -> _Outcome:
        finds = new_finds(problem.columns, known, problem.n_var)
        finds.best[:] = genes
        outcome = _Outcome(finds, 0, {})
        if problem.is_built_in(problem.objectives[aim.primary]) and not task.stop[0]:
            name, settings = (PRICED, {"heat": aim.heat}) if aim.heat else (self.search, self.settings())
            outcome.moves, outcome.notes = problem.searches[name](problem.layout, genes, task, finds, **settings)
        if not problem.is_compiled:
            outcome.moves += _scripted_descent(problem, finds.best, aim, task)
        return outcome

    @staticmethod
    def _own_aim(problem: ShopProblem, genes: Array, rng: np.random.Generator) -> Aim:
        point = problem.values(genes[None])[0][0]
        spread = np.maximum(0.1 * np.abs(point), 0.1 * problem.floors["makespan"] or 1)
        spread[[name in ("tardy_jobs", "family_tardiness", "changes") for name in problem.objectives]] = 2
        primary = int(rng.integers(problem.n_obj))
        limits = np.where(rng.random(problem.n_obj) < 0.2, np.inf, point + spread * rng.exponential(0.3, problem.n_obj))
        limits[primary] = np.inf
        return Aim.single(primary, limits, spread)


def _scripted_descent(problem: ShopProblem, genes: Array, aim: Aim, task: Task) -> int:
    """Descend in place on random changes, for criteria that kernels cannot see; return the cost in moves."""

    def rank(candidate: Array) -> tuple[float, float]:
        points, excess = problem.values(candidate[None])
        return np.maximum(excess, 0).sum(), aim.costs(points)[0]

    rng, lowest, trials = np.random.default_rng(task.seed), rank(genes), 0
    while trials * MOVES_A_CALL < task.moves and not task.stop[0]:
        trials += 1
        candidate = problem.canonical(problem.shake(genes, rng))
        if (ranked := rank(candidate)) <= lowest:
            genes[:], lowest = candidate, ranked
    return trials * MOVES_A_CALL


class TabuMutation(LocalSearchMutation):
    """The tuned tabu search, aimed at the criteria in hand."""

    search = "tabu"


class ShakeMutation(Mutation):
    """One random change, and no local search."""

    def __init__(self, prob: float = 1.0) -> None:
        super().__init__(prob=prob)

    def _do(self, problem: ShopProblem, X: Array, *args: Any, random_state: Any = None, **kwargs: Any) -> Array:
        return np.array([problem.canonical(problem.shake(genes, random_state)) for genes in X])
