"""A shop as arrays, and its genotype.

Genes are a key for each node; then, if there is any choice, the index of each node's machine option; then, if a job has
several routes, the index of each job's route. Operations run in order of key. A search writes start times as keys, and
names like machines in order of their first operations, so that equal schedules have equal genes.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ....model import Job, Route, Shop, Step
from ....model.schedule.placing import Progress
from ....model.shop.machines import like_machines
from ...clocks import lay_out_clocks
from ...scoring import NEVER, Array, copy_records, family_table, job_table
from ...setups import FIRST, lay_out_setups
from ..core.state import ALIKE, OPTION, ROUTING, STEP, Graph, Routes, node_type
from .extra_tables import lay_out_details
from .slots import lay_out_slots, ties_of

__all__ = ["Graph", "Layout"]


class Layout:
    """The arrays that all searches on one shop start from."""

    def __init__(self, shop: Shop) -> None:
        self.shop, self.progress = shop, Progress(shop)
        self._slots = lay_out_slots(self.progress.left)
        self.lengths = lengths = np.array([len(job.routes[0]) for job in self._slots])
        self.size = size = int(lengths.sum())
        self.job_of = np.repeat(np.arange(len(lengths)), lengths).astype(np.min_scalar_type(len(lengths)))
        self.jobs, self.families = job_table(shop, self.progress.left), family_table(shop)
        self.jobs["first"] = np.where(lengths, np.cumsum(lengths) - lengths, size)
        self.jobs["last"] = np.where(lengths, np.cumsum(lengths) - 1, size)
        self._numbers = {machine: number for number, machine in enumerate(shop.machines, 1)}
        self.like_sets = [[self._numbers[name] for name in names] for names in like_machines(shop)]
        self._add_steps()
        self.has_routes = len(self._steps) > size
        self.route_counts = self._routings["routes"][: len(lengths) * self.has_routes]
        self.width = max(1, size * (2 if shop.is_flexible or self.has_routes else 1) + len(self.route_counts))
        self.clocks, clock_of_machine = lay_out_clocks(shop)
        self._first_stop = min(
            (stops[0][0] for name in shop.machines if (stops := shop.calendar(name).stops)), default=NEVER
        )
        setups = lay_out_setups(shop)
        self.setups = setups.times if setups.times.any() or shop.has("setup") else None
        slots = [slot for job in self._slots for route in job.routes for slot in route]
        self.details = lay_out_details(self.progress, self._steps, slots, setups, size) if shop.has_details else None
        self.nodes = self._link_jobs(self.jobs[lengths > 0])
        if self.setups is not None:
            kinds = np.array([setups.kind_of(job.family) for job in shop.jobs])[self.job_of]
            self.nodes["kind"] = np.r_[kinds, [FIRST] * (1 + len(shop.machines))]
            self.nodes["table"][size + 1 :] = setups.table_of_machine
        if self.clocks is not None:
            self.nodes["clock"][size + 1 :] = clock_of_machine
            self.nodes["earliest"], self.nodes["latest"] = self.nodes["release"], NEVER
        if self.details is not None:
            self._tie_assemblies()
        if shop.plan:
            self._resume_machines(setups.kind_of)
        self._take_steps(self.nodes[:size], np.zeros(len(self.jobs), np.int64))
        self._alike = self._list_like_machines()
        self.mean_duration, self.pace = (
            float(self.options["duration"].sum() / max(1, np.count_nonzero(self.options["duration"]))),
            _pace(shop),
        )

    def _add_steps(self) -> None:
        shop = self.shop
        self._steps: list[tuple[Job, Route, Step | None]] = []
        routings = []
        for job, slots in zip(shop.jobs, self._slots, strict=True):
            routings.append((0, len(slots.routes), len(self._steps)))
            for chain, route in zip(self.progress.left[job.name], slots.routes, strict=True):
                self._steps += [(job, chain.route, slot.step) for slot in route]
        runs = {numbers[0]: len(numbers) for numbers in self.like_sets}
        ways = [
            [(number := self._numbers[name], runs.get(number, 1), shop.ticks(time)) for name, time in step.options]
            if step
            else [(0, 1, 0)]
            for *_, step in self._steps
        ]
        self.options = np.array([option for options in ways for option in options], OPTION)
        counts = np.array(list(map(len, ways)), np.int64)
        self._step_table, self._routings = np.zeros(len(ways), STEP), np.array(routings, ROUTING)
        self._step_table["end_option"] = np.cumsum(counts)
        self._step_table["first_option"] = np.cumsum(counts) - counts
        turns = range(max(self._routings["routes"]))
        self.choices = np.max([counts[self._rows(np.minimum(turn, self._routings["routes"] - 1))] for turn in turns], 0)

    def _link_jobs(self, jobs: Array) -> Array:
        record = node_type(self.setups is not None, self.clocks is not None, self.details is not None)
        nodes = np.zeros(self.size + 1 + len(self.shop.machines), record)
        operations = nodes[: self.size]
        operations["job_prev"] = np.maximum(np.arange(self.size) - 1, 0)
        operations["job_next"] = np.arange(self.size) + 1
        operations["job_prev"][jobs["first"]] = operations["job_next"][jobs["last"]] = self.size
        operations["release"][jobs["first"]] = jobs["release"]
        operations["exit"] = -NEVER
        nodes["machine"][self.size :] = np.arange(self.size, len(nodes))
        return nodes

    def _tie_assemblies(self) -> None:
        self.nodes["tie_prev"] = self.nodes["tie_next"] = self.size
        for before, after in ties_of(list(self.progress.left), self._slots, self.jobs["first"].tolist()):
            self.nodes["tie_next"][before], self.nodes["tie_prev"][after] = after, before

    def _resume_machines(self, kind_of: Callable[[str], int]) -> None:
        """Each machine is free after its work in place, and not before now. Its last family is a kind of start."""
        states = [self.progress.machines[name] for name in self.shop.machines]
        machines, frees = self.nodes[self.size + 1 :], [max(state.free, self.progress.now) for state in states]
        machines["end"] = [self.shop.calendar(m).worked_by(t) for m, t in zip(self.shop.machines, frees, strict=True)]
        if self.setups is not None:
            kinds, turns = np.unique([kind_of(state.family) for state in states], return_inverse=True)
            machines["kind"] = self.setups.shape[1] + turns
            tables = np.concatenate([self.setups, self.setups[:, kinds]], axis=1)
            self.setups = np.pad(tables, ((0, 0), (0, 0), (0, len(kinds))))

    def _list_like_machines(self) -> Array:
        """A like machine's node has its index in its set as its `first_option`."""
        rows: list[tuple[int, int, int]] = []
        for numbers in self.like_sets:
            rows += [(self.size + number, len(rows), len(rows) + len(numbers)) for number in numbers]
            self.nodes["first_option"][self.size + np.array(numbers)] = range(len(numbers))
        return np.array(rows, ALIKE)

    def _rows(self, routes: Array) -> Array:
        """Each operation's row among the steps, when the jobs follow these routes."""
        offsets = self._routings["first_step"] + routes * self.lengths - self.jobs["first"]
        return np.arange(self.size) + offsets[self.job_of]

    def _take_steps(self, operations: Array, routes: Array) -> None:
        rows = self._rows(routes)
        operations[["first_option", "end_option"]] = self._step_table[rows]
        if self.details is not None:
            steps = self.details.steps[rows]
            for name in set(steps.dtype.names) & set(operations.dtype.names or ()):
                operations[name] = steps[name]
            operations["release"] = steps["earliest"]

    def meets_stops(self, genes: Array) -> bool:
        """Whether any work starts after the first stop has begun, by canonical genes."""
        return self.clocks is not None and bool(genes[: self.size].max(initial=0) >= self._first_stop)

    def routes_in(self, genes: Array) -> Array:
        if not self.has_routes:
            return np.zeros(len(self.jobs), np.int64)
        return np.clip(np.rint(genes[2 * self.size :]), 0, self.route_counts - 1).astype(np.int64)

    def machines_in(self, genes: Array) -> Array:
        """Each node's machine, counted from 1, in a shop with choices."""
        steps = self._step_table[self._rows(self.routes_in(genes))]
        options = steps["first_option"] + np.rint(genes[self.size : 2 * self.size]).astype(np.int64)
        return self.options["machine"][options.clip(steps["first_option"], steps["end_option"] - 1)]

    def shortest_routes(self) -> Array:
        """Each job's route with the least work."""
        chains = self.progress.left.values()
        works = ([sum(step.shortest for step in chain.steps) for chain in routes] for routes in chains)
        return np.array([work.index(min(work)) for work in works])

    def steps_on(self, routes: Array) -> list[tuple[Job, Route, Step | None]]:
        """What each node stands for; no step where it is idle."""
        return [self._steps[row] for row in self._rows(routes).tolist()]

    @property
    def steps(self) -> list[tuple[Job, Step | None]]:
        """Each operation's job and step, on the jobs' first routes."""
        return [(job, step) for job, _, step in self.steps_on(np.zeros(len(self.jobs), np.int64))]

    def graph(self, genes: Array) -> Graph:
        """An unlinked graph for any real genes. A job's keys go to its steps in rising order, so any are valid."""
        size, nodes, routes = self.size, copy_records(self.nodes), None
        by_key = self.job_of[np.argsort(genes[:size], kind="stable")]
        order = np.empty(size, np.uint32)
        order[np.argsort(by_key, kind="stable")] = np.arange(size)
        operations, counts = nodes[:size], self.choices
        if self.has_routes:
            routes = Routes(copy_records(self._routings), self._step_table, np.empty((2, size), np.uint32))
            routes.jobs["route"] = self.routes_in(genes)
            self._take_steps(operations, routes.jobs["route"])
            counts = operations["end_option"] - operations["first_option"]
        choices = np.rint(genes[size : 2 * size]).clip(0, counts - 1) if self.width > size > 0 else 0
        operations["option"] = operations["first_option"] + choices
        jobs, families, stack = copy_records(self.jobs), copy_records(self.families), np.empty(size, np.uint32)
        details = self.details and self.details._replace(tops=np.empty(size, np.int64))
        return Graph(
            nodes, order, self.options, jobs, families, stack, self._alike, self.setups, self.clocks, routes, details
        )


def _pace(shop: Shop) -> float:
    """The real time that a tick of work takes, as the machines get through an even share of it."""
    share = shop.ticks(sum(job.work for job in shop.jobs)) // len(shop.machines) + 1 if shop.downtime else 1
    return float(np.mean([shop.calendar(machine).finish(0, share) for machine in shop.machines])) / share
