"""Events of machines: a breakdown, an extra shift, and one more machine."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from ..explaining.wording import listed, moment_text
from ..shop import Downtime, Shop, Step
from ..shop.shifts import ExtraShift
from .draft import Draft, Event


def require_span(start: float, end: float) -> None:
    if not 0 <= start < end:
        raise InputError(f"the time from {start} to {end} is none; keep 0 <= start < end")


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
        require_span(self.start, self.end)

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
    """The machines work in [start, end) though they would be closed, but not while they are down.

    So do ``people``, which are by default all people and tools that can work on them.
    """

    people: tuple[str, ...] | None = None

    def edit(self, draft: Draft) -> None:
        rows = self._rows(draft, ExtraShift)
        people = draft.resources_on(row.machine for row in rows) if self.people is None else self.people
        draft.tables["extra_shifts"] += [
            *rows,
            *(ExtraShift(draft.resource(n).name, self.start, self.end) for n in people),
        ]

    def text(self, shop: Shop) -> str:
        people = f", with {listed(self.people)}" if self.people else ""
        return f"{self.title(shop)}{people}, {self._when(shop)}"

    def title(self, shop: Shop) -> str:
        return f"An extra shift on {listed(self.machines) or 'all machines'}"


@dataclass(frozen=True)
class MachineAdded(Event):
    """One more machine, with the steps, changeovers and working hours of an existing one, but not its stops."""

    like: str
    name: str

    def edit(self, draft: Draft) -> None:
        draft.require_machines([self.like])
        if self.name in (*draft.machines, *draft.resources):
            raise InputError(f"the shop has a machine {self.name} already; give another name")
        draft.machines.insert(draft.machines.index(self.like) + 1, self.name)
        draft.change_steps(self._doubled)
        # Where shifts tell the closed time, the table of downtime is left with what is broken or serviced.
        own = {"breakdowns", "overtime", "weekly_overtime", *["downtime"] * bool(draft.base.shifts)}
        for rows in (draft.tables[table] for table in Shop.MACHINE_TABLES if table not in own):
            rows += [row._replace(machine=self.name) for row in rows if row.machine == self.like]

    def _doubled(self, step: Step) -> Step:
        if self.like not in step.machines:
            return step
        ways = ((way, way._replace(machine=self.name)) if way.machine == self.like else (way,) for way in step.ways)
        return step.with_ways(way for pair in ways for way in pair)

    def text(self, shop: Shop) -> str:
        return f"One more {self.like}"
