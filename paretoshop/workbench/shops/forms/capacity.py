"""The forms of machines, people and working hours."""

from __future__ import annotations

import datetime as dt
from itertools import count
from typing import Annotated

from pydantic import Field

from ....model import events, moment_text
from ....model.shop.shop import SECONDS
from ...refusals import BadField
from ...requests import Name, Time
from ..situation import Situation
from .form import Form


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
