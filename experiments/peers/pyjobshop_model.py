"""CP-SAT through PyJobShop, for the makespan. It has no first setups, and lets a setup run during a stop.

A step's own setup is an interval of its own, which ends where the step starts.
"""

from itertools import permutations
from typing import Any

import pyjobshop

from paretoshop.model import Schedule, Shop
from paretoshop.model.schedule.placing import place_in_order
from paretoshop.model.shop.chains import chains_of
from paretoshop.problems.running.run import available_cores


def _add_setup(model: Any, task: Any, times: list[tuple[Any, int]]) -> None:
    setup = model.add_task()
    for machine, time in times:
        model.add_mode(setup, machine, time)
    model.add_end_at_start(setup, task)
    model.add_identical_resources(setup, task)


def solve(shop: Shop, seconds: float, seed: int, horizon: int) -> tuple[float, Schedule] | None:
    """The makespan that it states, and its order of work timed by the shop's own rules; None if it finds nothing."""
    model, ways = pyjobshop.Model(), dict[int, Any]()
    stops = {name: [stop for stop in shop.calendar(name).stops if stop[0] < horizon] for name in shop.machines}
    machines = {name: model.add_machine(breaks=stops[name]) for name in shop.machines}
    visits: dict[str, list[tuple[Any, str]]] = {name: [] for name in shop.machines}
    ends: dict[str, tuple[Any, int]] = {}  # each job's last task, and the lag after it
    for job in shop.jobs_parts_first:
        chain, tasks = chains_of(shop, job)[0], list[Any]()
        for index, step in enumerate(chain.steps):
            task = model.add_task(None, chain.earliest[index], latest_end=horizon, allow_breaks=True)
            waits = [ends[part] for waiting, part in chain.parts if waiting == index]
            for before, lag in waits + [(tasks[-1], chain.lags[index - 1])] if tasks else waits:
                model.add_end_before_start(before, task, lag)
            modes = [model.add_mode(task, machines[way.machine], shop.ticks(way.duration)) for way in step.ways]
            ways |= {
                len(model.modes) - len(modes) + turn: (job, chain.route, step, o) for turn, o in enumerate(step.options)
            }
            for machine in step.machines:
                visits[machine].append((task, job.family_at(step)))
            if step.setup:
                _add_setup(model, task, [(machines[way.machine], shop.ticks(way.setup)) for way in step.ways])
            tasks.append(task)
        ends[job.name] = tasks[-1], chain.lags[-1]
        if chain.lags[-1]:  # the makespan is the end of a task
            model.add_mode(done := model.add_task(), [], 0)
            model.add_end_before_start(tasks[-1], done, chain.lags[-1])
    for name, visitors in visits.items():
        for (before, old), (after, new) in permutations(visitors, 2):
            if setup := shop.ticks(shop.setup(name, old, new)):
                model.add_setup_time(machines[name], before, after, setup)
    result = model.solve(time_limit=seconds, display=False, num_workers=available_cores(), random_seed=seed)
    if not result.best.tasks:
        return None
    in_order = [ways[task.mode] for task in sorted(result.best.tasks, key=lambda task: task.start) if task.mode in ways]
    return shop.time(round(result.objective)), Schedule(shop, tuple(place_in_order(shop, in_order)))
