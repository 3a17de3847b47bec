"""Tiny shops with people, tools, waits and an oven, and their schedules by trying every start against the check."""

import random

from paretoshop.model import (
    Absence,
    Downtime,
    Job,
    Operation,
    Oven,
    Resource,
    Route,
    Schedule,
    Shop,
    Step,
    Tariff,
    violations,
)

HORIZON = 60


def crewed_shop(seed, max_wait=True, away=True):
    rng = random.Random(seed)

    def step(number):
        machine = rng.choice(["A", "B", "C", "Oven"])
        options = [(machine, rng.randint(1, 4))]
        if machine == "Oven":
            return Step(str(number), options, energy=1)
        needs, setup = rng.choice(["", "Ann", "Pool", "Pool + Jig", "Ann * 0.5"]), rng.choice([0, 0, 2])
        rules = {"lots": rng.choice([1, 1, 2]), "may_pause": rng.random() < 0.7, "lag": rng.choice([0, 0, 1])}
        wait = rules["lag"] + rng.randint(0, 2) if rng.random() < 0.3 and max_wait else None
        setter = rng.choice([None, "Ann", "none"])
        return Step(
            str(number), options, setup, energy=number % 2, needs=needs, setup_needs=setter, max_wait=wait, **rules
        )

    jobs = [Job(f"J{index}", [Route([step(1), step(2), step(3)])], rng.randint(10, 45)) for index in range(3)]
    return Shop(
        jobs,
        ("A", "B", "C", "Oven"),
        downtime=[Downtime(name, start := rng.randint(2, 30), start + 2) for name in ("A", "B", "Oven")],
        resources=[Resource("Ann"), Resource("Pool", 2), Resource("Jig", kind="tool")],
        absences=[Absence("Ann", start := rng.randint(3, 30), start + 2), *[Absence("Pool", 12, 20, 1)] * away],
        ovens=[Oven("Oven", 2)],
        tariffs=[Tariff(start, start + 6, rng.randint(1, 3)) for start in range(0, HORIZON, 6)],
    )


def placed_at(shop, operation, start):
    """The operation from a start on, with each start that its setup could have, the latest first."""
    work = sum(
        b - a for a, b in shop.open_times(operation.start, operation.end, operation.machine, *dict(operation.uses))
    )
    end = shop.calendar(operation.machine, *dict(operation.uses)).finish(start, work or shop.way_of(operation).duration)
    setups = [None] if operation.setup_start is None else range(start - 2, max(-1, start - 7), -1)
    return [operation._replace(start=start, end=end, setup_start=setup) for setup in setups]


def crewed_schedule(seed, **features):
    """Each step in a random order takes the first start that breaks no rule. At a dead end, the next shop is tried."""
    shop, rng, operations = crewed_shop(seed, **features), random.Random(seed), []
    left = {job.name: list(job.routes[0].steps) for job in shop.jobs}
    for job in rng.sample([*left] * 3, 9):
        way = (step := left[job].pop(0)).ways[0]
        is_placed = way.setup and (way.setup_needs or "Jig" in dict(way.needs))
        setup = {"setup_start": 0, "setup_uses": way.setup_needs} if is_placed else {}
        blank = Operation(job, step.name, way.machine, 0, 0, uses=way.needs, **setup)
        loads = [blank._replace(start=op.start, end=op.end) for op in operations if op.machine == way.machine == "Oven"]
        first = max([op.start for op in operations if op.job == job], default=0)
        open_starts = (t for t in range(first, HORIZON) if shop.calendar(way.machine, *dict(way.needs)).is_open(t))
        for options in (loads, *(placed_at(shop, blank, start) for start in open_starts)):
            if fitting := [op for op in options if _fits(Schedule(shop, [*operations, op]))]:
                operations.append(fitting[0])
                break
        else:
            return crewed_schedule(seed + 1000, **features)
    return Schedule(shop, operations)


def _fits(schedule):
    return all(fault.endswith("is missing") for fault in violations(schedule))
