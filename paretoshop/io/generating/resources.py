"""Made-up people, tools, limits on waiting, ovens, overtime and tariffs for any shop."""

from __future__ import annotations

import math
import random
from collections import Counter
from dataclasses import replace

from ...model import InputError, Oven, Overtime, Resource, Shop, Step, Tariff
from .routings import each_step, mean_duration

PEOPLE_A_MACHINE, MACHINES_A_SKILL, SKILLS_A_PERSON = 0.6, 3, 2
JOBS_A_TOOL, OVEN_CAPACITY = 4, 6
HOUR, DAY = 60, 1440
DAILY_PRICES = ((0, 2, 4), (2, 6, 6), (6, 11, 3), (11, 15, 8), (15, 24, 2))  # from and to, in hours from 06:00


def _needing(step: Step, needs: dict[str, str]) -> Step:
    """With one more need on some of its machines."""
    more = [(*way.needs, *[(needs.get(way.machine), 1)] * (way.machine in needs)) for way in step.ways]
    return replace(step, needs=more) if step.takes_time else step


def with_people(shop: Shop, rng: random.Random) -> Shop:
    """Six people for ten machines. Three machines share a skill, and each person has two skills."""
    count = max(1, round(PEOPLE_A_MACHINE * len(shop.machines)))
    skill_of = {machine: f"Skill {index // MACHINES_A_SKILL + 1}" for index, machine in enumerate(shop.machines)}
    skills, people = list(dict.fromkeys(skill_of.values())), []
    for number in range(count):
        first = skills[number % len(skills)]
        others = [skill for skill in skills if skill != first]
        people.append(
            Resource(f"P{number + 1}", 1, (first, *rng.sample(others, min(len(others), SKILLS_A_PERSON - 1))))
        )
    return each_step(replace(shop, resources=(*shop.resources, *people)), lambda step: _needing(step, skill_of))


def with_tools(shop: Shop, rng: random.Random) -> Shop:
    """A jig for every four jobs. Each job needs its jig in one of its steps."""
    tools = [Resource(f"Jig {number + 1}", kind="tool") for number in range(math.ceil(len(shop.jobs) / JOBS_A_TOOL))]
    jobs = []
    for job in shop.jobs:
        needs, name = dict.fromkeys(shop.machines, rng.choice(tools).name), rng.choice(job.routes[0].steps).name

        def change(step: Step, needs: dict[str, str] = needs, name: str = name) -> Step:
            return _needing(step, needs) if step.name == name else step

        jobs.append(job.with_steps(change))
    return replace(shop, jobs=tuple(jobs), resources=(*shop.resources, *tools))


def with_waits(shop: Shop, rng: random.Random) -> Shop:
    """A tenth of the steps each: a limit on waiting, passed on in lots, and no pause."""
    mean = round(mean_duration(shop))

    def change(step: Step) -> Step:
        kinds = [
            {"max_wait": step.lag + rng.randint(mean, 3 * mean)},
            {"lots": rng.randint(2, 5)},
            {"may_pause": False},
        ]
        return replace(step, **rng.choice([*kinds, *[{}] * 7]))  # type: ignore[arg-type]

    return each_step(shop, change)


def with_oven(shop: Shop, rng: random.Random) -> Shop:
    """The most visited machine takes loads of two to six steps, in two groups, and each takes twice as long."""
    oven = Counter(machine for step in shop.steps() for machine in step.machines).most_common(1)[0][0]

    def change(step: Step) -> Step:
        if oven not in step.machines:
            return step
        ways = (way._replace(duration=2 * way.duration) if way.machine == oven else way for way in step.ways)
        return replace(step.with_ways(ways), size=rng.randint(1, 3), load_group=rng.choice(("hot", "warm")))

    return replace(each_step(shop, change), ovens=(Oven(oven, OVEN_CAPACITY),))


def with_overtime(shop: Shop, rng: random.Random) -> Shop:
    """In the first two weeks, up to four hours after each machine's day, at a rate of its own."""
    rates, rows = {machine: 10 * rng.randint(3, 9) for machine in shop.machines}, []
    for machine in shop.machines:
        nights = [stop for stop in shop.stops(machine, 0, 14 * DAY) if stop.start and stop.end - stop.start > 4 * HOUR]
        for number, (start, _, _) in enumerate(nights, 1):
            rows.append(Overtime(f"{machine} evening {number}", machine, start, start + 4 * HOUR, 4 * rates[machine]))
    if not rows:
        raise InputError("overtime needs time that is closed; add --shifts")
    return replace(shop, overtime=tuple(rows))


def with_tariffs(shop: Shop, rng: random.Random) -> Shop:
    """Each machine draws its own power. Prices have a daily course, for twice the days that the work needs."""
    if not shop.has("energy"):
        power = {machine: rng.randint(1, 9) for machine in shop.machines}
        shop = each_step(shop, lambda step: replace(step, energy=[power[m] * time for m, time in step.options]))
    work = shop.ticks(sum(job.work for job in shop.jobs) / len(shop.machines) + max(job.work for job in shop.jobs))
    end = shop.time(max(shop.calendar(machine).finish(0, 2 * work) for machine in shop.machines))
    rows = [
        Tariff(day * DAY + first * HOUR, day * DAY + last * HOUR, price + rng.randint(-1, 1))
        for day in range(math.ceil(end / DAY))
        for first, last, price in DAILY_PRICES
    ]
    return replace(shop, tariffs=tuple(rows))
