"""A schedule: where and when each step runs."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from .shop import Shop


class Operation(NamedTuple):
    """A step placed on a machine. ``route`` is set where the job has several."""

    job: str
    step: str
    machine: str
    start: float
    end: float
    route: str = ""


@dataclass(frozen=True)
class Schedule:
    """The operations of a shop in time. Steps of duration 0 are left out."""

    shop: Shop
    operations: tuple[Operation, ...] = field(repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "operations", tuple(self.operations))

    @cached_property
    def completions(self) -> dict[str, float]:
        """When each job ends; one with no work ends at its release."""
        ends = {job.name: job.release for job in self.shop.jobs}
        for operation in self.operations:
            if operation.end > operation.start and operation.end > ends[operation.job]:
                ends[operation.job] = operation.end
        return ends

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
        for record in records if self.shop.start else ():
            record |= {f"{key}_time": self.shop.date(record[key]) for key in ("start", "end")}
        return records

    def setups(self) -> Iterator[tuple[Operation, float, float]]:
        """Each operation, when its machine is free before it, and the setup time that it needs."""
        families = {job.name: job.family for job in self.shop.jobs}
        for machine, queue in self.queues.items():
            free, before = 0.0, ""
            for operation in queue:
                family = families.get(operation.job, operation.job)
                yield operation, free, self.shop.setup(machine, before, family)
                free, before = operation.end, family
