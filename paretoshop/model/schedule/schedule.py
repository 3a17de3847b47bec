"""A schedule: where and when each step runs."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..shop import Shop
from ..shop.jobs import Job, Route, Way
from ..shop.plan import Operation
from ..shop.resources import NOTHING, needs_text
from ..values import settle
from .loads import Holding, Load, Times, holdings_of, loads_on, runs_of, setup_runs_of


@dataclass(frozen=True)
class Schedule:
    """The operations of a shop in time. Steps of duration 0 are left out.

    A step that is reported as finished, at times that are not known, is an operation that ends as it starts.
    ``overtime`` names the blocks that are worked, and ``shop`` has them open.
    """

    shop: Shop
    operations: tuple[Operation, ...]
    overtime: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        shop = self.shop.opened(self.overtime) if self.overtime else self.shop
        settle(self, shop=shop, operations=tuple(self.operations), overtime=shop.bought)

    @cached_property
    def completions(self) -> dict[str, float]:
        """When each job is complete, after any last lag; one with no work ends at its release."""
        if self.shop.has_waits or self.shop.is_under_way:
            return {job.name: self._completion(job) for job in self.shop.jobs}
        ends = {job.name: job.release for job in self.shop.jobs}
        for operation in self.operations:
            if operation.end > operation.start and operation.end > ends[operation.job]:
                ends[operation.job] = operation.end
        return ends

    def _completion(self, job: Job) -> float:
        placed, ends = self.placed_steps(job), []
        for route in self.routes_of(job) or job.routes:
            ready, end = job.release, 0.0
            for step in route.steps:
                if step.name in placed:
                    ready = end = max(end, placed[step.name].end)  # facts may be out of turn
                else:
                    ready = max(ready, step.earliest)
                ready += step.lag
            ends.append(self.shop.time(self.shop.ticks(ready)) if self.shop.has_waits else ready)
        return min(ends)

    def placed_steps(self, job: Job) -> dict[str, Operation]:
        """The job's operations by step, without any of a step that takes no time."""
        return {op.step: op for op in self.by_job[job.name] if op.end > op.start or self.shop.history.has_begun(op)}

    @cached_property
    def by_job(self) -> dict[str, list[Operation]]:
        """Each job's operations, in order of start."""
        by_job: dict[str, list[Operation]] = {job.name: [] for job in self.shop.jobs}
        for operation in sorted(self.operations, key=lambda operation: operation.start):
            by_job.setdefault(operation.job, []).append(operation)
        return by_job

    def routes_of(self, job: Job) -> list[Route]:
        """The routes that the job's operations fit: one, unless it has no work or the schedule is wrong."""
        named = {operation.route for operation in self.by_job[job.name]}
        return [r for r in job.routes if len(job.routes) == 1 or named == {r.name} or not (named or r.working_steps)]

    @cached_property
    def queues(self) -> dict[str, list[Operation]]:
        """Each machine's operations, in order of start."""
        queues: dict[str, list[Operation]] = {machine: [] for machine in self.shop.machines}
        for operation in sorted(self.operations, key=lambda operation: operation.start):
            if operation.end > operation.start:
                queues.setdefault(operation.machine, []).append(operation)
        return queues

    def to_records(self) -> list[dict[str, Any]]:
        """A mapping an operation, in order of start, with routes and real dates where the shop has them."""
        fields = Operation._fields[: None if any(operation.route for operation in self.operations) else -1]
        in_order = sorted(self.operations, key=lambda operation: operation.start)
        records: list[dict[str, Any]] = [dict(zip(fields, operation, strict=False)) for operation in in_order]
        for record, operation in zip(records, in_order, strict=True) if self.shop.resources else ():
            setup_uses = None if operation.setup_uses is None else needs_text(operation.setup_uses) or NOTHING
            record |= {
                "uses": needs_text(operation.uses),
                "setup_start": operation.setup_start,
                "setup_uses": setup_uses,
            }
        for record in records if self.shop.start else ():
            record |= {f"{key}_time": self.shop.date(record[key]) for key in ("start", "end")}
        return records

    def to_dataframe(self) -> Any:
        """A row an operation, as in `to_records`. It needs pandas."""
        import pandas

        return pandas.DataFrame(self.to_records(), columns=None if self.operations else list(Operation._fields[:-1]))

    def __repr__(self) -> str:
        end = max((operation.end for operation in self.operations), default=0)
        return f"Schedule({self.shop.name!r}, {len(self.operations)} operations, ends at {end})"

    def way_of(self, operation: Operation) -> Way:
        return self.shop.way_of(operation)

    def runs(self, operation: Operation) -> Times:
        """The spans in which an operation is worked on: it pauses while its machine or one of its resources stops."""
        return runs_of(self.shop, operation)

    def setup_runs(self, operation: Operation) -> Times:
        """The same for its setup, where that needs people or holds a tool; other setups have no time of their own."""
        load = self.load_of(operation)
        return setup_runs_of(self.shop, load) if load and load.lead == operation else []

    @cached_property
    def _loads(self) -> dict[str, list[Load]]:
        return {machine: list(loads_on(self.shop, machine, queue)) for machine, queue in self.queues.items()}

    @cached_property
    def _loads_by_operation(self) -> dict[Operation, Load]:
        return {op: load for loads in self._loads.values() for load in loads for op in load.operations}

    def loads(self) -> dict[str, list[Load]]:
        """What each machine does in turn."""
        return self._loads

    def load_of(self, operation: Operation) -> Load | None:
        return self._loads_by_operation.get(operation)

    @cached_property
    def _holdings(self) -> list[Holding]:
        shop = self.shop
        loads = (load for loads in self._loads.values() for load in loads if load.lead.end > shop.now)
        held = (holding for load in loads for holding in holdings_of(shop, load) if holding.end > shop.now)
        return [holding._replace(start=shop.now) if holding.start < shop.now else holding for holding in held]

    def holdings(self) -> list[Holding]:
        """When people and tools are held, from now on."""
        return self._holdings if self.shop.resources else []

    def setups(self) -> Iterator[tuple[Operation, float, float]]:
        """Each operation, when its machine is free before it, and the setup that it needs; a load's counts once."""
        shop = self.shop
        if shop.detailed_steps or shop.ovens:
            for load in (load for loads in self._loads.values() for load in loads):
                yield from ((op, load.free, load.setup if op is load.lead else 0) for op in load.operations)
            return
        families = {job.name: job.family for job in shop.jobs}
        for machine, queue in self.queues.items():
            free, before = 0.0, ""
            for operation in queue:
                family = families.get(operation.job, operation.job)
                yield operation, free, shop.setup(machine, before, family)
                if operation.end >= free:  # facts may overlap
                    free, before = operation.end, family
