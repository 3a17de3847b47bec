"""What a shop's next file makes of each event: it stays, the file has absorbed it, or the planner is asked."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import singledispatchmethod
from typing import NamedTuple

from ....model import InputError, Shop, due_text, events, moment_text
from ....model.events.draft import key_of
from ..situation import Situation
from .changes import order_changes


class Fate(NamedTuple):
    """``kept`` is the event as it goes on, if it does. With a ``doubt``, the planner chooses it or ``dropped``."""

    kept: events.Event | None
    doubt: str = ""
    labels: tuple[str, str] = ("Keep what I entered", "Take the file's")
    dropped: events.Event | None = None
    renamed: str = ""  # the file's order that an entered order may be


ABSORBED = Fate(None)


class Fates:
    def __init__(self, situation: Situation, new: Shop) -> None:
        self.situation, self.old, self.new = situation, situation.file, new
        self.reported = events.Draft(new)
        self._twins = self._find_twins()
        self._later: list[events.Event] = []
        self.entered_orders = {name for name in situation.draft.jobs if self._goes_on_as_entered(name)}
        self.by_id: dict[int, Fate] = dict.fromkeys((entry.id for entry in situation.problems), ABSORBED)
        for entry, event in reversed(situation.events.items()):
            self.by_id[entry.id] = self._fate(event)
            self._later.append(event)

    def _find_twins(self) -> dict[str, str]:
        """For an entered order, a new one of the file with its product and quantity, which may be the same."""
        jobs, twins = self.situation.draft.jobs, dict[str, str]()
        arrivals = [job for job in self.new.jobs if job.name not in jobs and job.name not in self.old.jobs_by_name]
        for own in (job for job in jobs.values() if job.product and job.name not in self.old.jobs_by_name):
            alike = [job for job in arrivals if (job.product, job.quantity) == (own.product, own.quantity)]
            if alike and own.name not in self.new.jobs_by_name:
                twin = min(alike, key=lambda job: (job.customer != own.customer, job.due != own.due))
                arrivals.remove(twin)
                twins[own.name] = twin.name
        return twins

    def _goes_on_as_entered(self, name: str) -> bool:
        """An order that only an event knows of stays until it is finished."""
        if name in self.new.jobs_by_name or name in self.old.jobs_by_name:
            return False
        end = self.situation.expected and self.situation.expected.completions.get(name)
        return not end or end > self.situation.now or name in self._twins

    def _has_order(self, name: str) -> bool:
        return name in self.new.jobs_by_name or name in self.entered_orders

    @singledispatchmethod
    def _fate(self, event: events.Event) -> Fate:
        return Fate(event)

    @_fate.register
    def _(self, event: events.MachineAdded) -> Fate:
        return Fate(event) if event.like in self.new.machines and event.name not in self.new.machines else ABSORBED

    def _machines(self, event: events.MachinesDown | events.ShiftAdded | events.OvertimeOffered) -> tuple[str, ...]:
        """Those of an event that are still there."""
        added = set(self.situation.draft.machines) - set(self.old.machines)
        return tuple(name for name in event.machines or self.new.machines if name in self.new.machines or name in added)

    def _is_history(self, event: events.MachinesDown | events.ShiftAdded | events.PeopleAway) -> bool:
        """It ended before any order that stays had begun."""
        starts = [op.start for op in self.situation.shop.history.started.values() if self._has_order(op.job)]
        return event.end <= min([self.situation.known_until, *starts])

    @_fate.register
    def _(self, event: events.MachinesDown) -> Fate:
        machines, span = self._machines(event), (event.start, event.end)
        if not machines or self._is_history(event):
            return ABSORBED
        known, kept = set(self.old.downtime), Fate(replace(event, machines=machines if event.machines else ()))
        stops = [stop for stop in self.new.downtime if stop.machine in machines and stop not in known]
        if not (stops := [stop for stop in stops if stop.start < event.end and event.start < stop.end]):
            return kept
        if not any(self.new.working_time(name, *span) for name in machines):
            return ABSORBED
        machine, start, end = stops[0][:3]
        times = f"from {moment_text(self.new, start)} to {moment_text(self.new, end)}"
        return kept._replace(doubt=f"the file has {machine} down {times}", labels=("Keep both", "Take the file's"))

    @_fate.register
    def _(self, event: events.ShiftAdded) -> Fate:
        machines = self._machines(event)
        stops = [
            stop
            for name in machines
            if name in self.new.machines
            for stop in self.new.stops(name, event.start, event.end)
        ]
        is_needed = any(stop.kind == "closed" for stop in stops) or not set(machines) <= set(self.new.machines)
        if not (machines and (is_needed or self.new.resources)) or self._is_history(event):
            return ABSORBED
        people = event.people and self._people(event.people)
        return Fate(replace(event, machines=machines if event.machines else (), people=people))

    def _people(self, names: tuple[str, ...]) -> tuple[str, ...]:
        """Those that are still there."""
        added = self.situation.draft.resources.keys() - self.old.resources_by_name.keys()
        return tuple(name for name in names if name in self.new.resources_by_name or name in added)

    @_fate.register
    def _(self, event: events.PeopleAway) -> Fate:
        filed = {row.resource for row in self.new.absences if row[1:] == (event.start, event.end, event.count)}
        people = tuple(name for name in self._people(event.resources) if name not in filed)
        return Fate(replace(event, resources=people)) if people and not self._is_history(event) else ABSORBED

    @_fate.register
    def _(self, event: events.PersonAdded) -> Fate:
        was, filed = (shop.resources_by_name.get(event.like) for shop in (self.old, self.new))
        if not self._people((event.like,)) or event.name in self.new.resources_by_name:
            return ABSORBED
        if arrivals := [name for name in self.new.resources_by_name if name not in self.old.resources_by_name]:
            return Fate(event, f"the file has {arrivals[0]} as new", ("Keep both", "Take the file's"))
        return ABSORBED if was and filed and filed.count > was.count else Fate(event)

    @_fate.register
    def _(self, event: events.PersonTrained) -> Fate:
        if event.person not in self.new.resources_by_name:
            return Fate(event) if self._people((event.person,)) else ABSORBED
        with suppress(InputError):
            if events.with_events(self.new, [event]) == events.with_events(self.new, []):
                return ABSORBED
        return Fate(event)

    @_fate.register
    def _(self, event: events.OvertimeOffered) -> Fate:
        if not (machines := self._machines(event)):
            return ABSORBED
        kept = Fate(replace(event, machines=machines if event.machines else ()))
        if self.new.has_overtime and not self.old.has_overtime:
            return kept._replace(doubt="the file now offers overtime itself", labels=("Keep both", "Take the file's"))
        return kept

    @_fate.register
    def _(self, event: events.OrderAdded) -> Fate:
        own, filed = event.job, self.new.jobs_by_name.get(event.job.name)
        if own.name not in self.situation.draft.jobs:  # cancelled since
            return ABSORBED
        if filed and event.replaces and filed == self.old.jobs_by_name.get(own.name):
            return Fate(event)
        if filed:
            now = self.situation.draft.jobs[own.name]
            words = order_changes(self.new, replace(now, routes=filed.routes, weight=filed.weight), filed)
            return (
                Fate(replace(event, replaces=True), f"the file has it with {'; '.join(words)}") if words else ABSORBED
            )
        if own.name not in self.entered_orders:
            return ABSORBED
        if twin := self._twins.get(own.name):
            labels = "They are two orders", f"It is {twin}"
            return Fate(event, f"the file's new order {twin} has that product and quantity", labels, renamed=twin)
        return Fate(event)

    @_fate.register
    def _(self, event: events.OrderChanged) -> Fate:
        """Field by field: the file may agree, say what it said before, or say something new."""
        filed, was = self.new.jobs_by_name.get(event.job), self.old.jobs_by_name.get(event.job)
        if filed is None:
            return Fate(event) if event.job in self.entered_orders else ABSORBED
        later = [each for each in self._later if isinstance(each, events.OrderChanged) and each.job == event.job]
        fields = {
            key: value
            for key in ("due", "weight")
            if (value := getattr(event, key)) not in (None, getattr(filed, key))
            and all(getattr(each, key) is None for each in later)
        }
        settled = {key: value for key, value in fields.items() if was and getattr(was, key) == getattr(filed, key)}
        kept, rest = (events.OrderChanged(event.job, **own) if own else None for own in (fields, settled))
        due = "no due date" if filed.due is None else f"it due {due_text(self.new, filed.due)}"
        doubts = [due if key == "due" else f"its priority as {filed.weight:g}" for key in fields if key not in settled]
        return Fate(kept, f"the file has {' and '.join(doubts)}", dropped=rest) if doubts else Fate(kept)

    @_fate.register
    def _(self, event: events.OrderCancelled) -> Fate:
        if event.job not in self.new.jobs_by_name:
            return ABSORBED
        return Fate(event, "the file still has it", ("Keep it cancelled", "Plan it again"))

    def _has_step(self, key: tuple[str, str, str]) -> bool:
        return key in self.new.steps_by_key or key[0] in self.entered_orders

    @_fate.register
    def _(self, event: events.StepPinned) -> Fate:
        if not self._has_step(event.key) or event.key in self.situation.shop.history.started:
            return ABSORBED
        if (pin := self.reported.pins.get(event.key)) is None:
            return Fate(event)
        filed = replace(event, machine=pin.machine, start=pin.start)
        return ABSORBED if filed == event else Fate(event, f"the file says: {filed.text(self.new)}")

    @_fate.register
    def _(self, event: events.StepEvent) -> Fate:
        """A report. A file with progress takes its place, unless the file is behind it."""
        if not self._has_step(event.key):
            return ABSORBED
        if self.new.progress is None or event.job in self.entered_orders:
            return Fate(event)
        history, is_latest = self.new.history, self.situation.draft.reported_at.get(event.key) == event.reported_at
        has_begun = event.key in history.started or event.key in history.broken_off
        is_behind = not history.has_finished(event.key) if isinstance(event, events.StepDone) else not has_begun
        if not is_behind or not is_latest or isinstance(event, events.StepNotStarted):
            return ABSORBED
        return Fate(event, f"the file has it as {'unfinished' if has_begun else 'not started'}")

    @_fate.register
    def _(self, event: events.WentAsPlanned) -> Fate:
        if not event.progress:
            return Fate(event) if self.new.progress is None else ABSORBED
        return Fate(self.still_needed(event))

    def still_needed(self, event: events.WentAsPlanned) -> events.WentAsPlanned | None:
        """Without the steps that the file has dropped, or reports itself."""
        rows = [row for row in event.progress if self._has_step(key_of(row))]
        rows = [row for row in rows if self.new.progress is None or row.job in self.entered_orders]
        return replace(event, progress=tuple(rows)) if rows else None
