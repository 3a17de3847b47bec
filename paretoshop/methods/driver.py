"""Run any pymoo algorithm on a shop problem within a budget, and hand back a checked front."""

from __future__ import annotations

import math
import time
import warnings
from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.core.termination import Termination

from ..decision import Preferences
from ..model import (
    Front,
    InputError,
    NoSolutionError,
    Schedule,
    SearchInterrupted,
    Shop,
    ShopWarning,
    Solution,
    violations,
)
from ..model.shop import plain
from ..operators.common import require_count
from ..operators.papers import heuristic_h
from ..problems import ShopProblem
from ..problems.archive import CAPACITY, Archive
from ..problems.run import Run, available_cores
from ..search.scoring import Array
from .context import convergence, rule_points
from .warm_up import compile_notice, warm_up

MOVES_A_SCHEDULE = 2000
MOST_OPERATIONS = 2_000_000  # in all schedules of a front, which bounds the memory that a huge shop takes


class _Budget(Termination):
    """Ends when the run's budget is spent, when nothing better can exist, or when a tiny shop is worn out."""

    def __init__(self, problem: ShopProblem, run: Run) -> None:
        super().__init__()
        self.run = run
        self.enough = MOVES_A_SCHEDULE * _most_schedules(problem.shop)

    def _update(self, algorithm: Algorithm) -> float:
        return 1.0 if _at_floor(algorithm.problem, self.run) or self.run.moves > self.enough else self.run.progress


def _most_schedules(shop: Shop) -> float:
    """The ways to order each machine's candidates and to choose machines, or infinity if they are very many."""
    steps = [step for step in shop.steps() if step.shortest]
    candidates = Counter(option.machine for step in steps for option in step.options)
    logarithm = sum(math.lgamma(count + 1) for count in candidates.values())
    logarithm += sum(math.log(len(step.options)) for step in steps)
    logarithm += sum(math.log(len(job.routes)) for job in shop.jobs)
    return math.exp(logarithm) if logarithm < 50 else math.inf


def _at_floor(problem: ShopProblem, run: Run) -> bool:
    floors = np.array([problem.floors.get(name, -np.inf) for name in problem.objectives])
    return bool((run.archive.front <= floors).all(axis=1).any())


def new_run(
    problem: ShopProblem,
    time_limit: float | None,
    iterations: int | None,
    workers: int | None,
    seed: int,
    progress: Callable[[Run], None] | None,
) -> Run:
    workers = available_cores() if workers is None else workers
    require_count("workers", workers)
    require_count("seed", seed, 0)
    if iterations is not None:
        require_count("iterations", iterations)
    capacity = int(np.clip(MOST_OPERATIONS // sum(1 for _ in problem.shop.steps()), 10, CAPACITY))
    return Run(Archive(problem.n_obj, capacity), time_limit, iterations, int(workers), progress)


def with_delta_bound(problem: ShopProblem, delta: float) -> dict[str, float]:
    """The problem's bounds and Vilcot's: a maximum lateness of at most δ times that of heuristic H."""
    if not 0 <= delta < 1e6:
        raise InputError(f"delta is {delta}; give a share such as 0.9")
    with compile_notice():
        start = problem.measure(heuristic_h(problem))["max_lateness"]
    if start <= 0:
        warnings.warn(f"heuristic H has max_lateness {start:g}, so delta tightens nothing", ShopWarning, stacklevel=3)
    epsilon = plain(round(delta * start, 6))
    return problem.limits | {"max_lateness": min(epsilon, problem.limits.get("max_lateness", np.inf))}


def check_preferences(problem: ShopProblem, preferences: Preferences) -> None:
    """Refuse now what would fail after the search: a criterion that is no objective, or a share of a possible 0."""
    for name, preference in preferences.items():
        if name not in problem.objectives:
            raise InputError(f"the preferences name {name!r}, which is no objective; add it to the objectives")
        if preference.uses_percentages and preference.ideal is None and problem.floors.get(name, 1) <= 0:
            raise InputError(
                f"preferences, [{name}]: its ideal may be 0 or negative, which has no percentages; "
                "give absolute thresholds, or state an ideal above 0"
            )


def search(problem: ShopProblem, algorithm: Algorithm, run: Run, seed: int, record: dict[str, Any]) -> Front:
    """The front that the algorithm finds. On Ctrl-C, raises SearchInterrupted with the front so far."""
    algorithm.setup(problem.with_run(run), termination=_Budget(problem, run), seed=seed)
    problem = algorithm.problem  # operators may raise its lower bounds
    warm_up(problem, algorithm)
    run.started = time.perf_counter()
    try:
        while algorithm.has_next():
            before = algorithm.evaluator.n_eval
            algorithm.next()
            run.moves += max(1, algorithm.evaluator.n_eval - before)
            run.report()
    except KeyboardInterrupt:
        if not len(run.archive.front):
            raise
        raise SearchInterrupted(_front(problem, algorithm, run, record | {"interrupted": True})) from None
    return _front(problem, algorithm, run, record)


def _front(problem: ShopProblem, algorithm: Algorithm, run: Run, record: dict[str, Any]) -> Front:
    record = record | run.notes | {"seconds": round(run.elapsed, 3), "moves": run.moves, "workers": run.workers}
    archive = run.archive
    rows = algorithm.wanted(archive.points) if hasattr(algorithm, "wanted") else range(len(archive))
    if archive.excess > 0 or not rows:
        raise _no_solution(problem, _rescored(problem, archive.genes[-1], archive.points[-1]))
    solutions = tuple(_rescored(problem, archive.genes[row], archive.points[row]) for row in rows)
    record |= {"convergence": convergence(run), "rules": rule_points(problem)}
    floors = {name: problem.floors[name] for name in problem.objectives if name in problem.floors}
    return Front(problem.objectives, solutions, floors, _at_floor(problem, run), record)


def checked(problem: ShopProblem, schedule: Schedule) -> Solution:
    """Check and score a schedule with the model's code, which shares nothing with the search."""
    if (end := problem.shop.calendar_end) is not None and max(schedule.completions.values()) > end:
        raise InputError(f"a schedule outlasts the shifts, which are laid out to {end}; add --bound 'makespan<={end}'")
    if faults := violations(schedule, problem.is_permutation, problem.keeps_batches):
        raise RuntimeError(f"the search returned a wrong schedule, which is a bug: {faults[:3]}")
    values = {name: np.asarray(criterion.function(schedule)).item() for name, criterion in problem.criteria.items()}
    return Solution(values, schedule)


def _rescored(problem: ShopProblem, genes: Array, point: Array) -> Solution:
    solution = checked(problem, problem.decode(genes))
    if not np.allclose([solution.values[name] for name in problem.objectives], point, rtol=1e-12, atol=1e-8):
        raise RuntimeError(f"the search scored a schedule as {point}, which is a bug: it has {solution.values}")
    return solution


def _no_solution(problem: ShopProblem, nearest: Solution) -> NoSolutionError:
    missed = {name: limit for name, limit in problem.limits.items() if nearest.values[name] > limit}
    wanted = " and ".join(f"{name}<={limit}" for name, limit in missed.items()) or "any of the ε values"
    found = ", ".join(f"{name} = {value}" for name, value in nearest.values.items())
    hopeless = [name for name, limit in missed.items() if limit < problem.floors.get(name, -np.inf)]
    advice = f"No schedule has {hopeless[0]} below {problem.floors[hopeless[0]]}; relax the bound" if hopeless else ""
    return NoSolutionError(
        f"no schedule found meets {wanted}. The nearest has {found}. {advice or 'Relax the bound or search longer'}.",
        nearest.values,
    )
