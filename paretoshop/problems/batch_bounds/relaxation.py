"""Phase 1 of Drótos, Erdős and Kis: a time-indexed MIP relaxation of the batch shop. docs/methods.md states it."""

from __future__ import annotations

import time
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ...search.scoring import NEVER, Array
from ..kinds.batch_shop import BatchShop
from .program import Program

MOST_SHARES = 24_000  # variables; a larger shop gets longer periods


@dataclass(frozen=True)
class Relaxed:
    bound: float  # on family_tardiness
    genes: Array | None  # None if the solver was stopped before it had any solution


class _Model:
    def __init__(self, problem: BatchShop) -> None:
        self.problem, self.tables, self.program = problem, problem.layout.template, Program()
        self.shop = shop = problem.shop
        self.rates = [problem.layout.stage_times(stage) for stage in self.tables.stages]
        days = max(1, -(-problem.horizon // self.tables.day))
        periods = max(1, MOST_SHARES // max(1, sum(map(len, self.rates))))
        self.length = self.tables.day * -(-days // min(periods, 100))
        self.periods = -(-days * self.tables.day // self.length)  # one more follows, which has no end
        self.shares: dict[int, dict[tuple[int, int], int]] = {}
        self.loads: dict[tuple[int, int], dict[int, float]] = defaultdict(dict)
        self.routes = [self._add_family(index) for index in range(len(self.tables.groups))]
        for (machine, period), terms in self.loads.items():
            if period < self.periods:
                open_for = shop.calendar(shop.machines[machine]).working_time(
                    period * self.length, (period + 1) * self.length
                )
                self.program.row(terms, 0, open_for / self.length)

    def _add_family(self, index: int) -> list[int]:
        group, job = self.tables.groups[index], list(self.problem.families.values())[index][0]
        routes = [self.program.variable(binary=True) for _ in range(group["routes"])]
        self.program.row(dict.fromkeys(routes, 1), 1, 1)
        due = NEVER if job.due is None else self.shop.ticks(job.due)
        late_by_period: dict[int, int] = defaultdict(int)  # the late days that follow from being unfinished after it
        for deadline in range(
            max(due, due % self.tables.day - self.tables.day), self.periods * self.length + 1, self.tables.day
        ):
            late_by_period[max(-1, (deadline - 1) // self.length)] += 1
        weight = round(job.weight * self.shop.weight_scale)
        late = {period: self.program.variable(weight * days, binary=True) for period, days in late_by_period.items()}
        for chain, route in enumerate(routes, group["first_chain"]):
            for stage in range(self.tables.chains[chain], self.tables.chains[chain + 1]):
                self._add_stage(stage, route, min(self.periods, self.shop.ticks(job.release) // self.length), late)
        return routes

    def _add_stage(self, stage: int, route: int, first_period: int, late: dict[int, int]) -> None:
        shares = self.shares[stage] = {}
        for machine, work in self.rates[stage].items():
            for period in range(first_period, self.periods + 1):
                shares[machine, period] = self.program.variable()
                self.loads[machine, period][shares[machine, period]] = work / self.length
        self.program.row(dict.fromkeys(shares.values(), 1.0) | {route: -1}, 0, 0)
        for last, unfinished in late.items():
            later = {share: 1.0 for (_, period), share in shares.items() if period > last}
            self.program.row(later | {unfinished: -1}, -1, 0)

    def genes(self, solution: Array) -> Array:
        """Whole jobs go to the machines by their shares; batches follow in the order of their mean times."""
        tables, size = self.tables, len(self.tables.stages)
        genes = np.zeros(self.problem.n_var)
        genes[-len(tables.groups) :] = [np.argmax(solution[routes]) for routes in self.routes]
        for index, shares in self.shares.items():
            stage, total = tables.stages[index], max(1e-9, solution[list(shares.values())].sum())
            left: dict[int, float] = defaultdict(float)
            for (machine, period), share in shares.items():
                left[machine] += solution[share] / total
                genes[index] += period * solution[share] / total
            genes[index] += 0.3 * (index - stage["first_stage"]) / (stage["end_stage"] - stage["first_stage"])
            members = range(stage["first_operation"], stage["end_operation"])
            for x in members:
                machines = tables.options[tables.operations["first_option"][x] :][: tables.operations["choices"][x], 0]
                genes[size + x] = choice = np.argmax([left[machine] for machine in machines])
                left[machines[choice]] -= 1 / len(members)
        return self.problem.canonical(genes)


def relax(problem: BatchShop, seconds: float, integral: bool = True) -> Relaxed:
    """Solve the linear relaxation and then, in the time left, the MIP. The bound is valid wherever they are stopped."""
    deadline, shop = time.perf_counter() + seconds, problem.shop
    model = _Model(problem)
    bound, solution = model.program.least(deadline, seconds if integral else 0)
    return Relaxed(bound / shop.weight_scale, None if solution is None else model.genes(solution))
