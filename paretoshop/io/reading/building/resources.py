"""People and tools: those that tables list, those that only steps name, and what each row needs of them."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from ....model import InputError, Job, Resource, Step
from ....model.errors import unknown
from ....model.explaining.wording import listed
from ....model.shop.jobs import Way
from ....model.shop.machines import Member
from ....model.shop.resources import PERSON, TOOL, Needs, as_resource, crews_for, members_of, parse_needs
from ..columns.names import key_of
from ..columns.titles import NEEDS, RESOURCE_ROLES
from ..record import Choice, Reading
from ..tables.header import name_text
from ..tables.table import Table
from ..words import hints_at

ANYONE = "Anyone"  # the group of all people, for a crew size that names no skill


class Staff:
    def __init__(self, tables: Mapping[str, Table], machines: Mapping[str, list[Member]], reading: Reading) -> None:
        self.reading, self._machines = reading, machines
        self.resources: dict[str, Resource] = {}
        self._listing = [tables[role] for role in RESOURCE_ROLES if role in tables]
        for table in self._listing:
            self._read(table)
        self._listed_kinds = {resource.kind for resource in self.resources.values()}
        self._names = {key_of(name): name for name in members_of(self.resources.values())}
        self._says_all_needs = any(table.has("needs") and table["needs"].distinct for table in tables.values())
        self._unlisted: dict[str, Table] = {}
        self._known: dict[tuple[str, ...], tuple[Needs, Needs | None]] = {}

    @property
    def names(self) -> set[str]:
        """Of resources and groups, whether or not a step needs them."""
        return set(self._names.values())

    def _read(self, table: Table) -> None:
        """A resource has a row for each of its groups, or lists them in one cell."""
        kinds = table["kind"].texts if table.has("kind") else [""] * len(table.rows)
        rows = zip(*map(table.values, ("resource", "count", "group")), kinds, strict=True)
        counts, name = dict[str, float](), None
        for index, (own, count, groups, kind) in enumerate(rows):
            with self.reading.at(table.at(index)):
                name, skills = own or name, [part.strip() for part in re.split("[,;]", groups or "")]
                new = as_resource((name, 1 if count is None else float(count), skills, _kind(kind, table.role)))
                known = self.resources.get(new.name, new)
                is_other_count = count is not None and counts.setdefault(new.name, new.count) != new.count
                if is_other_count or (kind and known.kind != new.kind):
                    raise InputError(f"an earlier row gives {name} another count or kind; keep one")
                count = counts.get(new.name, known.count)
                self.resources[new.name] = as_resource((name, count, (*known.groups, *new.groups), known.kind))

    def needs(self, table: Table, index: int) -> tuple[Needs, Needs | None]:
        """Of a row, and of its setup; None if that needs the same."""
        columns = [column for column in table.columns if column.meaning in NEEDS]
        key = (table.place, *(column.texts[index] for column in columns))
        if key not in self._known:
            named: dict[str, list[tuple[str, float]]] = defaultdict(list)
            for column in (column for column in columns if column.meaning != "crew" and column.texts[index]):
                text, meaning = str(name_text(table.grid, column.texts[index])), column.meaning
                pairs = parse_needs(text) if "needs" in meaning else [(name.strip(), 1) for name in text.split(" + ")]
                named[meaning] += [(self._named(name, meaning, table), amount) for name, amount in pairs]
            crew = table["crew"].values[index] if table.has("crew") else None
            if crew is not None and len(named["person"]) < 2 and not named["needs"]:
                named["person"] = [(named["person"][0][0] if named["person"] else ANYONE, float(crew))] * bool(crew)
            for_setup = tuple(named["setup_needs"]) if "setup_needs" in named else None
            self._known[key] = (*named["needs"], *named["person"], *named["tool"]), for_setup
        return self._known[key]

    def _named(self, name: str, meaning: str, table: Table) -> str:
        """A name that no table lists is a resource of its own, unless a table lists others of its kind."""
        if key_of(name) not in self._names:
            kind = TOOL if meaning == "tool" else PERSON
            if kind in self._listed_kinds or (self._listed_kinds and "needs" in meaning):
                raise unknown("resource or group", name, self._names.values())
            self.resources[name] = Resource(name, len(self._machines.get(name, "1")), (), kind)
            self._names[key_of(name)], self._unlisted[name] = name, table
        return self._names[key_of(name)]

    def staffed(self, jobs: Iterable[Job]) -> tuple[tuple[Job, ...], tuple[Resource, ...]]:
        """The jobs on their machines, with the people that those need; and the resources, if any step needs one."""
        jobs = tuple(jobs)
        if not self.resources and not any(needs for needs, _ in self._known.values()):
            return jobs, ()
        ways = {way._replace(duration=0) for job in jobs for route in job.routes for s in route.steps for way in s.ways}
        skills = self._skills_by_machine({way.machine for way in ways})
        self._add_anyone([way for way in ways if way.machine not in skills])
        members = members_of(self.resources.values())

        def staff(step: Step) -> Step:
            return step.with_ways(_with_people(way, skills.get(way.machine), members) for way in step.ways)

        if not self._says_all_needs and any(_with_people(way, skills.get(way.machine), members) != way for way in ways):
            jobs = tuple(job.with_steps(staff) for job in jobs)
        is_needed = bool(skills) or any(way.needs or way.setup_needs for way in ways)
        self._say_what_was_assumed(skills, is_needed)
        return jobs, tuple(self.resources.values()) if is_needed else ()

    def _skills_by_machine(self, machines: set[str]) -> dict[str, str]:
        """A skill that has a machine's name, or its group's, is needed there; unless a column `needs` says it all."""
        if self._says_all_needs:
            return {}
        skills = {group for resource in self.resources.values() if not resource.is_tool for group in resource.groups}
        by_size = sorted(skills, key=lambda skill: (-len(self._machines.get(skill, "1")), skill))
        named = ((member, skill) for skill in by_size for member, _ in self._machines.get(skill, [(skill, 1)]))
        return {machine: skill for machine, skill in named if machine in machines}

    def _add_anyone(self, ways: list[Way]) -> None:
        crews: dict[str, float] = defaultdict(float)
        for way in ways:
            crews[way.machine] = max(crews[way.machine], dict(way.needs).get(ANYONE, 0))
        if not any(crews.values()) or key_of(ANYONE) in self._names:
            return
        people = [resource for resource in self.resources.values() if not resource.is_tool]
        self.resources |= {each.name: each._replace(groups=(*each.groups, ANYONE)) for each in people}
        if not people:
            self.resources[ANYONE] = Resource(ANYONE, math.ceil(sum(crews.values())))
            self.reading.note("crew sizes are counted, but people are never short; a table `resources` says how many")

    def _say_what_was_assumed(self, skills: dict[str, str], is_needed: bool) -> None:
        if skills:
            self.reading.remark(f"work on {listed(sorted(skills))} needs a person with that skill")
        if self._unlisted:
            table = next(iter(self._unlisted.values()))
            titles = [column.title for column in table.columns if column.meaning in NEEDS and column.index >= 0]
            ignore = Choice.of_all([Choice("column", f"ignore={title}") for title in titles], "they are never short")
            text = f"there is taken to be one each of {listed(self._unlisted)}; a table `resources` gives other counts"
            self.reading.note(f"{table.place}: {text}", *[ignore] * bool(titles))
        for table in self._listing if not is_needed else ():
            self.reading.note(f"{table.place} has no effect, as no step needs these; add a column `needs`")


def _kind(text: str, role: str) -> str:
    if hints_at(text, "tool") or role == "tools":
        return TOOL
    return PERSON if not text or hints_at(text, "person") else text


def _with_people(way: Way, skill: str | None, members: Mapping[str, list[Resource]]) -> Way:
    """With the machine's skill, unless the row names a person. A crew that no one pool can give is several people."""
    needs = tuple((skill or name if name == ANYONE else name, amount) for name, amount in way.needs)
    if skill and all(members[name][0].is_tool for name, _ in needs):
        needs = (*needs, (skill, 1))
    if next(crews_for(needs, members), None) is None:
        needs = tuple(each for name, n in needs for each in ([(name, 1)] * int(n) if n == int(n) else [(name, n)]))
    return way._replace(needs=needs, setup_needs=needs if way.setup_needs == way.needs else way.setup_needs)
