"""A peer: a warm-started CP-SAT ε sweep for makespan against total tardiness. It needs OR-Tools."""

import time
from collections import defaultdict
from typing import Any

from ortools.sat.python import cp_model

from paretoshop.model import Operation, Schedule, Shop, score, violations

STEPS = 6


class _Model:
    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.model: Any = cp_model.CpModel()
        self.horizon = shop.ticks(shop.horizon)
        self.placements: list[tuple[Any, ...]] = []
        self.intervals: dict[str, list[Any]] = defaultdict(list)
        self.makespan, late = self._time(), []
        for job in shop.jobs:
            end: Any = shop.ticks(job.release)
            for step in job.routes[0].working_steps:
                end = self._add_step(job, step, end)
            self.model.add(self.makespan >= end)
            if job.due is not None:
                late.append(self._time())
                self.model.add(late[-1] >= end - shop.ticks(job.due))
        for intervals in self.intervals.values():
            self.model.add_no_overlap(intervals)
        self.tardiness = sum(late)

    def _time(self) -> Any:
        return self.model.new_int_var(0, self.horizon, "")

    def _add_step(self, job: Any, step: Any, ready: Any) -> Any:
        start, end = self._time(), self._time()
        flags = [self.model.new_bool_var("") for _ in step.options]
        self.model.add(start >= ready)
        self.model.add_exactly_one(flags)
        self.model.add(
            end == start + sum(self.shop.ticks(o.duration) * f for o, f in zip(step.options, flags, strict=True))
        )
        for (machine, duration), flag in zip(step.options, flags, strict=True):
            interval = self.model.new_optional_fixed_size_interval_var(start, self.shop.ticks(duration), flag, "")
            self.intervals[machine].append(interval)
            self.placements.append((job.name, step.name, machine, start, end, flag))
        return end

    def point(self, solver: Any) -> tuple[float, float]:
        """The solver's schedule, checked and scored by paretoshop's model."""
        operations = tuple(
            Operation(job, step, machine, self.shop.time(solver.value(start)), self.shop.time(solver.value(end)))
            for job, step, machine, start, end, flag in self.placements
            if solver.value(flag)
        )
        schedule = Schedule(self.shop, operations)
        if faults := violations(schedule):
            raise RuntimeError(faults[0])
        values = score(schedule)
        return values["makespan"], values["total_tardiness"]


def sweep(shop: Shop, seconds: float, workers: int, seed: int) -> list[tuple[float, float]]:
    """Both ends, then evenly spaced limits on the tardiness, each started from the best schedule that meets it."""
    built, deadline = _Model(shop), time.perf_counter() + seconds
    found: dict[tuple[float, float], list[int]] = {}
    for step in range(STEPS):
        model, limit = built.model.clone(), float("inf")
        model.minimize(built.tardiness if step == 1 else built.makespan)
        if step >= 2 and found:
            low, high = min(point[1] for point in found), min(found)[1]
            limit = low + (high - low) * (step - 2) / (STEPS - 2)
            model.add(built.tardiness <= shop.ticks(limit))
        for index, value in enumerate(found.get(min((p for p in found if p[1] <= limit), default=(0, 0)), [])):
            model.add_hint(model.get_int_var_from_proto_index(index), value)
        solver = cp_model.CpSolver()
        solver.parameters.num_workers, solver.parameters.random_seed = workers, seed
        solver.parameters.max_time_in_seconds = max(0.01, (deadline - time.perf_counter()) / (STEPS - step))
        if solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            found[built.point(solver)] = list(solver.response_proto.solution)
    return list(found)
