"""Events of people and tools: someone is away, there is one more, or someone learns a skill."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError, lookup
from ..explaining.wording import listed
from ..shop import Downtime, Shop, Step
from ..shop.jobs import Way
from ..shop.resources import Absence, Needs, Resource
from .draft import Draft, Event
from .machines import require_span, span_text


@dataclass(frozen=True)
class PeopleAway(Event):
    """People or tools are away in [start, end): all of each, whatever shift is added, or ``count`` of a pool."""

    resources: tuple[str, ...]
    start: float
    end: float
    count: float | None = None

    def __post_init__(self) -> None:
        names = [self.resources] if isinstance(self.resources, str) else self.resources
        object.__setattr__(self, "resources", tuple(dict.fromkeys(names)))
        require_span(self.start, self.end)

    def edit(self, draft: Draft) -> None:
        for resource in list(map(draft.resource, self.resources)):
            if self.count is None or self.count >= resource.count:
                draft.tables["breakdowns"].append(Downtime(resource.name, self.start, self.end))
            else:
                draft.tables["absences"].append(Absence(resource.name, self.start, self.end, self.count))

    def title(self, shop: Shop) -> str:
        some = "" if self.count is None else f"{self.count:g} of "
        return f"{some}{listed(self.resources)} {'is' if (self.count or 1) * len(self.resources) == 1 else 'are'} away"

    def text(self, shop: Shop) -> str:
        return f"{self.title(shop)} {span_text(shop, self.start, self.end)}"


@dataclass(frozen=True)
class PersonAdded(Event):
    """One more person or tool that can do all that another can, in the same shifts, and is never away.

    Without a ``name``, a pool grows by one.
    """

    like: str
    name: str = ""

    def edit(self, draft: Draft) -> None:
        model = draft.resource(self.like)
        if not self.name:
            draft.resources[self.like] = model._replace(count=model.count + 1)
            return
        if self.name in (*draft.resources, *draft.machines):
            raise InputError(f"the shop has a {self.name} already; give another name")
        draft.resources[self.name] = model._replace(name=self.name, count=1)
        for rows in (draft.tables[table] for table in ("shifts", "extra_shifts", "overtime", "weekly_overtime")):
            rows += [row._replace(machine=self.name) for row in rows if row.machine == self.like]
        draft.change_steps(lambda step: _also_by(step, self.like, self.name, step.machines))

    def text(self, shop: Shop) -> str:
        return f"One more like {self.like}" if self.name else f"One more {self.like}"


@dataclass(frozen=True)
class PersonTrained(Event):
    """A person gains a ``skill``, or can do on a ``machine`` whatever any person does there, as fast as the slowest."""

    person: str
    skill: str = ""
    machine: str = ""

    def __post_init__(self) -> None:
        if bool(self.skill) == bool(self.machine):
            raise InputError(f"say what {self.person} learns: either a skill or a machine")

    def edit(self, draft: Draft) -> None:
        person = draft.resource(self.person)
        if self.skill:
            lookup("skill", self.skill, {group: None for each in draft.resources.values() for group in each.groups})
            draft.resources[self.person] = person._replace(groups=tuple(dict.fromkeys((*person.groups, self.skill))))
        else:
            draft.require_machines([self.machine])
            people = [each for each in draft.resources.values() if not each.is_tool]
            draft.change_steps(lambda step: self._taught(step, person, people))

    def _taught(self, step: Step, person: Resource, people: list[Resource]) -> Step:
        others = {name for each in people for name in (each.name, *each.groups)} - {person.name, *person.groups}
        needed = (name for way in step.ways for name, _ in (*way.needs, *way.setup_needs))
        slowest = {name: max(way.duration for way in step.ways if name in _names(way)) for name in needed}
        for name in sorted(others & slowest.keys(), key=lambda name: (-slowest[name], name)):
            step = _also_by(step, name, person.name, [self.machine])
        return step

    def text(self, shop: Shop) -> str:
        return f"{self.person} can work as {self.skill}" if self.skill else f"{self.person} can work {self.machine}"


def _names(way: Way) -> set[str]:
    return {name for name, _ in (*way.needs, *way.setup_needs)}


def _also_by(step: Step, old: str, new: str, machines: list[str]) -> Step:
    """With a further way for each that needs ``old`` on those machines."""

    def swapped(needs: Needs) -> Needs:
        return tuple((new if name == old else name, amount) for name, amount in needs)

    ways = {(way.machine, way.needs): way for way in step.ways}
    for way in step.ways:
        if way.machine in machines and old in dict(way.needs) and new not in dict(way.needs):
            twin = way._replace(needs=swapped(way.needs), setup_needs=swapped(way.setup_needs))
            ways.setdefault((twin.machine, twin.needs), twin)
    return step.with_ways(ways.values()) if len(ways) > len(step.options) else step
