"""A shop as a CP-SAT model. Times are in ticks, and a solution is the list of all variables' values."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import combinations
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from ...model import Job, Operation, Schedule, Shop, Step
from ...problems.run import POLL_SECONDS

Vector = list[int]
WEIGHTED = ("weighted_tardiness", "family_tardiness")
UNTIMED = ("tardy_jobs", "family_tardiness")


class Answer(NamedTuple):
    """Every solution that a solve passed, a value that none can beat (infinite if there is none), and its work."""

    vectors: list[Vector]
    bound: float
    work: float  # CP-SAT's deterministic seconds


class _Placement(NamedTuple):
    job: Job
    step: Step
    start: Any
    end: Any
    flags: list[Any]  # one for each machine option; none if there is no choice


class _Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self) -> None:
        super().__init__()
        self.vectors: list[Vector] = []

    def on_solution_callback(self) -> None:
        self.vectors.append(list(self.response_proto.solution))


class ShopModel:
    """The constraints of a shop without setups, downtime or routes, and a variable for each criterion."""

    def __init__(self, shop: Shop, criteria: Iterable[str], permutation: bool = False) -> None:
        self.shop, self._horizon = shop, shop.ticks(shop.horizon)
        self._reach = self._horizon + max(abs(shop.ticks(job.due or 0)) for job in shop.jobs) + 1  # of any lateness
        self._heaviest = max(1, *map(self._weight, shop.jobs))
        self._model: Any = cp_model.CpModel()
        self._placements: list[_Placement] = []
        self._intervals: dict[str, list[Any]] = defaultdict(list)
        self._loads: dict[str, list[Any]] = defaultdict(list)
        self._ends = [self._add_job(job) for job in shop.jobs]
        for intervals in self._intervals.values():
            self._model.add_no_overlap(intervals)
        if permutation:
            self._keep_one_order()
        self._values = {name: self._criterion(name) for name in criteria}

    def units(self, name: str) -> int:
        """The whole steps in one unit of a criterion."""
        return (1 if name in UNTIMED else self.shop.scale) * (self.shop.weight_scale if name in WEIGHTED else 1)

    def value(self, vector: Vector, name: str) -> int:
        return vector[self._values[name].index]

    def solve(
        self,
        objective: str,
        limits: Mapping[str, int],
        hint: Vector | None,
        settings: Mapping[str, Any],
        poll: Callable[[], None] = lambda: None,
    ) -> Answer:
        """Minimise a criterion within limits. ``settings`` are CP-SAT parameters; ``poll`` is called while it runs."""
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
                while wait([future], POLL_SECONDS).not_done:
                    poll()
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
        if workers > 4 or self._values.keys() - {"makespan", "max_lateness"}:
            return {"num_workers": workers}
        searches = ["no_lp", "quick_restart_no_lp"]
        return {"num_workers": workers, "linearization_level": 0, "subsolvers": searches}

    def vector(self, schedule: Schedule) -> Vector:
        """The solution that stands for a schedule."""
        model, placed = self._model.clone(), {(op.job, op.step): op for op in schedule.operations}
        for job, step, start, _, flags in self._placements:
            operation = placed[job.name, step.name]
            model.add(start == self.shop.ticks(operation.start))
            for option, flag in zip(step.options, flags, strict=False):
                model.add(flag == (option.machine == operation.machine))
        solver = _solver({"num_workers": 1})
        solver.solve(model)
        return list(solver.response_proto.solution)

    def schedule(self, vector: Vector) -> Schedule:
        """A solution's schedule, with each operation as early as its machine's order allows."""
        shop, operations = self.shop, {}
        job_free, machine_free = (
            {job.name: shop.ticks(job.release) for job in shop.jobs},
            dict.fromkeys(shop.machines, 0),
        )
        for row in sorted(range(len(self._placements)), key=lambda row: vector[self._placements[row].start.index]):
            job, step, _, _, flags = self._placements[row]
            machine, duration = step.options[next((i for i, flag in enumerate(flags) if vector[flag.index]), 0)]
            start = max(job_free[job.name], machine_free[machine])
            job_free[job.name] = machine_free[machine] = end = start + shop.ticks(duration)
            operations[row] = Operation(job.name, step.name, machine, shop.time(start), shop.time(end))
        return Schedule(shop, tuple(operations[row] for row in sorted(operations)))

    def _add_job(self, job: Job) -> Any:
        end: Any = self.shop.ticks(job.release)
        for step in job.routes[0].working_steps:
            start = self._model.new_int_var(0, self._horizon, "")
            self._model.add(start >= end)
            end, flags = self._add_options(step, start)
            self._placements.append(_Placement(job, step, start, end, flags))
        return end

    def _add_options(self, step: Step, start: Any) -> tuple[Any, list[Any]]:
        model, options = self._model, [(machine, self.shop.ticks(duration)) for machine, duration in step.options]
        if len(options) == 1:
            machine, ticks = options[0]
            self._intervals[machine].append(model.new_fixed_size_interval_var(start, ticks, ""))
            self._loads[machine].append(ticks)
            return start + ticks, []
        flags = [model.new_bool_var("") for _ in options]
        length = model.new_int_var_from_domain(cp_model.Domain.from_values([ticks for _, ticks in options]), "")
        model.add_exactly_one(flags)
        for (machine, ticks), flag in zip(options, flags, strict=True):
            model.add(length == ticks).only_enforce_if(flag)
            self._intervals[machine].append(model.new_optional_fixed_size_interval_var(start, ticks, flag, ""))
            self._loads[machine].append(ticks * flag)
        return start + length, flags

    def _keep_one_order(self) -> None:
        """Ranks keep the order free of cycles where jobs skip machines."""
        model, visits = self._model, defaultdict[str, dict[str, _Placement]](dict)
        for placement in self._placements:
            visits[placement.job.name][placement.step.options[0].machine] = placement
        skipping = any(len(visited) < len(self._intervals) for visited in visits.values())
        ranks = {name: model.new_int_var(0, len(visits), "") for name in visits if skipping}
        for a, b in combinations(visits, 2):
            a_first = model.new_bool_var("")
            for first, second, holds in ((a, b, a_first), (b, a, ~a_first)):
                for machine in (machine for machine in visits[a] if machine in visits[b]):
                    model.add(visits[first][machine].end <= visits[second][machine].start).only_enforce_if(holds)
                if skipping:
                    model.add(ranks[first] < ranks[second]).only_enforce_if(holds)

    def _criterion(self, name: str) -> Any:
        shop, ends = self.shop, list(zip(self.shop.jobs, self._ends, strict=True))
        lateness = [(job, end - shop.ticks(job.due)) for job, end in ends if job.due is not None]
        loads = [sum(terms) for terms in self._loads.values()]
        terms: dict[str, Callable[[], Iterable[Any]]] = {
            "makespan": lambda: self._ends,
            "max_lateness": lambda: (late for _, late in lateness),
            "max_workload": lambda: [0, *loads],
            "total_workload": lambda: [sum(loads)],
            "total_flow_time": lambda: [sum(end - shop.ticks(job.release) for job, end in ends)],
            "total_tardiness": lambda: [sum(self._most([0, late]) for _, late in lateness)],
            "weighted_tardiness": lambda: [sum(self._weight(job) * self._most([0, late]) for job, late in lateness)],
            "tardy_jobs": lambda: [sum(self._is_positive(late) for _, late in lateness)],
            "family_tardiness": lambda: [self._family_tardiness(lateness)],
        }
        return self._most(terms[name](), len(shop.jobs) * (self._heaviest if name in WEIGHTED else 1))

    def _most(self, terms: Iterable[Any], factor: int = 1) -> Any:
        """A variable that equals the largest term, which is at most ``factor`` times the longest lateness."""
        most = self._model.new_int_var(-factor * self._reach, factor * self._reach, "")
        self._model.add_max_equality(most, list(terms))
        return most

    def _weight(self, job: Job) -> int:
        return round(job.weight * self.shop.weight_scale)

    def _is_positive(self, term: Any) -> Any:
        flag = self._model.new_bool_var("")
        self._model.add(term > 0).only_enforce_if(flag)
        self._model.add(term <= 0).only_enforce_if(~flag)
        return flag

    def _family_tardiness(self, lateness: list[tuple[Job, Any]]) -> Any:
        day, costs = self.shop.ticks(self.shop.day), defaultdict(list)
        for job, late in lateness:
            days = self._model.new_int_var(0, self._reach // day + 1, "")
            self._model.add_division_equality(days, self._most([0, late]) + day - 1, day)
            costs[job.family].append(self._weight(job) * days)
        return sum(self._most(terms, self._heaviest) for terms in costs.values())


def _solver(settings: Mapping[str, Any]) -> Any:
    solver = cp_model.CpSolver()
    for name, value in {"catch_sigint_signal": False, **settings}.items():
        if isinstance(value, list):
            getattr(solver.parameters, name).extend(value)
        else:
            setattr(solver.parameters, name, value)
    return solver
