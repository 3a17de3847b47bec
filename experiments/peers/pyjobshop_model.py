"""CP-SAT through PyJobShop, for the makespan. It has no first setups, and lets a setup run during a stop."""

from itertools import pairwise, permutations
from typing import Any

import pyjobshop

from paretoshop.model import Schedule, Shop
from paretoshop.model.placing import place_in_order
from paretoshop.problems.run import available_cores


def solve(shop: Shop, seconds: float, seed: int, horizon: int) -> tuple[float, Schedule] | None:
    """The makespan that it states, and its order of work timed by the shop's own rules; None if it finds nothing."""
    model, ways = pyjobshop.Model(), list[Any]()
    stops = {name: [stop for stop in shop.calendar(name).stops if stop[0] < horizon] for name in shop.machines}
    machines = {name: model.add_machine(breaks=stops[name]) for name in shop.machines}
    visits: dict[str, list[tuple[Any, str]]] = {name: [] for name in shop.machines}
    for job in shop.jobs:
        route, release = job.routes[0], shop.ticks(job.release)
        tasks = [model.add_task(None, release, latest_end=horizon, allow_breaks=True) for _ in route.working_steps]
        for before, after in pairwise(tasks):
            model.add_end_before_start(before, after)
        for task, step in zip(tasks, route.working_steps, strict=True):
            for option in step.options:
                model.add_mode(task, machines[option.machine], shop.ticks(option.duration))
                visits[option.machine].append((task, job.family))
                ways.append((job, route, step, option))
    for name, visitors in visits.items():
        for (before, old), (after, new) in permutations(visitors, 2):
            if setup := shop.ticks(shop.setup(name, old, new)):
                model.add_setup_time(machines[name], before, after, setup)
    result = model.solve(time_limit=seconds, display=False, num_workers=available_cores(), random_seed=seed)
    if not result.best.tasks:
        return None
    in_order = [ways[task.mode] for task in sorted(result.best.tasks, key=lambda task: task.start)]
    return shop.time(round(result.objective)), Schedule(shop, tuple(place_in_order(shop, in_order)))
