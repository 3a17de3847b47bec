"""Tiny shops with setups, downtime and routes, and their schedules by a clock that ticks one unit at a time."""

import itertools
from dataclasses import replace

from hypothesis import strategies as st

from paretoshop.model import Downtime, Job, Operation, Route, Schedule, Setup, Shop, Step, score, violations


def complete(shop):
    """The shop with a setup, a stop and a route that change nothing, so that tests share one compiled search."""
    first, idle = shop.jobs[0], "idle machine"
    twin = replace(first, routes=[replace(first.routes[0], name=name) for name in "xy"])
    setups, stops = [*shop.setups, Setup(idle, "", first.family, 1)], [*shop.downtime, Downtime(idle, 0, 1)]
    return replace(shop, jobs=[twin, *shop.jobs[1:]], machines=[*shop.machines, idle], setups=setups, downtime=stops)


def working_ticks(stops, start, count):
    ticks = (t for t in itertools.count(start) if not any(a <= t < b for a, b in stops))
    return list(itertools.islice(ticks, count))


def slow_schedule(shop, sequence):
    free, last, ready, operations = {}, {}, {job.name: job.release for job in shop.jobs}, []
    for job, route, step, (machine, duration) in sequence:
        stops = [stop[1:] for stop in shop.downtime if stop.machine == machine]
        setup = working_ticks(stops, free.get(machine, 0), shop.setup(machine, last.get(machine, ""), job.family))
        work = working_ticks(stops, max(ready[job.name], setup[-1] + 1 if setup else free.get(machine, 0)), duration)
        free[machine] = ready[job.name] = work[-1] + 1
        last[machine] = job.family
        operations.append(Operation(job.name, step.name, machine, work[0], work[-1] + 1, route.name))
    return Schedule(shop, operations)


def all_scores(shop, **rules):
    for routes in itertools.product(*(job.routes for job in shop.jobs)):
        for order in set(itertools.permutations([i for i, route in enumerate(routes) for _ in route.steps])):
            steps = [iter(route.steps) for route in routes]
            items = [(shop.jobs[i], routes[i], next(steps[i])) for i in order]
            for options in itertools.product(*(item[2].options for item in items)):
                schedule = slow_schedule(shop, [(*item, option) for item, option in zip(items, options, strict=True)])
                assert not violations(schedule)
                if not violations(schedule, **rules):
                    yield score(schedule)


@st.composite
def plants(draw, flow=False):
    """Random setups, which break the triangle inequality, and stops that may overlap."""

    def number(low, high):
        return draw(st.integers(low, high))

    def routes():
        def step(name, machines):
            return Step(name, [(machine, number(1, 6)) for machine in machines])

        if flow:
            return [Route([step("1", "A"), step("2", "B")])]
        return [
            Route([step("1", "A"), step("2", draw(st.sampled_from(["B", "AB"])))], "x"),
            Route([step("1", "B")], "y"),
        ]

    facts = {family: (number(-6, 12), number(0, 4), number(1, 3), family) for family in "fg"}
    jobs = [Job(f"J{index}", routes(), *facts[family]) for index, family in enumerate("ffg")]
    setups = [Setup(m, a, b, number(0, 5)) for m in ("", "A") for a, b in (("", "f"), ("f", "g"), ("g", "f"))]
    stops = [Downtime(machine, start := number(0, 15), start + number(0, 6)) for machine in "AAB"]
    return Shop(jobs, setups=[*setups, Setup("B", "", "g", 1)], downtime=[*stops, Downtime("B", 2, 3)], day=5)


@st.composite
def busy_plants(draw, jobs=5, flow=False):
    """Too large to enumerate: routes of unequal length, skipped machines, releases, and many stops."""

    def number(low, high):
        return draw(st.integers(low, high))

    def route(name):
        choices = ["A", "B", "C"] if flow else draw(st.lists(st.sampled_from(["A", "B", "C", "AB", "BC"]), max_size=4))
        lengths = [number(1, 7) * (not flow or number(0, 5) < 5) for _ in choices]
        steps = [
            Step(str(index), [(machine, length and length + number(0, 2)) for machine in machines])
            for index, (machines, length) in enumerate(zip(choices, lengths, strict=True), 1)
        ]
        return Route(steps or [Step("1", [("A", 0)])], name)

    def job(index, family):
        routes = [route(name) for name in ("x" if flow else "xy"[: number(1, 2)])]
        return Job(f"J{index}", routes, number(0, 40), number(0, 9), number(1, 3), family)

    steps = [Step(str(index), [(machine, 2)]) for index, machine in enumerate("ABC", 1)]
    first = Job("J0", [Route(steps, "x"), Route(steps[:1], "y")][: 1 if flow else 2], 9, family="f")
    others = [job(index, "ghf"[(index - 1) % 3]) for index in range(1, jobs)]
    setups = [Setup(m, a, b, number(0, 6)) for m in ("", "A") for a in ("", *"fgh") for b in "fgh" if a != b]
    stops = [Downtime(machine, start := number(0, 50), start + number(0, 9)) for machine in "AAAABB"]
    return Shop([first, *others], tuple("ABC"), [*setups, Setup("C", "", "f", 1)], [*stops, Downtime("B", 3, 5)], day=5)
