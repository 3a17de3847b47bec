"""The table of orders, and one order with its steps."""

from __future__ import annotations

from collections.abc import Collection

from ....model import Job, Operation, Schedule, Shop
from ....model.comparing.orders import difference, lateness_text, planned_ends
from ....model.errors import lookup
from ....model.events.machines import span_text
from ....model.explaining.margins import is_at_risk
from ....model.explaining.wording import counted
from ....model.shop import Route
from ....model.shop.resources import needs_text
from ....views import why_data
from ...words import Json, due_moment, moment

_STATUS = {"late": "Late", "at_risk": "At risk", "on_time": "On time", "done": "Done", "unplanned": "Not planned yet"}
_STATES = {"done": "Done", "running": "Running", "broken_off": "Broken off", "waiting": "Waiting"}


class Orders:
    """The orders of ``shop``, which end as in ``schedule``. ``planned`` has their planned ends, if others."""

    def __init__(self, shop: Shop, schedule: Schedule | None, planned: dict[str, float] | None = None) -> None:
        self.shop, self.schedule = shop, schedule
        self.ends = planned_ends(schedule) if schedule else {}
        self.planned = self.ends if planned is None else planned

    def rows(self) -> list[Json]:
        return [self.row(job) for job in self.shop.jobs]

    def row(self, job: Job) -> Json:
        shop, end = self.shop, self.ends.get(job.name)
        slack = None if job.due is None or end is None else difference(job.due, end)
        states = list(self._states(job).values())
        status = self._status(job, states)
        was_late = status == "done" and (slack or 0) < 0
        return {
            "name": job.name,
            "customer": job.customer,
            "product": job.product,
            "quantity": job.quantity,
            "priority": job.weight,
            "due": due_moment(shop, job.due),
            "release": moment(shop, next((op.start for op in self._operations(job) if op.end > op.start), None)),
            "end": moment(shop, self.planned.get(job.name)),
            "expected": moment(shop, end),
            "slack": slack,
            "slack_text": "" if slack is None else lateness_text(shop, -slack),
            "status": status,
            "status_text": "Done late" if was_late else _STATUS[status] if job.due is not None else _undated(status),
            "progress_text": f"{states.count('done')} of {counted(len(states), 'step')} done",
        }

    def _status(self, job: Job, states: Collection[str]) -> str:
        end = self.ends.get(job.name)
        if all(state == "done" for state in states) and (end is None or end <= self.shop.now):
            return "done"
        if end is None:
            return "unplanned"
        if job.due is None:
            return "on_time"
        return "late" if end > job.due else "at_risk" if self._is_tight(job, end, job.due) else "on_time"

    def _is_tight(self, job: Job, end: float, due: float) -> bool:
        shop = self.schedule.shop if self.schedule else self.shop
        return any(is_at_risk(shop, op.machine, end, due) for op in self._operations(job)[-1:])

    def _operations(self, job: Job) -> list[Operation]:
        if self.schedule and job.name in self.ends:
            return self.schedule.by_job[job.name]
        return [op for op in self.shop.history.started.values() if op.job == job.name]

    def _route(self, job: Job) -> Route:
        followed = [job.route_named(op.route) for op in self._operations(job)[:1]] if len(job.routes) > 1 else []
        return next(iter(followed), job.routes[0])

    def _states(self, job: Job) -> dict[str, str]:
        history, route, states = self.shop.history, self._route(job), {}
        for step in route.working_steps:
            key = job.name, job.route_label(route), step.name
            begun = "running" if key in history.started else "broken_off" if key in history.broken_off else "waiting"
            states[step.name] = "done" if history.has_finished(key) else begun
        return states

    def details(self, name: str) -> Json:
        """With its steps, and why it ends when it does."""
        job, shop = lookup("order", name, self.shop.jobs_by_name), self.shop
        placed, states = {op.step: op for op in self._operations(job) if op.end > op.start}, self._states(job)
        pinned = {pin.step for pin in shop.pins if pin.job == name}
        steps = [
            {
                "step": step.name,
                "description": step.description,
                "machine": placed[step.name].machine if step.name in placed else "",
                "machines": list(dict.fromkeys(step.machines)),
                "people": needs_text(placed[step.name].uses) if step.name in placed else "",
                "start": moment(shop, placed[step.name].start if step.name in placed else None),
                "end": moment(shop, placed[step.name].end if step.name in placed else None),
                "when": span_text(shop, *placed[step.name][3:5]) if step.name in placed else "",
                "state": states[step.name],
                "state_text": _STATES[states[step.name]],
                "pinned": step.name in pinned,
            }
            for step in self._route(job).working_steps
        ]
        why = why_data(self.schedule, name) if self.schedule and name in self.ends else None
        return self.row(job) | {"steps": steps, "why": why}


def _undated(status: str) -> str:
    return "Planned" if status == "on_time" else _STATUS[status]
