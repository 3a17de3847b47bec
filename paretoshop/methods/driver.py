"""Run any pymoo algorithm on a shop problem within a budget, and hand back a checked front."""

from __future__ import annotations

import math
import time
import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.core.termination import Termination

from ..model import (
    Front,
    Schedule,
    SearchInterrupted,
    Shop,
    ShopWarning,
    violations,
)
from ..operators import TabuMutation
from ..operators.common import require_count, run_of
from ..problems import ShopProblem
from ..problems.running.archive import CAPACITY, Archive
from ..problems.running.run import MOVES_A_CALL, Run, available_cores
from ..search.scoring import Array
from .context import convergence
from .memetic import Memetic
from .own_criteria import count_calls, relatives, require_repeatable, stand_in
from .results import drop_waste, earlier_solutions, is_at_floor, merged_front
from .sweep import EpsilonSweep
from .warm_up import warm_up

MOVES_A_SCHEDULE = 2000
SCOUT_SHARE = 0.5  # of the budget
LEAST_CALLS = 200  # in a budget that can spare those that find relatives
MOST_OPERATIONS = 1_000_000  # in all schedules of a front, which bounds the memory that a huge shop takes


class _Budget(Termination):
    """Ends when the run's budget is spent, when nothing better can exist, or when a tiny shop is worn out."""

    def __init__(self, problem: ShopProblem, run: Run) -> None:
        super().__init__()
        self.run = run
        self.enough = MOVES_A_SCHEDULE * _most_schedules(problem.shop)

    def _update(self, algorithm: Algorithm) -> float:
        return (
            1.0
            if is_at_floor(algorithm.problem, self.run.archive) or self.run.moves > self.enough
            else self.run.progress
        )


def _most_schedules(shop: Shop) -> float:
    """The ways to order each machine's candidates and to choose machines, or infinity if they are very many."""
    steps = [step for step in shop.steps() if step.shortest]
    candidates = Counter(option.machine for step in steps for option in step.options)
    logarithm = sum(math.lgamma(count + 1) for count in candidates.values())
    logarithm += sum(math.log(len(step.options)) for step in steps)
    logarithm += sum(math.log(len(job.routes)) for job in shop.jobs)
    return math.exp(logarithm) if logarithm < 50 else math.inf


def new_run(
    problem: ShopProblem,
    time_limit: float | None,
    iterations: int | None,
    workers: int | None,
    seed: int,
    progress: Callable[[Run], None] | None,
    evaluations: int | None = None,
) -> Run:
    workers = available_cores() if workers is None else workers
    require_count("workers", workers)
    require_count("seed", seed, 0)
    capacity = int(np.clip(MOST_OPERATIONS // sum(1 for _ in problem.shop.steps()), 10, CAPACITY))
    run = Run(Archive(problem.n_obj, capacity), time_limit, None, int(workers), progress)
    if iterations is not None:
        require_count("iterations", iterations)
        run.iterations = int(iterations)
    if evaluations is not None:
        require_count("evaluations", evaluations)
        run.iterations, run.most_calls = (int(evaluations), None) if problem.is_compiled else (None, int(evaluations))
    return run


def search(problem: ShopProblem, algorithm: Algorithm, run: Run, seed: int, record: dict[str, Any]) -> Front:
    """The front that the algorithm finds. On Ctrl-C, raises SearchInterrupted with the front so far."""
    problem.require_plain_scores()
    problem = _set_up(problem, algorithm, run, seed)
    require_repeatable(problem)
    scout = _scout(problem, run, seed) if _takes_proposals(algorithm, run) else None
    seeds = [*problem.own_seeds(), *(_genes_for(problem, schedule) for schedule in run.earlier)]
    run.started = time.perf_counter()
    try:
        if scout:
            seeds += _proposals(problem, scout, seeds)
        _advance(algorithm, seeds, run)
    except KeyboardInterrupt:
        if not len(run.archive.front):
            raise
        raise SearchInterrupted(_front(problem, algorithm, run, record | {"interrupted": True})) from None
    return _front(problem, algorithm, run, record)


def _set_up(problem: ShopProblem, algorithm: Algorithm, run: Run, seed: int) -> ShopProblem:
    """Return the algorithm's own view of the problem, whose lower bounds its operators may raise."""
    view = problem.with_run(run)
    count_calls(view, run)
    algorithm.setup(view, termination=_Budget(problem, run), seed=seed)
    warm_up(algorithm.problem, algorithm)
    return algorithm.problem


def _advance(algorithm: Algorithm, seeds: Sequence[Array], run: Run) -> None:
    if seeds:
        _begin_with(algorithm, np.array(seeds), run)
    while algorithm.has_next() and not (algorithm.is_initialized and run.progress >= 1):
        before = algorithm.evaluator.n_eval
        algorithm.next()
        run.moves += max(1, algorithm.evaluator.n_eval - before)
        run.report()


def _takes_proposals(algorithm: Algorithm, run: Run) -> bool:
    """Only the default methods do. Any other runs as it is, since it may be under study."""
    is_default = type(algorithm) in (Memetic, EpsilonSweep) and type(algorithm.mutation) is TabuMutation
    calls = run.most_calls or (run.iterations or math.inf) / MOVES_A_CALL
    return is_default and not algorithm.problem.is_compiled and calls >= LEAST_CALLS


def _scout(problem: ShopProblem, run: Run, seed: int) -> Algorithm | None:
    """A search at the kernels' speed, with built-in relatives in place of the criteria that are in Python."""
    kin = relatives(problem, seed)
    if (compiled := stand_in(problem, kin)) is None:
        return None

    def report(scouting: Run) -> None:
        run.report()
        if run.stop[0]:
            scouting.finish()

    moves = run.iterations or MOVES_A_CALL * (run.most_calls or 0)
    seconds, iterations = (None, int(SCOUT_SHARE * moves)) if moves else (SCOUT_SHARE * (run.time_limit or 0), None)
    scouting = new_run(compiled, seconds, iterations, run.workers, seed, report)
    if run.most_calls:  # each proposal costs a call
        scouting.archive.capacity = min(scouting.archive.capacity, run.most_calls // 4)
    scout = EpsilonSweep() if compiled.n_obj <= 2 else Memetic()
    _set_up(compiled, scout, scouting, seed)
    run.notes["relatives"] = kin
    return scout


def _proposals(problem: ShopProblem, scout: Algorithm, seeds: Sequence[Array]) -> list[Array]:
    scouting = run_of(scout.problem)
    scouting.started = time.perf_counter()
    try:
        _advance(scout, seeds, scouting)
    except KeyboardInterrupt:
        if scouting.archive.genes:
            problem.offer(np.array(scouting.archive.genes))
        raise
    finally:
        run_of(problem).moves += scouting.moves
    return scouting.archive.genes


def _genes_for(problem: ShopProblem, schedule: Schedule) -> Array:
    faults = violations(schedule, problem.is_permutation, problem.keeps_batches, deadlines=False)
    genes = problem.genes_like(schedule)
    if faults:
        text = (
            f"the earlier schedules are not all feasible in {problem.shop.name}, so the search starts from the nearest"
        )
        warnings.warn(text, ShopWarning, stacklevel=1)
    return genes


def _begin_with(algorithm: Algorithm, seeds: Array, run: Run) -> None:
    """The first generation of any algorithm, with the seeds in place of some of its samples."""
    problem = algorithm.problem
    points, excess = problem.values(seeds)
    run.archive.insist_on(points[(excess <= 0).all(axis=1)])
    run.archive.add(points, seeds, np.maximum(excess, 0).sum(axis=1))
    infills = algorithm.infill()
    count = min(len(seeds), (len(infills) + 1) // 2)
    order = np.lexsort([*points.T[::-1], np.maximum(excess, 0).sum(axis=1)])
    for individual, row in zip(infills[-count:], order[np.linspace(0, len(order) - 1, count).astype(int)], strict=True):
        individual.X = seeds[row]
    algorithm.evaluator.eval(problem, infills, algorithm=algorithm)
    algorithm.advance(infills=infills)
    run.report()


def _front(problem: ShopProblem, algorithm: Algorithm, run: Run, record: dict[str, Any]) -> Front:
    record = record | run.notes | {"seconds": round(run.elapsed, 3), "moves": run.moves, "workers": run.workers}
    record |= {"stopped": True} if run.is_finished else {}
    problem.require_plain_scores(run.archive.genes)
    drop_waste(problem, run.archive)

    def wanted(points: Array) -> Sequence[int]:
        rows = algorithm.wanted(points) if hasattr(algorithm, "wanted") else range(len(points))
        return rows[:1] if run.is_ranked else rows

    front = merged_front(problem, run.archive, earlier_solutions(problem, run.earlier), wanted, record)
    record = front.run | {"evaluations": run.evaluations}  # the last check of each schedule is among them
    return replace(front, run=record | ({"convergence": convergence(run)} if len(run.archive.front) else {}))
