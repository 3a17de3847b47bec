"""Placed steps, and an earlier plan that is under way."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ..errors import InputError
from ..values import as_number, require_amount, settle

Key = tuple[str, str, str]  # a job, a route and a step


class Operation(NamedTuple):
    """A step placed on a machine. ``route`` is set where the job has several."""

    job: str
    step: str
    machine: str
    start: float
    end: float
    route: str = ""

    @property
    def key(self) -> Key:
        return self.job, self.route, self.step

    @property
    def label(self) -> str:
        return f"{self.job} step {self.step}"


@dataclass(frozen=True)
class Plan:
    """An earlier schedule at the time ``now``. What was to start before ``freeze`` stays first on its machine."""

    operations: tuple[Operation, ...] = field(repr=False)
    now: float
    freeze: float = 0

    def __post_init__(self) -> None:
        operations = (
            op._replace(start=as_number("a start", op.start), end=as_number("an end", op.end)) for op in self.operations
        )
        settle(self, operations=tuple(sorted(operations, key=lambda operation: operation.start)))
        settle(self, now=as_number("now", self.now), freeze=as_number("freeze", self.freeze))
        require_amount("now", self.now)
        require_amount("freeze", self.freeze)
        if self.freeze and self.freeze < self.now:
            raise InputError(f"freeze is {self.freeze}, before now at {self.now}; give the time at which it ends")

    @cached_property
    def started(self) -> dict[Key, Operation]:
        return {operation.key: operation for operation in self.operations if operation.start < self.now}

    @cached_property
    def queues(self) -> dict[str, list[Operation]]:
        """What has not started, by machine and in order."""
        queues = defaultdict(list)
        for operation in self.operations[len(self.started) :]:
            queues[operation.machine].append(operation)
        return dict(queues)

    def has_finished(self, key: Key) -> bool:
        return key in self.started and self.started[key].end <= self.now

    def is_next(self, operation: Operation) -> bool:
        """Whether it was planned next on the machine that it is on, so that its setup may have begun."""
        queue = self.queues.get(operation.machine)
        return bool(queue and queue[0].key == operation.key)
