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

    def is_due_by(self, now: float) -> bool:
        """Whether it starts before a time. A finished step whose times are not known may also lie just at it."""
        return self.start < now or self.start == self.end == now


@dataclass(frozen=True)
class Plan:
    """An earlier schedule at the time ``now``. What was to start before ``freeze`` stays first on its machine.

    Unless the shop reports progress, what was to start before now has started. Of that, the operations in ``held_up``
    could not, and still wait. A running one takes its duration, or lasts to its planned end if it is in ``extended``.
    """

    operations: tuple[Operation, ...] = field(repr=False)
    now: float
    freeze: float = 0
    held_up: tuple[Key, ...] = ()
    extended: tuple[Key, ...] = ()

    def __post_init__(self) -> None:
        operations = (
            op._replace(start=as_number("a start", op.start), end=as_number("an end", op.end)) for op in self.operations
        )
        settle(self, operations=tuple(sorted(operations, key=lambda operation: operation.start)))
        settle(self, now=as_number("now", self.now), freeze=as_number("freeze", self.freeze))
        settle(self, held_up=tuple(map(tuple, self.held_up)), extended=tuple(map(tuple, self.extended)))
        require_amount("now", self.now)
        require_amount("freeze", self.freeze)
        if self.freeze and self.freeze < self.now:
            raise InputError(f"freeze is {self.freeze}, before now at {self.now}; give the time at which it ends")

    @cached_property
    def started(self) -> dict[Key, Operation]:
        held_up = set(self.held_up)
        return {op.key: op for op in self.operations if op.is_due_by(self.now) and op.key not in held_up}

    @cached_property
    def queues(self) -> dict[str, list[Operation]]:
        """What has not started, by machine and in order."""
        queues = defaultdict(list)
        for operation in (op for op in self.operations if op.key not in self.started):
            queues[operation.machine].append(operation)
        return dict(queues)

    def has_finished(self, key: Key) -> bool:
        return key in self.started and self.started[key].end <= self.now
