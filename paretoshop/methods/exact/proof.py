"""A lexicographic ε sweep that proves a heuristic front, or improves it.

A point is a pair of whole values; with one objective, its second is 0. Each gap of the front poses a question: under
this ε on the second objective, does any schedule beat the best first value known? Each answer adds points, or a corner
in which no schedule lies. The front is proven when such corners cover every question.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from pymoo.core.algorithm import Algorithm

from ...model import Front, NoSolutionError, SearchInterrupted, Solution
from ...model.shop import plain
from ...problems import ShopProblem
from ...problems.run import Run
from .. import driver
from .model import ShopModel, Vector

Point = tuple[float, float]

HEURISTIC_SHARE = 0.3  # of the budget, at most
HEURISTIC_SECONDS_A_STEP = 0.005
MOVES_A_SOLVER_SECOND = 1_000_000  # turns iterations into CP-SAT's deterministic time
LEAST_WORK = 1e-4  # that a solve is charged, so that a budget of iterations ends


class Proof:
    def __init__(self, problem: ShopProblem, run: Run, seed: int) -> None:
        self.problem, self.run, self.seed = problem, run, seed
        self.model = ShopModel(problem.shop, problem.criteria, problem.is_permutation)
        self.limits = {name: self._whole(name, limit) for name, limit in problem.limits.items()}
        self.found: dict[Point, Solution] = {}
        self.hints: dict[Point, Vector] = {}
        floors = self._point({name: problem.floors[name] for name in problem.objectives})
        self.empty: list[Point] = [(floors[0] - 1, math.inf), (math.inf, floors[1] - 1)]

    def add(self, solutions: Iterable[Solution]) -> None:
        known = {self._point(solution.values): solution for solution in solutions} | self.found
        self.found, lowest = {}, math.inf
        for point in sorted(known):
            if point[1] < lowest:
                self.found[point], lowest = known[point], point[1]

    def questions(self) -> list[Point]:
        """Each open question, as the first value to beat and the ε."""
        firsts, seconds = [first for first, _ in self.found], [second - 1 for _, second in self.found]
        corners = zip([*firsts, math.inf], [math.inf, *seconds], strict=True)
        return [(first, epsilon) for first, epsilon in corners if self._bound(epsilon) < first]

    def sweep(self) -> None:
        """Answer questions until none is open or the budget is spent. Those tried least share what is left."""
        tries: Counter[float] = Counter()
        while (questions := self.questions()) and self.run.progress < 1:
            fewest = min(tries[epsilon] for _, epsilon in questions)
            due = [question for question in questions if tries[question[1]] == fewest]
            tries[due[0][1]] += 1
            self._answer(*due[0], share=1 / len(due))

    def front(self, record: dict[str, Any]) -> Front:
        problem, run, name = self.problem, self.run, self.problem.objectives[0]
        solutions = []
        for (first, second), solution in self.found.items():
            is_optimal = self._bound(second) >= first and self._bound(second - 1) > first
            bound = plain(self._bound(second) / self.model.units(name))
            solutions.append(replace(solution, status="optimal" if is_optimal else "feasible", bound=bound))
        floors = self._bound(math.inf), 1 + max(second for first, second in self.empty if first == math.inf)
        bounds = {n: plain(floor / self.model.units(n)) for n, floor in zip(problem.objectives, floors, strict=False)}
        record = record | {"seconds": round(run.elapsed, 3), "moves": run.moves, "workers": run.workers}
        return Front(problem.objectives, tuple(solutions), bounds, not self.questions(), record)

    def _answer(self, first: float, epsilon: float, share: float) -> None:
        if first == math.inf and self.found:  # beyond the last point, only the second objective counts
            self._minimise(1, math.inf, share)
            return
        self._minimise(0, epsilon, share)
        best = min((point for point in self.found if point[1] <= epsilon), default=None)
        if best and best[0] < first and self.problem.n_obj == 2 and self.run.progress < 1:
            self._minimise(1, best[0], share / 2)

    def _minimise(self, axis: int, limit: float, share: float) -> None:
        """Lower one objective under a limit on the other, from the best point known, whose value bounds the search."""
        names, limits = self.problem.objectives, dict(self.limits)
        start = min((p for p in self.found if p[1 - axis] <= limit), key=lambda point: point[axis], default=None)
        if limit < math.inf:
            limits[names[1 - axis]] = min(int(limit), limits.get(names[1 - axis], int(limit)))
        if start:
            limits[names[axis]] = int(start[axis])
            if start not in self.hints:
                self.hints[start] = self.model.vector(self.found[start].schedule)
        hint = self.hints[start] if start else None
        answer = self.model.solve(names[axis], limits, hint, self._settings(share), self.run.report)
        self.empty.append((limit, answer.bound - 1) if axis else (answer.bound - 1, limit))
        self.add(driver.checked(self.problem, self.model.schedule(vector)) for vector in answer.vectors[-3:])
        if self.run.iterations is not None:
            self.run.moves += math.ceil(MOVES_A_SOLVER_SECOND * max(answer.work, LEAST_WORK))

    def _settings(self, share: float) -> dict[str, Any]:
        run, settings = self.run, {"random_seed": self.seed % 2**31}
        if run.iterations is not None:  # only one thread gives the same answer each time
            work = share * (run.iterations - run.moves) / MOVES_A_SOLVER_SECOND
            return settings | self.model.proving_settings(1) | {"max_deterministic_time": work}
        seconds = share * ((run.time_limit or 0) - run.elapsed)
        return settings | self.model.proving_settings(run.workers) | {"max_time_in_seconds": max(seconds, 0.01)}

    def _bound(self, epsilon: float) -> float:
        """No schedule within ε has a lower first value."""
        return 1 + max(first for first, second in self.empty if second >= epsilon)

    def _whole(self, name: str, value: float) -> int:
        return math.floor(max(-(2**60), min(2**60, value * self.model.units(name))) + 1e-2)

    def _point(self, values: dict[str, float]) -> Point:
        first, second, *_ = [self._whole(name, values[name]) for name in self.problem.objectives] + [0]
        return first, second


def prove(problem: ShopProblem, algorithm: Algorithm, run: Run, seed: int, record: dict[str, Any]) -> Front:
    """Search with the algorithm for a part of the budget, then spend the rest on the proof."""
    budget = run.time_limit, run.iterations
    if run.time_limit:
        run.time_limit = min(HEURISTIC_SHARE * run.time_limit, HEURISTIC_SECONDS_A_STEP * len([*problem.shop.steps()]))
    else:
        run.iterations = math.ceil(HEURISTIC_SHARE * (run.iterations or 0))
    starts, failure = list[Solution](), None
    try:
        heuristic = driver.search(problem, algorithm, run, seed, record)
        starts, record = list(heuristic), {key: value for key, value in heuristic.run.items() if key != "convergence"}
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
