"""A shop while events edit it. It is built and checked once, however many they are."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from ..errors import InputError, lookup, unknown
from ..shop import Job, Route, Shop, Step
from ..shop.plan import Key
from ..shop.progress import Progress
from ..shop.resources import Resource

_TABLES = (*Shop.MACHINE_TABLES, "absences")


class Event(ABC):
    """Times are in the shop's unit and on its clock."""

    @abstractmethod
    def edit(self, draft: Draft) -> None:
        """Change the draft, or raise an InputError and leave it as it was."""

    @abstractmethod
    def text(self, shop: Shop) -> str:
        """A sentence without its full stop."""

    def title(self, shop: Shop) -> str:
        """A few words, to name a what-if by."""
        return self.text(shop)

    @property
    def reported_at(self) -> float:
        """A report from the floor shows that this time has come."""
        return 0


class Draft:
    """``reported_at`` has, for each step with a report, the time of which that speaks."""

    def __init__(self, shop: Shop) -> None:
        self.base, self.jobs, self.machines = shop, dict(shop.jobs_by_name), list(shop.machines)
        self.tables: dict[str, list[Any]] = {name: list(getattr(shop, name)) for name in _TABLES}
        self.resources = dict(shop.resources_by_name)
        self.pins = {key_of(pin): pin for pin in shop.pins}
        self.progress = {key_of(row): row for row in map(self._with_route, shop.progress or ())}
        self.has_progress = shop.progress is not None
        self.reported_at = dict.fromkeys(self.progress, shop.now)

    def _with_route(self, row: Progress) -> Progress:
        route = self.base.history.routes.get(row.job)
        return row._replace(route=self.jobs[row.job].route_label(route)) if route else row

    def job(self, name: str) -> Job:
        return lookup("order", name, self.jobs)

    def route_to(self, key: Key) -> Route:
        """The route that a step lies on."""
        job = self.job(key[0])
        route = lookup(f"route of {job.name}:", key[1], {job.route_label(route): route for route in job.routes})
        lookup(f"step of {job.name}:", key[2], {step.name: step for step in route.working_steps})
        return route

    def require_machines(self, names: Iterable[str]) -> None:
        for name in names:
            if name not in self.machines:
                raise unknown("machine", name, self.machines)

    def resource(self, name: str) -> Resource:
        return lookup("person or tool", name, self.resources)

    def resources_on(self, machines: Iterable[str]) -> list[str]:
        """The people and tools that some step may need there."""
        steps = (step for job in self.jobs.values() for route in job.routes for step in route.steps)
        machines = set(machines)
        ways = (way for step in (steps if self.resources else ()) for way in step.ways if way.machine in machines)
        needed = {name for way in ways for name, _ in (*way.needs, *way.setup_needs)}
        return [each.name for each in self.resources.values() if needed & {each.name, *each.groups}]

    def change_steps(self, change: Callable[[Step], Step]) -> None:
        self.jobs = {name: job.with_steps(change) for name, job in self.jobs.items()}

    def report(self, key: Key, row: Progress | None, at: float) -> None:
        """What is known of a step at a time; without a row, that it has not started."""
        self.progress.pop(key, None)
        self.progress |= {key: row} if row else {}
        self.reported_at[key], self.has_progress = at, True

    def forget(self, name: str) -> None:
        """An order's pins and progress."""
        routes = self.jobs[name].routes if name in self.jobs else ()
        for key in ((name, self.jobs[name].route_label(route), step.name) for route in routes for step in route.steps):
            for table in (self.pins, self.progress, self.reported_at):
                table.pop(key, None)

    def drop(self, name: str) -> None:
        if self.job(name) and len(self.jobs) == 1:
            raise InputError(f"{name} is the shop's only order; add another first")
        self.forget(name)
        del self.jobs[name]

    def shop(self) -> Shop:
        jobs = tuple(self.jobs.values())
        families = {"", *(family for job in jobs for family in families_of(job))}
        tables: dict[str, Any] = {name: tuple(rows) for name, rows in self.tables.items()} | {
            "setups": tuple(row for row in self.tables["setups"] if {row.before, row.after} <= families),
            "precedence": tuple(link for link in self.base.precedence if {link.before, link.after} <= self.jobs.keys()),
            "resources": tuple(self.resources.values()),
            "pins": tuple(self.pins.values()),
            "progress": tuple(self.progress.values()) if self.has_progress else None,
        }
        if self.has_progress and not self.base.plan:
            tables["as_of"] = max([self.base.now, *self.reported_at.values()])
        # The problem that a file implies, such as a flow shop, may not hold with one more machine.
        problem = self.base.problem if len(self.machines) == len(self.base.machines) else None
        return replace(self.base, jobs=jobs, machines=tuple(self.machines), problem=problem, **tables)


def key_of(row: Any) -> Key:
    return row.job, row.route, row.step


def families_of(job: Job) -> set[str]:
    return {job.family, *(job.family_at(step) for route in job.routes for step in route.steps)}


def with_events(shop: Shop, events: Iterable[Event]) -> Shop:
    """The shop after these events. Of two that speak of the same step or date, the later holds."""
    draft = Draft(shop)
    for event in events:
        event.edit(draft)
    return draft.shop()
