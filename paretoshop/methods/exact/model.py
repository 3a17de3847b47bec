"""A shop as a CP-SAT model. Times are in ticks, and a solution is the list of all variables' values."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from ...model import Job, Operation, Schedule, Shop
from ...model.schedule.criteria import WEIGHTED
from ...model.schedule.placing import place_in_order
from ...model.shop.shop import MAX_TICKS
from ...problems.running.run import POLL_SECONDS
from ...search.scoring import most_weighted_lateness
from . import CRITERIA_THAT_WAIT
from .constraints import Constraints, Task
from .resources import Resources

Vector = list[int]
AMOUNTS = {"total_cost": "cost", "total_energy": "energy"}
UNTIMED = ("tardy_jobs", "family_tardiness", "peak_people")


class Answer(NamedTuple):
    """Every solution that a solve passed, a value that none can beat (infinite if there is none), and its work."""

    vectors: list[Vector]
    bound: float
    work: float  # CP-SAT's deterministic seconds


class _Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self) -> None:
        super().__init__()
        self.vectors: list[Vector] = []

    def on_solution_callback(self) -> None:
        self.vectors.append(list(self.response_proto.solution))


class ShopModel:
    """The constraints of a shop, and a variable for each criterion."""

    def __init__(
        self, shop: Shop, criteria: Iterable[str], permutation: bool = False, horizon: float | None = None
    ) -> None:
        """Without a ``horizon``, the model holds every schedule that has no needless waiting."""
        self.shop, criteria = shop, list(criteria)
        self._keeps_idle_time = shop.needs_timeline or not CRITERIA_THAT_WAIT.isdisjoint(criteria)
        horizon = horizon or (_last_useful_end(shop) if self._keeps_idle_time else shop.worst_end)
        self._model: Any = cp_model.CpModel()
        self._rules = rules = Constraints(self._model, shop, permutation, shop.ticks(horizon))
        self._resources = Resources(rules) if "resources" in shop.features else None
        self._reach = rules.horizon + max(abs(shop.ticks(job.due or 0)) for job in shop.jobs) + 1  # of any lateness
        self._most_weighted = most_weighted_lateness(shop)
        if self._keeps_idle_time:
            weights = (max(job.weight, job.earliness_weight) for job in shop.jobs)
            self._most_weighted = self._reach * round(sum(weights) * shop.weight_scale)
        self._values = {name: self._criterion(name) for name in criteria}

    def units(self, name: str) -> int:
        """The whole steps in one unit of a criterion."""
        if name in AMOUNTS:
            return self.shop.scale_of(AMOUNTS[name])
        return (1 if name in UNTIMED else self.shop.scale) * (self.shop.weight_scale if _is_weighted(name) else 1)

    def value(self, vector: Vector, name: str) -> int:
        return vector[self._values[name].index]

    def solve(
        self,
        objective: str,
        limits: Mapping[str, int],
        hint: Vector | None,
        settings: Mapping[str, Any],
        is_called_off: Callable[[], bool] = lambda: False,
    ) -> Answer:
        """Minimise a criterion within limits. ``settings`` are CP-SAT parameters; ``is_called_off`` is polled."""
        model = self._model.clone()
        model.minimize(self._values[objective])
        for name, limit in limits.items():
            model.add(self._values[name] <= limit)
        model.proto.solution_hint.vars.extend(range(len(hint or ())))
        model.proto.solution_hint.values.extend(hint or ())
        solver, collector = _solver(settings), _Collector()
        with ThreadPoolExecutor(1) as pool:  # leaves this thread free for Ctrl-C
            future = pool.submit(solver.solve, model, collector)
            try:
                while wait([future], POLL_SECONDS).not_done and not is_called_off():
                    pass
            finally:
                while not future.done():
                    solver.stop_search()
                    wait([future], POLL_SECONDS)
        if future.result() == cp_model.MODEL_INVALID:
            raise RuntimeError(f"CP-SAT refused the model, which is a bug: {model.validate()}")
        # A solve that is stopped before its search begins reports a bound of 0, which proves nothing.
        bound = math.ceil(solver.best_objective_bound - 1e-6) if collector.vectors else -math.inf
        is_empty = future.result() == cp_model.INFEASIBLE
        return Answer(collector.vectors, math.inf if is_empty else bound, solver.response_proto.deterministic_time)

    def proving_settings(self, workers: int) -> dict[str, Any]:
        """For makespan and maximum lateness the linear relaxation costs far more than it prunes."""
        if workers > 4 or self._values.keys() - {"makespan", "max_lateness", "latest_end_overrun", "pin_delay"}:
            return {"num_workers": workers}
        searches = ["no_lp", "quick_restart_no_lp"]
        return {"num_workers": workers, "linearization_level": 0, "subsolvers": searches}

    def vector(self, schedule: Schedule) -> Vector:
        """The solution that stands for a schedule."""
        model, placed = self._model.clone(), {(op.job, op.route, op.step): op for op in schedule.operations}
        for row, task in enumerate(self._rules.tasks):
            operation = placed.get((task.job.name, task.job.route_label(task.route), task.step.name))
            way = operation and self.shop.way_with(task.step, operation.machine, operation.uses)
            if operation:
                model.add(task.start == self.shop.ticks(operation.start))
            for option, (each, flag) in enumerate(zip(task.step.ways, task.flags, strict=True)):
                if flag is not True:
                    model.add(flag == (each == way))
                if operation and self._resources and each == way:
                    self._resources.fix(model, row, option, operation)
        solver = _solver({"num_workers": 1})
        solver.solve(model)
        return list(solver.response_proto.solution)

    def schedule(self, vector: Vector) -> Schedule:
        """A solution's schedule. Unless waiting can pay, each operation is as early as its machine's order allows."""
        taken = [
            (row, task, option)
            for row, task in enumerate(self._rules.tasks)
            for option, flag in enumerate(task.flags)
            if flag is True or vector[flag.index]
        ]
        if self._keeps_idle_time:
            return Schedule(self.shop, tuple(self._operation(vector, *item) for item in taken))
        in_order = sorted(taken, key=lambda item: vector[item[1].start.index])
        steps = ((task.job, task.route, task.step, task.step.options[option]) for _, task, option in in_order)
        placed = dict(zip((row for row, *_ in in_order), place_in_order(self.shop, steps), strict=True))
        return Schedule(self.shop, tuple(placed[row] for row, *_ in taken))

    def _operation(self, vector: Vector, row: int, task: Task, option: int) -> Operation:
        shop, start, (machine, duration) = self.shop, vector[task.start.index], task.step.options[option]
        times = shop.time(start), shop.time(shop.calendar(machine).finish(start, shop.ticks(duration)))
        operation = Operation(task.job.name, task.step.name, machine, *times, task.job.route_label(task.route))
        return self._resources.staffed(vector, row, option, operation) if self._resources else operation

    def _criterion(self, name: str) -> Any:
        shop, ends = self.shop, list(zip(self.shop.jobs, self._rules.ends, strict=True))
        lateness = [(job, end - shop.ticks(job.due)) for job, end in ends if job.due is not None]
        loads = self._rules.loads
        terms: dict[str, Callable[[], Iterable[Any]]] = {
            "makespan": lambda: self._rules.ends,
            "max_lateness": lambda: (late for _, late in lateness),
            "max_workload": lambda: [0, *loads],
            "total_workload": lambda: [sum(loads)],
            "total_setup_time": lambda: [self._rules.setup_time],
            "total_flow_time": lambda: [sum(end - shop.ticks(job.release) for job, end in ends)],
            "total_tardiness": lambda: [sum(self._tardiness(*pair) for pair in lateness)],
            "weighted_tardiness": lambda: [
                sum(self._weight(job) * self._tardiness(job, late) for job, late in lateness)
            ],
            "tardy_jobs": lambda: [sum(self._is_positive(late) for _, late in lateness)],
            "family_tardiness": lambda: [self._family_tardiness(lateness)],
            "latest_end_overrun": lambda: [sum(self._overrun(job, end) for job, end in ends)],
            "total_earliness": lambda: [sum(self._most([0, -late], 0, self._reach) for _, late in lateness)],
            "earliness_tardiness": lambda: [sum(self._deviation(*pair) for pair in lateness)],
            "work_in_progress": lambda: [sum(self._time_in_shop(job, end) for job, end in ends)],
            "peak_people": lambda: [self._resources.peak_people() if self._resources else 0],
            "pin_delay": lambda: [0],  # pins are constraints
        }
        if name.startswith("end_of:"):
            terms[name] = lambda: [end for job, end in ends if name == f"end_of:{job.name}"]
        if name in AMOUNTS:
            return self._most([sum(self._rules.amounts(AMOUNTS[name], self.units(name)))], 0, MAX_TICKS)
        reach = self._most_weighted if _is_weighted(name) else len(shop.jobs) * self._reach
        reach += int(sum(resource.count for resource in shop.resources))
        return self._most(terms[name](), -reach, reach)

    def _most(self, terms: Iterable[Any], low: int, high: int) -> Any:
        """A variable that equals the largest term, which lies in a range."""
        most = self._model.new_int_var(low, high, "")
        self._model.add_max_equality(most, list(terms))
        return most

    def _overrun(self, job: Job, end: Any) -> Any:
        return 0 if job.latest_end is None else self._most([0, end - self.shop.ticks(job.latest_end)], 0, self._reach)

    def _most_late(self, job: Job) -> int:
        return max(0, self._rules.horizon - self.shop.ticks(job.due or 0))

    def _tardiness(self, job: Job, lateness: Any) -> Any:
        return self._most([0, lateness], 0, self._most_late(job))

    def _weight(self, job: Job) -> int:
        return round(job.weight * self.shop.weight_scale)

    def _deviation(self, job: Job, lateness: Any) -> Any:
        early = round(job.earliness_weight * self.shop.weight_scale)
        return self._most([self._weight(job) * lateness, -early * lateness], 0, self._most_weighted)

    def _time_in_shop(self, job: Job, end: Any) -> Any:
        """0 on a route without work."""
        firsts = {task.route.name: task for task in reversed(self._rules.tasks) if task.job is job}
        time = self._model.new_int_var(0, self._reach, "")
        for task in firsts.values():
            for flag in task.flags:
                self._model.add(time == end - task.start).only_enforce_if(flag)
        return time

    def _is_positive(self, term: Any) -> Any:
        flag = self._model.new_bool_var("")
        self._model.add(term > 0).only_enforce_if(flag)
        self._model.add(term <= 0).only_enforce_if(~flag)
        return flag

    def _family_tardiness(self, lateness: list[tuple[Job, Any]]) -> Any:
        day, costs = self.shop.ticks(self.shop.day), defaultdict(list)
        for job, late in lateness:
            days = self._model.new_int_var(0, -(-self._most_late(job) // day), "")
            self._model.add_division_equality(days, self._tardiness(job, late) + day - 1, day)
            costs[job.family].append(self._weight(job) * days)
        return sum(self._most(terms, 0, self._most_weighted) for terms in costs.values())


def _is_weighted(name: str) -> bool:
    return name in WEIGHTED or name == "earliness_tardiness"


def _last_useful_end(shop: Shop) -> float:
    """After the last stop and the last date, time in which the whole shop is idle can be cut out at no loss."""
    return max([shop.horizon - shop.serial_work, *(job.due or 0 for job in shop.jobs)]) + shop.serial_work


def _solver(settings: Mapping[str, Any]) -> Any:
    solver = cp_model.CpSolver()
    for name, value in {"catch_sigint_signal": False, **settings}.items():
        if isinstance(value, list):
            getattr(solver.parameters, name).extend(value)
        else:
            setattr(solver.parameters, name, value)
    return solver
