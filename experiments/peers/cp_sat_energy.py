"""CP-SAT's ε sweep of makespan against the cost of energy, in a shop with whole times and no stops or setups."""

import time
from itertools import pairwise
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from paretoshop.model import Operation, Schedule, Shop, Step
from paretoshop.problems.running.run import available_cores


class EnergyModel:
    """A step's cost is piecewise linear in its start, so each step chooses a piece."""

    def __init__(self, shop: Shop, horizon: int) -> None:
        self.shop, self.model, self.starts = shop, cp_model.CpModel(), dict[tuple[str, str], Any]()
        prices = np.concatenate([[price] * int(end - start) for start, end, price in shop.prices(0, horizon)])
        self._paid = np.r_[0, np.cumsum(prices)].astype(int)  # for a power of 1, from 0 to each time
        self.makespan, self.cost = self.model.new_int_var(0, horizon, ""), 0
        queues: dict[str, list[Any]] = {machine: [] for machine in shop.machines}
        for job in shop.jobs:
            ready: Any = int(job.release)
            for step in job.routes[0].working_steps:
                machine, duration = step.machines[0], int(step.shortest)
                start = self.starts[job.name, step.name] = self.model.new_int_var(0, horizon - duration, "")
                queues[machine].append(self.model.new_fixed_size_interval_var(start, duration, ""))
                self.model.add(start >= ready)
                self.cost, ready = self.cost + self._cost_of(step, start), start + duration
            self.model.add(self.makespan >= ready)
        for queue in queues.values():
            self.model.add_no_overlap(queue)

    def _cost_of(self, step: Step, start: Any) -> Any:
        duration = int(step.shortest)
        costs = round(step.way(step.machines[0]).energy / duration) * (self._paid[duration:] - self._paid[:-duration])
        slopes = np.r_[np.diff(costs), 0]
        cost, flags = self.model.new_int_var(int(costs.min()), int(costs.max()), ""), []
        for first, stop in pairwise([0, *(np.flatnonzero(np.diff(slopes)) + 1).tolist(), len(costs)]):
            flags.append(flag := self.model.new_bool_var(""))
            self.model.add_linear_constraint(start, first, stop - 1).only_enforce_if(flag)
            self.model.add(cost == int(costs[first]) + int(slopes[first]) * (start - first)).only_enforce_if(flag)
        self.model.add_exactly_one(flags)
        return cost

    def solve(self, limit: int | None, hint: Schedule, seconds: float, seed: int) -> Schedule:
        """The cheapest schedule within a makespan; without one, the shortest. It is the hint if none is found."""
        model, solver = self.model.clone(), cp_model.CpSolver()
        model.minimize(self.makespan if limit is None else self.cost)
        if limit is not None:
            model.add(self.makespan <= limit)
        for operation in hint.operations:
            model.add_hint(self.starts[operation[:2]], int(operation.start))
        solver.parameters.max_time_in_seconds, solver.parameters.random_seed = seconds, seed
        solver.parameters.num_workers = available_cores()
        if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return hint
        return Schedule(self.shop, tuple(self._moved(op, solver.value(self.starts[op[:2]])) for op in hint.operations))

    @staticmethod
    def _moved(operation: Operation, start: int) -> Operation:
        return operation._replace(start=start, end=start + operation.end - operation.start)


def sweep(first: Schedule, horizon: int, seconds: float, seed: int, steps: int = 6) -> list[Schedule]:
    """The least makespan, then evenly rising limits up to a horizon. Each step starts from the one before."""
    model, found = EnergyModel(first.shop, horizon), [first]
    deadline = time.perf_counter() + seconds
    for step in range(steps + 1):
        shortest = min(max(schedule.completions.values()) for schedule in found)
        limit = round(shortest + (horizon - shortest) * (step - 1) / (steps - 1)) if step else None
        allowed = max(0.01, (deadline - time.perf_counter()) / (steps + 1 - step))
        found.append(model.solve(limit, found[-1], allowed, seed))
    return found
