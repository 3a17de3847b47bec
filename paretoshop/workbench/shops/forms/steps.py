"""The forms of single steps: reports from the floor, and pins."""

from __future__ import annotations

from ....model import InputError, Operation, events, moment_text
from ....model.errors import lookup
from ....model.replanning.pins import require_pins_hold
from ....model.shop.plan import Key
from ...refusals import BadField
from ...requests import Name, Time
from ..situation import Situation
from .form import Form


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
