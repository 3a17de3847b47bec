"""The batch shop."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np
from scipy.spatial.distance import pdist, squareform

from ...model import InputError, Job, Operation, Schedule, Shop
from ...model.errors import lookup
from ...search.batch import searches
from ...search.batch.dispatch import dispatch
from ...search.batch.insertion import insert_greedily
from ...search.batch.layout import Layout, Tables
from ...search.batch.simulate import simulate
from ...search.rules import RULES
from ...search.scoring import Array
from ..base import ShopProblem, routes_taken

INSERTION_WORK = 300_000_000  # operations simulated; a shop that would need more tries only the last places


class BatchShop(ShopProblem):
    """Jobs come in families. A family follows one route, and its jobs on a machine run consecutively.

    Genes are a priority key for each step of each family's routes, each operation's machine, and each family's route.
    """

    searches = searches.SEARCHES
    handles_plants = True
    keeps_batches = True
    refuses = {
        "setup_family": "a batch is the jobs of one family",
        "precedence": "a family's jobs move as one",
        "pins": "a family's jobs move as one",
        "a plan": "started work may have broken up its batches",
        "progress": "started work may have broken up its batches",
    }

    @classmethod
    def require_fit(cls, shop: Shop) -> None:
        for job in shop.jobs if shop.has_waits else ():
            if len({bool(route.working_steps) for route in job.routes}) > 1:
                raise InputError(f"BatchShop cannot honour lags where a route of job {job.name!r} has no work; add one")

    @classmethod
    def default_objectives(cls, shop: Shop) -> tuple[str, str]:
        if not shop.setups:
            return super().default_objectives(shop)
        return "family_tardiness" if shop.has_due_dates else "makespan", "total_setup_time"

    def _groups(self) -> Sequence[Sequence[Job]]:
        self.families: dict[str, list[Job]] = {}
        for job in sorted(self.shop.jobs, key=lambda job: job.work):
            self.families.setdefault(job.family, []).append(job)
            first = self.families[job.family][0]
            for fact, mine in _family_facts(job).items():
                if mine != _family_facts(first)[fact]:
                    raise InputError(
                        f"family {job.family!r}: job {job.name!r} has {fact} {mine}, but job {first.name!r} has "
                        f"{_family_facts(first)[fact]}; in a batch shop a family's jobs share them"
                    )
        return list(self.families.values())

    def _prepare(self) -> Array:
        self.layout = layout = Layout(self.shop, self._groups())
        stages = layout.template.stages
        done = np.cumsum([0, *(self.shop.ticks(step.shortest) for _, _, step in layout.steps)])
        self._work = done[stages["end_operation"]] - done[stages["first_operation"]]
        self._remaining = done[stages["end_operation"][stages["end_stage"] - 1]] - done[stages["first_operation"]]
        return np.r_[np.full(layout.size, max(1, layout.size - 1)), layout.counts - 0.501]

    def _simulated(self, genes: Array, criteria: Array) -> tuple[Tables, Array]:
        tables, state, size = self.layout.tables(), self.layout.state(genes), self.layout.size
        if not simulate(tables, state, criteria):
            # A family came back to a machine. Running whole families one after another cannot do that.
            groups = tables.stages["group"][state[:size]]
            _, first_places, inverse = np.unique(groups, return_index=True, return_inverse=True)
            state[:size] = state[:size][np.argsort(first_places[inverse], kind="stable")]
            simulate(tables, state, criteria)
        return tables, state

    def _measure(self, genes: Array, criteria: Array) -> Array:
        state = self._simulated(genes, criteria)[1]
        return np.r_[np.argsort(state[: self.layout.size]), state[self.layout.size :]]

    def decode(self, x: Array) -> Schedule:
        tables, state = self._simulated(self.checked(x), self._blank_criteria())
        stages, shop, operations = tables.stages[tables.operations["stage"]], self.shop, []
        for index in np.flatnonzero(state[-len(tables.groups) :][stages["group"]] == stages["route"]):
            (job, route, step), placed = self.layout.steps[index], tables.operations[index]
            times = shop.time(int(placed["start"])), shop.time(int(placed["end"]))
            operations.append(
                Operation(job.name, step.name, shop.machines[placed["machine"]], *times, job.route_label(route))
            )
        return Schedule(shop, tuple(operations))

    def _genes_of(self, schedule: Schedule) -> Array:
        """A step's batches share one place in the list, and run their jobs in order of arrival."""
        tables, size = self.layout.template, self.layout.size
        routes = dict(zip(self.shop.jobs, routes_taken(schedule), strict=True))
        placed, stages = {(op.job, op.step): op for op in schedule.operations}, {}
        genes, sorter = np.zeros(self.n_var), TopologicalSorter(dict.fromkeys(range(size), ()))
        for x, (job, route, step) in enumerate(self.layout.steps):
            if route is job.routes[routes[job]]:
                operation = placed[job.name, step.name]
                stages[operation], genes[size + x] = (
                    tables.operations["stage"][x],
                    step.machines.index(operation.machine),
                )
        for stage in np.flatnonzero(np.arange(size) > tables.stages["first_stage"]).tolist():
            sorter.add(stage, stage - 1)
        for before, after in (pair for queue in schedule.queues.values() for pair in pairwise(queue)):
            sorter.add(stages[after], *{stages[before]} - {stages[after]})
        try:
            genes[list(sorter.static_order())] = np.arange(size)
        except CycleError:
            raise InputError("cannot encode split batches that pass each other on their machines") from None
        genes[-len(self.families) :] = [routes[jobs[0]] for jobs in self.families.values()]
        return genes

    def dispatch(self, rule: str, noise: float = 0.0, seed: int = 0) -> Array:
        lookup("dispatching rule", rule, RULES)
        genes = np.zeros(self.n_var, np.int64)
        dispatch(self.layout.tables(), list(RULES).index(rule), float(noise), seed, self._work, self._remaining, genes)
        return self.canonical(genes)

    @cached_property
    def horizon(self) -> int:
        """The end of the EDD schedule, in ticks: how far the relaxations look."""
        return self.shop.ticks(self.measure(self.dispatch("edd"))["makespan"])

    def insert_greedily(self, genes: Array) -> Array:
        """Keep the routes and machines, and insert the steps one by one, in their order, each at its best place."""
        tables, state, size = self.layout.tables(), self.layout.state(genes), self.layout.size
        stages = tables.stages[state[:size]]
        is_active = state[-len(tables.groups) :][stages["group"]] == stages["route"]
        state[:size] = state[:size][np.argsort(~is_active, kind="stable")]
        ahead = [
            sum(self.shop.ticks(later.shortest) for later in route.steps[route.steps.index(step) + 1 :])
            for _, route, step in self.layout.steps
        ]
        active, stop = int(is_active.sum()), self.run.stop if self.run else np.zeros(1, np.int64)
        most_places = max(2, INSERTION_WORK * size // max(1, active * active * len(ahead)))
        insert_greedily(tables, state, active, np.array(ahead, np.int64), most_places, stop)
        return self.canonical(np.r_[np.argsort(state[:size]), state[size:]])

    def blend(self, a: Array, b: Array, share: float, rng: np.random.Generator) -> Array:
        """Each family takes one parent's route and machines, and the mean places if both parents use that route."""
        tables, size = self.layout.template, self.layout.size
        groups, stage_groups = len(tables.groups), tables.stages["group"]
        from_b = rng.random(groups) < share
        child = np.where(from_b[np.r_[stage_groups, stage_groups[tables.operations["stage"]], :groups]], b, a) * 1.0
        shared = (a[-groups:] == b[-groups:])[stage_groups]
        child[:size][shared] = ((1 - share) * a[:size] + share * b[:size])[shared]
        return child

    def shake(self, genes: Array, rng: np.random.Generator) -> Array:
        """Shift one family in time, and draw one machine or route again."""
        size, shaken, counts = self.layout.size, genes.astype(float), self.layout.counts
        moved = self.layout.template.stages["group"] == rng.integers(len(self.layout.template.groups))
        shaken[:size][moved] += rng.normal(0, 0.3) * size
        gene = rng.integers(len(counts))
        shaken[size + gene] = rng.integers(counts[gene])
        return shaken

    def distances(self, genes: Array) -> Array:
        """The mean shift in a stage's place, as a share of all places, plus the share of choices that differ."""
        size = self.layout.size
        shifts = pdist(genes[:, :size], "cityblock") / size**2 if size else 0
        return squareform(shifts + pdist(genes[:, size:], "hamming"))

    @property
    def anneals_long(self) -> bool:
        return self.objectives == ("family_tardiness",) and bool(self.run and self.run.has_budget)

    def least_population(self) -> int | None:
        return 3 if self.anneals_long else None

    def search_length(self) -> int:
        if self.anneals_long:
            return 20 + 8 * len(self.layout.steps) ** 2
        return min(searches.SHORT_MOVES, 20 + 2 * len(self.layout.steps) ** 2)


def _family_facts(job: Job) -> dict[str, object]:
    routes = sorted(route.name for route in job.routes)
    return {"release": job.release, "due": job.due, "weight": job.weight, "routes": routes}
