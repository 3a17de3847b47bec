"""How things stand in a shop: its file, with its events laid over it, at its now, under its plan in force."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from ...io.earlier import resumed
from ...model import InputError, Operation, Plan, Schedule, Shop
from ...model.events import Course, Draft, Event, OrderCancelled, WentAsPlanned, with_events
from ...model.replanning.clock import on_clock_of
from .packing import Unreadable, pack_event, unpack_event, unpack_plan, unpack_shop


class Entry(NamedTuple):
    """An event as it is stored. A trial event has the id 0. ``plan`` is the first plan that knew of it."""

    id: int
    content: str
    text: str = ""
    entered: str = ""
    plan: int | None = None


@dataclass(frozen=True)
class Situation:
    """A value made of stored records. All else follows from them, once."""

    packed_file: bytes = field(repr=False)
    entries: tuple[Entry, ...] = ()
    set_now: float = 0
    entered_names: frozenset[str] = frozenset()  # of the entered orders that have since left
    number: int | None = None  # of the plan in force
    packed_plan: bytes = field(default=b"", repr=False)
    plan_now: float = 0

    def shared(self) -> Situation:
        """An equal one that has done its computing already, if there is one."""
        return _shared(self)

    def with_trial(self, events: Iterable[Event]) -> Situation:
        return replace(self, entries=(*self.entries, *(Entry(0, pack_event(event)) for event in events))).shared()

    @cached_property
    def basis(self) -> str:
        """A digest of all that a proposal depends on."""
        facts = self.number, float(self.now), [entry.content for entry in self.entries if not _only_confirms(entry)]
        return hashlib.sha256(self.packed_file + repr(facts).encode()).hexdigest()[:24]

    @cached_property
    def file(self) -> Shop:
        return unpack_shop(self.packed_file)

    @cached_property
    def plan(self) -> Schedule | None:
        return unpack_plan(self.packed_plan) if self.number else None

    @cached_property
    def planned(self) -> list[Operation]:
        return on_clock_of(self.file, self.plan.shop, self.plan.operations) if self.plan else []

    @cached_property
    def _applied(self) -> tuple[Draft, dict[Entry, Event], dict[Entry, str]]:
        draft, events, problems = Draft(self.file), {}, {}
        for entry in self.entries:
            try:
                (event := unpack_event(entry.content)).edit(draft)
                events[entry] = event
            except InputError as error:
                problems[entry] = str(error)
        return draft, events, problems

    @property
    def draft(self) -> Draft:
        return self._applied[0]

    @property
    def events(self) -> dict[Entry, Event]:
        """Those that hold, oldest first."""
        return self._applied[1]

    @property
    def problems(self) -> dict[Entry, str]:
        """Why each other event is left out, such as a pin of an order that was withdrawn."""
        return self._applied[2]

    @cached_property
    def known_until(self) -> float:
        """Up to here the plan in force explains nothing: what had started by then is on record."""
        return max(self.plan_now, self.file.now)

    @cached_property
    def earliest_now(self) -> float:
        return max([self.known_until, *(event.reported_at for event in self.events.values())])

    @cached_property
    def now(self) -> float:
        return max(self.set_now, self.earliest_now)

    @cached_property
    def course(self) -> Course:
        return Course(self.draft, self.planned, self.known_until, self.plan.overtime if self.plan else ())

    @cached_property
    def as_planned(self) -> WentAsPlanned:
        """What is assumed of the steps without a report. Adopting a plan puts it on record."""
        return self.course.as_planned(self.now)

    @cached_property
    def shop(self) -> Shop:
        """With all its progress up to now, and no plan."""
        shop = with_events(self.course.shop, [self.as_planned])
        if not (self.number or self.now or shop.progress):
            return replace(shop, progress=None, as_of=None)
        return replace(shop, progress=shop.progress or (), as_of=self.now)

    @cached_property
    def expected(self) -> Schedule | None:
        """The plan in force as things stand, for the orders that it has a place for."""
        unplanned = self.course.unplanned
        if not self.number or len(unplanned) == len(self.shop.jobs):
            return None
        shop = with_events(self.shop, map(OrderCancelled, unplanned)) if unplanned else self.shop
        operations = tuple(op for op in self.course.operations.values() if op.job in shop.jobs_by_name)
        return Schedule(replace(shop, as_of=None, plan=Plan(operations, self.now)), operations, self.course.overtime)

    def to_plan(self, freeze: float = 0) -> Shop:
        """The shop that a proposal searches."""
        shop = self.shop
        operations = [op for op in self.planned if op.job in shop.jobs_by_name]
        if shop.as_of is None:
            return shop
        return resumed(
            shop, Schedule(shop, tuple(operations), self.course.overtime) if operations else None, self.now, freeze
        )


@lru_cache(12)
def _shared(situation: Situation) -> Situation:
    return situation


def is_confirmation(event: Event) -> bool:
    """The planner's word that all went as planned, before a plan puts the steps themselves on record."""
    return isinstance(event, WentAsPlanned) and not event.progress


def _only_confirms(entry: Entry) -> bool:
    try:
        return is_confirmation(unpack_event(entry.content))
    except Unreadable:
        return False
