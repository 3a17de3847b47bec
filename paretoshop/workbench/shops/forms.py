"""The short forms in which a planner enters events. What is left empty is taken from how things stand."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable
from itertools import count
from typing import Annotated, Any

from pydantic import Field

from ...io import time_of
from ...io.reading.record import RESOLUTION
from ...model import InputError, Operation, events, moment_text
from ...model.errors import lookup
from ...model.replanning.pins import require_pins_hold
from ...model.shop.plan import Key
from ...model.shop.shop import SECONDS
from ..refusals import BadField
from ..requests import Body, Name, Text, Time, parsed
from ..words import typed
from .situation import Situation

MOST_YEARS = 5  # beyond, a date is more likely a slip of the finger
Priority = Annotated[float, Field(ge=0, le=1e9)]


def time_in(situation: Situation, field: str, given: str, end_of_day: bool = False) -> float:
    shop = situation.file
    try:
        time = time_of(f"the {'due date' if field == 'due' else field}", given, shop, end_of_day)
    except InputError as error:
        raise BadField(field, str(error)) from None
    if shop.start and abs(time - situation.now) * SECONDS[shop.unit or ""] > MOST_YEARS * 366 * SECONDS["d"]:
        raise BadField(field, f"the {field} is {given}, over {MOST_YEARS} years from now; check the year")
    if time < 0 and field != "due":
        raise BadField(field, f"the {field} is {given}, before the shop's start; give {moment_text(shop, 0)} or later")
    return _as_shown(situation, given, time)


def _as_shown(situation: Situation, given: str, time: float) -> float:
    """The page shows whole minutes. One that it showed as now is now, and none that was typed shows as another."""
    shop = situation.file
    for known in (situation.now, situation.earliest_now):
        if given == typed(shop, known):
            return known
    later = round(time + 1 / RESOLUTION, 6)  # in hours, 20 minutes were rounded down to a hundredth
    return later if shop.start and typed(shop, time) != given == typed(shop, later) else time


def now_in(situation: Situation, given: str) -> float:
    now, earliest = time_in(situation, "now", given), situation.earliest_now
    if now < earliest:
        what = "what has been reported" if earliest > situation.plan_now else "the plan in force"
        raise BadField(
            "now", f"now cannot be earlier than {what}; give {moment_text(situation.file, earliest)} or later"
        )
    return now


def next_order_name(situation: Situation) -> str:
    taken = {*situation.draft.jobs, *situation.entered_names, *(op.job for op in situation.planned)}
    taken |= {event.job.name for event in situation.events.values() if isinstance(event, events.OrderAdded)}
    return next(name for number in count(1) if (name := f"New {number}") not in taken)


class Form(Body):
    def event(self, situation: Situation) -> events.Event:
        raise NotImplementedError

    def _time(self, situation: Situation, field: str, default: Any = None) -> Any:
        given = getattr(self, field)
        return default if given is None else time_in(situation, field, given, end_of_day=field == "due")


class Down(Form):
    machines: list[Name] = []
    start: Time | None = None
    end: Time

    def _span(self, situation: Situation) -> tuple[tuple[str, ...], float, float]:
        start, end = self._time(situation, "start", situation.now), self._time(situation, "end")
        if end <= start:
            raise BadField("end", f"the end must be after the start, which is {moment_text(situation.file, start)}")
        situation.draft.require_machines(self.machines)
        return tuple(self.machines), start, end

    def event(self, situation: Situation) -> events.Event:
        return events.MachinesDown(*self._span(situation))


class Shift(Down):
    start: Time
    people: list[Name] | None = None

    def event(self, situation: Situation) -> events.Event:
        people = None if self.people is None else tuple(self.people)
        event, shop = events.ShiftAdded(*self._span(situation), people), situation.course.shop
        opened, span = events.with_events(shop, [event]), (event.start, event.end)
        machines = event.machines or shop.machines
        workers = *machines, *shop.resources_by_name
        if all(opened.working_time(name, *span) == shop.working_time(name, *span) for name in workers):
            if any(stop.kind == "down" for name in machines for stop in opened.stops(name, *span)):
                raise BadField("start", "an extra shift does not lift a breakdown; choose another time or machine")
            raise BadField("start", "work goes on at that time already; choose a time that is closed")
        return event


class OneMoreMachine(Form):
    like: Name

    def event(self, situation: Situation) -> events.Event:
        names = (f"{self.like} ({number})" for number in count(2))
        return events.MachineAdded(self.like, next(name for name in names if name not in situation.draft.machines))


class Away(Down):
    people: Annotated[list[Name], Field(min_length=1)]
    count: Annotated[float, Field(gt=0)] | None = None

    def event(self, situation: Situation) -> events.Event:
        is_some = self.count and any(self.count < situation.draft.resource(name).count for name in self.people)
        return events.PeopleAway(tuple(self.people), *self._span(situation)[1:], self.count if is_some else None)


class OneMorePerson(Form):
    like: Name

    def event(self, situation: Situation) -> events.Event:
        if situation.draft.resource(self.like).count > 1:
            return events.PersonAdded(self.like)
        names = (f"{self.like} ({number})" for number in count(2))
        return events.PersonAdded(self.like, next(name for name in names if name not in situation.draft.resources))


class Training(Form):
    person: Name
    skill: Name = ""
    machine: Name = ""

    def event(self, situation: Situation) -> events.Event:
        event, shop = events.PersonTrained(self.person, self.skill, self.machine), situation.course.shop
        if events.with_events(shop, [event]) == shop:
            raise BadField(
                "skill" if self.skill else "machine", f"that would give {self.person} no new work; choose another"
            )
        return event


class OvertimeOffer(Form):
    machines: list[Name] = []
    days: Annotated[list[Annotated[int, Field(ge=0, le=6)]], Field(min_length=1)]
    start: dt.time
    end: dt.time
    rate: Annotated[float, Field(gt=0, le=1e9)]

    def event(self, situation: Situation) -> events.Event:
        begin, end = (3600 * time.hour + 60 * time.minute for time in (self.start, self.end))
        end += SECONDS["d"] * (end <= begin)
        return events.OvertimeOffered(tuple(self.machines), tuple(self.days), begin, end, self.rate)


class NewOrder(Form):
    product: Name | None = None
    like: Name | None = None
    quantity: Annotated[float, Field(gt=0, le=1e12)] | None = None
    name: Text | None = None
    customer: Text = ""
    due: Time | None = None
    release: Time | None = None
    priority: Priority | None = None

    def event(self, situation: Situation) -> events.Event:
        shop, name = situation.course.shop, self.name or next_order_name(situation)
        if name.casefold() in map(str.casefold, shop.jobs_by_name):
            raise BadField("name", f"the shop has an order {name} already; give another name")
        fields = {"due": self._time(situation, "due"), "release": self._time(situation, "release", 0)}
        fields |= {"customer": self.customer} | ({} if self.priority is None else {"weight": self.priority})
        if self.like is not None:
            return events.order_like(shop, name, self.like, self.quantity, **fields)
        if self.product is None:
            raise BadField("product", "the product is missing; choose one, or an order that this one is like")
        if self.quantity is None and any(job.quantity for job in shop.jobs if job.product == self.product):
            raise BadField("quantity", "the quantity is missing; fill it in")
        return events.order_of(shop, name, self.product, self.quantity, **fields)


class Change(Form):
    order: Name
    due: Time | None = None
    priority: Priority | None = None

    def event(self, situation: Situation) -> events.Event:
        job, due = situation.draft.job(self.order), self._time(situation, "due")
        weight = None if self.priority == job.weight else self.priority
        return events.OrderChanged(job.name, None if due == job.due else due, weight)


class Cancel(Form):
    order: Name

    def event(self, situation: Situation) -> events.Event:
        return events.OrderCancelled(self.order)


class AsPlanned(Form):
    until: Time | None = None

    def event(self, situation: Situation) -> events.Event:
        if not situation.number:
            raise InputError("no plan is in force yet; adopt one first")
        until = self._time(situation, "until", situation.now)
        if until <= situation.known_until:
            known = moment_text(situation.file, situation.known_until)
            raise BadField("until", f"all up to {known} is on record already; give a later time")
        return events.WentAsPlanned(until)


class StepForm(Form):
    order: Name
    step: Name

    def _key(self, situation: Situation) -> Key:
        """On the route that the order is following."""
        job = situation.draft.job(self.order)
        followed = [key[1] for key in (*situation.draft.progress, *situation.course.operations) if key[0] == job.name]
        having = [job.route_label(route) for route in job.routes if any(s.name == self.step for s in route.steps)]
        key = job.name, next((label for label in (*followed, *having) if label in having), ""), self.step
        if not having:
            lookup(f"step of {job.name}:", self.step, {s.name: s for route in job.routes for s in route.steps})
        situation.draft.route_to(key)
        return key

    def _expected(self, situation: Situation) -> Operation | None:
        expected = situation.course.operations.get(self._key(situation))
        return expected if expected and expected.end > expected.start else None


class Report(StepForm):
    start: Time | None = None
    machine: Name | None = None

    def _machine(self, situation: Situation) -> str:
        expected, able = (
            self._expected(situation),
            list(set(situation.course.shop.steps_by_key[self._key(situation)].machines)),
        )
        if machine := self.machine or (expected and expected.machine) or (able[0] if len(able) == 1 else ""):
            return machine
        raise BadField("machine", f"the plan has no machine for {self.order} step {self.step}; choose one")


class Done(Report):
    end: Time | None = None

    def event(self, situation: Situation) -> events.Event:
        (job, route, step), expected = self._key(situation), self._expected(situation)
        start = self._time(situation, "start")
        end = self._time(situation, "end", situation.now)
        if start is not None and start >= end:
            raise BadField("end", f"the end must be after the start, which is {moment_text(situation.file, start)}")
        if start is None and expected and expected.start < end:
            start = expected.start
        machine = self._machine(situation) if start is not None else self.machine or ""
        return events.StepDone(job, step, end, start, machine, route=route)


class Running(Report):
    end: Time | None = None
    remaining: Time | None = None

    def event(self, situation: Situation) -> events.Event:
        (job, route, step), shop, machine = self._key(situation), situation.course.shop, self._machine(situation)
        situation.draft.require_machines([machine])
        start = self._start(situation)
        at = max(situation.now, start)
        if (self.end is None) == (self.remaining is None):
            raise BadField("end", "say when it will end, or how much work is left, but not both")
        end = self._time(situation, "end")
        left = (
            self._time(situation, "remaining")
            if end is None
            else situation.course.work_between(self._on(situation, machine), at, end)
        )
        if left <= 0 or (end is not None and end <= at):
            field = "remaining" if end is None else "end"
            raise BadField(field, f"that leaves no work after {moment_text(shop, at)}; report the step as done instead")
        return events.StepRunning(job, step, at, left, start, machine, route=route)

    def _on(self, situation: Situation, machine: str) -> Operation:
        """With its planned people, if it is on its planned machine."""
        expected = self._expected(situation)
        return expected if expected and expected.machine == machine else Operation(self.order, self.step, machine, 0, 0)

    def _start(self, situation: Situation) -> float:
        expected, shop = self._expected(situation), situation.file
        if self.start is None and expected and expected.start > situation.now:
            when = f"{moment_text(shop, expected.start)}, and now is {moment_text(shop, situation.now)}"
            raise BadField("start", f"by the plan it starts at {when}; set now first, or say when it started")
        return self._time(situation, "start", expected.start if expected else situation.now)


class BrokenOff(StepForm):
    remaining: Time | None = None

    def event(self, situation: Situation) -> events.Event:
        (job, route, step), expected, now = self._key(situation), self._expected(situation), situation.now
        left = self._time(situation, "remaining")
        if left is None and expected and expected.start <= now < expected.end:
            left = situation.course.work_between(expected, now, expected.end)
        if left is None:
            raise BadField("remaining", "by the plan it is not running now; say how much work is left")
        if left <= 0:
            raise BadField("remaining", "that leaves no work; report the step as done instead")
        return events.StepBrokenOff(job, step, now, left, route=route)


class NotStarted(StepForm):
    def event(self, situation: Situation) -> events.Event:
        job, route, step = self._key(situation)
        return events.StepNotStarted(job, step, situation.now, route=route)


class Pin(Report):
    def event(self, situation: Situation) -> events.Event:
        (job, route, step), start = self._key(situation), self._time(situation, "start")
        if (job, route, step) in situation.shop.history.started:
            raise InputError(f"{job} step {step} has started, and stays where it is without a pin")
        if start is not None and start < situation.now:
            raise BadField("start", f"that is past; give {moment_text(situation.file, situation.now)} or later")
        event = events.StepPinned(job, step, self.machine or "", start, route=route)
        require_pins_hold(events.with_events(situation.shop, [event]))
        return event


FORMS: dict[str, type[Form]] = {
    "down": Down,
    "shift": Shift,
    "machine": OneMoreMachine,
    "away": Away,
    "person": OneMorePerson,
    "train": Training,
    "overtime": OvertimeOffer,
    "order": NewOrder,
    "change": Change,
    "cancel": Cancel,
    "done": Done,
    "running": Running,
    "broken_off": BrokenOff,
    "not_started": NotStarted,
    "as_planned": AsPlanned,
    "pin": Pin,
}


def events_from(situation: Situation, requests: Iterable[dict[str, Any]]) -> list[events.Event]:
    """Each is filled in and checked as things stand after those before it."""
    found = []
    for request in requests:
        form = parsed(lookup("kind of event", request.get("kind", ""), FORMS), request)
        found.append(form.event(situation))
        situation = situation.with_trial(found[-1:])
        if problem := situation.problems.get(situation.entries[-1]):
            raise InputError(problem)
        situation.shop  # noqa: B018  Building it checks what no single event can, such as the size of its times.
    return found
