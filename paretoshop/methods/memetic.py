"""A memetic algorithm that aims each offspring's local search at a part of the front."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.core.population import Population
from pymoo.termination.max_gen import MaximumGenerationTermination

from ..decision import Preferences
from ..operators import DispatchSampling, PathRelinkingCrossover, TabuMutation
from ..operators.common import require_count, run_of
from ..problems import Aim
from ..problems.running.archive import Archive
from ..search.scoring import Array
from . import steering
from .rounds import FOR_A_FRONT, FOR_ONE_GOAL, Rounds, suits_rounds
from .survival import select_survivors, shortfalls

OFFSPRING = 8
STARTS, POP_SIZES = 16, (10, 32)  # the first population; the least and the most, where the budget decides
POP_A_ROOT = 0.6  # members, for the square root of the searches that the budget allows
PARENT_RANKS = 0.14  # the mean rank of a parent, as a share of the population
ARCHIVE_PARENTS = 0.5  # the chance, at the end of the budget, that one parent comes from the archive
FIRST_SPACING = 0.65  # of the mean distance between the first local optima
SPACING_DECAY = 1.8
# An annealing by the clock first cools by this share of the time, so that a run is worth stopping early. From the best
# schedule, it cools again unless that share of the time is gone.
FIRST_COOLING, LATE = 0.32, 0.6
RANKED_SHARE = 0.6  # of the searches go to the objective whose turn it is


class Memetic(Algorithm):
    """For any number of objectives. The result is an archive of bounded size that keeps the extremes.

    Each offspring gets an aim, blends two parents that suit it, and is searched towards it. The population keeps
    schedules that are near the front and far from each other; the distance asked for shrinks as the budget is spent.
    Without a ``pop_size``, a larger budget gets a larger population. Without ``n_offsprings``, a generation has
    eight, or under a time limit one for each worker if those are more.
    """

    pop: Any
    _opt: Population | None
    _rounds: Rounds | None
    anneals = False  # whether the run is rounds of the priced annealing, in place of breeding
    termination: Any

    def __init__(
        self,
        pop_size: int | None = None,
        n_offsprings: int | None = None,
        sampling: Any = None,
        crossover: Any = None,
        mutation: Any = None,
        archive_size: int | None = None,
        preferences: Preferences | None = None,
        **kwargs: Any,
    ) -> None:
        super().__init__(**kwargs)
        self._sizes_itself, pop_size = pop_size is None, STARTS if pop_size is None else pop_size
        self._counts_cores, n_offsprings = n_offsprings is None, OFFSPRING if n_offsprings is None else n_offsprings
        require_count("pop_size", pop_size, 2)
        require_count("n_offsprings", n_offsprings)
        if archive_size is not None:
            require_count("archive_size", archive_size, 5)
        self.pop_size, self.n_offsprings, self.archive_size = pop_size, n_offsprings, archive_size
        self.preferences = preferences
        self.sampling = DispatchSampling() if sampling is None else sampling
        self.crossover = crossover or PathRelinkingCrossover()
        self.mutation = mutation or TabuMutation()
        self.termination = self.termination or MaximumGenerationTermination(100)

    @property
    def found(self) -> Archive:
        return run_of(self.problem).archive

    def _setup(self, problem: Any, **kwargs: Any) -> None:
        self.problem = problem.with_run(run_of(problem))
        problem.require_plain_scores()
        self.found.capacity = self.archive_size or self.found.capacity
        self._first_spacing = self._spent_on_starts = 0.0
        run, least = run_of(self.problem), problem.least_population() if self._sizes_itself else None
        self._samples_count, self._sizes = self.pop_size, POP_SIZES
        if least:
            self.pop_size, self._sizes = least, (least, least)
        self.anneals, self._rounds = self._may_anneal() and suits_rounds(self.problem), None
        if self._counts_cores:  # under a budget of moves, the result must not depend on the workers
            self.n_offsprings = max(2 if least or self.anneals else OFFSPRING, run.workers if run.time_limit else 0)

    def _may_anneal(self) -> bool:
        """Only with the default sizes and operators. Any others are run as they were given."""
        has_own_operators = type(self.mutation) is TabuMutation and type(self.crossover) is PathRelinkingCrossover
        return has_own_operators and self._sizes_itself and not self.mutation.moves and self.mutation.chance == 1

    def _initialize_infill(self) -> Population:
        return self._sample(self._samples_count)

    def _sample(self, count: int) -> Population:
        """As in pymoo, the sampling may be an array or a Population, which is then taken whole."""
        if not isinstance(self.sampling, np.ndarray | list):
            return self.sampling(self.problem, count, random_state=self.random_state)
        rows = self.sampling.get("X") if isinstance(self.sampling, Population) else np.atleast_2d(self.sampling)
        return Population.new(X=np.array([self.problem.canonical(row) for row in rows]))

    def advance(self, infills: Population | None = None, **kwargs: Any) -> Any:
        """Under ask and tell the caller evaluates, perhaps with a problem that does not feed this archive."""
        if infills is not None and not run_of(self.problem).has_budget:
            self.problem.offer(infills.get("X"))
        return super().advance(infills, **kwargs)

    def _initialize_advance(self, infills: Population | None = None, **kwargs: Any) -> None:
        self._samples, self._unsearched = self.pop, list(self.pop)
        self.pop, self._spent_on_starts = Population.empty(), self._progress()

    def _infill(self) -> Population:
        return self._annealed() if self.anneals else self._bred()

    def _annealed(self) -> Population:
        """One round of long searches, each from the best schedule for its aim."""
        run, count = run_of(self.problem), self.problem.n_obj
        self._rounds = self._rounds or Rounds(run, FOR_A_FRONT if count > 1 else FOR_ONE_GOAL, self.n_offsprings)
        due, moves = self._rounds.next()
        if due.is_for_ends and self._wants_ends():
            aims = [self._extreme(turn % count) for turn in range(max(count, self.n_offsprings))]
        else:
            aims = self._next_aims()
        length = moves * self.n_offsprings / len(aims) / self.problem.search_length()
        aims = [replace(aim, heat=due.heat, length=length) for aim in aims]
        starts = [self.found.genes[int(aim.costs(self.found.points).argmin())] for aim in aims]
        return self._searched(np.array(starts), aims)

    def _wants_ends(self) -> bool:
        return not run_of(self.problem).is_ranked

    def _bred(self) -> Population:
        aims = self._next_aims()
        if getattr(self.problem, "anneals_long", False) and run_of(self.problem).time_limit and self._progress() < LATE:
            if len(self.pop):
                return self._searched(np.array([self.found.genes[0]] * len(aims)), aims)
            aims = [replace(aim, done_by=max(FIRST_COOLING, 1.2 * self._progress())) for aim in aims]
        if self.pop_size < len(self._samples) and len(self._samples) - len(self._unsearched) >= 2 * self.pop_size:
            self._unsearched = []  # a small population tries twice as many starts as it keeps
        if self._unsearched or len(self.pop) < 2:
            return self._searched(np.array([self._start(aim) for aim in aims]), aims)
        points, excess = self.pop.get("F"), self.pop.get("CV")[:, 0]
        parents = [self._parents(aim, points, excess) for aim in aims]
        children = self.crossover(self.problem, parents, random_state=self.random_state)
        return self._searched(children.get("X")[: len(aims)], aims)

    def _searched(self, X: Array, aims: list[Aim]) -> Population:
        offspring = Population.new(X=X)
        for individual, aim in zip(offspring, aims, strict=True):
            individual.set("aim", aim)
        return self.mutation(self.problem, offspring, random_state=self.random_state)

    def _start(self, aim: Aim) -> Array:
        """The sampled schedule that suits the aim best, each used once."""
        if not self._unsearched:
            return self.found.genes[0]
        points = np.array([individual.F for individual in self._unsearched])
        return self._unsearched.pop(int(aim.costs(points).argmin())).X

    def _parents(self, aim: Aim, points: Array, excess: Array) -> list[Any]:
        rng = self.random_state
        ranking = np.lexsort([aim.costs(points), excess])
        odds = (1 - 1 / max(2, PARENT_RANKS * self.pop_size)) ** np.arange(len(ranking))
        pair = list(self.pop[rng.choice(ranking, 2, replace=False, p=odds / odds.sum())])
        if rng.random() < ARCHIVE_PARENTS * self._cooling():
            pair[0] = Population.new(X=self.found.genes[int(aim.costs(self.found.points).argmin())][None])[0]
        return pair

    def _progress(self) -> float:
        return max(run_of(self.problem).progress, min(1.0, self.termination.perc))

    def _advance(self, infills: Population | None = None, **kwargs: Any) -> None:
        if self._sizes_itself and not len(self.pop) and self._progress() > self._spent_on_starts:
            self._resize(self.n_offsprings * (1 - self._spent_on_starts) / (self._progress() - self._spent_on_starts))
        merged = Population.merge(infills, self.pop)  # on a tie, the newcomer wins
        distances = self.problem.distances(merged.get("X"))
        if not self._first_spacing or self._unsearched:
            self._first_spacing = FIRST_SPACING * distances.mean()
        spacing = self._first_spacing * (1 - self._cooling()) ** SPACING_DECAY
        ranking = self._ranking(merged.get("F"), merged.get("CV")[:, 0])
        self.pop = merged[select_survivors(ranking, distances, spacing, self.pop_size)]

    def _ranking(self, points: Array, excess: Array) -> Array:
        if self._is_steering():
            return steering.rank(self.problem, self.preferences, points, excess)
        if run_of(self.problem).is_ranked:
            return np.lexsort([*points.T[::-1], excess])
        return np.lexsort([shortfalls(points, self.found), excess])

    def _cooling(self) -> float:
        """How far the population should have converged."""
        return self._progress()

    def _resize(self, searches: float) -> None:
        """Size the population once the first searches have shown how many the budget allows."""
        size = int(np.clip(POP_A_ROOT * np.sqrt(searches), *self._sizes))
        self._unsearched += list(self.random_state.choice(self._samples, max(0, size - self.pop_size)))
        del self._unsearched[: max(0, self.pop_size - size)]
        self.pop_size = size

    def _set_optimum(self) -> None:
        self.opt = None

    @property
    def opt(self) -> Population | None:
        """pymoo's optimum: the wanted part of the archive. pymoo asks for it once a generation."""
        if self._opt is None and self.problem is not None and len(self.found):
            rows = self.wanted(self.found.points)
            shown = rows or [-1]
            X, points = np.array([self.found.genes[row] for row in shown]), self.found.points[shown]
            excess = self.problem.values(X)[1] if self.problem.limits else points[:, :0]
            self._opt = (
                Population.new(X=X, F=points, G=excess) if rows else Population.new(X=X, F=points, CV=np.ones((1, 1)))
            )
        return self._opt

    @opt.setter
    def opt(self, population: Population | None) -> None:
        self._opt = population

    def wanted(self, points: Array) -> list[int]:
        """The rows of a sorted front that are the result."""
        return list(range(len(points)))

    def _is_steering(self) -> bool:
        if not self.preferences or not len(self.found.front):
            return False
        return self._progress() >= steering.ideals_share(self.preferences)

    def _next_aims(self) -> list[Aim]:
        """With preferences, the ideal values come first; then most searches go for the highest satisfaction."""
        if run_of(self.problem).is_ranked and len(self.found.front):
            return [self._ranked_aim() for _ in range(self.n_offsprings)]
        aims, rng = self.aims(), self.random_state
        if not self.preferences:
            return aims
        if self._is_steering():
            steered = steering.aims(self.problem, self.preferences, len(aims), rng)
        else:
            steered = [self._extreme(int(rng.integers(self.problem.n_obj))) for _ in aims]
        return [
            mine if rng.random() < steering.STEERED_SHARE else usual for mine, usual in zip(steered, aims, strict=True)
        ]

    def _extreme(self, axis: int) -> Aim:
        best = self.found.front[:, axis].min(initial=np.inf)
        return Aim.single(axis, np.full(self.problem.n_obj, np.inf), self.found.spread(), best)

    def _ranked_aim(self) -> Aim:
        """Lower one objective of the best point, and hold those before it. Later ones get their turn as time passes."""
        best, rng, names = self.found.front[0], self.random_state, self.problem.objectives
        least = [self.problem.lower_bounds.get(name, -np.inf) for name in names]
        axes = np.flatnonzero(best > least).tolist() or [0]
        due = min(len(axes) - 1, int(self._progress() * len(axes)))
        axis = axes[due if rng.random() < RANKED_SHARE else rng.integers(len(axes))]
        limits = np.where(np.arange(len(best)) < axis, best, np.inf)
        return Aim.single(axis, limits, self.found.spread(), best[axis], rng.choice([1.5, 4, 10]))

    def aims(self) -> list[Aim]:
        """One aim for each offspring."""
        return [self._aim() for _ in range(self.n_offsprings)]

    def _aim(self) -> Aim:
        """An extreme, a random direction, or a better neighbour of a point of the front."""
        rng, front, spread = self.random_state, self.found.front, self.found.spread()
        count, draw = self.problem.n_obj, rng.random()
        primary, free = int(rng.integers(count)), np.full(count, np.inf)
        if count == 1 or draw < 0.2 or not len(front):
            return self._extreme(primary)
        if draw < 0.5:
            return Aim(rng.dirichlet(np.ones(count)) + 0.01, free, spread)
        limits = front[rng.integers(len(front))] + spread * rng.choice([-1e-4, 0, 0.1, np.inf], count)
        limits[primary] = np.inf
        return Aim.single(primary, limits, spread, penalty=rng.choice([1.5, 4, 10]))
