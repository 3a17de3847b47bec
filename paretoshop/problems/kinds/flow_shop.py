"""The permutation flow shop."""

from __future__ import annotations

from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np
from scipy.spatial.distance import pdist, squareform

from ...model import InputError, Schedule, Shop
from ...model.errors import lookup
from ...model.schedule.placing import place_in_order
from ...search.finds import new_finds
from ...search.flow import searches
from ...search.flow.beam import beam_search
from ...search.flow.insertion import neh
from ...search.flow.line import Layout, evaluate
from ...search.rules import RULES, static_priorities
from ...search.scoring import Array
from ..base import ShopProblem
from ..running.aim import Aim

SEARCH_MOVES, LEAST_SEARCHES = 3000, 50
ANNEALING_MOVES = 200  # a job
BEAM_OBJECTIVES = "total_flow_time", "total_tardiness"
OPERATIONS_A_SECOND, UNBUDGETED_WORK = 4e9, 4e8  # as insertions count them
MOVES_A_BEAM_ORDER = 20


class FlowShop(ShopProblem):
    """All jobs pass the machines in one order, and all machines take the jobs in one order.

    Genes are the jobs' indices in that order. Any other real vector is read as the permutation of its ranks.
    """

    searches = searches.SEARCHES
    is_permutation = True
    handles_plants = True
    refuses = {
        "precedence": "its search moves each job freely",
        "pins": "its search moves each job freely",
        "a plan": "started work may have left the one order",
        "progress": "started work may have left the one order",
    }

    @classmethod
    def default_objectives(cls, shop: Shop) -> tuple[str, str]:
        return "makespan", "max_lateness" if shop.has_due_dates else "total_flow_time"

    @classmethod
    def require_fit(cls, shop: Shop) -> None:
        _machine_order(shop)

    def _prepare(self) -> Array:
        self.layout = Layout(self.shop, _machine_order(self.shop))
        return np.full(len(self.shop.jobs), max(1, len(self.shop.jobs) - 1))

    def canonical(self, genes: Array) -> Array:
        return np.argsort(np.argsort(self.checked(genes), kind="stable"))

    def _measure(self, genes: Array, criteria: Array) -> Array:
        line = self.layout.line(self.canonical(genes))
        evaluate(line, criteria)
        return line.order

    def decode(self, x: Array) -> Schedule:
        jobs = [self.shop.jobs[index] for index in self.canonical(x)]
        steps = ((job, job.routes[0], step, step.options[0]) for job in jobs for step in job.routes[0].working_steps)
        return Schedule(self.shop, tuple(place_in_order(self.shop, steps)))

    def _genes_of(self, schedule: Schedule) -> Array:
        index = {job.name: number for number, job in enumerate(self.shop.jobs)}
        sorter = TopologicalSorter(dict.fromkeys(index.values(), ()))
        for queue in schedule.queues.values():
            for before, after in pairwise(queue):
                sorter.add(index[after.job], index[before.job])
        return np.array(list(sorter.static_order()))

    def dispatch(self, rule: str, noise: float = 0.0, seed: int = 0) -> Array:
        """The jobs in the rule's order. With noise, an order built by NEH, or by a beam search for a sum."""
        lookup("dispatching rule", rule, RULES)
        order = np.argsort(static_priorities(rule, self.layout.jobs, self.layout.durations.sum(axis=1)), kind="stable")
        if not noise:
            return order
        rng, size = np.random.default_rng(seed), len(order)
        stop = self.run.stop if self.run else np.zeros(1, np.int64)
        objective = self.objectives[seed % self.n_obj]
        if objective in BEAM_OBJECTIVES and seed // self.n_obj % 4:
            return beam_search(self.layout, objective == "total_tardiness", self._beam_width(), rng, stop)
        order = order[np.argsort(np.arange(size) + rng.normal(0, noise * size / 4, size))]
        aim = Aim.single(seed % self.n_obj, np.full(self.n_obj, np.inf), np.ones(self.n_obj))
        task = self.task(aim, 0, seed, stop)
        line = self.layout.line(order, task.criteria)
        finds = new_finds(self.columns, np.empty((0, len(self.columns))), size)
        neh(line, task.criteria, finds, searches.is_makespan_only(self.layout, task), task.stop)
        return line.order

    def _expected_moves(self) -> float | None:
        """About how many insertions the budget allows one worker, where each is scored in full."""
        if not self.run or not self.run.has_budget:
            return None
        jobs, machines = self.layout.durations.shape
        return self.run.iterations or (self.run.time_limit or 0) * OPERATIONS_A_SECOND / (jobs**2 * (machines + 10))

    def _beam_width(self) -> int:
        """The starts get about a fifth of the budget."""
        moves = self._expected_moves() or UNBUDGETED_WORK / (self.n_var**2 * len(self.shop.machines))
        return int(np.clip(moves / MOVES_A_BEAM_ORDER, 1, 20 * self.n_var))

    def blend(self, a: Array, b: Array, share: float, rng: np.random.Generator) -> Array:
        """The order of the jobs' weighted mean places, which keeps every pair on which the parents agree."""
        return np.argsort((1 - share) * np.argsort(a) + share * np.argsort(b), kind="stable")

    def shake(self, genes: Array, rng: np.random.Generator) -> Array:
        """Move one job to a random place."""
        source, target = rng.integers(len(genes), size=2)
        return np.insert(np.delete(genes, source), target, genes[source])

    def distances(self, genes: Array) -> Array:
        """The mean shift in a job's place."""
        return squareform(pdist(np.argsort(genes, axis=1), "cityblock")) / self.n_var

    @property
    def anneals_long(self) -> bool:
        return searches.anneals(self.layout, self.columns)

    def least_population(self) -> int | None:
        return 3 if self.anneals_long else None

    def search_length(self) -> int:
        if self.anneals_long:
            return ANNEALING_MOVES * self.n_var
        moves, most = self._expected_moves(), min(SEARCH_MOVES, 10 * self.n_var**2)
        if moves is None or self.objectives == ("makespan",):
            return most
        return int(min(most, max(5 * self.n_var, moves / LEAST_SEARCHES)))


def _machine_order(shop: Shop) -> list[str]:
    """The order of machines that all jobs follow, though they may skip some."""
    earlier: dict[str, dict[str, None]] = {machine: {} for machine in shop.machines}
    order = list(earlier)
    for job in shop.jobs:
        steps = job.routes[0].working_steps
        if len(job.routes) > 1 or any(len(step.options) > 1 for step in steps):
            raise InputError(
                f"not a flow shop: job {job.name!r} has a choice of machines or routes; use flexible-job-shop"
            )
        machines = [step.options[0].machine for step in steps]
        if new := [(first, second) for first, second in pairwise(machines) if first not in earlier[second]]:
            for first, second in new:
                earlier[second][first] = None
            try:
                order = list(TopologicalSorter(earlier).static_order())
            except CycleError:
                raise InputError(
                    f"not a flow shop: job {job.name!r} visits {', '.join(machines)}, which breaks the one order "
                    "of machines that all jobs must share; use job-shop"
                ) from None
    return order
