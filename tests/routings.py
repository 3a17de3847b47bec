"""Shops with every feature at once, and their schedules by a clock that ticks one unit at a time."""

import itertools
import random
from dataclasses import replace

from plants import complete, working_ticks

from paretoshop.model import (
    Downtime,
    Job,
    Machine,
    Operation,
    Precedence,
    Route,
    Schedule,
    Setup,
    Shop,
    Step,
    with_machines,
)


def detailed(shop):
    """The shop with features that change nothing, so that tests share one compiled search."""
    shop = complete(shop)
    return replace(shop, jobs=[*shop.jobs[:-1], replace(shop.jobs[-1], latest_end=shop.jobs[-1].latest_end or 10**6)])


def made_up(seed, jobs=3, steps=2, kind="job-shop"):
    """The first job has two routes, and C is two like machines. A flow or batch shop gets what it takes."""
    rng = random.Random(seed)

    def often(high):
        return rng.randint(1, high) * (rng.random() < 0.5)

    def step(number, may_skip):
        names = "AB"[number % 2] if kind == "flow-shop" else rng.choice(["A", "B", "AB", "C", "A", "B"])
        length = rng.randint(1, 6) * (not may_skip or rng.random() < 0.85)
        amounts = {key: {name: often(4) for name in names} for key in ("setup", "cost", "energy")}
        options = [(name, length and length + rng.randint(0, 2)) for name in names]
        family = "" if kind == "batch-shop" else rng.choice(["", "x", "y"])
        return Step(str(number), options, **amounts, setup_family=family, lag=often(7), earliest=often(2) * often(7))

    def job(index):
        lengths = (steps, max(1, steps - 1)) if index == 0 and kind != "flow-shop" else (steps,)
        routes = [
            Route([step(number, number < length) for number in range(1, length + 1)], name)
            for name, length in zip("rs", lengths, strict=False)
        ]
        family = f"f{index}" if kind == "batch-shop" else "xy"[index % 2]
        deadline = rng.randint(9, 16) * jobs * steps // 2 if index == jobs - 1 else None
        return Job(f"J{index}", routes, rng.randint(5, 30), often(5), rng.randint(1, 3), family, deadline)

    built = [job(index) for index in range(jobs)]
    built[1] = built[1].with_steps(lambda old: replace(old, cost=old.cost or 1, energy=old.energy or 0.5))
    a, b = built[0].family, built[1].family
    setups = [Setup("", a, b, rng.randint(1, 5)), Setup("", b, a, often(5)), Setup("A", "", a, often(3))]
    stops = [Downtime(name, start := rng.randint(0, 25), start + rng.randint(1, 6)) for name in "AABC"]
    pairs = [sorted(rng.sample(range(jobs), 2), reverse=bool(seed % 2)) for _ in range(jobs - 1)]
    links = [Precedence(f"J{i}", f"J{j}", rng.choice(["", "1", str(steps - 1 or 1)])) for i, j in pairs]
    shop = Shop(built, tuple("ABC"), setups, stops, day=5, precedence=links if kind == "job-shop" else ())
    return with_machines(shop, [Machine("C", count=2)])


def slow_schedule(shop, sequence, plan=None):
    """From (job, route, step, machine) in order; None if a step comes before a part that it waits for."""
    free, last, ends, operations, now = {}, {}, {}, [], plan.now if plan else 0
    routes = {job.name: route for job, route, _, _ in sequence}

    def ready_for(job, stop):
        ready = job.release
        for step in routes[job.name].steps:
            if step is stop:
                return max(ready, step.earliest)
            if step.shortest and (job.name, step.name) not in ends:
                return None
            ready = ends.get((job.name, step.name), max(ready, step.earliest)) + step.lag
        return ready

    for job, route, step, machine in sequence:
        way, family = step.way(machine), step.setup_family or job.family
        key = job.name, route.name * (len(job.routes) > 1), step.name
        stops = [stop[1:] for stop in shop.downtime if stop.machine == machine]
        if plan and (was := plan.started.get(key)):
            start, end = was.start, was.end if was.end <= now else working_ticks(stops, was.start, way.duration)[-1] + 1
        else:
            links = [link for link in shop.precedence if link.after == job.name and step.name >= link.step]
            times = [ready_for(job, step), *(ready_for(shop.jobs_by_name[link.before], None) for link in links)]
            if None in times:
                return None
            was_next = plan and [op.key for op in plan.queues.get(machine, [])[:1]] == [key]
            begin = max(free.get(machine, 0), 0 if was_next else now)
            setup = working_ticks(stops, begin, shop.setup(machine, last.get(machine, ""), family) + way.setup)
            work = working_ticks(stops, max(*times, now, setup[-1] + 1 if setup else begin), way.duration)
            start, end = work[0], work[-1] + 1
        free[machine] = ends[job.name, step.name] = end
        last[machine] = family
        operations.append(Operation(job.name, step.name, machine, start, end, key[1]))
    return Schedule(shop, operations)


def sequence_of(schedule):
    jobs, rows = schedule.shop.jobs_by_name, sorted(schedule.operations, key=lambda op: op.start)
    return [(jobs[op.job], jobs[op.job].route_named(op.route), schedule.shop.step_of(op), op.machine) for op in rows]


def all_schedules(shop, first=()):
    """Every schedule without needless waiting that begins with a sequence."""
    begun = {job.name: route for job, route, _, _ in first}
    for routes in itertools.product(*([begun[job.name]] if job.name in begun else job.routes for job in shop.jobs)):
        done = {(job.name, step.name) for job, _, step, _ in first}
        left = [
            [step for step in route.working_steps if (job.name, step.name) not in done]
            for job, route in zip(shop.jobs, routes, strict=True)
        ]
        for order in set(itertools.permutations([i for i, steps in enumerate(left) for _ in steps])):
            steps = list(map(iter, left))
            items = [(shop.jobs[i], routes[i], next(steps[i])) for i in order]
            for machines in itertools.product(*(item[2].machines for item in items)):
                rest = [(*item, machine) for item, machine in zip(items, machines, strict=True)]
                if schedule := slow_schedule(shop, [*first, *rest], shop.plan):
                    yield schedule
