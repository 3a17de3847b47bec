"""A lexicographic ε sweep that proves a heuristic front, or improves it.

A point is a tuple of whole values. A corner stands for all points that are nowhere above it. The corners that no known
point dominates pose the questions: under these ε on the other objectives, does any schedule beat the best first value
known? Each answer adds points, or a corner in which no schedule lies. The front is proven when such corners cover every
question.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from pymoo.core.algorithm import Algorithm

from ...model import Front, NoSolutionError, SearchInterrupted, Solution
from ...model.schedule.limits import whole_limit
from ...model.shop import plain
from ...problems import ShopProblem
from ...problems.running.run import Run
from .. import driver
from ..results import checked, within_bounds
from .model import ShopModel, Vector

Point = tuple[float, ...]

HEURISTIC_SHARE = 0.3  # of the budget, at most
HEURISTIC_SECONDS_A_STEP = 0.005
MOVES_A_SOLVER_SECOND = 1_000_000  # turns iterations into CP-SAT's deterministic time
LEAST_WORK = 1e-4  # that a solve is charged, so that a budget of iterations ends


def _within(point: Point, corner: Point) -> bool:
    return all(value <= limit for value, limit in zip(point, corner, strict=True))


def _with(point: Point, axis: int, value: float) -> Point:
    return (*point[:axis], value, *point[axis + 1 :])


class Proof:
    def __init__(self, problem: ShopProblem, run: Run, seed: int) -> None:
        self.problem, self.run, self.seed = problem, run, seed
        self.model = ShopModel(problem.shop, problem.criteria, problem.is_permutation)
        self.limits = {
            name: whole_limit(limit, self.model.units(name), 2**60) for name, limit in problem.limits.items()
        }
        self.found: dict[Point, Solution] = {}
        self.hints: dict[Point, Vector] = {}
        self.anywhere: Point = (math.inf,) * problem.n_obj
        least = self._point({name: problem.lower_bounds[name] for name in problem.objectives})
        self.empty = [_with(self.anywhere, axis, value - 1) for axis, value in enumerate(least)]
        self.undominated = {self.anywhere}

    def add(self, solutions: Iterable[Solution]) -> None:
        for solution in solutions:
            point = self._point(solution.values)
            if reached := {corner for corner in self.undominated if _within(point, corner)}:
                self.found = {p: known for p, known in self.found.items() if not _within(point, p)} | {point: solution}
                parts = {_with(corner, axis, value - 1) for corner in reached for axis, value in enumerate(point)}
                self.undominated = (self.undominated - reached) | parts
                self.undominated -= {a for a in parts if any(a != b and _within(a, b) for b in self.undominated)}

    def questions(self) -> list[Point]:
        corners = self.undominated
        if self.run.is_ranked and self.found:  # only what would outrank the best point counts
            best = min(self.found)
            corners = {(*best[:axis], best[axis] - 1, *self.anywhere[axis + 1 :]) for axis in range(len(best))}
        return sorted(corner for corner in corners if not self._is_empty(corner))

    def sweep(self) -> None:
        """Answer questions until none is open or the budget is spent. Those tried least share what is left."""
        tries: Counter[Point] = Counter()
        while (questions := self.questions()) and self.run.progress < 1:
            fewest = min(tries[corner[1:]] for corner in questions)
            due = [corner for corner in questions if tries[corner[1:]] == fewest]
            tries[due[0][1:]] += 1
            self._answer(due[0], share=1 / len(due))

    def front(self, record: dict[str, Any]) -> Front:
        problem, run, units = self.problem, self.run, [self.model.units(name) for name in self.problem.objectives]
        solutions = []
        for point in sorted(self.found)[: 1 if run.is_ranked else None]:
            is_optimal = all(self._is_empty(_with(point, axis, value - 1)) for axis, value in enumerate(point))
            bound = plain(self._bound(0, point) / units[0])
            solutions.append(replace(self.found[point], status="optimal" if is_optimal else "feasible", bound=bound))
        least = [plain(self._bound(axis, self.anywhere) / unit) for axis, unit in enumerate(units)]
        bounds = dict(zip(problem.objectives, least, strict=True))
        record = record | {"seconds": round(run.elapsed, 3), "moves": run.moves, "workers": run.workers}
        return Front(problem.objectives, tuple(solutions), bounds, not self.questions(), record)

    def _answer(self, corner: Point, share: float) -> None:
        """Lower the first objective that the corner limits, or if ranked the last.

        A new point is then lowered in the others.
        """
        limited = [axis for axis, limit in enumerate(corner) if limit < math.inf] or [0]
        first = limited[-1 if self.run.is_ranked else 0]
        self._minimise(first, corner, share)
        for axis in range(self.problem.n_obj if first == 0 else 0)[1:]:
            best = min((point for point in self.found if _within(point, corner)), default=None)
            if best and self.run.progress < 1:
                self._minimise(axis, best, share / 2)

    def _minimise(self, axis: int, corner: Point, share: float) -> None:
        """Lower one objective under a corner's other limits, from the best point known, which bounds the search."""
        names, limits, corner = self.problem.objectives, dict(self.limits), _with(corner, axis, math.inf)
        start = min((point for point in self.found if _within(point, corner)), key=lambda p: p[axis], default=None)
        for name, limit in zip(names, _with(corner, axis, start[axis]) if start else corner, strict=True):
            if limit < math.inf:
                limits[name] = min(int(limit), limits.get(name, int(limit)))
        if start and start not in self.hints:
            self.hints[start] = self.model.vector(self.found[start].schedule)
        hint = self.hints[start] if start else None
        answer = self.model.solve(names[axis], limits, hint, self._settings(share), self._is_called_off)
        self.empty.append(_with(corner, axis, answer.bound - 1))
        schedules = map(self.model.schedule, answer.vectors[-3:])
        self.add(within_bounds(self.problem, checked(self.problem, schedule)) for schedule in schedules)
        if self.run.iterations is not None:
            self.run.moves += math.ceil(MOVES_A_SOLVER_SECOND * max(answer.work, LEAST_WORK))

    def _is_called_off(self) -> bool:
        self.run.report()
        return self.run.is_finished

    def _settings(self, share: float) -> dict[str, Any]:
        run, settings = self.run, {"random_seed": self.seed % 2**31}
        if run.iterations is not None:  # only one thread gives the same answer each time
            work = share * (run.iterations - run.moves) / MOVES_A_SOLVER_SECOND
            return settings | self.model.proving_settings(1) | {"max_deterministic_time": work}
        seconds = share * ((run.time_limit or 0) - run.elapsed)
        return settings | self.model.proving_settings(run.workers) | {"max_time_in_seconds": max(seconds, 0.01)}

    def _is_empty(self, corner: Point) -> bool:
        return any(_within(corner, empty) for empty in self.empty)

    def _bound(self, axis: int, corner: Point) -> float:
        """No schedule within the corner's other limits has a lower value."""
        return 1 + max(empty[axis] for empty in self.empty if _within(_with(corner, axis, -math.inf), empty))

    def _point(self, values: dict[str, float]) -> Point:
        return tuple(round(values[name] * self.model.units(name)) for name in self.problem.objectives)


def prove(
    problem: ShopProblem, algorithm: Algorithm, run: Run, seed: int, record: dict[str, Any], is_asked: bool = True
) -> Front:
    """Search with the algorithm for a part of the budget, then spend the rest on the proof.

    If nobody asked for a proof, the search keeps its whole share, and its record of convergence.
    """
    budget = run.time_limit, run.iterations
    if run.time_limit:
        enough = HEURISTIC_SECONDS_A_STEP * len([*problem.shop.steps()]) if is_asked else math.inf
        run.time_limit = min(HEURISTIC_SHARE * run.time_limit, enough)
    else:
        run.iterations = math.ceil(HEURISTIC_SHARE * (run.iterations or 0))
    starts, failure = list[Solution](), None
    try:
        heuristic = driver.search(problem, algorithm, run, seed, record)
        is_called_off = run.stop[0] and run.elapsed < (run.time_limit or 0)
        if run.is_finished or (not is_asked and (heuristic.proven or is_called_off)):
            return heuristic
        starts = list(heuristic)
        record = {key: value for key, value in heuristic.run.items() if key != "convergence" or not is_asked}
    except NoSolutionError as error:
        failure = error
    (run.time_limit, run.iterations), run.stop[0] = budget, 0
    proof = Proof(problem, run, seed)
    proof.add(starts)
    try:
        proof.sweep()
    except KeyboardInterrupt:
        if not proof.found:
            raise
        raise SearchInterrupted(proof.front(record | {"interrupted": True})) from None
    if failure and not proof.found:
        verdict = "It is proven that none exists; relax the bound."
        raise failure if proof.questions() else NoSolutionError(f"{_shortfall(failure)} {verdict}", failure.nearest)
    return proof.front(record)


def _shortfall(failure: NoSolutionError) -> str:
    """The failure's message without its last sentence, the advice."""
    return str(failure).rsplit(". ", 1)[0] + "."
