"""A shop as arrays, and its genotype.

Genes are a key for each node; then, if there is any choice, the index of each node's machine option; then, if a job has
several routes, the index of each job's route. Operations run in order of key. A search writes start times as keys, and
names like machines in order of their first operations, so that equal schedules have equal genes.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ....model import Job, Route, Shop, Step
from ....model.schedule.placing import Placement
from ....model.shop.machines import like_machines
from ...clocks import lay_out_clocks
from ...features import Features
from ...scoring import NEVER, Array, copy_records, family_table, job_table
from ...setups import FIRST, SetupTables, lay_out_setups
from ..core.state import ALIKE, FULL_NODE, OPTION, PLAIN_NODE, ROUTING, STEP, Graph, Routes
from .extra_tables import lay_out_extras, no_extras
from .slots import lay_out_slots, ties_of

__all__ = ["Graph", "Layout"]


class Layout:
    """The arrays that all searches on one shop start from."""

    def __init__(self, shop: Shop) -> None:
        self.shop, self.placement = shop, Placement(shop)
        self.pins = {pin[:2]: shop.ticks(pin.start) for pin in shop.open_pins.values() if pin.start is not None}
        self._slots = lay_out_slots(self.placement.left, self.pins)
        self.lengths = lengths = np.array([len(job.routes[0]) for job in self._slots])
        self.size = size = int(lengths.sum())
        self.job_of = np.repeat(np.arange(len(lengths)), lengths).astype(np.min_scalar_type(len(lengths)))
        self.jobs, self.families = job_table(shop, self.placement.left), family_table(shop)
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
            (stops[0][0] for name in shop.machines if (stops := shop.reachable_stops(name))), default=NEVER
        )
        setups = lay_out_setups(shop)
        self.has_setups = bool(setups.times.any()) or shop.has("setup")
        self.has = Features(self.has_setups, any(clock_of_machine), self.has_routes, shop.has_details)
        self.is_plain = not any(self.has)
        self.nodes, self._pinned = self._link_jobs(self.jobs[lengths > 0]), np.empty(0, np.int64)
        if not self.is_plain:
            self._add_full_build(setups, clock_of_machine)
        self._take_steps(self.nodes[:size], np.zeros(len(self.jobs), np.int64))
        self._alike = self._list_like_machines()
        self.mean_duration, self.pace = (
            float(self.options["duration"].sum() / max(1, np.count_nonzero(self.options["duration"]))),
            _pace(self.placement),
        )

    def _add_steps(self) -> None:
        shop = self.shop
        self._steps: list[tuple[Job, Route, Step | None]] = []
        routings = []
        for job, slots in zip(shop.jobs, self._slots, strict=True):
            routings.append((0, len(slots.routes), len(self._steps)))
            for chain, route in zip(self.placement.left[job.name], slots.routes, strict=True):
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
        self.choices = counts[self._rows_by_route()].max(axis=0)

    def _link_jobs(self, jobs: Array) -> Array:
        nodes = np.zeros(self.size + 1 + len(self.shop.machines), PLAIN_NODE if self.is_plain else FULL_NODE)
        operations = nodes[: self.size]
        operations["job_prev"] = np.maximum(np.arange(self.size) - 1, 0)
        operations["job_next"] = np.arange(self.size) + 1
        operations["job_prev"][jobs["first"]] = operations["job_next"][jobs["last"]] = self.size
        operations["release"][jobs["first"]] = jobs["release"]
        operations["exit"] = -NEVER
        nodes["machine"][self.size :] = np.arange(self.size, len(nodes))
        return nodes

    def _add_full_build(self, setups: SetupTables, clock_of_machine: list[int]) -> None:
        shop, nodes, size = self.shop, self.nodes, self.size
        self.setups, self.extras = setups.times, no_extras(len(self.options))
        kinds = np.array([setups.kind_of(job.family) for job in shop.jobs])[self.job_of]
        nodes["kind"] = np.r_[kinds, [FIRST] * (1 + len(shop.machines))]
        nodes["table"][size + 1 :], nodes["clock"][size + 1 :] = setups.table_of_machine, clock_of_machine
        nodes["earliest"], nodes["latest"], nodes["pin"] = nodes["release"], NEVER, NEVER
        nodes["tie_prev"] = nodes["tie_next"] = size
        if self.has.extras:
            slots = [slot for job in self._slots for route in job.routes for slot in route]
            self.extras = lay_out_extras(self.placement, self._steps, slots, setups, size)
            is_pinned = (self.extras.steps["pin"][self._rows_by_route()] < NEVER).any(axis=0)
            self._pinned = np.flatnonzero(is_pinned)
            self._tie_assemblies()
        if shop.is_under_way:
            self._resume_machines(setups.kind_of)

    def _tie_assemblies(self) -> None:
        for before, after in ties_of(list(self.placement.left), self._slots, self.jobs["first"].tolist()):
            self.nodes["tie_next"][before], self.nodes["tie_prev"][after] = after, before

    def _resume_machines(self, kind_of: Callable[[str], int]) -> None:
        """Each machine is free after its work in place, and not before now. Its last family is a kind of start."""
        states = [self.placement.machines[name] for name in self.shop.machines]
        machines, frees = self.nodes[self.size + 1 :], [max(state.free, self.placement.now) for state in states]
        machines["end"] = [self.shop.calendar(m).worked_by(t) for m, t in zip(self.shop.machines, frees, strict=True)]
        if self.has_setups:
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

    def _rows_by_route(self) -> Array:
        """`_rows` when all jobs take their first route, their second, and so on, or else their last."""
        counts = self._routings["routes"]
        return np.array([self._rows(np.minimum(turn, counts - 1)) for turn in range(max(counts))])

    def _take_steps(self, operations: Array, routes: Array) -> None:
        rows = self._rows(routes)
        operations[["first_option", "end_option"]] = self._step_table[rows]
        if self.has.extras:
            steps = self.extras.steps[rows]
            for name in set(steps.dtype.names) & set(operations.dtype.names or ()):
                operations[name] = steps[name]
            operations["release"], operations["lead"] = steps["earliest"], steps["wait"]
            operations["lag"] = np.r_[steps["wait"], 0][operations["job_prev"]]

    def meets_stops(self, genes: Array) -> bool:
        """Whether any work starts after the first stop has begun, by canonical genes."""
        return self.has.stops and bool(genes[: self.size].max(initial=0) >= self._first_stop)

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
        chains = self.placement.left.values()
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
        size, nodes, routings = self.size, copy_records(self.nodes), self._routings
        by_key = self.job_of[np.argsort(genes[:size], kind="stable")]
        order = np.empty(size, np.uint32)
        order[np.argsort(by_key, kind="stable")] = np.arange(size)
        operations, counts = nodes[:size], self.choices
        if self.has_routes:
            routings = copy_records(routings)
            routings["route"] = self.routes_in(genes)
            self._take_steps(operations, routings["route"])
            counts = operations["end_option"] - operations["first_option"]
        choices = np.rint(genes[size : 2 * size]).clip(0, counts - 1) if self.width > size > 0 else 0
        operations["option"] = operations["first_option"] + choices
        jobs, families, stack = copy_records(self.jobs), copy_records(self.families), np.empty(size, np.uint32)
        shared = nodes, order, self.options, jobs, families, stack, self._alike, self._pinned, self.has
        if self.is_plain:
            return Graph(*shared, None, None, None, None)
        routes = Routes(routings, self._step_table, np.empty((2, size), np.uint32))
        return Graph(*shared, self.setups, self.clocks, routes, self.extras._replace(tops=np.empty(size, np.int64)))


def _pace(placement: Placement) -> float:
    """The real time that a tick of work takes, as the machines get through an even share of what is left."""
    shop, now = placement.shop, placement.now
    if not shop.has_stops:
        return 1.0
    work = sum(min(sum(step.shortest for step in chain.steps) for chain in left) for left in placement.left.values())
    share = shop.ticks(work) // len(shop.machines) + 1
    return float(np.mean([shop.calendar(machine).finish(now, share) - now for machine in shop.machines])) / share
