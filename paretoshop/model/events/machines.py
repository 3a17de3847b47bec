"""Events of machines: a breakdown, an extra shift, and one more machine."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from ..errors import InputError
from ..explaining.wording import listed, moment_text
from ..shop import Downtime, Option, Shop, Step
from ..shop.shifts import ExtraShift
from .draft import Draft, Event


def span_text(shop: Shop, start: float, end: float) -> str:
    """Within one day, the date stands once."""
    if shop.start and (day := shop.date(start).date()) == shop.date(end).date():
        return f"on {day:%a %Y-%m-%d} from {shop.date(start):%H:%M} to {shop.date(end):%H:%M}"
    return f"from {moment_text(shop, start)} to {moment_text(shop, end)}"


@dataclass(frozen=True)
class _Span(Event):
    """No ``machines`` stands for all."""

    machines: tuple[str, ...]
    start: float
    end: float

    def __post_init__(self) -> None:
        names = [self.machines] if isinstance(self.machines, str) else self.machines
        object.__setattr__(self, "machines", tuple(dict.fromkeys(names)))
        if not 0 <= self.start < self.end:
            raise InputError(f"the time from {self.start} to {self.end} is none; keep 0 <= start < end")

    def _rows(self, draft: Draft, row: Any) -> list[Any]:
        draft.require_machines(self.machines)
        return [row(machine, self.start, self.end) for machine in self.machines or draft.machines]

    def _when(self, shop: Shop) -> str:
        return span_text(shop, self.start, self.end)


@dataclass(frozen=True)
class MachinesDown(_Span):
    """The machines do nothing in [start, end), whatever shift is added."""

    def edit(self, draft: Draft) -> None:
        draft.tables["breakdowns"] += self._rows(draft, Downtime)

    def text(self, shop: Shop) -> str:
        return f"{self.title(shop)} {self._when(shop)}"

    def title(self, shop: Shop) -> str:
        return f"{listed(self.machines) or 'All machines'} {'is' if len(self.machines) == 1 else 'are'} down"


@dataclass(frozen=True)
class ShiftAdded(_Span):
    """The machines work in [start, end) though they would be closed, but not while they are down."""

    def edit(self, draft: Draft) -> None:
        draft.tables["extra_shifts"] += self._rows(draft, ExtraShift)

    def text(self, shop: Shop) -> str:
        return f"{self.title(shop)}, {self._when(shop)}"

    def title(self, shop: Shop) -> str:
        return f"An extra shift on {listed(self.machines) or 'all machines'}"


@dataclass(frozen=True)
class MachineAdded(Event):
    """One more machine, with the steps, changeovers and working hours of an existing one, but not its breakdowns."""

    like: str
    name: str

    def edit(self, draft: Draft) -> None:
        draft.require_machines([self.like])
        if self.name in draft.machines:
            raise InputError(f"the shop has a machine {self.name} already; give another name")
        draft.machines.insert(draft.machines.index(self.like) + 1, self.name)
        draft.jobs = {name: job.with_steps(self._doubled) for name, job in draft.jobs.items()}
        for table in draft.tables.keys() - {"breakdowns"}:
            rows = draft.tables[table]
            rows += [row._replace(machine=self.name) for row in rows if row.machine == self.like]

    def _doubled(self, step: Step) -> Step:
        if self.like not in step.machines:
            return step
        ways = step.ways
        ways.insert(step.machines.index(self.like) + 1, step.way(self.like)._replace(machine=self.name))
        details: dict[str, Any] = {key: [getattr(way, key) for way in ways] for key in ("setup", "cost", "energy")}
        return replace(step, options=tuple(Option(way.machine, way.duration) for way in ways), **details)

    def text(self, shop: Shop) -> str:
        return f"One more {self.like}"
