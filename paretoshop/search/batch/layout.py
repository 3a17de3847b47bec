"""A batch shop as arrays, and its genotype.

A group is a family: the jobs that share a route. A chain is one route of a group. A stage is one step of a chain, which
moves as a whole. A batch is a stage's share of a machine.

A state is the stages in order, each operation's machine option, and each group's route. Genes are the same, with a
priority key for each stage in place of the order. A search may leave an option open, as a negative number: the
simulation then fills in the one that ends first, with so many per cent of its work and setup added.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from ...model import Job, Route, Shop, Step
from ...model.shop.chains import Chain, chains_of
from ..jit import by_reference
from ..scoring import Array, family_table, job_table, way_amounts, whole_record
from ..setups import lay_out_setups

# `cause` is the operation that held this one up, or -1; `root` is the stage at which that chain of causes starts.
OPERATION = whole_record("job stage first_option choices machine start end cause root")
STAGE = whole_record("group route first_operation end_operation first_stage end_stage")
GROUP = whole_record("first_chain routes next_stage")
MACHINE = whole_record("first_stop end_stop table stop free family kind last load")


TIMING = whole_record("earliest lag earliest_next")  # the last is of the next step's start, or of the completion
AMOUNTS = whole_record("setup cost energy")


@by_reference
class Extras(NamedTuple):
    operations: Array  # TIMING
    options: Array  # AMOUNTS


@by_reference
class Tables(NamedTuple):
    """The state of one search. The batch shop has one build, which serves all shops."""

    operations: Array
    stages: Array
    groups: Array
    chains: Array  # each chain's first stage, and the end of the last
    options: Array  # rows of machine and duration
    machines: Array
    stops: Array  # rows of start and end
    setups: Array  # tables by kinds by kinds
    jobs: Array
    families: Array
    kinds: Array  # each job's row and column in the setup tables
    queue: Array  # scratch, an entry an operation
    visited: Array  # groups by machines
    day: int
    has_extras: bool
    extras: Extras


class Layout:
    """The arrays that all searches on one batch shop start from."""

    def __init__(self, shop: Shop, groups: Sequence[Sequence[Job]]) -> None:
        self.steps: list[tuple[Job, Route, Step]] = []
        stages, chains, group_rows = self._add_stages(groups)
        setups = lay_out_setups(shop)
        machines, stops = _machine_tables(shop, setups.table_of_machine)
        operations, options = self._operation_tables(shop, stages)
        tables = operations, stages, group_rows, chains, options, machines, stops, setups.times
        left = {job.name: chains_of(shop, job) for job in shop.jobs}
        jobs = job_table(shop, left), family_table(shop), np.array([setups.kind_of(job.family) for job in shop.jobs])
        scratch = np.zeros(len(operations), np.int64), np.zeros((len(groups), len(machines)), np.int8)
        self.template = Tables(
            *tables, *jobs, *scratch, shop.ticks(shop.day), shop.has_details, self._extras(shop, left)
        )
        self.size = len(stages)
        self.counts = np.r_[operations["choices"], group_rows["routes"]]  # of each gene after the keys

    def _add_stages(self, groups: Sequence[Sequence[Job]]) -> tuple[Array, Array, Array]:
        stages: list[tuple[int, ...]] = []
        chains, group_rows = [0], []
        for group, jobs in enumerate(groups):
            group_rows.append((len(chains) - 1, len(jobs[0].routes), 0))
            for index, named in enumerate(jobs[0].routes):
                routes = [next(route for route in job.routes if route.name == named.name) for job in jobs]
                work = [[(j, r, step) for step in r.working_steps] for j, r in zip(jobs, routes, strict=True)]
                members = [list(filter(None, steps)) for steps in zip_longest(*work)]
                chains.append(chains[-1] + len(members))
                for member in members:
                    stages.append((group, index, len(self.steps), len(self.steps) + len(member), *chains[-2:]))
                    self.steps += member
        return np.array(stages, STAGE), np.array(chains), np.array(group_rows, GROUP)

    def _operation_tables(self, shop: Shop, stages: Array) -> tuple[Array, Array]:
        jobs = {job.name: index for index, job in enumerate(shop.jobs)}
        machines = {machine: index for index, machine in enumerate(shop.machines)}
        operations = np.zeros(len(self.steps), OPERATION)
        operations["job"] = [jobs[job.name] for job, _, _ in self.steps]
        operations["stage"] = np.repeat(np.arange(len(stages)), stages["end_operation"] - stages["first_operation"])
        operations["choices"] = [len(step.options) for _, _, step in self.steps]
        operations["first_option"] = np.cumsum(operations["choices"]) - operations["choices"]
        options = [(machines[name], shop.ticks(time)) for _, _, step in self.steps for name, time in step.options]
        return operations, np.array(options, np.int64).reshape(-1, 2)

    def _extras(self, shop: Shop, left: dict[str, list[Chain]]) -> Extras:
        if not shop.has_details:
            return Extras(np.zeros(0, TIMING), np.zeros(0, AMOUNTS))
        timings = {
            (name, chain.route.name, step.name): (chain.earliest[index], chain.lags[index], chain.earliest[index + 1])
            for name, chains in left.items()
            for chain in chains
            for index, step in enumerate(chain.steps)
        }
        operations = np.array([timings[job.name, route.name, step.name] for job, route, step in self.steps], TIMING)
        return Extras(operations, np.array(way_amounts(shop, (step for *_, step in self.steps)), AMOUNTS))

    def stage_times(self, stage: Any) -> dict[int, float]:
        """For each machine, the least time that the whole stage could take at its best speed there."""
        ratios: dict[int, float] = {}
        work = 0
        for operation in self.template.operations[stage["first_operation"] : stage["end_operation"]]:
            options = self.template.options[operation["first_option"] :][: operation["choices"]].tolist()
            shortest = min(duration for _, duration in options)
            work += shortest
            for machine, duration in options:
                ratios[machine] = min(ratios.get(machine, np.inf), duration / shortest)
        return {machine: ratio * work for machine, ratio in ratios.items()}

    def tables(self) -> Tables:
        """Fresh copies of the arrays that a search writes to."""
        written = ("operations", "groups", "machines", "jobs", "queue", "families", "visited")
        return self.template._replace(**{name: getattr(self.template, name).copy() for name in written})

    def state(self, genes: Array) -> Array:
        """The state for any real genes: a chain's keys go to its stages in rising order."""
        by_key = self.template.stages["first_stage"][np.argsort(genes[: self.size], kind="stable")]
        order = np.argsort(np.argsort(by_key, kind="stable"))
        return np.r_[order, np.clip(np.rint(genes[self.size :]), 0, self.counts - 1)].astype(np.int64)


def _machine_tables(shop: Shop, setup_tables: list[int]) -> tuple[Array, Array]:
    machines = np.zeros(len(shop.machines), MACHINE)
    calendars = [shop.calendar(machine).stops for machine in shop.machines]
    machines["end_stop"] = np.cumsum([len(stops) for stops in calendars])
    machines["first_stop"][1:] = machines["end_stop"][:-1]
    machines["table"] = setup_tables
    return machines, np.array([stop for stops in calendars for stop in stops], np.int64).reshape(-1, 2)
