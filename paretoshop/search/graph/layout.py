"""A shop as arrays, and its genotype.

A job has an operation for each step of its longest route. On a shorter route, those left over take no time.

Genes are a key for each operation; then, if there is any choice, the index of each operation's machine option; then,
if a job has several routes, the index of each job's route. Operations run in order of key. A search writes start times
as keys, so that equal schedules have equal genes.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ...model import Job, Route, Shop, Step
from ..clocks import lay_out_clocks
from ..scoring import NEVER, Array, copy_records, family_table, job_table, whole_record
from ..setups import FIRST, lay_out_setups

# A node's fields, in the order in which the forward and the backward pass read them, which spares the cache.
# Times are on the clock of the node's machine. `end` is the head plus the duration, and `tail` is the latest start
# that keeps the deadlines, negated. `release` is the least head, and `exit` the least tail less the duration.
# `machine` is the machine's node, which holds its `load` and a `cursor` into its list. `wear` counts recent moves.
_FIELDS = (
    *("lag_low", "lag_width", "lag", "release", "job_prev", "prev", "end", "setup", "duration"),
    *("tail", "job_next", "next", "exit", "lead", "lead_low", "lead_width", "mark", "machine", "position", "kind"),
    *(
        "clock",
        "option",
        "first_option",
        "end_option",
        "cursor",
        "wear",
        "table",
        "load",
        "setups",
        "earliest",
        "latest",
    ),
)
_LINKS = {"job_prev", "prev", "job_next", "next", "machine", "position", "kind", "clock", "table", "wear"}
_LINKS |= {"option", "first_option", "end_option", "cursor"}
# `setup` is the one before the operation, and a machine's `setups` is their sum. `table` is the machine's.
_SETUP_FIELDS = "kind", "table", "setup", "setups"
# A job arc between two clocks has a length and a floor only while the time at its far end stays in a range. Into the
# node they are `lag` and `release`; out of it, `lead` and `exit`. `earliest` and `latest` are its limits in real time.
_CLOCK_FIELDS = "clock", "lag", "lag_low", "lag_width", "lead", "lead_low", "lead_width", "earliest", "latest"

OPTION = whole_record("machine duration")  # `machine` counts from the node for nowhere, so 0 is no machine
STEP = whole_record("first_option end_option")
ROUTING = whole_record("route routes first_step")  # of a job: its steps lie route after route


class Routes(NamedTuple):
    jobs: Array
    steps: Array
    saved: Array  # scratch: the order, and each operation's option


class Graph(NamedTuple):
    """The state of one search. A part that the shop lacks is None, and its code is not compiled.

    ``nodes`` holds the operations, then a node for nowhere, then one for each machine, which closes that machine's
    circular list. Nowhere stands for a missing neighbour, so no loop needs a test for an end.
    """

    nodes: Array
    order: Array  # the operations in topological order
    options: Array
    jobs: Array
    families: Array
    stack: Array  # scratch, one entry an operation
    setups: Any  # tables by kind before by kind after
    clocks: Any  # Clocks
    routes: Any  # Routes


class Layout:
    """The arrays that all searches on one shop start from."""

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.lengths = lengths = np.array([max(len(route.working_steps) for route in job.routes) for job in shop.jobs])
        self.size = size = int(lengths.sum())
        self.job_of = np.repeat(np.arange(len(lengths)), lengths).astype(np.min_scalar_type(len(lengths)))
        self.jobs, self.families = job_table(shop), family_table(shop)
        self.jobs["first"] = np.where(lengths, np.cumsum(lengths) - lengths, size)
        self.jobs["last"] = np.where(lengths, np.cumsum(lengths) - 1, size)
        self._add_steps()
        self.has_routes = len(self._steps) > size
        self.route_counts = self._routings["routes"][: len(lengths) * self.has_routes]
        self.width = max(1, size * (2 if shop.is_flexible or self.has_routes else 1) + len(self.route_counts))
        self.clocks, clock_of_machine = lay_out_clocks(shop)
        self._first_stop = min(
            (stops[0][0] for name in shop.machines if (stops := shop.calendar(name).stops)), default=NEVER
        )
        setups = lay_out_setups(shop)
        self.setups = setups.times if setups.times.any() else None
        self.nodes = self._link_jobs(self.jobs[lengths > 0])
        if self.setups is not None:
            self.nodes["kind"] = np.r_[np.array(setups.kind_of_job)[self.job_of], [FIRST] * (1 + len(shop.machines))]
            self.nodes["table"][size + 1 :] = setups.table_of_machine
        if self.clocks is not None:
            self.nodes["clock"][size + 1 :] = clock_of_machine
            self.nodes["earliest"], self.nodes["latest"] = self.nodes["release"], NEVER

    def _add_steps(self) -> None:
        shop, index = self.shop, {machine: number for number, machine in enumerate(self.shop.machines, 1)}
        self._steps: list[tuple[Job, Route, Step | None]] = []
        routings = []
        for job, length in zip(shop.jobs, self.lengths.tolist(), strict=True):
            routings.append((0, len(job.routes), len(self._steps)))
            for route in job.routes:
                self._steps += [(job, route, step) for step in (*route.working_steps, *[None] * length)[:length]]
        ways = [[(index[m], shop.ticks(t)) for m, t in step.options] if step else [(0, 0)] for *_, step in self._steps]
        self.options = np.array([option for options in ways for option in options], OPTION)
        counts = np.array(list(map(len, ways)), np.int64)
        self._step_table, self._routings = np.zeros(len(ways), STEP), np.array(routings, ROUTING)
        self._step_table["end_option"] = np.cumsum(counts)
        self._step_table["first_option"] = np.cumsum(counts) - counts
        turns = range(max(self._routings["routes"]))
        self.choices = np.max([counts[self._rows(np.minimum(turn, self._routings["routes"] - 1))] for turn in turns], 0)

    def _link_jobs(self, jobs: Array) -> Array:
        lacking = _SETUP_FIELDS * (self.setups is None) + _CLOCK_FIELDS * (self.clocks is None)
        fields = [(name, np.uint32 if name in _LINKS else np.int64) for name in _FIELDS if name not in lacking]
        nodes = np.zeros(self.size + 1 + len(self.shop.machines), np.dtype(fields, align=True))
        operations = nodes[: self.size]
        operations["job_prev"] = np.maximum(np.arange(self.size) - 1, 0)
        operations["job_next"] = np.arange(self.size) + 1
        operations["job_prev"][jobs["first"]] = operations["job_next"][jobs["last"]] = self.size
        operations["release"][jobs["first"]] = jobs["release"]
        operations["exit"] = -NEVER
        self._take_steps(operations, np.zeros(len(self.jobs), np.int64))
        nodes["machine"][self.size :] = np.arange(self.size, len(nodes))
        return nodes

    def _rows(self, routes: Array) -> Array:
        """Each operation's row among the steps, when the jobs follow these routes."""
        offsets = self._routings["first_step"] + routes * self.lengths - self.jobs["first"]
        return np.arange(self.size) + offsets[self.job_of]

    def _take_steps(self, operations: Array, routes: Array) -> None:
        steps = self._step_table[self._rows(routes)]
        operations["first_option"], operations["end_option"] = steps["first_option"], steps["end_option"]

    def meets_stops(self, genes: Array) -> bool:
        """Whether any work starts after the first stop has begun, by canonical genes."""
        return self.clocks is not None and bool(genes[: self.size].max(initial=0) >= self._first_stop)

    def routes_in(self, genes: Array) -> Array:
        if not self.has_routes:
            return np.zeros(len(self.jobs), np.int64)
        return np.clip(np.rint(genes[2 * self.size :]), 0, self.route_counts - 1).astype(np.int64)

    def steps_on(self, routes: Array) -> list[tuple[Job, Route, Step | None]]:
        """What each operation stands for; no step where it is left over."""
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
        return Graph(nodes, order, self.options, jobs, families, stack, self.setups, self.clocks, routes)
