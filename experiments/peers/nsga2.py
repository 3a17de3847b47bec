"""pymoo's NSGA-II with its standard operators on random keys, and a compiled decoder. Each core runs an island."""

import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

import numba
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination

from paretoshop.model import Operation, Schedule, Shop
from paretoshop.problems.running.run import available_cores


@numba.njit
def _first_gap(starts: Any, ends: Any, ready: int, duration: int) -> tuple[int, int]:
    """The place in a machine's queue, and the start, of the earliest gap that fits."""
    for place in range(len(starts)):
        if ready + duration <= starts[place]:
            return place, ready
        ready = max(ready, ends[place])
    return len(starts), ready


@numba.njit
def _decode(jobs: Any, first_step: Any, releases: Any, durations: Any) -> tuple[Any, Any]:
    """Put each job's next step into the gap, on any of its machines, that ends soonest; return machines and ends."""
    steps, machines = durations.shape
    starts, ends = np.empty((machines, steps), np.int64), np.empty((machines, steps), np.int64)
    counts, chosen, finish = np.zeros(machines, np.int64), np.empty(steps, np.int64), np.empty(steps, np.int64)
    next_step, ready = first_step.copy(), releases.copy()
    for job in jobs:
        step, end, best, at = next_step[job], 2**62, 0, 0
        for m in range(machines):
            if durations[step, m]:
                place, start = _first_gap(starts[m, : counts[m]], ends[m, : counts[m]], ready[job], durations[step, m])
                if start + durations[step, m] < end:
                    end, best, at = start + durations[step, m], m, place
        for place in range(counts[best], at, -1):
            starts[best, place], ends[best, place] = starts[best, place - 1], ends[best, place - 1]
        starts[best, at], ends[best, at] = end - durations[step, best], end
        counts[best] += 1
        chosen[step], finish[step], ready[job], next_step[job] = best, end, end, step + 1
    return chosen, finish


class RandomKeys(Problem):
    """Makespan and one of max_lateness, total_tardiness or weighted_tardiness, where every job has a due date."""

    def __init__(self, shop: Shop, second: str) -> None:
        self.shop, self.second = shop, second
        self.steps = [(job, step) for job in shop.jobs for step in job.routes[0].working_steps]
        lengths = np.array([len(job.routes[0].working_steps) for job in shop.jobs])
        self.job_of, self.last = np.repeat(np.arange(len(lengths)), lengths), np.cumsum(lengths) - 1
        durations = [[shop.ticks(dict(step.options).get(m, 0)) for m in shop.machines] for _, step in self.steps]
        self.tables = self.last + 1 - lengths, np.array([shop.ticks(j.release) for j in shop.jobs]), np.array(durations)
        self.dues = np.array([shop.ticks(job.due or 0) for job in shop.jobs])
        self.weights = np.array([job.weight if second == "weighted_tardiness" else 1 for job in shop.jobs])
        super().__init__(n_var=len(self.steps), n_obj=2, xl=0.0, xu=1.0)

    def _evaluate(self, X: Any, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        ends = np.array([_decode(jobs, *self.tables)[1][self.last] for jobs in self.job_of[X.argsort(axis=1)]])
        late = ends - self.dues
        second = late.max(axis=1) if self.second == "max_lateness" else np.maximum(late, 0) @ self.weights
        out["F"] = np.column_stack([ends.max(axis=1), second]).astype(float)

    def schedule(self, keys: Any) -> Schedule:
        shop, operations = self.shop, []
        for (job, step), index, end in zip(
            self.steps, *_decode(self.job_of[keys.argsort()], *self.tables), strict=True
        ):
            machine = shop.machines[index]
            start = int(end) - shop.ticks(dict(step.options)[machine])
            operations.append(Operation(job.name, step.name, machine, shop.time(start), shop.time(int(end))))
        return Schedule(shop, tuple(operations))


def _island(problem: RandomKeys, marks: Sequence[float], pop_size: int, seed: int) -> list[Any]:
    algorithm = NSGA2(pop_size=pop_size, eliminate_duplicates=False)
    algorithm.setup(problem, termination=NoTermination(), seed=seed)
    started, fronts = time.perf_counter(), []
    for mark in marks:
        while algorithm.opt is None or time.perf_counter() - started < mark:
            algorithm.next()
        fronts.append(algorithm.opt.get("X")[np.unique(algorithm.opt.get("F"), axis=0, return_index=True)[1]])
    return fronts


def evolve(
    shop: Shop, objectives: Sequence[str], marks: Sequence[float], seed: int, pop_size: int
) -> list[list[Schedule]]:
    """The islands' best schedules at each of some rising times."""
    problem, cores = RandomKeys(shop, objectives[1]), available_cores()
    problem.schedule(problem.xl)  # compiles, outside the clock
    with ProcessPoolExecutor(cores) as pool:
        islands = list(pool.map(partial(_island, problem, marks, pop_size), range(seed * cores, (seed + 1) * cores)))
    return [[problem.schedule(keys) for keys in np.vstack(fronts)] for fronts in zip(*islands, strict=True)]
