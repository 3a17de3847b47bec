"""Work centres: groups of machines, like machines and speeds."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from ..errors import InputError
from ..values import as_name, as_number, plain, require_distinct, settle
from .jobs import Job, Step
from .setups import Setup
from .shop import Shop
from .validation import MAX_MACHINES

Member = tuple[str, float]  # a machine and its speed
MOST_CHOICES = 2_000_000


@dataclass(frozen=True)
class Machine:
    """``count`` like machines, numbered from 1 if there are several. A duration on them is divided by ``speed``."""

    name: str
    group: str = ""
    count: int = 1
    speed: float = 1

    def __post_init__(self) -> None:
        settle(self, name=as_name(self.name), group=as_name(self.group))
        count, speed = as_number("a count", self.count), as_number("a speed", self.speed)
        if not self.name:
            raise InputError("a machine has no name; give it one")
        if not 1 <= count <= MAX_MACHINES or count != int(count):
            raise InputError(f"the count of {self.name} is {count}; give a whole number from 1 to {MAX_MACHINES:,}")
        if not 0 < speed < math.inf:
            raise InputError(f"the speed of {self.name} is {speed}; give a number above 0, with 1 as the usual speed")
        settle(self, count=int(count), speed=speed)

    @property
    def members(self) -> list[Member]:
        names = [self.name] if self.count == 1 else [f"{self.name} {number + 1}" for number in range(self.count)]
        return [(name, self.speed) for name in names]


def members_by_name(machines: Iterable[Machine]) -> dict[str, list[Member]]:
    """What each name may stand for: a group, a machine with its like ones, or one of those."""
    machines = list(machines)
    require_distinct("machine", (name for machine in machines for name, _ in machine.members))
    members: dict[str, dict[Member, None]] = defaultdict(dict)
    for machine in machines:
        for member in machine.members:
            for name in filter(None, (member[0], machine.name, machine.group)):
                members[name][member] = None
    return {name: list(found) for name, found in members.items()}


def with_machines(shop: Shop, machines: Iterable[Machine]) -> Shop:
    """The shop on these machines. A step, setup or stop that names a group then stands for each of its members.

    What is given for a member itself overrides what is given for its group.
    """
    members = members_by_name(machines)

    def names(name: str) -> list[str]:
        return [member for member, _ in members.get(name, [(name, 1)])]

    setups: dict[tuple[str, ...], Setup] = {}
    for setup in sorted(shop.setups, key=lambda setup: -len(names(setup.machine))):
        setups |= {(name, *setup[1:3]): setup._replace(machine=name) for name in names(setup.machine)}
    tables: dict[str, Any] = {
        key: tuple(row._replace(machine=name) for row in getattr(shop, key) for name in names(row.machine))
        for key in (
            "downtime",
            "past_downtime",
            "breakdowns",
            "closures",
            "extra_shifts",
            "overtime",
            "weekly_overtime",
        )
    }
    shifts = sorted(shop.shifts, key=lambda row: -len(names(row.machine)))
    ovens = sorted(shop.ovens, key=lambda row: -len(names(row.machine)))
    return replace(
        shop,
        jobs=on_members(shop.jobs, members),
        machines=tuple(dict.fromkeys(member for name in shop.machines for member in names(name))),
        setups=tuple(setups.values()),
        shifts=tuple({name: row._replace(machine=name) for row in shifts for name in names(row.machine)}.values()),
        ovens=tuple({name: row._replace(machine=name) for row in ovens for name in names(row.machine)}.values()),
        **tables,
    )


def on_members(jobs: Iterable[Job], members: Mapping[str, list[Member]]) -> tuple[Job, ...]:
    jobs = list(jobs)
    named = (option.machine for job in jobs for route in job.routes for step in route.steps for option in step.options)
    if sum(len(members.get(name, "1")) for name in named) > MOST_CHOICES:
        raise InputError(f"more than {MOST_CHOICES:,} operations and choices of machine; split the plan")
    return tuple(job.with_steps(lambda step: _on_members(step, members)) for job in jobs)


def _on_members(step: Step, members: Mapping[str, list[Member]]) -> Step:
    ways = {}
    for way in sorted(step.ways, key=lambda way: -len(members.get(way.machine, "1"))):
        for name, speed in members.get(way.machine, [(way.machine, 1)]):
            ways[name, way.needs] = way._replace(machine=name, duration=_at_speed(way.duration, speed))
    return step.with_ways(ways.values())


def _at_speed(duration: float, speed: float) -> float:
    """Exact where six decimals hold it, and else rounded up to a hundredth."""
    if speed == 1:
        return duration
    exact = Fraction(str(duration)) / Fraction(str(speed))
    return plain(math.ceil(exact * 100) / 100 if 10**6 % exact.denominator else float(exact))


def like_machines(shop: Shop) -> list[list[str]]:
    """The sets of two or more machines that differ only by name, and that every step lists side by side."""
    if not shop.is_flexible or shop.is_under_way or shop.pins or shop.needs_timeline or shop.has_overtime:
        return []
    follower: dict[str, str] = {}
    visits: dict[str, int] = defaultdict(int)
    together: dict[tuple[str, str], int] = defaultdict(int)
    for step in shop.steps():
        ways = step.ways
        for way, following in zip(ways, [*ways[1:], None], strict=True):
            visits[way.machine] += 1
            if following and way[1:] == following[1:]:
                together[way.machine, following.machine] += 1
    setups = defaultdict(set)
    for setup in shop.setups:
        setups[setup.machine].add(setup[1:])
    for (a, b), count in together.items():
        if count == visits[a] == visits[b] and setups[a] == setups[b]:
            follower |= {a: b} if shop.reachable_stops(a) == shop.reachable_stops(b) else {}
    sets = [[name] for name in sorted(follower.keys() - follower.values())]
    for names in sets:
        while names[-1] in follower:
            names.append(follower[names[-1]])
    return sets
