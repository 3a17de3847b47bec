"""Placed steps, and an earlier plan that is under way."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, Self

from ..errors import InputError
from ..values import as_number, require_amount, settle
from .resources import Crew, as_crew

Key = tuple[str, str, str]  # a job, a route and a step


def _crew(given: Any) -> Crew:
    """A search gives its crews as they are kept."""
    return given if type(given) is tuple and len(given) < 2 else as_crew(given)


class _Placed(NamedTuple):
    job: str
    step: str
    machine: str
    start: float
    end: float
    route: str = ""


class Operation(_Placed):
    """A step placed on a machine. ``route`` is set where the job has several.

    ``uses`` has the resources that it holds, each with its amount. If its setup needs any, or it holds a tool, the
    setup has a ``setup_start``, and ``setup_uses`` where those differ. These three are no items of the tuple, which
    programs unpack into six.
    """

    uses: Crew = ()
    setup_start: float | None = None
    setup_uses: Crew | None = None

    def __new__(
        cls,
        job: str,
        step: str,
        machine: str,
        start: float,
        end: float,
        route: str = "",
        uses: Any = (),
        setup_start: float | None = None,
        setup_uses: Any = None,
    ) -> Self:
        self = tuple.__new__(cls, (job, step, machine, start, end, route))
        if uses or setup_start is not None or setup_uses is not None:
            self.uses, self.setup_start = _crew(uses), setup_start
            if setup_uses is not None and _crew(setup_uses) != self.uses:
                self.setup_uses = _crew(setup_uses)
        return self

    @property
    def _resources(self) -> tuple[Crew, float | None, Crew | None]:
        return self.uses, self.setup_start, self.setup_uses

    def _replace(self, **changes: Any) -> Self:  # type: ignore[override]
        resources: dict[str, Any] = dict(zip(("uses", "setup_start", "setup_uses"), self._resources, strict=True))
        return type(self)(**self._asdict() | resources | changes)

    def __eq__(self, other: object) -> bool:
        is_same = tuple.__eq__(self, other)
        return self._resources == other._resources if is_same is True and isinstance(other, Operation) else is_same

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = tuple.__hash__

    def __repr__(self) -> str:
        fields = self._asdict() | self.to_dict()
        return f"Operation({', '.join(f'{key}={value!r}' for key, value in fields.items())})"

    def to_dict(self) -> dict[str, Any]:
        """As ``result.json`` has it: without what is not set."""
        record = dict(zip(self._fields, self if self.route else self[:-1], strict=False))
        if self.uses:
            record["uses"] = dict(self.uses)
        if self.setup_start is not None:
            record["setup_start"] = self.setup_start
        if self.setup_uses is not None:
            record["setup_uses"] = dict(self.setup_uses)
        return record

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
    overtime: tuple[str, ...] = ()  # the blocks that it bought

    def __post_init__(self) -> None:
        operations = (
            op._replace(start=as_number("a start", op.start), end=as_number("an end", op.end)) for op in self.operations
        )
        settle(self, operations=tuple(sorted(operations, key=lambda operation: operation.start)))
        settle(self, now=as_number("now", self.now), freeze=as_number("freeze", self.freeze))
        settle(self, held_up=tuple(map(tuple, self.held_up)), extended=tuple(map(tuple, self.extended)))
        settle(self, overtime=tuple(self.overtime))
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
